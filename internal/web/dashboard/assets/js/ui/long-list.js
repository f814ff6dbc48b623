// A list of any length, of which only the rows near the screen exist.

import { h } from "./dom.js";

const rowHeight = 60;
const spareRows = 8;

/** @template {{id: string}} Item */
export class LongList {
  /** @type {Item[]} */
  #items = [];
  /** @type {Map<string, HTMLElement>} */
  #rows = new Map();
  #build;

  /** @param {string} label @param {(item: Item) => HTMLElement} build */
  constructor(label, build) {
    this.#build = build;
    this.element = h("ol", { class: "tracks long", "aria-label": label });
    this.element.style.setProperty("--row", `${rowHeight}px`);
    for (const event of ["scroll", "resize"]) addEventListener(event, () => this.#draw(), { passive: true });
    // The list can also come into view by being unhidden, or by what is above it shrinking.
    const sizes = new ResizeObserver(() => requestAnimationFrame(() => this.#draw()));
    sizes.observe(this.element);
    sizes.observe(document.body);
  }

  /** @param {Item[]} items */
  show(items) {
    const focused = this.#focusedId();
    const wasAt = this.#items.findIndex(({ id }) => id === focused);
    const tool = focused ? this.#toolsOf(focused).findIndex((each) => each === document.activeElement) : -1;
    this.#items = items;
    this.element.style.height = `${items.length * rowHeight}px`;
    this.#draw();
    // Whoever removes a row by keyboard carries on from the one that takes its place.
    const successor = items[Math.min(wasAt, items.length - 1)];
    if (focused && successor && !this.#rows.has(focused)) this.#toolsOf(successor.id)[tool]?.focus({ preventScroll: true });
  }

  /** @param {string} id */
  rowOf(id) {
    return this.#rows.get(id);
  }

  /** @param {(item: Item, row: HTMLElement) => void} touchUp is called for each row that exists */
  revise(touchUp) {
    for (const item of this.#items) {
      const row = this.#rows.get(item.id);
      if (row) touchUp(item, row);
    }
  }

  /**
   * Returns the index of the row at a height in the window, or of the nearest.
   * @param {number} y
   */
  indexAt(y) {
    const index = Math.floor((y - this.element.getBoundingClientRect().top) / rowHeight);
    return Math.max(0, Math.min(index, this.#items.length - 1));
  }

  #focusedId() {
    return [...this.#rows].find(([, row]) => row.contains(document.activeElement))?.[0];
  }

  /** @param {string} id */
  #toolsOf(id) {
    return [...(this.#rows.get(id)?.querySelectorAll("button") ?? [])];
  }

  #draw() {
    const [first, last] = [this.indexAt(0) - spareRows, this.indexAt(innerHeight) + spareRows];
    const focused = this.#focusedId();
    /** @type {Map<string, HTMLElement>} */
    const rows = new Map();
    this.#items.forEach((item, index) => {
      if ((index < first || index > last) && item.id !== focused) return;
      const row = this.#rows.get(item.id) ?? this.#build(item);
      row.style.top = `${index * rowHeight}px`;
      row.ariaPosInSet = row.dataset.position = String(index + 1);
      row.ariaSetSize = String(this.#items.length);
      rows.set(item.id, row);
    });
    for (const [id, row] of this.#rows) {
      if (!rows.has(id)) row.remove();
    }
    this.#rows = rows;
    arrange(this.element, [...rows.values()], rows.get(focused ?? ""));
  }
}

/**
 * Puts rows in reading order around a fixed one, which would lose the focus if it were moved.
 * @param {HTMLElement} parent @param {HTMLElement[]} rows @param {HTMLElement} [fixed]
 */
function arrange(parent, rows, fixed) {
  let place = parent.firstElementChild;
  for (const row of rows) {
    if (row === place || row === fixed) place = row.nextElementSibling;
    else parent.insertBefore(row, place);
  }
}
