// What the views of playlists share.

import { h } from "../ui/dom.js";
import { clock, dotted } from "../ui/format.js";
import { select } from "../ui/widgets.js";
import { say } from "../words.js";

/** @import { Playlist } from "../core/types.js" */

const scopes = { me: say("page.playlists.scopes.me"), server: say("page.playlists.scopes.server") };

/** @param {Playlist} playlist */
export const refOf = ({ name, scope }) => ({ name, scope });

/** @param {Playlist} playlist */
export const summaryOf = (playlist) => dotted(scopes[playlist.scope], say("unit.tracks", { count: playlist.length }), clock(playlist.duration_ms));

/** @param {string} [value] */
export const nameField = (value) => h("input", { required: true, maxlength: 60, autocomplete: "off", value });

export const scopeField = () => select(scopes);
