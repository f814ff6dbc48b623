// Playlists into and out of files.

import { Refusal, upload, urlOf } from "../core/api.js";
import { ask, labelled, tell } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { toast } from "../ui/toasts.js";
import { say, sentences } from "../words.js";
import { nameField, refOf, scopeField } from "./playlist-parts.js";

/** @import { Live } from "../core/live.js" */
/** @import { Import, Playlist } from "../core/types.js" */

/** The bot refuses a larger file unread, which a browser can mistake for a lost connection. */
const largestFile = 10 << 20;
const mostReasons = 100;
const formats = /** @type {const} */ (["json", "m3u", "csv"]);

/** @param {Live} live @param {Playlist} playlist */
export function offerExport(live, playlist) {
  const dialog = tell(say("page.files.ask_to_export", { name: playlist.name }), ...formats.map((format) =>
    h("a", { class: "option", href: urlOf(`${live.path}/playlist/export`, { ...refOf(playlist), format }), download: true, click: () => dialog.close() },
      icon("download"), h("div", {}, h("strong", {}, format.toUpperCase()), h("p", {}, say(`page.files.formats.${format}.hint`))))));
}

/** @param {Live} live */
export function askToImport(live) {
  const [name, scope] = [nameField(), scopeField()];
  const link = h("input", { type: "url", autocomplete: "off", placeholder: "https://", input: () => (picker.value = "") });
  const picker = h("input", {
    type: "file",
    change() {
      link.value = "";
      // A default shows only until the person types a name.
      name.defaultValue = picker.files?.[0]?.name.replace(/\.\w+$/, "").slice(0, name.maxLength) ?? "";
    },
  });

  async function send() {
    const file = picker.files?.[0];
    if (file?.size === 0) throw new Refusal(400, say("page.files.empty_file"));
    if (file && file.size > largestFile) throw new Refusal(413, say("list.too_large"));
    return upload(`${live.path}/playlist/import`, { name: name.value, scope: scope.value, link: link.value }, file);
  }

  ask({ title: say("page.files.ask_to_import"), action: say("page.files.import"), send, done: report },
    h("p", {}, say("page.files.import_hint")),
    labelled(say("page.files.file"), picker), labelled(say("page.files.link"), link),
    h("div", { class: "pair" }, labelled(say("page.playlists.name"), name), labelled(say("page.playlists.scope"), scope)));
}

/** @param {Import} result */
function report({ playlist, count, notes, left_out, cut }) {
  const summary = sentences(say("page.files.imported", { name: playlist.name, count }), ...notes, ...cut.map((list) => list.reason));
  if (left_out.length === 0) return toast(summary, { lasting: notes.length + cut.length > 0 });
  tell(say("page.files.left_out", { count: left_out.length }),
    h("p", {}, summary),
    h("ul", { class: "reasons", tabindex: 0, "aria-label": say("page.files.reasons") },
      ...left_out.slice(0, mostReasons).map(({ line, item, reason }) => h("li", {}, h("strong", {}, say("page.files.line", { line, item })), h("p", {}, reason))),
      left_out.length > mostReasons && h("li", {}, say("page.files.more", { count: left_out.length - mostReasons }))));
}
