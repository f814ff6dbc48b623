// Small parts that several views share.

import { fill, h } from "./dom.js";
import { icon } from "./icons.js";

/** @import { Child } from "./dom.js" */
/** @import { IconName } from "./icons.js" */

/** @param {IconName} name @param {string} label @param {() => void} [click] @param {string} [style] */
export function iconButton(name, label, click, style = "") {
  const element = h("button", { type: "button", class: `icon-button ${style}`, click });
  relabel(element, name, label);
  return element;
}

/** @param {HTMLButtonElement} element @param {IconName} name @param {string} label */
export function relabel(element, name, label) {
  if (element.title === label) return; // replacing the icon under a pressed pointer would lose the click
  element.title = element.ariaLabel = label;
  fill(element, icon(name));
}

/** @param {IconName | null} name @param {string} label @param {() => void} click @param {string} [style] */
export function button(name, label, click, style = "") {
  return h("button", { type: "button", class: `button ${style}`, click }, name && icon(name), h("span", {}, label));
}

/** @param {Record<string, string>} labels by value */
export function select(labels) {
  return h("select", {}, ...Object.entries(labels).map(([value, label]) => h("option", { value }, label)));
}

/** @param {IconName} name @param {string} title @param {string} hint */
export function emptyState(name, title, hint) {
  return h("div", { class: "empty" }, icon(name), h("h3", {}, title), h("p", {}, hint));
}

/** @param {Child} summary @param {Child[]} tools */
export function toolbar(summary, ...tools) {
  return h("div", { class: "toolbar" }, summary, h("div", { class: "tools" }, ...tools));
}

/**
 * @param {(event: Event) => void} submit
 * @param {Record<string, string>} attributes
 * @param {Child[]} children
 */
export function form(submit, attributes, ...children) {
  const element = h("form", attributes, ...children);
  element.addEventListener("submit", (event) => {
    event.preventDefault();
    submit(event);
  });
  return element;
}
