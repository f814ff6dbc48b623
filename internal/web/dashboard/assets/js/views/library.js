// The host's library: albums, artists and playlists to page through or search, and one that is open.

import { Refusal } from "../core/api.js";
import { h, setText } from "../ui/dom.js";
import { fetchedPanel } from "../ui/fetched.js";
import { announce } from "../ui/toasts.js";
import { button, emptyState, form } from "../ui/widgets.js";
import { say } from "../words.js";
import { albumTracks, libraryNotes, openedView, shelfView } from "./library-parts.js";
import { askForRandom } from "./library-random.js";
import { offeredTracks } from "./queueing.js";

/** @import { Live } from "../core/live.js" */
/** @import { Collection, LibraryPage } from "../core/types.js" */
/** @import { Child } from "../ui/dom.js" */

const shelves = /** @type {const} */ (["albums", "artists", "playlists", "songs"]);
/** @typedef {typeof shelves[number]} Shelf */

/**
 * @typedef {object} Place A page of a shelf, or of a collection that was opened from the place before.
 * @property {Shelf} shelf
 * @property {string} query
 * @property {number} offset
 * @property {Collection} [opened]
 * @property {Place} [before]
 */

/** A multiple of each likely number of columns. */
const pageSize = 60;
const typingPause = 300;

/** @param {Live} live @param {Place} place @returns {Promise<LibraryPage>} */
async function fetchPage(live, { shelf, query, offset, opened }) {
  const page = { offset, limit: pageSize };
  if (opened) return live.request("GET", `/library/${opened.kind}`, { id: opened.id, ...page });
  if (shelf !== "songs") return live.request("GET", `/library/${shelf}`, { query, ...page });
  if (!query) return {};
  return live.request("GET", "/library/songs", { query, ...page });
}

/** @param {Live} live */
export function libraryPanel(live) {
  /** @type {Place} */
  let place = { shelf: "albums", query: "", offset: 0 };
  const controls = controlsView(live, (shelf, query) => search({ shelf, query, offset: 0 }));
  const pager = pagerView((step) => go({ ...place, offset: place.offset + step * pageSize }));

  /** @param {Place} next */
  async function search(next) {
    place = next;
    await panel.refresh();
    const shown = panel.element.querySelectorAll("li").length;
    if (place === next) announce(say("page.library.found", { count: shown }));
  }

  /**
   * Moves the focus along, since the control that was used is about to go.
   * @param {Place} next @param {Collection} [left] the collection whose tile gets it
   */
  async function go(next, left) {
    place = next;
    await panel.refresh();
    if (place !== next) return;
    const tile = [...panel.element.querySelectorAll("button")].find((each) => left && each.dataset.id === left.id);
    (tile ?? panel.element).focus({ preventScroll: true });
    (tile ?? controls).scrollIntoView({ block: "nearest" });
  }

  const open = (/** @type {Collection} */ opened) => go({ ...place, offset: 0, opened, before: place });
  const back = () => place.before && go(place.before, place.opened);

  /** @param {LibraryPage | Refusal} page @returns {Child[]} */
  function render(page) {
    const refused = page instanceof Refusal;
    controls.hidden = refused && page.status === 501;
    pager.show(place.offset / pageSize + 1, !refused && Boolean(page.more));
    if (refused) return [refusalView(page, () => panel.refresh(), place.before && back)];
    const notes = libraryNotes(page.notes);
    const heading = place.opened && openedView(live, place.opened, back);
    const items = page.tracks ?? page.items;
    if (!items) return [emptyState("search", say("page.library.search_in.songs"), say("page.library.find_song_hint"))];
    if (items.length === 0) return [heading, ...notes, nothingView(place)];
    return [heading, ...notes, listView(page)];
  }

  /** @param {LibraryPage} page */
  function listView({ tracks, items = [] }) {
    if (!tracks) return shelfView(live, items, open);
    return place.opened?.kind === "album" ? albumTracks(live, tracks, place.offset) : offeredTracks(live, tracks);
  }

  const load = () => fetchPage(live, place).catch((error) => (error instanceof Refusal ? error : Promise.reject(error)));
  const panel = fetchedPanel(live, load, render);
  return { ...panel, element: h("div", { class: "library" }, controls, panel.element, pager.element) };
}

/** @param {Place} place */
function nothingView({ query, opened }) {
  if (query && !opened) return emptyState("search", say("page.library.no_match", { query }), say("page.library.no_match_hint"));
  return emptyState("album", say("page.library.empty"), "");
}

/** @param {Refusal} refusal @param {() => void} retry @param {() => void} [back] */
function refusalView(refusal, retry, back) {
  if (refusal.status === 501) return emptyState("album", say("page.library.none"), refusal.message);
  const view = emptyState("alert", refusal.message, "");
  view.append(h("div", { class: "tools" }, back && button("left", say("page.library.back"), back), button(null, say("page.gate.retry"), retry)));
  return view;
}

/**
 * The choice of shelf, and the search of it.
 * @param {Live} live @param {(shelf: Shelf, query: string) => void} changed
 */
function controlsView(live, changed) {
  const chips = shelves.map((name) => button(null, say(`page.library.shelves.${name}`), () => choose(name), "chip"));
  const input = h("input", { type: "search", autocomplete: "off", enterkeyhint: "search", "aria-label": say("page.library.search"), input: typed });
  /** @type {Shelf} */
  let shelf = shelves[0];
  let timer = 0;

  function mark() {
    chips.forEach((chip, index) => (chip.ariaPressed = String(shelves[index] === shelf)));
    input.placeholder = say(`page.library.search_in.${shelf}`);
  }

  function submit() {
    clearTimeout(timer);
    changed(shelf, input.value.trim());
  }

  function typed() {
    clearTimeout(timer);
    timer = setTimeout(submit, typingPause);
  }

  /** @param {Shelf} chosen */
  function choose(chosen) {
    shelf = chosen;
    mark();
    submit();
  }

  mark();
  return h("div", { class: "library-controls" },
    h("div", { class: "chips", role: "group", "aria-label": say("page.library.shelf") }, ...chips),
    form(submit, { class: "fields" }, input, button("shuffle", say("page.library.random"), () => askForRandom(live))));
}

/** @param {(step: number) => void} turn */
function pagerView(turn) {
  const [previous, next] = [button(null, say("button.previous_page"), () => turn(-1)), button(null, say("button.next_page"), () => turn(1))];
  const label = h("span");
  const element = h("nav", { class: "pager", "aria-label": say("page.library.pages"), hidden: true }, previous, label, next);
  return {
    element,
    /** @param {number} number @param {boolean} more */
    show(number, more) {
      element.hidden = number === 1 && !more;
      previous.disabled = number === 1;
      next.disabled = !more;
      setText(label, say("page.library.page", { number }));
    },
  };
}
