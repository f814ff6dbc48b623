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

  dialog: { cancel: "Cancel", close: "Close" },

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

  forget: {
    title: "Erase my data",
    question: "This erases your own playlists, your sign-ins and overlay links, and your name on past plays and on server playlists, in every server that Segue is in. Your waiting tracks are removed. It cannot be undone, so first export any playlist that you want to keep.",
    action: "Erase for good",
    done: "Your data has been erased, and you are signed out.",
    partly: "Your data has been erased, except for some that a newer Segue saved. Ask the host about that.",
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
    unheard: {
      muted: "Paused while the bot is muted",
      afk: "Paused in the AFK channel",
      audience: "Paused until the bot is invited to speak",
      forbidden: "Paused while the bot lacks Speak",
      deafened: "Paused while everyone is deafened",
    },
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

  sleep: {
    title: "Sleep timer",
    hint: "When the time is up, Segue leaves the voice channel and keeps the queue.",
    times: { "15m": "15 minutes", "30m": "30 minutes", "1h": "1 hour", "2h": "2 hours" },
    endOfTrack: "End of this track",
    turnOff: "Turn off",
    other: "Or another time",
    example: "45m, or 1h 15m",
    set: "Set the timer",
    afterTrack: "Sleeps after this track",
    isOff: "The sleep timer is off.",
    /** @param {string} time */
    at: (time) => `Sleeps at ${time}`,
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

  tabs: {
    label: "Sections", queue: "Queue", history: "History", library: "Library", playlists: "Playlists", sound: "Sound", lyrics: "Lyrics",
    radio: "Radio", overlay: "Overlay", settings: "Settings",
  },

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

  library: {
    shelf: "What to show",
    shelves: { albums: "Albums", artists: "Artists", playlists: "Lists", songs: "Songs" },
    search: "Search the library",
    searchIn: { albums: "Find an album", artists: "Find an artist", playlists: "Find a playlist", songs: "Find a song" },
    none: "No library",
    empty: "Nothing is here",
    findSong: "Find a song",
    findSongHint: "Type its title, its artist or its album.",
    noMatchHint: "Try fewer words.",
    back: "Go back",
    pages: "Pages",
    previous: "Previous",
    next: "Next",
    random: "Random",
    askForRandom: "Add random songs",
    count: "How many",
    genre: "Genre",
    anyGenre: "Any",
    /** @param {string} query */
    noMatch: (query) => `Nothing matches ${quoted(query)}`,
    /** @param {number} count */
    found: (count) => (count === 1 ? "Showing 1 result." : `Showing ${numbers.format(count)} results.`),
    /** @param {number} count */
    albums: (count) => (count === 1 ? "1 album" : `${numbers.format(count)} albums`),
    /** @param {number} number */
    page: (number) => `Page ${numbers.format(number)}`,
    /** @param {string} name */
    shuffled: (name) => `Add ${quoted(name)} shuffled`,
  },

  playlists: {
    empty: "No playlists yet",
    emptyHint: "Save a queue that you like, or import a list. Your own playlists follow you to every server.",
    name: "Name",
    newName: "Name for a new playlist",
    scope: "Who can see it",
    scopes: { me: "Only me", server: "This server" },
    save: "Save the queue",
    all: "All playlists",
    queue: "Add to queue",
    addCurrent: "Add the current track",
    rename: "Rename",
    replace: "Replace",
    delete: "Delete",
    deleteHint: "This cannot be undone.",
    noTracks: "This playlist is empty",
    noTracksHint: "Add the track that is playing, or use /playlist add in Discord.",
    /** @param {string} name */
    open: (name) => `Open ${quoted(name)}`,
    /** @param {string} name @param {number} count */
    saved: (name, count) => `Saved ${tracks(count)} as ${quoted(name)}.`,
    /** @param {string} name */
    askToReplace: (name) => `Replace ${quoted(name)}?`,
    /** @param {number} count */
    replaceHint: (count) => `A playlist of ${tracks(count)} already has that name. The queue would take its place.`,
    /** @param {string} name */
    askToRename: (name) => `Rename ${quoted(name)}`,
    /** @param {string} name */
    renamed: (name) => `Renamed it to ${quoted(name)}.`,
    /** @param {string} name */
    askToDelete: (name) => `Delete ${quoted(name)}?`,
    /** @param {string} name */
    deleted: (name) => `Deleted ${quoted(name)}.`,
  },

  files: {
    import: "Import",
    export: "Export",
    askToImport: "Import a playlist",
    importHint: "From a text, CSV, XLSX, JSON, M3U, PLS, XSPF, WPL or iTunes XML file, or a link to a playlist. If the name is taken, the tracks are added to that playlist.",
    file: "File",
    link: "Or a link",
    emptyFile: "That file is empty.",
    tooLarge: "That file is too large: the limit is 10 MB.",
    reasons: "What was left out",
    formats: {
      json: { label: "JSON", hint: "To import into Segue again" },
      m3u: { label: "M3U", hint: "For music players" },
      csv: { label: "CSV", hint: "For spreadsheets" },
    },
    /** @param {string} name */
    askToExport: (name) => `Export ${quoted(name)}`,
    /** @param {string} name @param {number} count */
    imported: (name, count) => `Imported ${tracks(count)} into ${quoted(name)}.`,
    /** @param {number} count */
    leftOut: (count) => `${tracks(count)} left out`,
    /** @param {number} line @param {string} item */
    line: (line, item) => `Line ${line}: ${item}`,
    /** @param {number} count */
    more: (count) => `And ${numbers.format(count)} more.`,
  },

  settings: {
    editable: "These apply to the whole server. Each is saved as you change it.",
    groups: {
      control: "Who controls the music",
      playback: "Playback",
      transitions: "From one track to the next",
      limits: "Limits, for all but DJs and managers",
      panel: "The panel in Discord",
    },
    fields: {
      dj_role: { label: "DJ role", hint: "Others can only add tracks, and skip or remove their own." },
      vote_skip: { label: "Votes to skip", hint: "The percentage of listeners that a skip needs. Nobody alone can then remove or stop other people’s tracks." },
      fair: { label: "Fair queue", hint: "People’s tracks take turns." },
      stay: { label: "Stay 24/7", hint: "Keep playing when nobody is listening." },
      idle_minutes: { label: "Leave after", hint: "How long to stay with no listener, or nothing to play." },
      sponsorblock: { label: "SponsorBlock", hint: "Skip the sponsors and non-music parts of YouTube videos." },
      crossfade_seconds: { label: "Crossfade", hint: "How long two tracks overlap, up to 12 seconds. Never within an album, or with a live stream." },
      loudness: { label: "Even loudness", hint: "Play every track at about the same loudness." },
      per_person: { label: "Tracks per person", hint: "The most that one person can have queued." },
      track_length_ms: { label: "Longest track", hint: "In minutes. A limit also keeps out live streams." },
      no_duplicates: { label: "Refuse duplicates", hint: "Keep out a track that is already queued." },
      announce: { label: "Now playing message", hint: "The message with the current track and its buttons." },
      panel_channel: { label: "Channel", hint: "Where that message is kept." },
    },
    announce: { edit: "Keep one up to date", repost: "Repost at each track", off: "Post none" },
    units: { percent: "%", seconds: "seconds", minutes: "minutes", tracks: "tracks" },
    empty: { role: "None", channel: "Where music is asked for", off: "Off", limit: "No limit" },
    /** @param {string} reason */
    readOnly: (reason) => `You can see these settings, but not change them. ${reason}`,
    /** @param {string} label */
    saved: (label) => `Saved ${quoted(label)}.`,
    /** @param {string} text */
    notWhole: (text) => (text ? `${quoted(text)} is not a whole number.` : "Enter a whole number."),
    missing: { role: "A deleted role", channel: "Hidden or deleted" },
    unnamed: "Name unavailable",
    /** @param {string} name @param {boolean} voice */
    channelName: (name, voice) => (voice ? `${name} (voice)` : `#${name}`),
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

  radio: {
    label: "A station's name, a genre or a country",
    placeholder: "A name, a genre or a country",
    submit: "Find stations",
    none: "No stations",
    playlist: "Playlist",
    favourites: "Stations",
    save: "Save",
    /** @param {string} station */
    keep: (station) => `Save ${quoted(station)} in a playlist`,
    /** @param {string} station @param {string} playlist */
    kept: (station, playlist) => `Saved ${quoted(station)} in ${quoted(playlist)}.`,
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
