// Every word that the pages show, so that they can be translated in one place.
// Refusals and notifications come from the bot, in the words that Discord gets.

const numbers = new Intl.NumberFormat("en");
const times = new Intl.RelativeTimeFormat("en");

/** @param {number} count */
const tracks = (count) => (count === 1 ? "1 track" : `${numbers.format(count)} tracks`);

/** @param {string} title */
const quoted = (title) => `“${title}”`;

export const words = {
  product: "Segue",
  tracks,
  live: "Live",
  dismiss: "Dismiss",
  loading: "Loading…",
  unreachable: "Segue cannot be reached. Check your connection.",
  /** @param {number} minutes */
  ago(minutes) {
    if (minutes < 1) return "just now";
    if (minutes < 60) return times.format(-Math.floor(minutes), "minute");
    return minutes < 1440 ? times.format(-Math.floor(minutes / 60), "hour") : times.format(-Math.floor(minutes / 1440), "day");
  },

  gate: {
    title: "Sign in from Discord",
    hint: "Type /dashboard in your server, and open the private link that Segue sends you.",
    usedLink: "That link has been used, or has expired.",
    signedOut: "You are signed out.",
    noFeed: "Still connecting. Close this dashboard in other tabs, or ask the host whether their proxy passes WebSockets on.",
    retry: "Try again",
  },

  header: {
    connected: "Connected",
    connecting: "Reconnecting…",
    theme: "Switch between dark and light",
    signOut: "Sign out",
  },

  notifications: {
    title: "Notifications",
    /** @param {number} count */
    button: (count) => (count ? `Notifications: ${count}` : "Notifications"),
    dismissAll: "Dismiss all",
    empty: "You are all caught up",
    emptyHint: "You hear here when a track of yours is queued, is next, or fails.",
  },

  alerts: {
    nodeDown: "The audio server is down. The music continues by itself when it is back.",
    storeDown: "Storage is down. The music plays on, but the queue cannot be edited.",
  },

  player: {
    title: "Player",
    playing: "Now playing",
    paused: { person: "Paused", alone: "Paused until someone is listening", failures: "Paused after five failures" },
    kept: "Kept for next time",
    ready: "Ready",
    idle: "Nothing is playing",
    idleHint: "Add a song to begin.",
    play: "Play",
    pause: "Pause",
    back: "Previous track",
    skip: "Skip",
    stop: "Stop, and empty the queue",
    stopped: "Stopped, and emptied the queue.",
    loop: { off: "Loop: off", queue: "Loop: the queue", track: "Loop: this track" },
    autoplay: "Autoplay related tracks",
    seek: "Position in the track",
    volume: "Volume",
    mute: "Mute",
    unmute: "Unmute",
    /** @param {number} level */
    percent: (level) => `${level}%`,
    /** @param {string} position @param {string} length */
    position: (position, length) => `${position} of ${length}`,
    /** @param {number} votes @param {number} needed */
    voted: (votes, needed) => `${votes} of ${needed} votes to skip.`,
  },

  listeners: {
    title: "Listening",
    you: "you",
    deafened: "deafened",
    away: "Segue is not in a voice channel. Join one and add a song, and it follows you.",
    nobody: "Nobody is in the voice channel.",
    /** @param {string} time */
    leaving: (time) => `Segue leaves at ${time} if it stays this quiet.`,
  },

  search: {
    label: "Search for a song, or paste a link",
    placeholder: "A song, or a link",
    submit: "Search",
    close: "Close the results",
    /** @param {string} query */
    results: (query) => `Results for ${quoted(query)}`,
    /** @param {number} count */
    found: (count) => `Found ${tracks(count)}.`,
  },

  add: {
    /** @param {string} title */
    last: (title) => `Add ${quoted(title)} to the queue`,
    /** @param {string} title */
    next: (title) => `Play ${quoted(title)} next`,
    /** @param {string} title @param {number} count @param {number} position */
    done(title, count, position) {
      const what = count === 1 ? quoted(title) : tracks(count);
      return position ? `Added ${what} at position ${numbers.format(position)}.` : `Playing ${what}.`;
    },
    /** @param {number} count */
    leftOut: (count) => `${tracks(count)} had to be left out.`,
    rest: "Add the rest of the list",
  },

  tabs: { label: "Sections", queue: "Queue", history: "History", playlists: "Playlists", sound: "Sound", lyrics: "Lyrics", overlay: "Overlay" },

  queue: {
    empty: "The queue is empty",
    emptyHint: "Search above, paste a link, or type /play in Discord.",
    shuffle: "Shuffle",
    undo: "Undo",
    clear: "Clear",
    autoplay: "Autoplay",
    moveHelp: "Press Space to pick the track up, the arrow keys to move it, Space to drop it, or Escape to cancel.",
    /** @param {number} count */
    streams: (count) => (count === 1 ? "1 live stream" : `${numbers.format(count)} live streams`),
    /** @param {string} title */
    move: (title) => `Move ${quoted(title)}`,
    /** @param {string} title */
    playNow: (title) => `Skip to ${quoted(title)}`,
    /** @param {string} title */
    remove: (title) => `Remove ${quoted(title)}`,
    /** @param {string} title */
    removed: (title) => `Removed ${quoted(title)}.`,
    /** @param {number} count */
    cleared: (count) => `Cleared ${tracks(count)}.`,
    /** @param {number} count */
    shuffled: (count) => `Shuffled ${tracks(count)}.`,
    /** @param {number} position @param {number} length */
    held: (position, length) => `Position ${position} of ${length}.`,
    /** @param {number} position */
    dropped: (position) => `Moved to position ${position}.`,
    notMoved: "Not moved.",
    /** @type {Record<string, string>} */
    undone: {
      add: "Undid the last bulk add.", replace: "Undid the import.", remove: "Undid the removal.", clear: "Undid the clear.",
      stop: "Undid the stop.", move: "Undid the move.", shuffle: "Undid the shuffle.",
    },
  },

  history: {
    empty: "Nothing has played yet",
    emptyHint: "The last 50 tracks appear here, ready to be queued again.",
    outcome: { finished: "", skipped: "skipped", failed: "failed" },
  },

  playlists: {
    empty: "No playlists yet",
    emptyHint: "Build a queue that you like, and save it here. Your own playlists follow you to every server.",
    name: "Name for a new playlist",
    scope: "Who can see it",
    scopes: { me: "Only me", server: "This server" },
    save: "Save the queue",
    all: "All playlists",
    queue: "Add to queue",
    addCurrent: "Add the current track",
    export: "Export",
    delete: "Delete",
    noTracks: "This playlist is empty",
    noTracksHint: "Add the track that is playing, or use /playlist add in Discord.",
    /** @param {string} name */
    open: (name) => `Open ${quoted(name)}`,
    /** @param {string} name @param {number} count */
    saved: (name, count) => `Saved ${tracks(count)} as ${quoted(name)}.`,
    /** @param {string} name */
    confirmDelete: (name) => `Delete ${quoted(name)}? This cannot be undone.`,
  },

  sound: {
    equalizer: "Equalizer",
    filters: "Filters",
    reset: "Reset",
    resetEqualizer: "Reset the equalizer",
    resetFilters: "Reset the filters",
    /** @type {Record<string, string>} */
    knobs: { "timescale.speed": "Speed", "timescale.pitch": "Pitch" },
    /** @param {string} name */
    preset: (name) => ({ "8d": "8D", bassboost: "Bass boost" })[name] ?? name[0].toUpperCase() + name.slice(1),
    /** @param {number} hertz */
    band: (hertz) => `${hertz} Hz`,
    /** @param {number} hertz */
    shortBand: (hertz) => (hertz < 1000 ? `${hertz}` : `${hertz / 1000}k`),
    /** @param {number} gain */
    gain: (gain) => (gain > 0 ? "+" : "") + gain.toFixed(2),
    /** @param {number} factor */
    factor: (factor) => `${factor.toFixed(2)}×`,
  },

  lyrics: {
    none: "No lyrics",
    idleHint: "The words of the current track appear here.",
    /** @param {string} provider */
    from: (provider) => `Lyrics from ${provider}`,
  },

  overlay: {
    title: "Show what is playing on your stream",
    hint: "Add the link to OBS, or any streaming tool, as a browser source of 560 × 140. It shows the current track, and can control nothing.",
    active: "You have a link. It was shown only once, so make a new one if you have lost it. That revokes the old one.",
    create: "Make a link",
    replace: "Make a new link",
    revoke: "Revoke",
    revoked: "The link is revoked.",
    link: "Your overlay link",
    copy: "Copy",
    copied: "Copied.",
    copyByHand: "The link is selected: copy it from there.",
    invalid: "This overlay link is no longer valid.",
  },
};
