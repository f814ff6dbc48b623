// A track's picture, or a colour of its own where it has none.

import { urlOf } from "../core/api.js";
import { h, isWebLink } from "./dom.js";
import { icon } from "./icons.js";

/** @import { Track } from "../core/types.js" */
/** @import { IconName } from "./icons.js" */

/**
 * Gives an element a hue that is always the same for the same text.
 * @template {HTMLElement} T
 * @param {T} element @param {string} text
 */
export function tint(element, text) {
  let hue = 0;
  for (const character of text) hue = (hue * 37 + (character.codePointAt(0) ?? 0) * 11) % 360;
  element.style.setProperty("--hue", String(hue));
  return element;
}

/** Where the library's covers are. It stays empty on a page that has no cookie to send with an image. */
let coverPath = "";

/** @param {string} guildPath below /api/v1 */
export function useCoversOf(guildPath) {
  coverPath = `${guildPath}/library/cover`;
}

/** @param {string | undefined} id @param {number} size in pixels */
const coverUrl = (id, size) => (id && coverPath ? urlOf(coverPath, { id, size }) : undefined);

/** @param {string | undefined} url @param {string} name @param {IconName} symbol */
function picture(url, name, symbol) {
  const image = url && h("img", { alt: "", loading: "lazy", draggable: "false", src: url, error: (event) => event.target.remove() });
  return tint(h("div", { class: "artwork" }, icon(symbol), image), name);
}

/**
 * The picture of an album, an artist or a playlist of the library.
 * @param {string | undefined} id @param {string} name @param {IconName} symbol
 */
export const cover = (id, name, symbol) => picture(coverUrl(id, 320), name, symbol);

/** @param {Track | null} track @param {number} [size] the width to ask the library for, in pixels */
export function artwork(track, size = 96) {
  if (!track) return h("div", { class: "artwork blank" }, icon("note"));
  return picture(isWebLink(track.artwork_url) ? track.artwork_url : coverUrl(track.cover, size), track.title, "note");
}
