// What the views of playlists share.

import { h } from "../ui/dom.js";
import { clock, dotted } from "../ui/format.js";
import { select } from "../ui/widgets.js";
import { words } from "../words.js";

/** @import { Playlist } from "../core/types.js" */

/** @param {Playlist} playlist */
export const refOf = ({ name, scope }) => ({ name, scope });

/** @param {Playlist} playlist */
export const summaryOf = (playlist) => dotted(words.playlists.scopes[playlist.scope], words.tracks(playlist.length), clock(playlist.duration_ms));

/** @param {string} [value] */
export const nameField = (value) => h("input", { required: true, maxlength: 60, autocomplete: "off", value });

export const scopeField = () => select(words.playlists.scopes);
