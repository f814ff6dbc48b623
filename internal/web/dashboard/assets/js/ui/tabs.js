// Tabs, with the arrow keys that people expect of them.

import { h } from "./dom.js";
import { icon } from "./icons.js";

/** @import { IconName } from "./icons.js" */

/**
 * @typedef {object} Panel
 * @property {HTMLElement} element
 * @property {(shown: boolean) => void} [toggled] Hears when the panel appears and disappears.
 */

/**
 * @param {string} label
 * @param {[string, Panel, IconName][]} panels each with its tab's label, and the icon that stands for it where space is short
 */
export function tabs(label, panels) {
  const buttons = panels.map(([name, , symbol], index) =>
    h("button", { type: "button", role: "tab", id: `tab-${index}`, "aria-controls": `panel-${index}`, click: () => select(index) },
      icon(symbol), h("span", {}, name)));
  const sections = panels.map(([, { element }], index) =>
    h("div", { role: "tabpanel", id: `panel-${index}`, "aria-labelledby": `tab-${index}` }, element));
  let selected = 0;

  /** @param {number} chosen */
  function select(chosen) {
    selected = chosen;
    panels.forEach(([, panel], index) => {
      const shown = index === chosen;
      buttons[index].ariaSelected = String(shown);
      buttons[index].tabIndex = shown ? 0 : -1;
      sections[index].hidden = !shown;
      panel.toggled?.(shown);
    });
  }

  /** @param {KeyboardEvent} event */
  function keydown(event) {
    const target = { ArrowLeft: selected - 1, ArrowRight: selected + 1, Home: 0, End: -1 }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    select((target + panels.length) % panels.length);
    buttons[selected].focus();
  }

  select(0);
  return h("div", { class: "card tabs" }, h("div", { role: "tablist", "aria-label": label, keydown }, ...buttons), ...sections);
}
