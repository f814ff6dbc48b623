// The directory of radio stations: the most played, or those for what is being typed.

import { Refusal } from "../core/api.js";
import { ask, labelled } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { fetchedPanel } from "../ui/fetched.js";
import { toast } from "../ui/toasts.js";
import { trackRow } from "../ui/track.js";
import { emptyState, form, iconButton } from "../ui/widgets.js";
import { say } from "../words.js";
import { addButtons } from "./queueing.js";

/** @import { Live } from "../core/live.js" */
/** @import { Station } from "../core/types.js" */

/** The statuses of a search that found nothing, and of a directory that is off. */
const noStations = [404, 501];
/** In milliseconds. Each search is several requests to a directory that volunteers run. */
const typingPause = 400;

/** @param {Live} live */
export function radioPanel(live) {
  const input = h("input", {
    type: "search", autocomplete: "off", enterkeyhint: "search", "aria-label": say("page.radio.label"), placeholder: say("page.radio.placeholder"),
    input: typed,
  });
  let query = "";
  let timer = 0;

  /** @returns {Promise<{stations: Station[]} | string>} the stations, or why there are none */
  function load() {
    return live.request("GET", "/stations", query ? { query } : {})
      .catch((error) => (error instanceof Refusal && noStations.includes(error.status) ? error.message : Promise.reject(error)));
  }

  /** @param {{stations: Station[]} | string} found */
  function render(found) {
    if (typeof found === "string") return [emptyState("radio", say("page.radio.none"), found)];
    return [h("ol", { class: "tracks" }, ...found.stations.map((station) => stationRow(live, station)))];
  }

  function typed() {
    clearTimeout(timer);
    timer = setTimeout(submit, typingPause);
  }

  function submit() {
    clearTimeout(timer);
    query = input.value.trim();
    results.refresh();
  }

  const results = fetchedPanel(live, load, render);
  const box = form(submit, { class: "fields", role: "search", "aria-label": say("page.tabs.radio") }, input, h("button", { class: "button" }, say("page.radio.submit")));
  return { element: h("div", { class: "radio" }, box, results.element), toggled: results.toggled };
}

/** @param {Live} live @param {Station} station */
function stationRow(live, station) {
  const { name, details, logo_url, query } = station;
  const track = { title: name, artist: details, artwork_url: logo_url, source: "http", duration_ms: 0, live: true, seekable: false };
  const keep = iconButton("star", say("page.radio.keep", { station: name }), () => askForPlaylist(live, station));
  return trackRow(track, { tools: [keep, ...addButtons(live, name, { query })] });
}

/** @param {Live} live @param {Station} station */
function askForPlaylist(live, { name, query }) {
  const playlist = h("input", { required: true, maxlength: 60, autocomplete: "off", value: say("page.radio.favourites") });
  ask({
    title: say("page.radio.keep", { station: name }), action: say("page.radio.save"),
    send: () => live.request("POST", "/playlist/add", { name: playlist.value, scope: "me", query }),
    done: () => toast(say("page.radio.kept", { station: name, playlist: playlist.value })),
  }, labelled(say("page.radio.playlist"), playlist));
}
