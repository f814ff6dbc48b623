// The stream overlay: the current track, and nothing at all while there is none.

import { request, urlOf } from "./core/api.js";
import { positionOf, timed } from "./core/model.js";
import { Socket } from "./core/socket.js";
import { artwork } from "./ui/artwork.js";
import { fill, h } from "./ui/dom.js";
import { clock, lengthOf } from "./ui/format.js";
import { say } from "./words.js";

/** @import { Frame, TimedPlayer, Track } from "./core/types.js" */

const token = location.hash.slice(1);
const [bar, elapsed] = [h("progress", { "aria-label": say("page.player.seek") }), h("span")];
/** @type {TimedPlayer | undefined} */
let player;

/**
 * An image element cannot send the token, so a cover of the library is fetched, and then drawn.
 * @param {string} id
 */
async function drawCover(id) {
  const { guild } = await request("GET", "/session", {}, token);
  const response = await fetch(urlOf(`/guilds/${guild}/library/cover`, { id, size: 320 }), { headers: { Authorization: `Bearer ${token}` } });
  const image = await createImageBitmap(await response.blob());
  const canvas = h("canvas", { width: image.width, height: image.height });
  canvas.getContext("2d")?.drawImage(image, 0, 0);
  image.close();
  return canvas;
}

/** @param {Track} track */
function artworkWithCover(track) {
  const element = artwork(track);
  if (track.cover) drawCover(track.cover).then((canvas) => element.append(canvas), () => {}); // without it, the track's colour stays
  return element;
}

/** @param {TimedPlayer} [next] */
function show(next) {
  const same = next?.play === player?.play && next?.song === player?.song && next?.state === player?.state && next?.channel === player?.channel;
  player = next;
  if (same) return;
  const track = next?.channel && next.track;
  fill(document.body, track && h("main", { class: "overlay" },
    artworkWithCover(track),
    h("div", { class: "overlay-text" },
      h("p", { class: "eyebrow" }, next.state === "playing" ? say("panel.playing") : say("panel.paused.person")),
      h("h1", {}, next.song ?? track.title),
      h("p", {}, next.song ? track.title : track.artist),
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
    fill(document.body, h("main", { class: "overlay" }, say("page.overlay.invalid")));
  },
});
setInterval(tick, 250);
addEventListener("hashchange", () => location.reload());
