// The button with which people erase their own data.

import { ask } from "../ui/dialog.js";
import { fill, h } from "../ui/dom.js";
import { iconButton } from "../ui/widgets.js";
import { words } from "../words.js";
import { gateView } from "./gate.js";

/** @import { Live } from "../core/live.js" */

/** @param {{complete: boolean}} erased */
function showErased({ complete }) {
  document.title = words.product;
  fill(document.body, gateView(complete ? words.forget.done : words.forget.partly, false));
}

/** @param {Live} live */
export function forgetButton(live) {
  const send = () => live.request("POST", "/forget", { confirm: true });
  const { title, action, question } = words.forget;
  return iconButton("erase", title, () => ask({ title, action, destructive: true, send, done: showErased }, h("p", {}, question)));
}
