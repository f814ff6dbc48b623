// The button with which people erase their own data.

import { ask } from "../ui/dialog.js";
import { fill, h } from "../ui/dom.js";
import { iconButton } from "../ui/widgets.js";
import { product, say } from "../words.js";
import { gateView } from "./gate.js";

/** @import { Live } from "../core/live.js" */

/** @param {{complete: boolean}} erased */
function showErased({ complete }) {
  document.title = product;
  fill(document.body, gateView(complete ? say("page.forget.done") : say("page.forget.partly"), false));
}

/** @param {Live} live */
export function forgetButton(live) {
  const send = () => live.request("POST", "/forget", { confirm: true });
  const [title, action, question] = [say("button.erase"), say("page.forget.action"), say("page.forget.question")];
  return iconButton("erase", title, () => ask({ title, action, destructive: true, send, done: showErased }, h("p", {}, question)));
}
