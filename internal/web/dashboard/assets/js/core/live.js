// A guild, kept current by a snapshot and the events after it.

import { language } from "../words.js";
import { request } from "./api.js";
import { changeOf, timed } from "./model.js";
import { Socket } from "./socket.js";

/** @import { Method } from "./api.js" */
/** @import { Frame, Guild, Session } from "./types.js" */

const wholeQueue = 1_000_000;
/** Progress comes at least every 5 seconds, so a playing guild that is silent this long has lost its socket. */
const silenceLimit = 15_000;

/** @typedef {Guild & {connected: boolean}} State */

export class Live {
  /** It is set before the page is told that it is ready. */
  state = /** @type {State} */ ({});

  #socket;
  #ready;
  /** @type {Frame[] | undefined} Frames wait here while a snapshot is on its way. */
  #waiting;
  /** @type {(() => void)[]} */
  #watchers = [];
  /** @type {((frame: Frame) => void)[]} */
  #listeners = [];
  #watchdog = 0;

  /**
   * @param {Session} session
   * @param {{ready: () => void, delayed: () => void, ended: (error: unknown) => void}} page
   *   Delayed hears of each failure to connect before the first success.
   */
  constructor(session, { ready, delayed, ended }) {
    this.session = session;
    this.path = `/guilds/${session.guild}`;
    this.#ready = ready;
    this.#socket = new Socket({ guild: session.guild, language }, {
      opened: () => this.#catchUp(),
      received: (frame) => this.#receive(frame),
      closed: () => {
        this.#waiting = undefined;
        this.#update({ connected: false });
        if (!this.state.player) delayed();
      },
      probe: () => this.request("GET", "/player"),
      ended,
    });
  }

  /**
   * Makes a request below the guild's path.
   * @param {Method} method @param {string} path @param {Record<string, any>} [input]
   */
  request(method, path, input) {
    return request(method, this.path + path, input);
  }

  /**
   * Calls show now, and whenever the part of the state that pick returns is another.
   * @template T
   * @param {(state: State) => T} pick
   * @param {(part: T) => void} show
   */
  watch(pick, show) {
    let shown = pick(this.state);
    show(shown);
    this.#watchers.push(() => {
      const part = pick(this.state);
      if (part === shown) return;
      shown = part;
      show(part);
    });
  }

  /** @param {(frame: Frame) => void} listener hears each frame once it has been applied */
  listen(listener) {
    this.#listeners.push(listener);
  }

  async #catchUp() {
    /** @type {Frame[]} */
    const waiting = [];
    this.#waiting = waiting;
    const answers = await Promise.all([this.request("GET", "", { limit: wholeQueue }), this.request("GET", "/notifications")]).catch(() => null);
    if (this.#waiting !== waiting) return; // that connection has closed meanwhile
    if (!answers) return this.#socket.restart();

    const [snapshot, { notifications }] = answers;
    const first = !this.state.player;
    this.#waiting = undefined;
    this.#socket.settle();
    this.#update({ ...snapshot, player: timed(snapshot.player), notifications, connected: true });
    if (first) this.#ready();
    for (const frame of waiting) this.#receive(frame);
  }

  /** @param {Frame} frame */
  #receive(frame) {
    if (this.#waiting) {
      this.#waiting.push(frame);
    } else if (frame.seq && frame.seq > this.state.seq + 1) {
      this.#catchUp();
    } else if (!frame.seq || frame.seq > this.state.seq) {
      this.#update({ ...changeOf(this.state, frame), seq: frame.seq ?? this.state.seq });
      for (const listener of this.#listeners) listener(frame);
    }
  }

  /** @param {Partial<State>} change */
  #update(change) {
    this.state = { ...this.state, ...change };
    clearTimeout(this.#watchdog);
    if (this.state.connected && this.state.player.state === "playing") {
      this.#watchdog = setTimeout(() => this.#socket.restart(), silenceLimit);
    }
    for (const watcher of this.#watchers) watcher();
  }
}
