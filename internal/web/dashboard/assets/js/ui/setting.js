// The controls of settings, each of which saves itself when it is changed.

import { Refusal } from "../core/api.js";
import { say } from "../words.js";
import { fill, h } from "./dom.js";
import { decimal } from "./format.js";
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
    const text = element.value.normalize("NFKC").trim(); // an input method may give full-width digits
    if (!/^\d+$/.test(text) && (text || !zero)) throw new Refusal(400, text ? say("page.settings.not_whole", { text }) : say("page.settings.enter_whole"));
    return Number(text) * scale;
  }
  return { element, unit, read, write: (value) => (element.value = value || !zero ? decimal(value / scale, { maximumFractionDigits: 2, numberingSystem: "latn" }) : "") };
}

/** @typedef {{id: string, label: string, group?: string}} Offer */

/**
 * Picks one of Discord's ids by its name. Until it is offered some, it can only be emptied.
 * @param {{none: string, missing: string}} labels for no id, and for one that is not among the offers
 * @returns {Control & {offer: (offers?: Offer[]) => void}}
 */
export function pickControl({ none, missing }) {
  const element = select({ "": none });
  const empty = element.options[0];
  const unlisted = h("option", { disabled: true }, say("page.settings.unnamed"));

  /** @param {string} id */
  function write(id) {
    if (unlisted.value !== id) unlisted.remove();
    if (![...element.options].some((option) => option.value === id)) empty.after(Object.assign(unlisted, { value: id }));
    element.value = id;
  }

  /** @param {Offer[]} [offers] nothing if they could not be had */
  function offer(offers) {
    const shown = element.value;
    unlisted.textContent = offers ? missing : say("page.settings.unnamed");
    fill(element, empty);
    /** @type {HTMLOptGroupElement | undefined} */
    let section;
    for (const { id, label, group } of offers ?? []) {
      if (group !== section?.label) section = group ? element.appendChild(h("optgroup", { label: group })) : undefined;
      (section ?? element).append(h("option", { value: id }, label));
    }
    write(shown);
  }
  return { element, write, offer, read: () => element.value };
}

/**
 * Keys change a closed list at every step. Saving each would take the panel
 * through every channel on the way, so those changes wait as typed text does.
 * @param {HTMLElement} list @param {() => void} commit
 */
function whenPicked(list, commit) {
  let stepping = false;
  let pending = false;
  function settle() {
    pending = false;
    commit();
  }
  /** @param {KeyboardEvent} event */
  function onKey(event) {
    if (event.key !== "Enter") {
      stepping = true;
      setTimeout(() => (stepping = false));
    } else if (pending) {
      event.preventDefault(); // which would open the list
      settle();
    }
  }
  list.addEventListener("keydown", onKey);
  list.addEventListener("keypress", onKey);
  list.addEventListener("change", () => {
    if (stepping) pending = true;
    else settle();
  });
  list.addEventListener("blur", () => pending && settle());
}

/** A control with its label, which follows the true value except while the person is changing it. */
export class Setting {
  #control;
  /** @type {unknown} */
  #serverValue;
  /** Counts the person's edits, and is 0 while the control follows the bot's value. */
  #edits = 0;
  #saving = 0;

  /**
   * @param {string} name @param {{label: string, hint: string}} wording @param {Control} control
   * @param {(read: () => unknown) => Promise<unknown>} save resolves to the value that was stored, or to nothing
   */
  constructor(name, { label, hint }, control, save) {
    this.#control = control;
    const { element, unit } = control;
    const id = `setting-${name}`;
    element.id = id;
    element.setAttribute("aria-describedby", unit ? `${id}-unit ${id}-hint` : `${id}-hint`);
    element.addEventListener("input", () => this.#edits++);
    if (element instanceof HTMLSelectElement) whenPicked(element, () => this.#commit(save));
    else element.addEventListener("change", () => this.#commit(save));
    // An edit that ends where it began is followed by no change event.
    element.addEventListener("blur", () => this.#saving || this.#release());
    this.element = h("div", { class: "setting" },
      h("div", {}, h("label", { for: id }, label), h("p", { id: `${id}-hint` }, hint)),
      h("div", { class: "control" }, element, unit && h("span", { id: `${id}-unit` }, unit)));
  }

  /** @param {unknown} value */
  set(value) {
    if (value === this.#serverValue) return;
    this.#serverValue = value;
    if (!this.#edits) this.#control.write(value);
  }

  /** @param {(read: () => unknown) => Promise<unknown>} save */
  async #commit(save) {
    const edits = this.#edits;
    this.#saving++;
    this.#serverValue = (await save(this.#control.read)) ?? this.#serverValue;
    this.#saving--;
    if (this.#edits === edits) this.#release();
  }

  #release() {
    this.#edits = 0;
    this.#control.write(this.#serverValue);
  }
}
