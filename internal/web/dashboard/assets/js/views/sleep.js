// The sleep timer.

import { ask, labelled } from "../ui/dialog.js";
import { h, setText } from "../ui/dom.js";
import { timeOfDay } from "../ui/format.js";
import { announce } from "../ui/toasts.js";
import { button, iconButton } from "../ui/widgets.js";
import { words } from "../words.js";

/** @import { Live } from "../core/live.js" */
/** @import { Player } from "../core/types.js" */

/** @param {Player} player */
function noteOf({ sleep_at_ms, sleep_after_track }) {
  if (sleep_after_track) return words.sleep.afterTrack;
  return sleep_at_ms ? words.sleep.at(timeOfDay(sleep_at_ms)) : "";
}

/** @param {Live} live */
function askForTime(live) {
  const { player } = live.state;
  const time = h("input", { required: true, autocomplete: "off", placeholder: words.sleep.example });
  /** @param {string} after @returns {Promise<Player>} */
  const set = (after) => live.request("POST", "/player/sleep", { after });
  /** @param {string} after @param {string} label */
  const chip = (after, label) => button(null, label, () => submit(() => set(after)), "chip");

  const submit = ask(
    { title: words.sleep.title, action: words.sleep.set, send: () => set(time.value), done: (now) => announce(noteOf(now) || words.sleep.isOff) },
    h("p", {}, words.sleep.hint),
    h("div", { class: "chips" },
      ...Object.entries(words.sleep.times).map(([after, label]) => chip(after, label)),
      player.track && chip("track", words.sleep.endOfTrack),
      noteOf(player) && chip("off", words.sleep.turnOff)),
    labelled(words.sleep.other, time));
}

/**
 * Returns the button that sets the timer, and the line that says when it ends.
 * @param {Live} live
 */
export function sleepView(live) {
  const note = h("p", { class: "sleep", id: "sleep-note" });
  const opener = iconButton("timer", words.sleep.title, () => askForTime(live));
  opener.setAttribute("aria-describedby", note.id);
  opener.ariaHasPopup = "dialog";
  live.watch((state) => !state.player.channel, (away) => (opener.disabled = away));
  live.watch((state) => noteOf(state.player), (text) => {
    setText(note, text);
    opener.classList.toggle("on", text !== "");
  });
  return { opener, note };
}
