// The controls of settings, each of which saves itself when it is changed.

import { Refusal } from "../core/api.js";
import { words } from "../words.js";
import { h } from "./dom.js";
import { select } from "./widgets.js";

/**
 * @typedef {object} Control
 * @property {HTMLInputElement | HTMLSelectElement} element
 * @property {(value: any) => void} write Shows a value of the API's.
 * @property {() => unknown} read Returns what was entered as a value of the API's, or throws a Refusal.
 * @property {string} [unit]
 */

/** @returns {Control} */
export function switchControl() {
  const element = h("input", { type: "checkbox", role: "switch" });
  return { element, write: (on) => (element.checked = on), read: () => element.checked };
}

/** @param {Record<string, string>} labels by value @returns {Control} */
export function choiceControl(labels) {
  const element = select(labels);
  return { element, write: (value) => (element.value = value), read: () => element.value };
}

/**
 * It is a text field, since the arrows of a number field would save at every step. The bot checks the range.
 * @param {{unit: string, zero?: string, scale?: number}} options
 *   Zero is what an empty field means, if it may be empty. Scale is how many of the API's units make one of these.
 * @returns {Control}
 */
export function countControl({ unit, zero, scale = 1 }) {
  const element = h("input", { class: "text count", inputmode: "numeric", maxlength: 6, autocomplete: "off", placeholder: zero });
  function read() {
    const text = element.value.trim();
    if (!/^\d+$/.test(text) && (text || !zero)) throw new Refusal(400, words.settings.notWhole(text));
    return Number(text) * scale;
  }
  return { element, unit, read, write: (value) => (element.value = value || !zero ? String(Number((value / scale).toFixed(2))) : "") };
}

/**
 * Takes one of Discord's ids, alone or at the end of a mention or a link.
 * @param {string} none what an empty field means
 * @returns {Control}
 */
export function idControl(none) {
  const element = h("input", { class: "text", autocomplete: "off", spellcheck: "false", placeholder: none });
  function read() {
    const text = element.value.trim();
    const id = /(?:^|[/&#])(\d{17,20})>?$/.exec(text)?.[1];
    if (text && !id) throw new Refusal(400, words.settings.notAnId(text));
    return id ?? "";
  }
  return { element, read, write: (id) => (element.value = id) };
}

/** A control with its label, which follows the true value except while the person is changing it. */
export class Setting {
  #control;
  /** @type {unknown} */
  #truth;
  /** Counts the person's edits, and is 0 while the bot has the say. */
  #edits = 0;
  #saving = 0;

  /**
   * @param {string} name @param {{label: string, hint: string}} wording @param {Control} control
   * @param {(read: () => unknown) => Promise<unknown>} save resolves to the value that was stored, or to nothing
   */
  constructor(name, { label, hint }, control, save) {
    const { element, unit } = (this.#control = control);
    const id = (element.id = `setting-${name}`);
    element.setAttribute("aria-describedby", unit ? `${id}-unit ${id}-hint` : `${id}-hint`);
    element.addEventListener("input", () => this.#edits++);
    element.addEventListener("change", () => this.#commit(save));
    // An edit that ends where it began is followed by no change event.
    element.addEventListener("blur", () => this.#saving || this.#release());
    this.element = h("div", { class: "setting" },
      h("div", {}, h("label", { for: id }, label), h("p", { id: `${id}-hint` }, hint)),
      h("div", { class: "control" }, element, unit && h("span", { id: `${id}-unit` }, unit)));
  }

  /** @param {unknown} value */
  set(value) {
    if (value === this.#truth) return;
    this.#truth = value;
    if (!this.#edits) this.#control.write(value);
  }

  /** @param {(read: () => unknown) => Promise<unknown>} save */
  async #commit(save) {
    const edits = this.#edits;
    this.#saving++;
    this.#truth = (await save(this.#control.read)) ?? this.#truth;
    this.#saving--;
    if (this.#edits === edits) this.#release();
  }

  #release() {
    this.#edits = 0;
    this.#control.write(this.#truth);
  }
}
