// The bell, and the person's notifications behind it.

import { artwork } from "../ui/artwork.js";
import { fill, h } from "../ui/dom.js";
import { ago } from "../ui/format.js";
import { announce, attempt } from "../ui/toasts.js";
import { button, emptyState, iconButton, relabel, toolbar } from "../ui/widgets.js";
import { say } from "../words.js";

/** @import { Live } from "../core/live.js" */
/** @import { Notice } from "../core/types.js" */

/** @param {Live} live */
export function notificationsView(live) {
  const bell = iconButton("bell", say("page.notifications.title"), undefined, "bell");
  const sheet = h("section", { class: "card notifications", popover: true, tabindex: -1, "aria-label": say("page.notifications.title") });
  bell.popoverTargetElement = sheet;

  /** @param {{id?: string}} which */
  function dismiss(which) {
    sheet.focus(); // the button is about to go
    attempt(live.request("DELETE", "/notifications", which));
  }

  /** @param {Notice} notice */
  const row = (notice) => h("li", { class: notice.kind },
    artwork(notice.track),
    h("div", {}, h("p", {}, notice.message), h("p", { class: "track-note" }, ago(notice.at_ms))),
    iconButton("close", say("page.dismiss"), () => dismiss({ id: notice.id })));

  function show() {
    const { notifications } = live.state;
    const count = notifications.length;
    relabel(bell, "bell", count ? say("page.notifications.button", { number: count }) : say("page.notifications.title"));
    bell.dataset.count = String(count);
    fill(sheet,
      toolbar(h("h2", {}, say("page.notifications.title")), count > 0 && button(null, say("page.notifications.dismiss_all"), () => dismiss({}))),
      count > 0 ? h("ul", {}, ...notifications.toReversed().map(row)) : emptyState("bell", say("page.notifications.empty"), say("page.notifications.empty_hint")));
  }

  sheet.addEventListener("beforetoggle", show); // the times have moved on
  live.watch((state) => state.notifications, show);
  live.listen((frame) => frame.type === "notification" && frame.kind === "next" && announce(frame.message));
  return [bell, sheet];
}
