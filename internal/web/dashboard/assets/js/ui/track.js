// A track as a row of a list.

import { artwork } from "./artwork.js";
import { h, link, setText } from "./dom.js";
import { lengthOf } from "./format.js";

/** @import { Child } from "./dom.js" */
/** @import { Track } from "../core/types.js" */

/**
 * @param {Track} track
 * @param {{lead?: Child[], note?: string, tools: Child[]}} parts
 */
export function trackRow(track, { lead = [], note, tools }) {
  return h("li", { class: "track" },
    ...lead,
    artwork(track),
    h("div", { class: "track-text" },
      h("div", { class: "track-title", title: track.title }, link(track.title, track.url)),
      h("div", { class: "track-note" }, track.artist && h("span", {}, track.artist), h("span", { class: "remark" }, note))),
    h("span", { class: "track-length" }, lengthOf(track)),
    h("div", { class: "tools" }, ...tools));
}

/** @param {HTMLElement} row @param {string} [note] */
export function setNote(row, note = "") {
  const remark = row.querySelector(".remark");
  if (remark) setText(remark, note);
}
