// The equalizer and the filters.

import { request } from "../core/api.js";
import { h, setText } from "../ui/dom.js";
import { fetchedPanel } from "../ui/fetched.js";
import { decimal } from "../ui/format.js";
import { Slider } from "../ui/slider.js";
import { attempt } from "../ui/toasts.js";
import { button, toolbar } from "../ui/widgets.js";
import { locale, say } from "../words.js";

/** @import { Live } from "../core/live.js" */
/** @import { Filters, Named, SoundChoices } from "../core/types.js" */

const twoPlaces = { minimumFractionDigits: 2, maximumFractionDigits: 2 };
const gainText = (/** @type {number} */ gain) => decimal(gain, { ...twoPlaces, signDisplay: "exceptZero" });
const factorText = (/** @type {number} */ factor) => `${decimal(factor, twoPlaces)}×`;
const shortBand = (/** @type {number} */ hertz) => (hertz < 1000 ? decimal(hertz) : say("page.sound.kilohertz", { number: hertz / 1000 }));

/** Discord's choices are in lower case. @param {string} name */
const capitalised = (name) => name.replace(/\p{L}/u, (letter) => letter.toLocaleUpperCase(locale));
/** @param {Named<"choice.filter.">} name */
const filterLabel = (name) => (name === "bassboost" ? say("page.sound.bassboost") : capitalised(say(`choice.filter.${name}`)));
/** @param {Named<"choice.equalizer.">} name */
const equalizerLabel = (name) => capitalised(say(`choice.equalizer.${name}`));

/** @param {Live} live */
export function soundPanel(live) {
  /** @type {HTMLElement[] | undefined} The choices never change, so the controls are built once. */
  let sections;
  const load = async () => sections ?? request("GET", "/sound");
  return fetchedPanel(live, load, (choices) => (sections ??= [equalizerView(live, choices), filtersView(live, choices)]));
}

/**
 * @template {string} Name
 * @param {Live} live
 * @param {Name[]} names
 * @param {(name: Name) => string} labelOf
 * @param {(filters: Filters, name: string) => boolean} isOn
 * @param {(name: string, on: boolean) => void} turn
 */
function presetChips(live, names, labelOf, isOn, turn) {
  return h("div", { class: "chips" }, ...names.map((name) => {
    const chip = button(null, labelOf(name), () => turn(name, !isOn(live.state.filters, name)), "chip");
    live.watch((state) => isOn(state.filters, name), (on) => (chip.ariaPressed = String(on)));
    return chip;
  }));
}

/** @param {Live} live @param {string} title @param {string} resetLabel @param {string} path @param {HTMLElement[]} content */
function section(live, title, resetLabel, path, ...content) {
  const reset = button("undo", say("page.sound.reset"), () => attempt(live.request("DELETE", path)));
  reset.ariaLabel = resetLabel;
  return h("section", { class: "sound", "aria-label": title }, toolbar(h("h2", {}, title), reset), ...content);
}

/** @param {Live} live @param {SoundChoices} choices */
function equalizerView(live, choices) {
  const change = (/** @type {object} */ input) => attempt(live.request("PATCH", "/equalizer", input));
  const bands = choices.bands_hz.map((hertz, band) => {
    const value = h("span", { class: "gain", "aria-hidden": "true" });
    const slider = new Slider({
      label: say("unit.hertz", { number: decimal(hertz) }), min: choices.min_gain, max: choices.max_gain, step: 0.05,
      describe: gainText,
      shown: (gain) => setText(value, gain ? gainText(gain) : ""),
      commit: (gain) => change({ bands: [{ band, gain }] }),
    });
    live.watch((state) => state.filters.bands[band], (gain) => slider.set(gain));
    return h("div", { class: "band" }, value, slider.element, h("span", { "aria-hidden": "true" }, shortBand(hertz)));
  });
  const presets = presetChips(live, choices.equalizer_presets, equalizerLabel,
    (filters, name) => filters.equalizer_preset === name, (preset) => change({ preset }));
  return section(live, say("sound.equalizer"), say("page.sound.reset_equalizer"), "/equalizer", presets, h("div", { class: "bands" }, ...bands));
}

/** @param {Live} live @param {SoundChoices} choices */
function filtersView(live, choices) {
  const change = (/** @type {object} */ input) => attempt(live.request("PATCH", "/filters", input));
  const knobs = Object.entries({ "timescale.speed": say("sound.speed"), "timescale.pitch": say("page.sound.pitch") }).map(([name, label]) => {
    const value = h("span", { "aria-hidden": "true" });
    const slider = new Slider({
      label, min: 0.25, max: 3, step: 0.05,
      describe: factorText,
      shown: (factor) => setText(value, factorText(factor)),
      commit: (factor) => change({ custom: { [name]: factor } }),
    });
    live.watch((state) => state.filters.custom[name] ?? 1, (factor) => slider.set(factor));
    return h("label", { class: "knob" }, label, slider.element, value);
  });
  const presets = presetChips(live, choices.filter_presets, filterLabel,
    (filters, name) => filters.presets.includes(name), (name, on) => change({ presets: { [name]: on } }));
  return section(live, say("sound.filters"), say("page.sound.reset_filters"), "/filters", presets, h("div", { class: "knobs" }, ...knobs));
}
