// Writing times.

import { words } from "../words.js";

/** @import { Track } from "../core/types.js" */

/**
 * Writes a position or a length as 3:07 or 1:02:03.
 * @param {number} milliseconds
 */
export function clock(milliseconds) {
  const seconds = Math.max(0, Math.floor(milliseconds / 1000));
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  const padded = (/** @type {number} */ part) => String(part).padStart(2, "0");
  return `${hours ? `${hours}:${padded(minutes)}` : minutes}:${padded(seconds % 60)}`;
}

/** @param {Track} track */
export const lengthOf = (track) => (track.duration_ms ? clock(track.duration_ms) : words.live);

/** @param {number} at in Unix milliseconds */
export const ago = (at) => words.ago((Date.now() - at) / 60_000);

/** @param {number} at in Unix milliseconds */
export const timeOfDay = (at) => new Date(at).toLocaleTimeString([], { timeStyle: "short" });

/** @param {(string | false | undefined)[]} parts */
export const dotted = (...parts) => parts.filter(Boolean).join(" · ");
