// A range input that both a person and the feed can move.

import { h } from "./dom.js";

/** Arrow keys change a slider many times a second, and a person gets 30 commands in 10. */
const settleTime = 250;

/**
 * @typedef {object} SliderOptions
 * @property {string} label
 * @property {number} min
 * @property {number} max
 * @property {number} step
 * @property {(value: number) => string} describe
 * @property {(value: number) => Promise<unknown>} commit Sends a value that the person has settled on.
 * @property {(value: number) => void} [shown] Hears each value that is displayed.
 */

export class Slider {
  #options;
  #serverValue = 0;
  /** Counts the person's moves, and is 0 while the slider follows the feed. */
  #moves = 0;
  #timer = 0;

  /** @param {SliderOptions} options */
  constructor(options) {
    const { label, min, max, step } = options;
    this.#options = options;
    this.element = h("input", {
      type: "range", "aria-label": label, min, max, step,
      input: () => this.#move(),
      // A drag that ends where it began is followed by no change event.
      pointerup: () => this.#settle(),
      pointercancel: () => this.#settle(),
      change: () => this.#settle(),
    });
  }

  /**
   * Shows the true value, unless the person is choosing another.
   * @param {number} value
   */
  set(value) {
    this.#serverValue = value;
    if (this.#moves) return;
    this.element.valueAsNumber = value;
    this.#paint(value);
  }

  #move() {
    clearTimeout(this.#timer);
    this.#moves++;
    this.#paint(this.element.valueAsNumber);
  }

  #settle() {
    const moves = this.#moves;
    if (!moves) return;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(async () => {
      await this.#options.commit(this.element.valueAsNumber);
      if (this.#moves !== moves) return;
      this.#moves = 0;
      this.set(this.#serverValue);
    }, settleTime);
  }

  /** @param {number} value */
  #paint(value) {
    const [min, max] = [Number(this.element.min), Number(this.element.max)];
    this.element.style.setProperty("--filled", `${(100 * (value - min)) / (max - min || 1)}%`);
    this.element.ariaValueText = this.#options.describe(value);
    this.#options.shown?.(value);
  }
}
