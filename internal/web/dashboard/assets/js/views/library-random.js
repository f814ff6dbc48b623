// Queueing songs that the library picks.

import { ask, labelled } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { select } from "../ui/widgets.js";
import { say } from "../words.js";
import { reportAddition } from "./queueing.js";

/** @import { Live } from "../core/live.js" */

/** @param {Live} live */
export function askForRandom(live) {
  const count = h("input", { type: "number", required: true, min: 1, max: 500, value: 25 });
  const genre = select({ "": say("page.library.any_genre") });
  // Without the genres the dialog still works, and sending it says what is wrong.
  live.request("GET", "/library/genres").then(
    (/** @type {{genres: string[]}} */ { genres }) => genre.append(...genres.map((name) => h("option", { value: name }, name))),
    () => {});
  ask({
    title: say("page.library.ask_for_random"), action: say("page.playlists.queue"),
    send: () => live.request("POST", "/library/random", { count: count.valueAsNumber, genre: genre.value }),
    done: (added) => reportAddition(live, added),
  }, labelled(say("page.library.count"), count), labelled(say("page.library.genre"), genre));
}
