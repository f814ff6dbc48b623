// Requests to the bot.

import { say } from "../words.js";

/** @typedef {"GET" | "POST" | "PATCH" | "DELETE"} Method */

/** A request that failed, with a sentence to show. The status is 0 if nothing answered. */
export class Refusal extends Error {
  /** @param {number} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Refusal ? error.message : say("page.unreachable"));

/**
 * Whether an error means that the credential is of no more use.
 * @param {unknown} error
 */
export const isFinal = (error) => error instanceof Refusal && [401, 403, 404].includes(error.status);

/**
 * @param {string} path below /api/v1
 * @param {Record<string, any>} [query]
 */
export function urlOf(path, query = {}) {
  const search = new URLSearchParams(query).toString();
  return `/api/v1${path}${search && "?"}${search}`;
}

/**
 * Sends input as the query of a GET or a DELETE, and otherwise as the body.
 * @param {Method} method
 * @param {string} path below /api/v1
 * @param {Record<string, any>} [input]
 * @param {string} [token] to use in place of the cookie
 * @returns {Promise<any>}
 */
export function request(method, path, input = {}, token = "") {
  const inQuery = method === "GET" || method === "DELETE";
  return fetchJSON(urlOf(path, inQuery ? input : {}), {
    method,
    headers: { "Content-Type": "application/json", ...(token && { Authorization: `Bearer ${token}` }) },
    body: inQuery ? null : JSON.stringify(input),
  });
}

/**
 * Posts a file, if there is one, with the input in the query.
 * @param {string} path below /api/v1
 * @param {Record<string, any>} input
 * @param {File} [file]
 */
export const upload = (path, input, file) => fetchJSON(urlOf(path, input), { method: "POST", body: file });

/**
 * Reads the bot's JSON. All readers share its tracks, so it names an untitled one in English.
 * @param {string} json
 */
export function parse(json) {
  if (!json.includes('"untitled":true')) return JSON.parse(json); // a reviver is slow on a long queue
  return JSON.parse(json, (_, value) => (value?.untitled ? { ...value, title: value.live ? say("track.untitled_stream") : say("track.untitled") } : value));
}

/** @param {string} url @param {RequestInit} options @returns {Promise<any>} */
async function fetchJSON(url, options) {
  const response = await fetch(url, options).catch(() => null);
  if (response?.status === 204) return {};
  const body = await response?.text().then(parse).catch(() => null);
  if (response?.ok && body) return body;
  // An answer that is not the bot's own, such as a proxy's, says nothing about the request.
  throw body?.error ? new Refusal(response?.status ?? 0, body.error) : new Refusal(0, say("page.unreachable"));
}
