// Making and revoking the person's link to the stream overlay.

import { h } from "../ui/dom.js";
import { fetchedPanel } from "../ui/fetched.js";
import { attempt, toast } from "../ui/toasts.js";
import { button, emptyState } from "../ui/widgets.js";
import { say } from "../words.js";

/** @import { Live } from "../core/live.js" */

/** @param {string} url */
function linkField(url) {
  const field = h("input", { readonly: true, value: url, "aria-label": say("page.overlay.link"), focus: () => field.select() });
  async function copy() {
    field.select();
    try {
      await navigator.clipboard.writeText(url);
      toast(say("page.overlay.copied"));
    } catch {
      toast(say("page.overlay.copy_by_hand")); // plain HTTP has no clipboard
    }
  }
  return h("div", { class: "fields" }, field, button(null, say("page.overlay.copy"), copy, "primary"));
}

/** @param {Live} live */
export function overlayPanel(live) {
  /** The bot keeps only a digest, so the link can be shown only by the page that made it. */
  let url = "";

  async function create() {
    url = (await attempt(live.request("POST", "/overlay")))?.url ?? url;
    panel.refresh();
  }

  async function revoke() {
    const revoked = await attempt(live.request("DELETE", "/overlay"));
    if (!revoked) return;
    url = "";
    toast(say("page.overlay.revoked"));
    panel.refresh();
  }

  const panel = fetchedPanel(live, () => live.request("GET", "/overlay"), ({ active }) => [
    h("div", { class: "overlay-link" },
      emptyState("screen", say("page.overlay.title"), say("page.overlay.hint")),
      active && (url ? linkField(url) : h("p", {}, say("page.overlay.active"))),
      h("div", { class: "tools" },
        active ? button(null, say("page.overlay.replace"), create) : button(null, say("page.overlay.create"), create, "primary"),
        active && button(null, say("page.overlay.revoke"), revoke))),
  ]);
  return panel;
}
