// What has played, newest first.

import { h } from "../ui/dom.js";
import { fetchedPanel } from "../ui/fetched.js";
import { ago, dotted } from "../ui/format.js";
import { trackRow } from "../ui/track.js";
import { emptyState } from "../ui/widgets.js";
import { say } from "../words.js";
import { addButtons } from "./queueing.js";

/** @import { Live } from "../core/live.js" */
/** @import { PastPlay } from "../core/types.js" */

const outcomes = { finished: "", skipped: say("page.history.outcome.skipped"), failed: say("history.failed") };

/** @param {Live} live */
export function historyPanel(live) {
  /** @param {PastPlay} play */
  const row = (play) => trackRow(play, {
    note: dotted(ago(play.ended_at_ms), outcomes[play.outcome]),
    tools: addButtons(live, play.title, { query: play.query }),
  });
  const panel = fetchedPanel(live, () => live.request("GET", "/history"), ({ plays }) => [
    plays.length > 0 ? h("ol", { class: "tracks" }, ...plays.map(row)) : emptyState("clock", say("page.history.empty"), say("page.history.empty_hint")),
  ]);
  live.watch((state) => state.player.play, panel.refresh);
  return panel;
}
