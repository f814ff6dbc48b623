// The DJ role and the panel's channel, picked by name from what Discord lists, and the language.

import { request } from "../core/api.js";
import { h } from "../ui/dom.js";
import { choiceControl, pickControl } from "../ui/setting.js";
import { attempt } from "../ui/toasts.js";
import { say } from "../words.js";

/** @import { Live } from "../core/live.js" */
/** @typedef {{id: string, name: string}} Named */
/** @typedef {{roles: Named[], channels: (Named & {voice: boolean, category?: string})[]}} Choices */

/** The bot's languages, each by its own name. They never change, so they are fetched once. */
export function languageChoice() {
  const control = choiceControl({ auto: say("page.settings.automatic") });
  let listed = false;
  async function list() {
    if (listed) return;
    /** @type {{languages: {code: string, name: string}[]}} */
    const { languages } = await request("GET", "/languages");
    if (!listed) control.element.append(...languages.map(({ code, name }) => h("option", { value: code, lang: code }, name)));
    listed = true;
  }
  return { ...control, list };
}

/**
 * Listing them costs the person a command, so it is repeated only when told to, or for an id that is new.
 * @param {Live} live
 */
export function settingChoices(live) {
  const role = pickControl({ none: say("page.settings.empty.role"), missing: say("page.settings.missing.role") });
  const channel = pickControl({ none: say("page.settings.empty.channel"), missing: say("page.settings.missing.channel") });
  /** @type {Set<string>} The ids of which another listing would say no more. */
  let covered = new Set();
  let listing = Promise.resolve();

  /** @param {string[]} chosen */
  async function list(chosen) {
    const mine = new Set(["", ...chosen]);
    covered = mine;
    /** @type {Choices | undefined} */
    const choices = await attempt(live.request("GET", "/settings/choices"));
    if (mine !== covered) return; // a newer listing has begun, or this one was forgotten
    for (const { id } of choices ? [...choices.roles, ...choices.channels] : []) covered.add(id);
    role.offer(choices?.roles.map(({ id, name }) => ({ id, label: name })));
    channel.offer(choices?.channels.map(({ id, name, voice, category }) => ({ id, label: voice ? say("page.settings.voice_channel", { name }) : `#${name}`, group: category })));
  }

  return {
    role,
    channel,
    /** Resolves once the controls can name these ids, if anything can. @param {string[]} chosen */
    cover(chosen) {
      if (!chosen.every((id) => covered.has(id))) listing = list(chosen);
      return listing;
    },
    forget() {
      covered = new Set();
    },
  };
}
