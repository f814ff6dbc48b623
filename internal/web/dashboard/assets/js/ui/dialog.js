// Modal dialogs. The browser keeps the focus inside one, and gives it back afterwards.

import { messageOf } from "../core/api.js";
import { say } from "../words.js";
import { h, setText } from "./dom.js";
import { toast } from "./toasts.js";
import { button, form } from "./widgets.js";

/** @import { Child } from "./dom.js" */

/** @param {string} title @param {Child[]} content */
function openDialog(title, ...content) {
  const dialog = h("dialog", { class: "card", "aria-label": title, close: () => dialog.remove() }, h("h2", {}, title), ...content);
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/**
 * Shows something until the person closes it.
 * @param {string} title @param {Child[]} content
 */
export function tell(title, ...content) {
  const close = button(null, say("page.dialog.close"), () => dialog.close());
  const dialog = openDialog(title, ...content, h("div", { class: "tools" }, close));
  return dialog;
}

/**
 * @template T
 * @typedef {object} Question
 * @property {string} title
 * @property {string} action The label of the button that sends the form.
 * @property {boolean} [destructive]
 * @property {() => Promise<T>} send
 * @property {(answer: T) => void} done Hears of a success, once the dialog has closed.
 */

/**
 * Shows a form, which stays open with the reason if its request is refused.
 * @template T
 * @param {Question<T>} question @param {Child[]} content
 * @returns {(send: () => Promise<T>) => void} sends another request in place of the form's
 */
export function ask({ title, action, destructive, send, done }, ...content) {
  const reason = h("p", { class: "reason", role: "alert" });
  const cancel = button(null, say("button.cancel"), () => dialog.close());
  const fields = form(() => submit(send), {}, ...content, reason,
    h("div", { class: "tools" }, cancel, h("button", { class: destructive ? "button destructive" : "button primary" }, action)));
  const dialog = openDialog(title, fields);

  /** @param {() => Promise<T>} request */
  async function submit(request) {
    if (fields.ariaBusy) return;
    fields.ariaBusy = "true";
    setText(reason, "");
    setText(cancel, say("page.dialog.close")); // which no longer stops the request
    try {
      const answer = await request();
      dialog.close();
      done(answer);
    } catch (error) {
      if (dialog.open) setText(reason, messageOf(error));
      else toast(messageOf(error), { failure: true });
    }
    fields.ariaBusy = null;
    setText(cancel, say("button.cancel"));
  }
  return submit;
}

/** @param {string} label @param {HTMLElement} control */
export const labelled = (label, control) => h("label", { class: "labelled" }, h("span", {}, label), control);
