// A track's picture, or a colour of its own where it has none.

import { h, isWebLink } from "./dom.js";
import { icon } from "./icons.js";

/** @import { Track } from "../core/types.js" */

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

/** @param {Track | null} track */
export function artwork(track) {
  if (!track) return h("div", { class: "artwork blank" }, icon("note"));
  const picture = isWebLink(track.artwork_url) &&
    h("img", { alt: "", loading: "lazy", draggable: "false", src: track.artwork_url, error: (event) => event.target.remove() });
  return tint(h("div", { class: "artwork" }, icon("note"), picture), track.title);
}
