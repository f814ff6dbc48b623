// What has gone wrong: an outage while it lasts, and the last playback error.

import { fill, h } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { iconButton } from "../ui/widgets.js";
import { say } from "../words.js";

/** @import { Live } from "../core/live.js" */
/** @import { Child } from "../ui/dom.js" */

/** @param {Child[]} content */
const alert = (...content) => h("div", { class: "alert" }, icon("alert"), ...content);

/** @param {Live} live */
export function alertsView(live) {
  const [node, store, failure] = [h("div"), h("div"), h("div")];
  live.watch((state) => state.player.node_down, (down) => fill(node, down && alert(h("p", {}, say("panel.nodes_down")))));
  live.watch((state) => state.player.store_down, (down) => fill(store, down && alert(h("p", {}, say("panel.store_down")))));

  // An error stays through the track that follows it, or there would be no time to read it.
  let failedDuring = "";
  live.listen((frame) => {
    if (frame.type === "playback_error") {
      failedDuring = frame.recoverable ? (live.state.player.play ?? "") : "";
      fill(failure, alert(h("p", {}, h("strong", {}, frame.message), " ", frame.details), iconButton("close", say("page.dismiss"), () => fill(failure))));
    } else if (frame.type === "player_changed" && frame.speed > 0 && frame.play !== failedDuring) {
      fill(failure);
    }
  });
  return h("div", { class: "alerts", role: "alert" }, node, store, failure);
}
