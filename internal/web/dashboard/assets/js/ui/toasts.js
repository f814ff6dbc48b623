// Passing messages, seen or only heard.

import { messageOf } from "../core/api.js";
import { say } from "../words.js";
import { h } from "./dom.js";
import { button, iconButton } from "./widgets.js";

const showTime = 6000;
const most = 3;

const visibleRegion = h("div", { class: "toasts", role: "log" });
const spokenRegion = h("div", { class: "unseen", role: "status" });

/** Live regions must be in the page before they change. */
export const messageRegions = [visibleRegion, spokenRegion];

/**
 * A lasting message stays until it is dismissed or pushed out.
 * @param {string} text
 * @param {{failure?: boolean, lasting?: boolean, action?: {label: string, run: () => void}}} [options]
 */
export function toast(text, { failure = false, lasting = false, action } = {}) {
  const act = () => {
    element.remove();
    action?.run();
  };
  const element = h("div", { class: failure ? "toast failure" : "toast" },
    h("span", {}, text), action && button(null, action.label, act), iconButton("close", say("page.dismiss"), () => element.remove()));
  // An older offer to undo would now undo something else.
  for (const older of [...visibleRegion.children]) {
    if (visibleRegion.children.length >= most || older.querySelector(".button")) older.remove();
  }
  visibleRegion.append(element);
  const expire = () => (element.matches(":hover, :focus-within") ? setTimeout(expire, showTime) : element.remove());
  if (!lasting) setTimeout(expire, showTime);
}

/**
 * Tells a screen reader what others can see.
 * @param {string} text
 */
export function announce(text) {
  spokenRegion.textContent = text;
}

/**
 * Returns a request's answer, or shows why there is none.
 * @template T
 * @param {Promise<T>} pending
 */
export async function attempt(pending) {
  try {
    return await pending;
  } catch (error) {
    toast(messageOf(error), { failure: true });
    return undefined;
  }
}
