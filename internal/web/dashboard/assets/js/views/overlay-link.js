// Making and revoking the person's link to the stream overlay.

import { h } from "../ui/dom.js";
import { fetchedPanel } from "../ui/fetched.js";
import { attempt, toast } from "../ui/toasts.js";
import { button, emptyState } from "../ui/widgets.js";
import { words } from "../words.js";

/** @import { Live } from "../core/live.js" */

/** @param {string} url */
function linkField(url) {
  const field = h("input", { readonly: true, value: url, "aria-label": words.overlay.link, focus: () => field.select() });
  async function copy() {
    field.select();
    try {
      await navigator.clipboard.writeText(url);
      toast(words.overlay.copied);
    } catch {
      toast(words.overlay.copyByHand); // plain HTTP has no clipboard
    }
  }
  return h("div", { class: "fields" }, field, button(null, words.overlay.copy, copy, "primary"));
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
    toast(words.overlay.revoked);
    panel.refresh();
  }

  const panel = fetchedPanel(live, () => live.request("GET", "/overlay"), ({ active }) => [
    h("div", { class: "overlay-link" },
      emptyState("screen", words.overlay.title, words.overlay.hint),
      active && (url ? linkField(url) : h("p", {}, words.overlay.active)),
      h("div", { class: "tools" },
        active ? button(null, words.overlay.replace, create) : button(null, words.overlay.create, create, "primary"),
        active && button(null, words.overlay.revoke, revoke))),
  ]);
  return panel;
}
