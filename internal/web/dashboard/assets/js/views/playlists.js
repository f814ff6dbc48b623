// The person's playlists and the server's: all of them, or one that is open.

import { Refusal } from "../core/api.js";
import { tint } from "../ui/artwork.js";
import { ask } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { fetchedPanel } from "../ui/fetched.js";
import { icon } from "../ui/icons.js";
import { attempt, toast } from "../ui/toasts.js";
import { button, emptyState, form } from "../ui/widgets.js";
import { say } from "../words.js";
import { playlistView } from "./playlist.js";
import { askToImport } from "./playlist-files.js";
import { nameField, refOf, scopeField, summaryOf } from "./playlist-parts.js";
import { addButtons } from "./queueing.js";

/** @import { Live } from "../core/live.js" */
/** @import { Playlist } from "../core/types.js" */

const wholeList = 10_000;

/** @param {Live} live */
export function playlistsPanel(live) {
  /** @type {Playlist | undefined} */
  let opened;
  /** @type {Playlist[]} */
  let listed = [];
  let all = overview(live, listed, open);
  /** @type {Promise<unknown> | undefined} The feed tells of a renaming before the answer gives the new name. */
  let renaming;

  /** @param {Playlist} [playlist] */
  function open(playlist) {
    opened = playlist;
    panel.refresh();
  }

  async function load() {
    await renaming;
    const wanted = opened;
    try {
      if (wanted) return await live.request("GET", "/playlist", { ...refOf(wanted), limit: wholeList });
    } catch (error) {
      if (opened === wanted) opened = undefined;
      if (!(error instanceof Refusal && error.status === 404)) throw error; // which is one that was deleted or renamed
    }
    return live.request("GET", "/playlists");
  }

  const maker = makerView(live, () => listed);
  const showOne = playlistView(live, {
    close: () => open(),
    refresh: () => panel.refresh(),
    renaming: (request) => (renaming = request.then(open, () => {})),
  });
  const panel = fetchedPanel(live, load, (loaded) => {
    maker.hidden = !loaded.playlists;
    if (!loaded.playlists) return [showOne(loaded)];
    // Replacing the rows would lose the focus, or a click that is under way.
    if (JSON.stringify(loaded.playlists) !== JSON.stringify(listed)) {
      listed = loaded.playlists;
      all = overview(live, listed, open);
    }
    return [all];
  });
  live.listen((frame) => frame.type === "playlist_changed" && panel.refresh());
  return { ...panel, element: h("div", {}, maker, panel.element) };
}

/**
 * The ways to make a playlist.
 * @param {Live} live @param {() => Playlist[]} listed
 */
function makerView(live, listed) {
  const [name, scope] = [nameField(), scopeField()];
  name.ariaLabel = name.placeholder = say("page.playlists.new_name");
  scope.ariaLabel = say("page.playlists.scope");

  /** @param {boolean} replace */
  const send = (replace) => live.request("POST", "/playlist/save", { name: name.value, scope: scope.value, replace });
  /** @param {Playlist} [saved] */
  function done(saved) {
    if (!saved) return;
    name.value = "";
    toast(say("page.playlists.saved", { name: saved.name, count: saved.length }));
  }

  async function save() {
    const old = listed().find((playlist) => playlist.scope === scope.value && playlist.name.toLowerCase() === name.value.trim().toLowerCase());
    if (!old) return done(await attempt(send(false)));
    ask({ title: say("page.playlists.ask_to_replace", { name: old.name }), action: say("page.playlists.replace"), destructive: true, send: () => send(true), done },
      h("p", {}, say("page.playlists.replace_hint", { count: old.length })));
  }

  return form(save, { class: "fields" }, name, scope,
    h("button", { class: "button primary" }, say("page.playlists.save")),
    button("upload", say("page.files.import"), () => askToImport(live)));
}

/** @param {Live} live @param {Playlist[]} playlists @param {(playlist: Playlist) => void} open */
function overview(live, playlists, open) {
  if (playlists.length === 0) return emptyState("list", say("page.playlists.empty"), say("page.playlists.empty_hint"));
  return h("ul", { class: "tracks" }, ...playlists.map((playlist) => h("li", { class: "track" },
    tint(h("div", { class: "artwork" }, icon("list")), playlist.name),
    h("button", { type: "button", class: "track-text", title: say("page.playlists.open", { name: playlist.name }), click: () => open(playlist) },
      h("div", { class: "track-title" }, playlist.name),
      h("div", { class: "track-note" }, summaryOf(playlist))),
    h("div", { class: "tools" }, ...addButtons(live, playlist.name, refOf(playlist), "/playlist/load")))));
}
