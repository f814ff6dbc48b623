// What somebody sees who is not signed in.

import { h } from "../ui/dom.js";
import { button } from "../ui/widgets.js";
import { product, say } from "../words.js";

/** @param {string} reason @param {boolean} retry whether trying again may help */
export function gateView(reason, retry) {
  return h("main", { class: "gate" },
    h("div", { class: "card" },
      h("img", { src: "/assets/logo.svg", alt: product, width: 56, height: 56 }),
      reason && h("p", { class: "reason", role: "alert" }, reason),
      h("h1", {}, say("page.gate.title")),
      h("p", {}, say("page.gate.hint")),
      retry && button(null, say("page.gate.retry"), () => location.reload(), "primary")));
}
