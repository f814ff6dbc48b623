// Moving a row of a long list, by pointer or by keyboard. Both hold the row at
// a new place, where the list shows it, until it is dropped or let go.

import { say } from "../words.js";
import { announce } from "./toasts.js";

/** @import { LongList } from "./long-list.js" */

/** A drag within this many pixels of the window's edge scrolls it. */
const edge = 70;

/** @type {Record<string, number>} */
const steps = { ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10, Home: -Infinity, End: Infinity };

/** @template {{id: string}} Item */
export class Reorder {
  #list;
  #commit;
  /** @type {Item[]} */
  #items = [];
  /** @type {{id: string, index: number, dropped?: boolean} | undefined} */
  #held;

  /**
   * @param {LongList<Item>} list
   * @param {(id: string, position: number) => Promise<unknown>} commit resolves to nothing if the move is refused
   */
  constructor(list, commit) {
    this.#list = list;
    this.#commit = commit;
  }

  /** @param {Item[]} items in their true order */
  show(items = this.#items) {
    this.#items = items;
    const from = this.#indexOf(this.#held?.id);
    if (from < 0) this.#held = undefined;
    const held = this.#held;
    if (held) held.index = Math.max(0, Math.min(held.index, items.length - 1));
    this.#list.show(held ? items.toSpliced(from, 1).toSpliced(held.index, 0, items[from]) : items);
    this.#list.element.querySelector(".held")?.classList.remove("held");
    if (held && !held.dropped) this.#list.rowOf(held.id)?.classList.add("held");
  }

  /**
   * Makes a button the handle of its row.
   * @param {HTMLButtonElement} handle @param {string} id
   */
  attach(handle, id) {
    handle.addEventListener("pointerdown", (event) => event.button === 0 && this.#drag(handle, id, event));
    handle.addEventListener("keydown", (event) => this.#key(id, event));
    handle.addEventListener("blur", () => this.#holds(id) && this.#cancel());
    handle.addEventListener("click", (event) => {
      if (event.detail > 0) return; // a pointer's click is the end of a drag
      if (this.#holds(id)) this.#drop();
      else this.#step(id, this.#indexOf(id));
    });
    return handle;
  }

  /** @param {string} [id] */
  #indexOf(id) {
    return id ? this.#items.findIndex((item) => item.id === id) : -1;
  }

  /** @param {string} id */
  #holds(id) {
    return this.#held?.id === id && !this.#held.dropped;
  }

  /** @param {string} id @param {number} index */
  #hold(id, index) {
    this.#held = { id, index };
    this.show();
  }

  /** @param {string} id @param {number} index */
  #step(id, index) {
    this.#hold(id, index);
    this.#list.rowOf(id)?.scrollIntoView({ block: "nearest" });
    if (this.#held) announce(say("page.queue.held", { position: this.#held.index + 1, length: this.#items.length }));
  }

  /** @param {string} id @param {KeyboardEvent} event */
  #key(id, event) {
    if (!this.#held || !this.#holds(id)) return;
    if (event.key === "Escape") this.#cancel();
    if (event.key in steps) {
      event.preventDefault();
      this.#step(id, this.#held.index + steps[event.key]);
    }
  }

  /** @param {HTMLElement} handle @param {string} id @param {PointerEvent} start */
  #drag(handle, id, start) {
    const drag = new AbortController();
    let y = start.clientY;
    const follow = () => {
      if (!this.#holds(id)) return drag.abort();
      if (this.#list.indexAt(y) !== this.#held?.index) this.#hold(id, this.#list.indexAt(y));
    };
    const scroll = () => {
      if (drag.signal.aborted) return;
      if (y !== start.clientY) scrollBy(0, (Math.min(0, y - edge) + Math.max(0, y - innerHeight + edge)) / 2);
      follow();
      requestAnimationFrame(scroll);
    };
    /** @param {"pointermove" | "pointerup" | "pointercancel"} type @param {() => void} react */
    const on = (type, react) => addEventListener(type, (event) => {
      y = event.clientY;
      if (this.#holds(id)) react();
    }, { signal: drag.signal });

    handle.focus({ preventScroll: true }); // which keeps the row in the list, however far it goes
    this.#hold(id, this.#indexOf(id));
    on("pointermove", follow);
    on("pointerup", () => this.#drop());
    on("pointercancel", () => this.#cancel());
    requestAnimationFrame(scroll);
  }

  #cancel() {
    this.#held = undefined;
    this.show();
    announce(say("page.queue.not_moved"));
  }

  /** The row stays where it was dropped until the bot has answered. */
  async #drop() {
    const held = this.#held;
    if (!held || held.index === this.#indexOf(held.id)) return this.#cancel();
    held.dropped = true;
    this.show();
    const moved = await this.#commit(held.id, held.index + 1);
    if (moved) announce(say("page.queue.dropped", { position: held.index + 1 }));
    if (this.#held === held) this.#held = undefined;
    this.show();
  }
}
