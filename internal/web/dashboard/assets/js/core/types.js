// The parts of the API's JSON that the pages use. /api/v1/openapi.json has the whole.

/**
 * @typedef {object} Track
 * @property {string} title
 * @property {string} artist
 * @property {string} [album]
 * @property {string} [url]
 * @property {string} [artwork_url]
 * @property {string} [cover] The id of a picture in the host's library.
 * @property {number} duration_ms
 * @property {boolean} seekable
 */

/** @typedef {Track & {id: string, requester?: string, autoplay?: boolean}} Entry */
/** @typedef {Track & {query: string}} Offered */
/** @typedef {Offered & {ended_at_ms: number, outcome: "finished" | "skipped" | "failed"}} PastPlay */

/**
 * @typedef {object} Player
 * @property {"idle" | "playing" | "paused"} state
 * @property {"person" | "alone" | "failures"} [pause_reason]
 * @property {"muted" | "afk" | "audience" | "forbidden" | "deafened"} [unheard]
 * @property {string} [channel]
 * @property {Entry | null} track
 * @property {string} [song] What a live stream says is playing.
 * @property {string} [play]
 * @property {number} position_ms
 * @property {number} speed
 * @property {"off" | "track" | "queue"} loop
 * @property {boolean} autoplay
 * @property {number} queue_length
 * @property {boolean} can_back
 * @property {number} volume
 * @property {boolean} muted
 * @property {number} [sleep_at_ms]
 * @property {boolean} [sleep_after_track]
 * @property {boolean} node_down
 * @property {boolean} store_down
 */

/** @typedef {Player & {at: number}} TimedPlayer A player, and when by performance.now() its position held. */
/** @typedef {{duration_ms: number, streams: number}} Totals */
/** @typedef {Totals & {entries: Entry[]}} Queue */
/** @typedef {{id: string, name: string, deafened: boolean}} Listener */
/** @typedef {{listening: boolean, leave_at_ms?: number}} Presence */
/** @typedef {{bands: number[], equalizer_preset?: string, presets: string[], custom: Record<string, number>}} Filters */
/** @typedef {{id: string, kind: "queued" | "next" | "failed", message: string, track: Entry, at_ms: number}} Notice */
/** @typedef {{message: string, details: string, recoverable: boolean}} PlaybackError */
/** @typedef {Totals & {removed: string[], inserted: {position: number, id: string, entry?: Entry}[]}} QueueChange */
/** @typedef {{joined: Listener[], left: Listener[], changed: Listener[]}} ListenerChange */

/**
 * @typedef {object} Guild A snapshot with the whole queue, and the person's notifications.
 * @property {string} name
 * @property {number} seq
 * @property {TimedPlayer} player
 * @property {Queue} queue
 * @property {Listener[]} listeners
 * @property {Presence} presence
 * @property {Filters} filters
 * @property {Notice[]} notifications
 */

/**
 * @typedef {{seq?: number} & (
 *   | {type: "player_changed"} & Player
 *   | {type: "progress", position_ms: number}
 *   | {type: "queue_changed"} & QueueChange
 *   | {type: "listener_changed"} & ListenerChange
 *   | {type: "presence_changed"} & Presence
 *   | {type: "filters_changed"} & Filters
 *   | {type: "playback_error"} & PlaybackError
 *   | {type: "notification"} & Notice
 *   | {type: "notification_cleared", id: string}
 *   | {type: "volume_changed" | "settings_changed" | "playlist_changed"}
 * )} Frame
 */

/** @typedef {{guild: string, user: string}} Session */
/** @typedef {{name: string, details: string, logo_url?: string, query: string}} Station */
/** @typedef {{name: string, scope: "me" | "server", length: number, duration_ms: number}} Playlist */
/** @typedef {{playlist: string, loaded: number, total?: number, reason: string}} CutList */
/** @typedef {{playlist: Playlist, count: number, notes: string[], left_out: {line: number, item: string, reason: string}[], cut: CutList[]}} Import */
/** @typedef {{provider: string, from_library?: boolean, timed: boolean, lines: {position_ms: number, text: string}[]}} Lyrics */
/** @typedef {import("../words.js").MessageId} MessageId */
/**
 * @template {string} Prefix
 * @typedef {{[Id in MessageId]: Id extends `${Prefix}${infer Name}` ? Name : never}[MessageId]} Named The names that have a message under a prefix.
 */
/** @typedef {{filter_presets: Named<"choice.filter.">[], equalizer_presets: Named<"choice.equalizer.">[], bands_hz: number[], min_gain: number, max_gain: number}} SoundChoices */

/**
 * @typedef {object} Collection An album, an artist or a playlist of the host's library.
 * @property {"album" | "artist" | "playlist"} kind
 * @property {string} id
 * @property {string} name
 * @property {string} [artist]
 * @property {number} [year]
 * @property {number} [track_count]
 * @property {number} [album_count]
 * @property {string} [cover]
 */

/** @typedef {{items?: Collection[], tracks?: Offered[], more?: boolean, notes?: string[]}} LibraryPage */

/**
 * @typedef {object} Addition
 * @property {Entry} first
 * @property {number} count
 * @property {number} position
 * @property {number} rejected
 * @property {string[]} notes
 * @property {unknown[]} left_out
 * @property {CutList[]} cut
 * @property {object} [rest]
 * @property {string} [note]
 */

export {};
