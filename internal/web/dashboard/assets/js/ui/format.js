// Writing times and numbers.

import { locale, say } from "../words.js";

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
export const lengthOf = (track) => (track.duration_ms ? clock(track.duration_ms) : say("page.live"));

const relativeTimes = new Intl.RelativeTimeFormat(locale);

/** @param {number} at in Unix milliseconds */
export function ago(at) {
  const minutes = Math.floor((Date.now() - at) / 60_000);
  if (minutes < 1) return say("page.just_now");
  if (minutes < 60) return relativeTimes.format(-minutes, "minute");
  return minutes < 1440 ? relativeTimes.format(-Math.floor(minutes / 60), "hour") : relativeTimes.format(-Math.floor(minutes / 1440), "day");
}

/** @param {number} count @param {"minute" | "hour"} unit */
export const duration = (count, unit) => count.toLocaleString(locale, { style: "unit", unit, unitDisplay: "long" });

/** @param {number} level out of 100 */
export const percent = (level) => (level / 100).toLocaleString(locale, { style: "percent" });

/**
 * Writes a measure, which has no thousands marked.
 * @param {number} value @param {Intl.NumberFormatOptions} [options]
 */
export const decimal = (value, options) => value.toLocaleString(locale, { useGrouping: false, ...options });

/** @param {number} at in Unix milliseconds */
export const timeOfDay = (at) => new Date(at).toLocaleTimeString(locale, { timeStyle: "short" });

/** @param {(string | false | undefined)[]} parts */
export const dotted = (...parts) => parts.filter(Boolean).join(" · ");
