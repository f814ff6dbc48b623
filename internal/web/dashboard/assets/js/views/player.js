// The card of the current track.

import { positionOf } from "../core/model.js";
import { artwork } from "../ui/artwork.js";
import { fill, h, link, setText } from "../ui/dom.js";
import { clock, dotted, lengthOf } from "../ui/format.js";
import { Slider } from "../ui/slider.js";
import { attempt } from "../ui/toasts.js";
import { say } from "../words.js";
import { sleepView } from "./sleep.js";
import { transportView, volumeView } from "./transport.js";

/** @import { Live } from "../core/live.js" */
/** @import { Player } from "../core/types.js" */

const unheard = {
  muted: say("page.player.unheard.muted"),
  afk: say("panel.unheard.afk"),
  audience: say("page.player.unheard.audience"),
  forbidden: say("page.player.unheard.forbidden"),
  deafened: say("panel.unheard.deafened"),
};

/** @param {Player} player */
function headingOf(player) {
  if (player.state === "idle") return say("page.player.ready");
  if (!player.channel) return say("page.player.kept");
  if (player.pause_reason === "alone" && player.unheard) return unheard[player.unheard];
  return player.pause_reason ? say(`panel.paused.${player.pause_reason}`) : say("panel.playing");
}

/** @param {Live} live */
export function playerView(live) {
  const [cover, heading, title, artist] = [h("div", { class: "cover" }), h("p", { class: "eyebrow" }), h("h2"), h("p", { class: "artist" })];
  live.watch((state) => headingOf(state.player), (text) => setText(heading, text));
  live.watch((state) => state.player.play, () => {
    const { track } = live.state.player;
    fill(cover, artwork(track, 640));
    fill(title, track ? link(track.title, track.url) : say("panel.idle"));
    title.title = track?.title ?? "";
    setText(artist, track ? dotted(track.artist, track.album) : say("page.player.idle_hint"));
  });
  const song = h("p", { class: "song" });
  live.watch((state) => state.player.song, (text) => {
    setText(song, text ?? "");
    song.hidden = !text;
  });
  const sleep = sleepView(live);
  return h("section", { class: "card player", "aria-label": say("page.player.title") },
    cover, h("div", { class: "playing", "aria-live": "polite" }, heading, title, artist, song), seekView(live), transportView(live),
    h("div", { class: "extras" }, volumeView(live), sleep.opener), sleep.note);
}

/** @param {Live} live */
function seekView(live) {
  const [elapsed, length] = [h("span"), h("span")];
  /** The play that the person began to seek in. */
  let aimedAt = live.state.player.play;
  const slider = new Slider({
    label: say("page.player.seek"), min: 0, max: 0, step: 1,
    describe: (seconds) => say("page.player.position", { position: clock(seconds * 1000), length: length.textContent ?? "" }),
    shown: (seconds) => setText(elapsed, clock(seconds * 1000)),
    commit: (seconds) => attempt(live.request("POST", "/player/seek", { position_ms: seconds * 1000, play: aimedAt })),
  });
  for (const type of ["pointerdown", "keydown", "focus"]) slider.element.addEventListener(type, () => (aimedAt = live.state.player.play));

  const tick = () => slider.set(Math.floor(positionOf(live.state.player) / 1000));
  live.watch((state) => state.player, ({ track }) => {
    slider.element.max = String(Math.max(0, Math.ceil((track?.duration_ms ?? 0) / 1000) - 1)); // the very end cannot be sought
    slider.element.disabled = !track?.seekable;
    setText(length, track ? lengthOf(track) : clock(0));
    tick();
  });
  setInterval(tick, 250);
  return h("div", { class: "seek" }, slider.element, elapsed, length);
}
