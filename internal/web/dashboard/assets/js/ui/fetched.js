// A panel whose content is fetched, and not part of the feed.

import { messageOf } from "../core/api.js";
import { say } from "../words.js";
import { fill, h } from "./dom.js";
import { pressEnded } from "./press.js";
import { emptyState } from "./widgets.js";

/** @import { Live } from "../core/live.js" */
/** @import { Child } from "./dom.js" */

/**
 * It fetches when it appears, after a reconnection, and when told to, but never while it is hidden.
 * @template T
 * @param {Live} live
 * @param {() => Promise<T>} load
 * @param {(loaded: T) => Child[]} render may return the elements that it did before, which are then left in place
 */
export function fetchedPanel(live, load, render) {
  const element = h("div", { tabindex: -1 }, h("p", { class: "empty" }, say("page.loading")));
  let shown = false;
  let latest = 0;

  async function refresh() {
    if (!shown) return;
    const turn = ++latest;
    const content = await load().then(
      (loaded) => () => render(loaded),
      (error) => () => [emptyState("alert", messageOf(error), "")]);
    await pressEnded();
    if (turn !== latest) return;
    const hadFocus = element.contains(document.activeElement);
    const children = content().filter(Boolean);
    if (children.length !== element.children.length || children.some((child, i) => child !== element.children[i])) fill(element, ...children);
    if (hadFocus && !element.contains(document.activeElement)) element.focus({ preventScroll: true });
  }

  live.watch((state) => state.connected, (connected) => connected && refresh());
  return {
    element,
    refresh,
    toggled(/** @type {boolean} */ now) {
      shown = now;
      refresh();
    },
  };
}
