// The dashboard's entry point: it signs in, and puts the views together.

import { Refusal, isFinal, messageOf, request } from "./core/api.js";
import { Live } from "./core/live.js";
import { useCoversOf } from "./ui/artwork.js";
import { fill, h, setText } from "./ui/dom.js";
import { tabs } from "./ui/tabs.js";
import { restoreTheme } from "./ui/theme.js";
import { messageRegions, toast } from "./ui/toasts.js";
import { alertsView } from "./views/alerts.js";
import { gateView } from "./views/gate.js";
import { headerView } from "./views/header.js";
import { historyPanel } from "./views/history.js";
import { libraryPanel } from "./views/library.js";
import { listenersView } from "./views/listeners.js";
import { lyricsPanel } from "./views/lyrics.js";
import { overlayPanel } from "./views/overlay-link.js";
import { playerView } from "./views/player.js";
import { playlistsPanel } from "./views/playlists.js";
import { queuePanel } from "./views/queue.js";
import { radioPanel } from "./views/radio.js";
import { searchView } from "./views/search.js";
import { settingsPanel } from "./views/settings.js";
import { soundPanel } from "./views/sound.js";
import { product, say } from "./words.js";

/** @import { Session } from "./core/types.js" */

const linkToken = () => new URLSearchParams(location.hash.slice(1)).get("signin");

/**
 * Uses the link's token if there is one, or else an earlier sign-in: people open the same link twice.
 * @returns {Promise<Session & {note?: string}>}
 */
async function signIn() {
  const [token, guild] = [linkToken(), new URLSearchParams(location.search).get("guild")];
  const resume = () => request("GET", "/session", guild ? { guild } : {});
  if (!token) return resume();
  return request("POST", "/session", { token }).catch(async (error) => {
    if (error.status !== 401) throw error;
    const session = await resume().catch(() => Promise.reject(new Refusal(401, say("page.gate.used_link"))));
    return { ...session, note: say("page.gate.used_link") };
  });
}

/** @param {string} reason @param {boolean} [retry] */
function showGate(reason, retry = false) {
  document.title = product;
  fill(document.body, gateView(reason, retry));
}

/** @param {Live} live */
function showDashboard(live) {
  useCoversOf(live.path);
  fill(document.body,
    headerView(live),
    h("main", {},
      h("div", { class: "side" }, playerView(live), listenersView(live)),
      h("div", { class: "work" }, alertsView(live), searchView(live), tabs(say("page.tabs.label"), [
        [say("page.tabs.queue"), queuePanel(live), "list"],
        [say("page.tabs.history"), historyPanel(live), "clock"],
        [say("page.tabs.library"), libraryPanel(live), "album"],
        [say("page.tabs.radio"), radioPanel(live), "radio"],
        [say("page.tabs.playlists"), playlistsPanel(live), "library"],
        [say("page.tabs.sound"), soundPanel(live), "sliders"],
        [say("page.tabs.lyrics"), lyricsPanel(live), "lyrics"],
        [say("page.tabs.overlay"), overlayPanel(live), "screen"],
        [say("page.tabs.settings"), settingsPanel(live), "gear"],
      ]))),
    ...messageRegions);
}

/** @param {Session & {note?: string}} session */
function start(session) {
  history.replaceState(null, "", `/?guild=${session.guild}`);
  const waiting = h("p", { class: "empty", role: "status" }, say("page.loading"));
  fill(document.body, waiting);
  const live = new Live(session, {
    ready() {
      showDashboard(live);
      if (session.note) toast(session.note);
    },
    delayed: () => setText(waiting, say("page.gate.no_feed")),
    ended(error) {
      if (document.querySelector(".gate")) return; // the page has already said why
      showGate(error instanceof Refusal && error.status === 401 ? say("page.gate.signed_out") : messageOf(error));
    },
  });
}

restoreTheme();
// A new link that is pasted into this tab changes only the fragment.
addEventListener("hashchange", () => linkToken() && location.reload());
signIn().then(start, (error) => {
  const neverSignedIn = error.status === 401 && !linkToken();
  showGate(neverSignedIn ? "" : messageOf(error), !isFinal(error));
});
