// The person's playlists and the server's: all of them, or one that is open.

import { Refusal, urlOf } from "../core/api.js";
import { tint } from "../ui/artwork.js";
import { h } from "../ui/dom.js";
import { fetchedPanel } from "../ui/fetched.js";
import { clock, dotted } from "../ui/format.js";
import { icon } from "../ui/icons.js";
import { LongList } from "../ui/long-list.js";
import { attempt, toast } from "../ui/toasts.js";
import { trackRow } from "../ui/track.js";
import { button, emptyState, form, iconButton, toolbar } from "../ui/widgets.js";
import { words } from "../words.js";
import { add, addButtons } from "./queueing.js";

/** @import { Live } from "../core/live.js" */
/** @import { Playlist, Track } from "../core/types.js" */
/** @typedef {Track & {id: string, position: number}} Listed */

const wholeList = 10_000;

/** @param {Playlist} playlist */
const refOf = ({ name, scope }) => ({ name, scope });

/** @param {Playlist} playlist */
const summaryOf = (playlist) => dotted(words.playlists.scopes[playlist.scope], words.tracks(playlist.length), clock(playlist.duration_ms));

/** @param {Live} live */
export function playlistsPanel(live) {
  /** @type {Playlist | undefined} */
  let opened;
  /** @param {Playlist} [playlist] */
  function open(playlist) {
    opened = playlist;
    panel.refresh();
  }

  async function load() {
    try {
      if (opened) return await live.request("GET", "/playlist", { ...refOf(opened), limit: wholeList });
    } catch (error) {
      opened = undefined;
      if (!(error instanceof Refusal && error.status === 404)) throw error; // which is one that was deleted or renamed
    }
    return live.request("GET", "/playlists");
  }

  const [saver, detailOf] = [saveForm(live), detailView(live, () => open())];
  const panel = fetchedPanel(live, load, (loaded) => {
    saver.hidden = !loaded.playlists;
    return loaded.playlists ? [overview(live, loaded.playlists, open)] : detailOf(loaded);
  });
  live.listen((frame) => frame.type === "playlist_changed" && panel.refresh());
  return { ...panel, element: h("div", {}, saver, panel.element) };
}

/** @param {Live} live */
function saveForm(live) {
  const name = h("input", { required: true, maxlength: 60, autocomplete: "off", "aria-label": words.playlists.name, placeholder: words.playlists.name });
  const scope = h("select", { "aria-label": words.playlists.scope },
    ...Object.entries(words.playlists.scopes).map(([value, label]) => h("option", { value }, label)));
  async function save() {
    const saved = await attempt(live.request("POST", "/playlist/save", { name: name.value, scope: scope.value }));
    if (!saved) return;
    name.value = "";
    toast(words.playlists.saved(saved.name, saved.length));
  }
  return form(save, { class: "fields" }, name, scope, h("button", { class: "button primary" }, words.playlists.save));
}

/** @param {Live} live @param {Playlist[]} playlists @param {(playlist: Playlist) => void} open */
function overview(live, playlists, open) {
  if (playlists.length === 0) return emptyState("list", words.playlists.empty, words.playlists.emptyHint);
  return h("ul", { class: "tracks" }, ...playlists.map((playlist) => h("li", { class: "track" },
    tint(h("div", { class: "artwork" }, icon("list")), playlist.name),
    h("button", { type: "button", class: "track-text", title: words.playlists.open(playlist.name), click: () => open(playlist) },
      h("div", { class: "track-title" }, playlist.name),
      h("div", { class: "track-note" }, summaryOf(playlist))),
    h("div", { class: "tools" }, ...addButtons(live, playlist.name, refOf(playlist), "/playlist/load")))));
}

/**
 * Returns what renders one playlist.
 * @param {Live} live @param {() => void} close
 */
function detailView(live, close) {
  let ref = {};
  /** @type {LongList<Listed>} */
  const list = new LongList(words.tabs.playlists, (track) => trackRow(track, {
    tools: [iconButton("close", words.queue.remove(track.title), () => attempt(live.request("POST", "/playlist/remove", { ...ref, position: track.position })))],
  }));

  return (/** @type {Playlist & {tracks: Track[]}} */ playlist) => {
    ref = refOf(playlist);
    // A playlist's tracks have no ids, so a row lasts for as long as the same track is at its place.
    list.show(playlist.tracks.map((track, index) => ({ ...track, position: index + 1, id: `${index} ${track.url} ${track.title}` })));
    const remove = () => confirm(words.playlists.confirmDelete(playlist.name)) && attempt(live.request("DELETE", "/playlist", ref));
    const download = { class: "icon-button", href: urlOf(`${live.path}/playlist/export`, ref), download: true, title: words.playlists.export };
    return [
      toolbar(
        h("div", { class: "heading" },
          iconButton("left", words.playlists.all, close),
          h("div", { class: "track-text" }, h("h2", { class: "track-title" }, playlist.name), h("p", { class: "track-note" }, summaryOf(playlist)))),
        iconButton("add", words.playlists.addCurrent, () => attempt(live.request("POST", "/playlist/add", ref))),
        h("a", download, icon("download")),
        iconButton("trash", words.playlists.delete, remove),
        button(null, words.playlists.queue, () => add(live, ref, "/playlist/load"), "primary")),
      playlist.length > 0 ? list.element : emptyState("note", words.playlists.noTracks, words.playlists.noTracksHint),
    ];
  };
}
