// The words of the current track, with the line being sung picked out.

import { Refusal } from "../core/api.js";
import { positionOf } from "../core/model.js";
import { h } from "../ui/dom.js";
import { fetchedPanel } from "../ui/fetched.js";
import { emptyState } from "../ui/widgets.js";
import { say } from "../words.js";

/** @import { Live } from "../core/live.js" */
/** @import { Lyrics } from "../core/types.js" */

/** @param {Live} live */
export function lyricsPanel(live) {
  /** @type {{at: number, element: HTMLElement}[]} */
  let timedLines = [];

  /** @returns {Promise<Lyrics | string>} the lyrics, or why there are none */
  async function load() {
    if (!live.state.player.track) return say("page.lyrics.idle_hint");
    return live.request("GET", "/lyrics").catch((error) => (error instanceof Refusal && error.status === 404 ? error.message : Promise.reject(error)));
  }

  /** @param {Lyrics | string} lyrics */
  function render(lyrics) {
    timedLines = [];
    if (typeof lyrics === "string") return [emptyState("lyrics", say("page.lyrics.none"), lyrics)];
    const lines = lyrics.lines.map((line) => ({ at: line.position_ms, element: h("p", {}, line.text) }));
    if (lyrics.timed) timedLines = lines;
    return [
      h("div", { class: lyrics.timed ? "lyrics timed" : "lyrics", tabindex: 0, role: "group", "aria-label": say("page.tabs.lyrics") }, ...lines.map((line) => line.element)),
      lyrics.provider && h("p", { class: "credit" }, lyrics.from_library ? say("lyrics.from_library") : say("lyrics.from", { provider: lyrics.provider })),
    ];
  }

  function follow() {
    const position = positionOf(live.state.player);
    const current = timedLines.findLast((line) => line.at <= position)?.element;
    if (current?.ariaCurrent) return;
    for (const { element } of timedLines) element.ariaCurrent = element === current ? "true" : null;
    current?.parentElement?.scrollTo({ top: current.offsetTop - current.parentElement.clientHeight / 3 });
  }

  const panel = fetchedPanel(live, load, render);
  live.watch((state) => `${state.player.track?.id} ${state.player.song}`, panel.refresh);
  setInterval(follow, 250);
  return panel;
}
