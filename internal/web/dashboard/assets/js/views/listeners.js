// Who is in the voice channel.

import { tint } from "../ui/artwork.js";
import { fill, h, setText } from "../ui/dom.js";
import { dotted, timeOfDay } from "../ui/format.js";
import { locale, say, sentences } from "../words.js";

/** @import { Live, State } from "../core/live.js" */
/** @import { Listener } from "../core/types.js" */

/** @param {State} state */
function noteOf({ player, presence }) {
  if (!player.channel) return say("page.listeners.away");
  const leaveAt = presence.leave_at_ms ? timeOfDay(presence.leave_at_ms) : "";
  return sentences(!presence.listening && say("page.listeners.nobody"), leaveAt && say("page.listeners.leaving", { time: leaveAt }));
}

/** @param {Live} live */
export function listenersView(live) {
  const [list, note] = [h("ul"), h("p")];

  /** @param {Listener} listener */
  const chip = ({ id, name, deafened }) => h("li", { class: deafened ? "deafened" : undefined },
    tint(h("span", { class: "avatar", "aria-hidden": "true" }, [...name][0]?.toUpperCase()), name),
    h("span", {}, name),
    h("small", {}, dotted(id === live.session.user && say("page.listeners.you"), deafened && say("page.listeners.deafened"))));

  live.watch((state) => state.listeners, (listeners) => fill(list, ...listeners.toSorted((a, b) => a.name.localeCompare(b.name, locale)).map(chip)));
  live.watch(noteOf, (text) => setText(note, text));
  return h("section", { class: "card listeners", "aria-label": say("page.listeners.title") }, h("h2", { class: "eyebrow" }, say("page.listeners.title")), list, note);
}
