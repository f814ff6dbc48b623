// The sleep timer.

import { ask, labelled } from "../ui/dialog.js";
import { h, setText } from "../ui/dom.js";
import { duration, timeOfDay } from "../ui/format.js";
import { announce } from "../ui/toasts.js";
import { button, iconButton } from "../ui/widgets.js";
import { say } from "../words.js";

/** @import { Live } from "../core/live.js" */
/** @import { Player } from "../core/types.js" */

/** @param {Player} player */
function noteOf({ sleep_at_ms, sleep_after_track }) {
  if (sleep_after_track) return say("page.sleep.after_track");
  return sleep_at_ms ? say("page.sleep.at", { time: timeOfDay(sleep_at_ms) }) : "";
}

/** @param {Live} live */
function askForTime(live) {
  const { player } = live.state;
  const time = h("input", { required: true, autocomplete: "off", placeholder: say("page.sleep.example") });
  /** @param {string} after @returns {Promise<Player>} */
  const set = (after) => live.request("POST", "/player/sleep", { after });
  /** @param {string} after @param {string} label */
  const chip = (after, label) => button(null, label, () => submit(() => set(after)), "chip");

  const submit = ask(
    { title: say("panel.sleep"), action: say("page.sleep.set"), send: () => set(time.value), done: (now) => announce(noteOf(now) || say("sleep.off")) },
    h("p", {}, say("page.sleep.hint")),
    h("div", { class: "chips" },
      ...[15, 30].map((minutes) => chip(`${minutes}m`, duration(minutes, "minute"))),
      ...[1, 2].map((hours) => chip(`${hours}h`, duration(hours, "hour"))),
      player.track && chip("track", say("page.sleep.end_of_track")),
      noteOf(player) && chip("off", say("page.sleep.turn_off"))),
    labelled(say("page.sleep.other"), time));
}

/**
 * Returns the button that sets the timer, and the line that says when it ends.
 * @param {Live} live
 */
export function sleepView(live) {
  const note = h("p", { class: "sleep", id: "sleep-note" });
  const opener = iconButton("timer", say("panel.sleep"), () => askForTime(live));
  opener.setAttribute("aria-describedby", note.id);
  opener.ariaHasPopup = "dialog";
  live.watch((state) => !state.player.channel, (away) => (opener.disabled = away));
  live.watch((state) => noteOf(state.player), (text) => {
    setText(note, text);
    opener.classList.toggle("on", text !== "");
  });
  return { opener, note };
}
