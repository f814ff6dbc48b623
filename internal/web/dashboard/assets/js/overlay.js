// The stream overlay: the current track, and nothing at all while there is none.

import { request } from "./core/api.js";
import { positionOf, timed } from "./core/model.js";
import { Socket } from "./core/socket.js";
import { artwork } from "./ui/artwork.js";
import { fill, h } from "./ui/dom.js";
import { clock, lengthOf } from "./ui/format.js";
import { words } from "./words.js";

/** @import { Frame, TimedPlayer } from "./core/types.js" */

const token = location.hash.slice(1);
const [bar, elapsed] = [h("progress", { "aria-label": words.player.seek }), h("span")];
/** @type {TimedPlayer | undefined} */
let player;

/** @param {TimedPlayer} [next] */
function show(next) {
  const same = next?.play === player?.play && next?.state === player?.state && next?.channel === player?.channel;
  player = next;
  if (same) return;
  const track = next?.channel && next.track;
  fill(document.body, track && h("main", { class: "overlay" },
    artwork(track),
    h("div", { class: "overlay-text" },
      h("p", { class: "eyebrow" }, next.state === "playing" ? words.player.playing : words.player.paused.person),
      h("h1", {}, track.title),
      h("p", {}, track.artist),
      h("div", { class: "overlay-time" }, elapsed, bar, h("span", {}, lengthOf(track))))));
  tick();
}

function tick() {
  if (!player?.track) return;
  elapsed.textContent = clock(positionOf(player));
  bar.value = player.track.duration_ms ? positionOf(player) / player.track.duration_ms : 1;
}

/** @param {Frame} frame */
function received(frame) {
  if (frame.type === "player_changed") show(timed(frame));
  if (frame.type === "progress" && player) show(timed({ ...player, position_ms: frame.position_ms }));
}

const socket = new Socket({ token }, {
  opened: () => socket.settle(),
  received,
  async probe() {
    const { guild } = await request("GET", "/session", {}, token);
    await request("GET", `/guilds/${guild}/player`, {}, token);
  },
  ended() {
    show();
    fill(document.body, h("main", { class: "overlay" }, words.overlay.invalid));
  },
});
setInterval(tick, 250);
addEventListener("hashchange", () => location.reload());
