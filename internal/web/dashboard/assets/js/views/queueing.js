// Adding to the queue and taking changes back, as several views do.

import { h } from "../ui/dom.js";
import { attempt, toast } from "../ui/toasts.js";
import { trackRow } from "../ui/track.js";
import { iconButton } from "../ui/widgets.js";
import { say, sentences } from "../words.js";

/** @import { Live } from "../core/live.js" */
/** @import { Addition, Named, Offered } from "../core/types.js" */

/**
 * Queues what a request finds, says where it landed, and reports whether it did.
 * @param {Live} live @param {object} input @param {string} [path]
 */
export async function add(live, input, path = "/queue") {
  /** @type {Addition | undefined} */
  const added = await attempt(live.request("POST", path, input));
  if (added) reportAddition(live, added);
  return Boolean(added);
}

/** @param {Addition} added */
function landingOf({ first: { title }, count, position }) {
  if (count === 1) return position ? say("page.add.track_queued", { title, position }) : say("page.add.track_playing", { title });
  return position ? say("page.add.tracks_queued", { count, position }) : say("page.add.tracks_playing", { count });
}

/** @param {Live} live @param {Addition} added */
export function reportAddition(live, added) {
  const [leftOut, rest] = [added.rejected + added.left_out.length, added.rest];
  const report = sentences(
    landingOf(added), ...added.notes, ...added.cut.map((list) => list.reason),
    leftOut > 0 && say("page.add.left_out", { count: leftOut }), added.note);
  toast(report, {
    lasting: added.notes.length + added.cut.length > 0,
    action: rest && { label: say("button.add_rest"), run: () => add(live, { rest }) },
  });
}

/**
 * Returns the buttons that queue something next, and last.
 * @param {Live} live @param {string} title @param {object} input @param {string} [path]
 */
export function addButtons(live, title, input, path) {
  return [
    iconButton("next", say("page.add.next", { title }), () => add(live, { ...input, when: "next" }, path)),
    iconButton("add", say("page.add.last", { title }), () => add(live, input, path), "soft"),
  ];
}

/** @param {Live} live @param {Offered[]} tracks */
export function offeredTracks(live, tracks) {
  return h("ol", { class: "tracks" },
    ...tracks.map((track) => trackRow(track, { note: track.album, tools: addButtons(live, track.title, { query: track.query }) })));
}

/** @param {Live} live */
export async function undo(live) {
  /** @type {{change: Named<"undo.change.">} | undefined} */
  const undone = await attempt(live.request("POST", "/queue/undo"));
  if (undone) toast(say(`undo.change.${undone.change}`));
}

/** @param {Live} live @param {string} text */
export function toastWithUndo(live, text) {
  toast(text, { action: { label: say("page.queue.undo"), run: () => undo(live) } });
}
