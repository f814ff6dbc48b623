// The search box. Words bring results to pick from, and a link is queued at once.

import { fill, h, isWebLink } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { announce, attempt } from "../ui/toasts.js";
import { form, iconButton, toolbar } from "../ui/widgets.js";
import { say } from "../words.js";
import { libraryNotes } from "./library-parts.js";
import { add, offeredTracks } from "./queueing.js";

/** @import { Live } from "../core/live.js" */
/** @import { Offered } from "../core/types.js" */

/** @param {Live} live */
export function searchView(live) {
  const input = h("input", {
    type: "search", required: true, autocomplete: "off", enterkeyhint: "search", "aria-label": say("page.search.label"), placeholder: say("page.search.placeholder"),
  });
  const results = h("div", { class: "card results", hidden: true });
  const box = form(submit, { class: "search", role: "search" }, icon("search"), input, h("button", { class: "button primary" }, say("page.search.submit")));

  function close() {
    results.hidden = true;
    input.value = "";
    input.focus();
  }

  /** @param {string} query */
  async function queueLink(query) {
    const added = await add(live, { query });
    if (added) close();
  }

  /** @param {string} query */
  async function search(query) {
    /** @type {{tracks: Offered[], link?: boolean, notes?: string[]} | undefined} */
    const found = await attempt(live.request("GET", "/search", { query }));
    // Only the bot knows every form that a link comes in.
    if (found?.link) return queueLink(query);
    results.hidden = !found;
    if (!found) return;
    fill(results,
      toolbar(h("h2", {}, say("page.search.results", { query })), iconButton("close", say("page.search.close"), close)),
      ...libraryNotes(found.notes), offeredTracks(live, found.tracks));
    announce(say("page.search.found", { count: found.tracks.length }));
  }

  async function submit() {
    const query = input.value.trim();
    if (!query || box.ariaBusy) return;
    box.ariaBusy = "true";
    if (isWebLink(query)) {
      await queueLink(query);
    } else {
      await search(query);
    }
    box.ariaBusy = null;
  }

  return h("div", { class: "finder", keydown: (event) => event.key === "Escape" && close() }, box, results);
}
