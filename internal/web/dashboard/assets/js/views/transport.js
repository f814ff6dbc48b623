// The player's buttons, and the volume.

import { h, setText } from "../ui/dom.js";
import { percent } from "../ui/format.js";
import { Slider } from "../ui/slider.js";
import { attempt, toast } from "../ui/toasts.js";
import { iconButton, relabel } from "../ui/widgets.js";
import { say } from "../words.js";
import { toastWithUndo } from "./queueing.js";

/** @import { Live } from "../core/live.js" */

const nextLoop = { off: "queue", queue: "track", track: "off" };

/** @param {Live} live @param {string} name @param {object} [input] */
const command = (live, name, input) => attempt(live.request("POST", `/player/${name}`, input));

/** @param {Live} live @param {string} [to] the entry to play next */
export async function skip(live, to) {
  const result = await command(live, "skip", to ? { to } : { play: live.state.player.play });
  if (result && !result.skipped) toast(say("page.player.voted", { votes: result.votes, count: result.needed }));
}

/** @param {Live} live */
export function transportView(live) {
  const player = () => live.state.player;
  const loop = iconButton("loop", say("page.player.loop.off"), () => command(live, "loop", { mode: nextLoop[player().loop] }));
  const back = iconButton("back", say("page.player.back"), () => command(live, "back"), "large");
  const toggle = iconButton("play", say("page.player.play"), () => command(live, player().state === "playing" ? "pause" : "resume"), "main");
  const next = iconButton("skip", say("button.skip"), () => skip(live), "large");
  const stop = iconButton("stop", say("page.player.stop"), async () => {
    const hadMusic = player().track || player().queue_length > 0;
    const stopped = await command(live, "stop");
    if (stopped && hadMusic) toastWithUndo(live, say("page.player.stopped"));
  });

  live.watch((state) => state.player, (now) => {
    const empty = !now.track && now.queue_length === 0;
    if (now.state === "playing") relabel(toggle, "pause", say("button.pause"));
    else relabel(toggle, "play", say("page.player.play"));
    relabel(loop, now.loop === "track" ? "loopOne" : "loop", say(`page.player.loop.${now.loop}`));
    loop.classList.toggle("on", now.loop !== "off");
    back.disabled = !now.can_back;
    toggle.disabled = empty;
    next.disabled = !now.track;
    stop.disabled = empty && !now.channel;
  });
  return h("div", { class: "transport" }, loop, back, toggle, next, stop);
}

/** @param {Live} live */
export function volumeView(live) {
  let lastHeard = 100;
  const level = h("span", { "aria-hidden": "true" });
  const slider = new Slider({
    label: say("page.player.volume"), min: 0, max: 200, step: 1,
    describe: percent,
    shown: (volume) => setText(level, percent(volume)),
    commit: (volume) => command(live, "volume", { volume }),
  });
  const mute = iconButton("volume", say("page.player.mute"), () => command(live, "volume", { volume: live.state.player.muted ? lastHeard : 0 }));
  const autoplay = iconButton("autoplay", say("page.player.autoplay"), () => command(live, "autoplay", { enabled: !live.state.player.autoplay }));

  live.watch((state) => state.player.volume, (volume) => {
    lastHeard = volume || lastHeard;
    slider.set(volume);
    if (volume) relabel(mute, "volume", say("page.player.mute"));
    else relabel(mute, "muted", say("page.player.unmute"));
  });
  live.watch((state) => state.player.autoplay, (on) => (autoplay.ariaPressed = String(on)));
  return h("div", { class: "volume" }, mute, slider.element, level, autoplay);
}
