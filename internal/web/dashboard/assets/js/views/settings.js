// The server's settings, which anyone may read and managers may change.

import { messageOf } from "../core/api.js";
import { h, setText } from "../ui/dom.js";
import { fetchedPanel } from "../ui/fetched.js";
import { icon } from "../ui/icons.js";
import { Setting, choiceControl, countControl, switchControl } from "../ui/setting.js";
import { attempt, toast } from "../ui/toasts.js";
import { say, sentences } from "../words.js";
import { languageChoice, settingChoices } from "./setting-choices.js";

/** @import { Live } from "../core/live.js" */
/** @import { Control } from "../ui/setting.js" */
/** @typedef {keyof typeof labels} Name */

const labels = {
  dj_role: say("settings.dj"),
  vote_skip: say("page.settings.fields.vote_skip.label"),
  fair: say("settings.fair"),
  stay: say("page.settings.fields.stay.label"),
  idle_minutes: say("page.settings.fields.idle_minutes.label"),
  sponsorblock: say("settings.sponsorblock"),
  crossfade_seconds: say("settings.crossfade"),
  loudness: say("settings.loudness"),
  per_person: say("settings.per_person"),
  track_length_ms: say("settings.length"),
  no_duplicates: say("page.settings.fields.no_duplicates.label"),
  announce: say("page.settings.fields.announce.label"),
  panel_channel: say("page.settings.fields.panel_channel.label"),
  language: say("settings.language"),
};

/**
 * @param {{role: Control, channel: Control}} choices @param {Control} language
 * @returns {[title: string, controls: [Name, Control][]][]}
 */
function layout({ role, channel }, language) {
  return [
    [say("page.settings.groups.control"), [
      ["dj_role", role],
      ["vote_skip", countControl({ unit: "%", zero: say("page.settings.empty.off") })],
      ["fair", switchControl()],
    ]],
    [say("page.settings.groups.playback"), [
      ["stay", switchControl()],
      ["idle_minutes", countControl({ unit: say("page.settings.units.minutes") })],
      ["sponsorblock", switchControl()],
    ]],
    [say("page.settings.groups.transitions"), [
      ["crossfade_seconds", countControl({ unit: say("page.settings.units.seconds"), zero: say("page.settings.empty.off") })],
      ["loudness", switchControl()],
    ]],
    [say("page.settings.groups.limits"), [
      ["per_person", countControl({ unit: say("page.settings.units.tracks"), zero: say("page.settings.empty.limit") })],
      ["track_length_ms", countControl({ unit: say("page.settings.units.minutes"), zero: say("page.settings.empty.limit"), scale: 60_000 })],
      ["no_duplicates", switchControl()],
    ]],
    [say("page.settings.groups.panel"), [
      ["announce", choiceControl({
        edit: say("page.settings.announce.edit"), repost: say("page.settings.announce.repost"), off: say("page.settings.announce.off"),
      })],
      ["panel_channel", channel],
      ["language", language],
    ]],
  ];
}

/**
 * The notes on whether the person may change anything, and on what the node lacks.
 * Finding out costs them a command, so it is not done for every change that others make.
 * @param {Live} live @param {(locked: boolean) => void} lock
 */
function accessNotes(live, lock) {
  const text = h("span");
  const element = h("p", { class: "note", role: "status" }, icon("lock"), text);
  const lack = h("span");
  const plugin = h("p", { class: "lacking", role: "status", hidden: true }, icon("alert"), lack);
  async function check() {
    /** @type {{editable: boolean, reason?: string, missing_plugin?: string}} */
    const answer = await live.request("GET", "/settings/access").catch((error) => ({ editable: false, reason: messageOf(error) }));
    const { editable, reason } = answer;
    setText(lack, answer.missing_plugin ?? "");
    plugin.hidden = !answer.missing_plugin;
    setText(text, editable ? say("page.settings.editable") : sentences(say("page.settings.read_only"), reason));
    element.classList.toggle("locked", !editable);
    lock(!editable);
  }
  return { element, plugin, check };
}

/** @param {Live} live */
export function settingsPanel(live) {
  /** @type {Map<Name, Setting>} */
  const settings = new Map();
  const choices = settingChoices(live);
  const language = languageChoice();
  const groups = layout(choices, language).map(([title, controls]) => h("fieldset", {}, h("legend", {}, h("h2", { class: "eyebrow" }, title)), ...controls.map(([name, control]) => {
    const setting = new Setting(name, { label: labels[name], hint: say(`page.settings.fields.${name}.hint`) }, control, (read) => save(name, read));
    settings.set(name, setting);
    return setting.element;
  })));
  const access = accessNotes(live, (locked) => groups.forEach((group) => (group.disabled = locked)));
  settings.get("crossfade_seconds")?.element.before(access.plugin);
  const element = h("div", { class: "settings" }, access.element, ...groups);
  /** @type {Promise<void> | undefined} */
  let checked;
  function askAgain() {
    checked = undefined;
    choices.forget();
  }

  /** @param {Name} name @param {() => unknown} read */
  async function save(name, read) {
    const send = async () => live.request("PATCH", "/settings", { [name]: read() });
    const saved = await attempt(send().catch((error) => {
      if (error.status === 403 || error.status === 501) askAgain();
      throw error;
    }));
    if (saved) toast(say("page.settings.saved", { setting: labels[name] }));
    panel.refresh();
    return saved?.[name];
  }

  live.watch((state) => state.connected, askAgain);
  async function load() {
    const fetching = live.request("GET", "/settings");
    checked ??= access.check();
    const [values] = await Promise.all([fetching, checked, language.list()]);
    await choices.cover([values.dj_role, values.panel_channel]);
    return values;
  }
  const panel = fetchedPanel(live, load, (values) => {
    for (const [name, setting] of settings) setting.set(values[name]);
    return [element];
  });
  live.listen((frame) => frame.type === "settings_changed" && panel.refresh());
  return {
    element: panel.element,
    toggled(/** @type {boolean} */ shown) {
      askAgain();
      panel.toggled(shown);
    },
  };
}
