// The waiting tracks.

import { h, setText } from "../ui/dom.js";
import { clock, dotted } from "../ui/format.js";
import { LongList } from "../ui/long-list.js";
import { Reorder } from "../ui/reorder.js";
import { attempt } from "../ui/toasts.js";
import { setNote, trackRow } from "../ui/track.js";
import { button, emptyState, iconButton, toolbar } from "../ui/widgets.js";
import { say } from "../words.js";
import { toastWithUndo, undo } from "./queueing.js";
import { skip } from "./transport.js";

/** @import { Method } from "../core/api.js" */
/** @import { Live } from "../core/live.js" */
/** @import { Entry, Queue } from "../core/types.js" */

/** @param {Queue} queue */
const summaryOf = ({ entries, duration_ms, streams }) =>
  dotted(say("unit.tracks", { count: entries.length }), duration_ms > 0 && clock(duration_ms), streams > 0 && say("page.queue.streams", { count: streams }));

/** @param {Live} live */
export function queuePanel(live) {
  /** @type {Map<string | undefined, string>} Entries name people by id, and only listeners have names. */
  const names = new Map();
  const noteOf = (/** @type {Entry} */ entry) => (entry.autoplay ? say("panel.autoplay") : names.get(entry.requester));
  /** @param {string} id @param {number} position */
  const move = (id, position) => attempt(live.request("PATCH", `/queue/${id}`, { position }));

  /** @param {Method} method @param {string} path @param {(count: number) => string} describe */
  async function edit(method, path, describe) {
    const result = await attempt(live.request(method, `/queue${path}`));
    if (result) toastWithUndo(live, describe(result.count));
  }

  /** @type {LongList<Entry>} */
  const list = new LongList(say("page.tabs.queue"), (entry) => {
    const handle = iconButton("grip", say("page.queue.move", { title: entry.title }), undefined, "handle");
    handle.setAttribute("aria-describedby", "move-help");
    return trackRow(entry, {
      lead: [reorder.attach(handle, entry.id)],
      note: noteOf(entry),
      tools: [
        iconButton("play", say("page.queue.play_now", { title: entry.title }), () => skip(live, entry.id), "wide-only"),
        iconButton("next", say("page.add.next", { title: entry.title }), () => move(entry.id, 1)),
        iconButton("close", say("page.queue.remove", { title: entry.title }), () => edit("DELETE", `/${entry.id}`, () => say("page.queue.removed", { title: entry.title }))),
      ],
    });
  });
  const reorder = new Reorder(list, move);
  live.watch((state) => state.listeners, (listeners) => {
    for (const { id, name } of listeners) names.set(id, name);
    list.revise((entry, row) => setNote(row, noteOf(entry)));
  });

  const summary = h("p");
  const empty = emptyState("list", say("page.queue.empty"), say("page.queue.empty_hint"));
  const shuffle = button("shuffle", say("button.shuffle"), () => edit("POST", "/shuffle", (count) => say("queue.shuffled", { count })));
  const clear = button("trash", say("page.queue.clear"), () => edit("DELETE", "", (count) => say("page.queue.cleared", { count })));
  live.watch((state) => state.queue, (queue) => {
    setText(summary, summaryOf(queue));
    empty.hidden = queue.entries.length > 0;
    shuffle.disabled = queue.entries.length < 2;
    clear.disabled = !empty.hidden;
    reorder.show(queue.entries);
  });

  const tools = toolbar(summary, shuffle, button("undo", say("page.queue.undo"), () => undo(live)), clear);
  return { element: h("div", { class: "queue" }, tools, h("p", { id: "move-help", hidden: true }, say("page.queue.move_help")), empty, list.element) };
}
