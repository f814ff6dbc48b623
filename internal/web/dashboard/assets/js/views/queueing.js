// Adding to the queue and taking changes back, as several views do.

import { h } from "../ui/dom.js";
import { attempt, toast } from "../ui/toasts.js";
import { trackRow } from "../ui/track.js";
import { iconButton } from "../ui/widgets.js";
import { words } from "../words.js";

/** @import { Live } from "../core/live.js" */
/** @import { Addition, Offered } from "../core/types.js" */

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

/** @param {Live} live @param {Addition} added */
export function reportAddition(live, added) {
  const [leftOut, rest] = [added.rejected + added.left_out.length, added.rest];
  const sentences = [
    words.add.done(added.first.title, added.count, added.position), ...added.notes, ...added.cut.map((list) => list.reason),
    leftOut && words.add.leftOut(leftOut), added.note,
  ];
  toast(sentences.filter(Boolean).join(" "), {
    lasting: added.notes.length + added.cut.length > 0,
    action: rest && { label: words.add.rest, run: () => add(live, { rest }) },
  });
}

/**
 * Returns the buttons that queue something next, and last.
 * @param {Live} live @param {string} title @param {object} input @param {string} [path]
 */
export function addButtons(live, title, input, path) {
  return [
    iconButton("next", words.add.next(title), () => add(live, { ...input, when: "next" }, path)),
    iconButton("add", words.add.last(title), () => add(live, input, path), "soft"),
  ];
}

/** @param {Live} live @param {Offered[]} tracks */
export function offeredTracks(live, tracks) {
  return h("ol", { class: "tracks" },
    ...tracks.map((track) => trackRow(track, { note: track.album, tools: addButtons(live, track.title, { query: track.query }) })));
}

/** @param {Live} live */
export async function undo(live) {
  const undone = await attempt(live.request("POST", "/queue/undo"));
  if (undone) toast(words.queue.undone[undone.change]);
}

/** @param {Live} live @param {string} text */
export function toastWithUndo(live, text) {
  toast(text, { action: { label: words.queue.undo, run: () => undo(live) } });
}
