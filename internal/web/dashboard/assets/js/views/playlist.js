// One playlist: its tracks, and what can be done to it.

import { ask, labelled } from "../ui/dialog.js";
import { h, setText } from "../ui/dom.js";
import { LongList } from "../ui/long-list.js";
import { attempt, toast } from "../ui/toasts.js";
import { trackRow } from "../ui/track.js";
import { button, emptyState, iconButton, toolbar } from "../ui/widgets.js";
import { say } from "../words.js";
import { offerExport } from "./playlist-files.js";
import { nameField, refOf, summaryOf } from "./playlist-parts.js";
import { add } from "./queueing.js";

/** @import { Live } from "../core/live.js" */
/** @import { Playlist, Track } from "../core/types.js" */
/** @typedef {Track & {fingerprint: string}} Saved */

/**
 * @typedef {object} Owner
 * @property {() => void} close
 * @property {() => void} refresh
 * @property {(request: Promise<Playlist>) => void} renaming Hears of a renaming as it is sent.
 */

/** @param {Live} live @param {Playlist} playlist @param {Owner} owner */
function askToRename(live, playlist, owner) {
  const name = nameField(playlist.name);
  function send() {
    /** @type {Promise<Playlist>} */
    const request = live.request("POST", "/playlist/rename", { ...refOf(playlist), to: name.value });
    owner.renaming(request);
    return request;
  }
  ask({ title: say("page.playlists.ask_to_rename", { name: playlist.name }), action: say("page.playlists.rename"), send, done: (now) => toast(say("page.playlists.renamed", { name: now.name })) },
    labelled(say("page.playlists.name"), name));
  name.select();
}

/** @param {Live} live @param {Playlist} playlist */
function askToDelete(live, playlist) {
  ask({
    title: say("page.playlists.ask_to_delete", { name: playlist.name }), action: say("page.playlists.delete"), destructive: true,
    send: () => live.request("DELETE", "/playlist", refOf(playlist)),
    done: () => toast(say("page.playlists.deleted", { name: playlist.name })),
  }, h("p", {}, say("page.playlists.delete_hint")));
}

/**
 * Returns what shows a playlist. It is always in the same element, so that the focus outlasts a change.
 * @param {Live} live @param {Owner} owner
 */
export function playlistView(live, owner) {
  /** @type {Playlist} */
  let playlist;
  /** @param {string} path @param {object} [input] */
  const edit = (path, input) => attempt(live.request("POST", `/playlist/${path}`, { ...refOf(playlist), ...input }));

  /** @param {Saved & {position: number}} track */
  async function remove({ position, fingerprint }) {
    const removed = await edit("remove", { position, fingerprint });
    // The feed does not tell of every change, such as a restore from a backup.
    if (!removed) owner.refresh();
  }

  /** @type {LongList<Saved & {id: string, position: number}>} */
  const list = new LongList(say("page.tabs.playlists"), (track) => trackRow(track, {
    tools: [iconButton("close", say("page.queue.remove", { title: track.title }), () => remove(track))],
  }));
  const [name, summary] = [h("h2", { class: "track-title" }), h("p", { class: "track-note" })];
  const empty = emptyState("note", say("page.playlists.no_tracks"), say("page.playlists.no_tracks_hint"));
  const element = h("div", {},
    toolbar(
      h("div", { class: "heading" }, iconButton("left", say("page.playlists.all"), owner.close), h("div", { class: "track-text" }, name, summary)),
      iconButton("add", say("page.playlists.add_current"), () => edit("add")),
      iconButton("pencil", say("page.playlists.rename"), () => askToRename(live, playlist, owner)),
      iconButton("download", say("page.files.export"), () => offerExport(live, playlist)),
      iconButton("trash", say("page.playlists.delete"), () => askToDelete(live, playlist)),
      button(null, say("page.playlists.queue"), () => add(live, refOf(playlist), "/playlist/load"), "primary")),
    empty, list.element);

  return (/** @type {Playlist & {tracks: Saved[]}} */ loaded) => {
    playlist = loaded;
    setText(name, loaded.name);
    setText(summary, summaryOf(loaded));
    empty.hidden = loaded.length > 0;
    // A playlist's tracks have no ids, so a row lasts for as long as the same track is at its place.
    list.show(loaded.tracks.map((track, index) => ({ ...track, position: index + 1, id: `${index} ${track.fingerprint}` })));
    return element;
  };
}
