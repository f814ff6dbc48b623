// How the library's collections look.

import { cover } from "../ui/artwork.js";
import { h } from "../ui/dom.js";
import { dotted } from "../ui/format.js";
import { withGridKeys } from "../ui/grid-keys.js";
import { trackRow } from "../ui/track.js";
import { button, iconButton } from "../ui/widgets.js";
import { say } from "../words.js";
import { add, addButtons } from "./queueing.js";

/** @import { Live } from "../core/live.js" */
/** @import { Collection, Offered } from "../core/types.js" */

const loadPath = "/library/load";
const icons = /** @type {const} */ ({ album: "album", artist: "person", playlist: "list" });

/** @param {Collection} collection */
const refOf = ({ kind, id }) => ({ kind, id });

/** @param {Collection} collection */
const coverOf = (collection) => cover(collection.cover, collection.name, icons[collection.kind]);

/** @param {Collection} collection */
function sizeOf({ album_count: albums, track_count: tracks }) {
  if (albums) return say("unit.albums", { count: albums });
  return tracks ? say("unit.tracks", { count: tracks }) : "";
}

/** @param {Collection} collection */
const creditOf = ({ artist, year }) => dotted(artist, year ? String(year) : "");

/** @param {Live} live @param {Collection} collection @param {() => void} open */
function tileView(live, collection, open) {
  return h("li", { class: `tile ${collection.kind}-tile` },
    h("button", { type: "button", class: "tile-face", title: say("page.playlists.open", { name: collection.name }), "data-id": collection.id, click: open },
      coverOf(collection),
      h("div", { class: "track-title" }, collection.name),
      h("div", { class: "track-note" }, creditOf(collection) || sizeOf(collection))),
    iconButton("add", say("page.add.last", { title: collection.name }), () => add(live, refOf(collection), loadPath), "main"));
}

/** @param {Live} live @param {Collection[]} collections @param {(collection: Collection) => void} open */
export function shelfView(live, collections, open) {
  return withGridKeys(h("ul", { class: "shelf" }, ...collections.map((collection) => tileView(live, collection, () => open(collection)))));
}

/**
 * An album's tracks have numbers in place of its cover and its name, which its heading shows.
 * @param {Live} live @param {Offered[]} tracks @param {number} offset how many come before them
 */
export function albumTracks(live, tracks, offset) {
  return h("ol", { class: "tracks album-tracks", start: offset + 1 }, ...tracks.map((track, index) => trackRow(track, {
    lead: [h("span", { class: "track-number", "aria-hidden": "true" }, String(offset + index + 1))],
    tools: addButtons(live, track.title, { query: track.query }),
  })));
}

/** @param {string[]} [notes] why a library gave no answer */
export const libraryNotes = (notes = []) => notes.map((note) => h("p", { class: "library-note" }, note));

/**
 * The heading of a collection that is open.
 * @param {Live} live @param {Collection} collection @param {() => void} back
 */
export function openedView(live, collection, back) {
  /** @param {object} [placing] */
  const queue = (placing) => add(live, { ...refOf(collection), ...placing }, loadPath);
  return h("div", { class: `opened ${collection.kind}-tile` },
    iconButton("left", say("page.library.back"), back),
    coverOf(collection),
    h("div", { class: "opened-text" }, h("h2", {}, collection.name), h("p", { class: "track-note" }, dotted(creditOf(collection), sizeOf(collection)))),
    h("div", { class: "tools" },
      iconButton("shuffle", say("page.library.shuffled", { name: collection.name }), () => queue({ shuffle: true })),
      iconButton("next", say("page.add.next", { title: collection.name }), () => queue({ when: "next" })),
      button(null, say("page.playlists.queue"), () => queue(), "primary")));
}
