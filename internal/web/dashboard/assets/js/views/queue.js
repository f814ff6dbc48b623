// The waiting tracks.

import { h, setText } from "../ui/dom.js";
import { clock, dotted } from "../ui/format.js";
import { LongList } from "../ui/long-list.js";
import { Reorder } from "../ui/reorder.js";
import { attempt } from "../ui/toasts.js";
import { setNote, trackRow } from "../ui/track.js";
import { button, emptyState, iconButton, toolbar } from "../ui/widgets.js";
import { words } from "../words.js";
import { toastWithUndo, undo } from "./queueing.js";
import { skip } from "./transport.js";

/** @import { Method } from "../core/api.js" */
/** @import { Live } from "../core/live.js" */
/** @import { Entry, Queue } from "../core/types.js" */

/** @param {Queue} queue */
const summaryOf = ({ entries, duration_ms, streams }) =>
  dotted(words.tracks(entries.length), duration_ms > 0 && clock(duration_ms), streams > 0 && words.queue.streams(streams));

/** @param {Live} live */
export function queuePanel(live) {
  /** @type {Map<string | undefined, string>} Entries name people by id, and only listeners have names. */
  const names = new Map();
  const noteOf = (/** @type {Entry} */ entry) => (entry.autoplay ? words.queue.autoplay : names.get(entry.requester));
  /** @param {string} id @param {number} position */
  const move = (id, position) => attempt(live.request("PATCH", `/queue/${id}`, { position }));

  /** @param {Method} method @param {string} path @param {(count: number) => string} describe */
  async function edit(method, path, describe) {
    const result = await attempt(live.request(method, `/queue${path}`));
    if (result) toastWithUndo(live, describe(result.count));
  }

  /** @type {LongList<Entry>} */
  const list = new LongList(words.tabs.queue, (entry) => {
    const handle = iconButton("grip", words.queue.move(entry.title), undefined, "handle");
    handle.setAttribute("aria-describedby", "move-help");
    return trackRow(entry, {
      lead: [reorder.attach(handle, entry.id)],
      note: noteOf(entry),
      tools: [
        iconButton("play", words.queue.playNow(entry.title), () => skip(live, entry.id), "wide-only"),
        iconButton("next", words.add.next(entry.title), () => move(entry.id, 1)),
        iconButton("close", words.queue.remove(entry.title), () => edit("DELETE", `/${entry.id}`, () => words.queue.removed(entry.title))),
      ],
    });
  });
  const reorder = new Reorder(list, move);
  live.watch((state) => state.listeners, (listeners) => {
    for (const { id, name } of listeners) names.set(id, name);
    list.revise((entry, row) => setNote(row, noteOf(entry)));
  });

  const summary = h("p");
  const empty = emptyState("list", words.queue.empty, words.queue.emptyHint);
  const shuffle = button("shuffle", words.queue.shuffle, () => edit("POST", "/shuffle", words.queue.shuffled));
  const clear = button("trash", words.queue.clear, () => edit("DELETE", "", words.queue.cleared));
  live.watch((state) => state.queue, (queue) => {
    setText(summary, summaryOf(queue));
    empty.hidden = queue.entries.length > 0;
    shuffle.disabled = queue.entries.length < 2;
    clear.disabled = !empty.hidden;
    reorder.show(queue.entries);
  });

  const tools = toolbar(summary, shuffle, button("undo", words.queue.undo, () => undo(live)), clear);
  return { element: h("div", { class: "queue" }, tools, h("p", { id: "move-help", hidden: true }, words.queue.moveHelp), empty, list.element) };
}
