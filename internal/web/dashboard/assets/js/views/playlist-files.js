// Playlists into and out of files.

import { Refusal, upload, urlOf } from "../core/api.js";
import { ask, labelled, tell } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { toast } from "../ui/toasts.js";
import { words } from "../words.js";
import { nameField, refOf, scopeField } from "./playlist-parts.js";

/** @import { Live } from "../core/live.js" */
/** @import { Import, Playlist } from "../core/types.js" */

/** The bot refuses a larger file unread, which a browser can mistake for a lost connection. */
const largestFile = 10 << 20;
const mostReasons = 100;

/** @param {Live} live @param {Playlist} playlist */
export function offerExport(live, playlist) {
  const dialog = tell(words.files.askToExport(playlist.name), ...Object.entries(words.files.formats).map(([format, { label, hint }]) =>
    h("a", { class: "option", href: urlOf(`${live.path}/playlist/export`, { ...refOf(playlist), format }), download: true, click: () => dialog.close() },
      icon("download"), h("div", {}, h("strong", {}, label), h("p", {}, hint)))));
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
    if (file?.size === 0) throw new Refusal(400, words.files.emptyFile);
    if (file && file.size > largestFile) throw new Refusal(413, words.files.tooLarge);
    return upload(`${live.path}/playlist/import`, { name: name.value, scope: scope.value, link: link.value }, file);
  }

  ask({ title: words.files.askToImport, action: words.files.import, send, done: report },
    h("p", {}, words.files.importHint),
    labelled(words.files.file, picker), labelled(words.files.link, link),
    h("div", { class: "pair" }, labelled(words.playlists.name, name), labelled(words.playlists.scope, scope)));
}

/** @param {Import} result */
function report({ playlist, count, notes, left_out, cut }) {
  const summary = [words.files.imported(playlist.name, count), ...notes, ...cut.map((list) => list.reason)].join(" ");
  if (left_out.length === 0) return toast(summary, { lasting: notes.length + cut.length > 0 });
  tell(words.files.leftOut(left_out.length),
    h("p", {}, summary),
    h("ul", { class: "reasons", tabindex: 0, "aria-label": words.files.reasons },
      ...left_out.slice(0, mostReasons).map(({ line, item, reason }) => h("li", {}, h("strong", {}, words.files.line(line, item)), h("p", {}, reason))),
      left_out.length > mostReasons && h("li", {}, words.files.more(left_out.length - mostReasons))));
}
