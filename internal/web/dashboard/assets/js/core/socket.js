// A socket to the event feed that reconnects by itself.

import { isFinal, parse } from "./api.js";

/** @import { Frame } from "./types.js" */

const firstPause = 250;
const longestPause = 5000;

/**
 * @typedef {object} Handlers
 * @property {() => void} opened
 * @property {(frame: Frame) => void} received
 * @property {() => void} [closed]
 * @property {() => Promise<unknown>} probe Makes a request with the same credential, since a browser hides why a handshake failed.
 * @property {(error: unknown) => void} ended Hears that the credential is of no more use.
 */

export class Socket {
  #url;
  #handlers;
  /** @type {WebSocket | undefined} */
  #socket;
  #pause = firstPause;

  /** @param {Record<string, string>} query @param {Handlers} handlers */
  constructor(query, handlers) {
    this.#url = `${location.origin.replace(/^http/, "ws")}/ws?${new URLSearchParams(query)}`;
    this.#handlers = handlers;
    this.#open();
    // A socket that was open when the network changed may be dead without knowing it.
    addEventListener("online", () => this.restart());
  }

  /** Gives up the present connection, without waiting for it to close, and makes another. */
  async restart() {
    const socket = this.#socket;
    if (!socket) return;
    this.#socket = undefined;
    socket.onopen = socket.onmessage = socket.onclose = null;
    socket.close();
    this.#handlers.closed?.();
    const failure = await this.#handlers.probe().then(() => null, (error) => error);
    if (isFinal(failure)) return this.#handlers.ended(failure);
    // The chance spreads out the pages that one restart has cut off.
    setTimeout(() => this.#open(), this.#pause * (0.5 + Math.random()));
    this.#pause = Math.min(2 * this.#pause, longestPause);
  }

  /** Says that the connection has proved good, so that the next loss is retried promptly. */
  settle() {
    this.#pause = firstPause;
  }

  #open() {
    this.#socket = new WebSocket(this.#url);
    this.#socket.onopen = () => this.#handlers.opened();
    this.#socket.onmessage = (message) => this.#handlers.received(parse(message.data));
    this.#socket.onclose = () => this.restart();
  }
}
