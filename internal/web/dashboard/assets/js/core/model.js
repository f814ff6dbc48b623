// How frames change a guild. A part that changes is replaced, so views can compare by identity.

/** @import { Entry, Frame, Guild, Listener, ListenerChange, Player, Queue, QueueChange, TimedPlayer } from "./types.js" */

/**
 * @param {Player} player
 * @returns {TimedPlayer}
 */
export const timed = (player) => ({ ...player, at: performance.now() });

/** @param {TimedPlayer} player */
export function positionOf(player) {
  const position = player.position_ms + (performance.now() - player.at) * player.speed;
  return Math.min(position, player.track?.duration_ms || Infinity);
}

/**
 * @param {Guild} guild
 * @param {Frame} frame
 * @returns {Partial<Guild>} the parts that the frame changes
 */
export function changeOf(guild, frame) {
  switch (frame.type) {
    case "player_changed":
      return { player: timed(frame) };
    case "progress":
      return { player: timed({ ...guild.player, position_ms: frame.position_ms }) };
    case "queue_changed":
      return { queue: changeQueue(guild.queue, frame) };
    case "listener_changed":
      return { listeners: changeListeners(guild.listeners, frame) };
    case "presence_changed":
      return { presence: frame };
    case "filters_changed":
      return { filters: frame };
    case "notification":
      return { notifications: [...guild.notifications.filter(({ id }) => id !== frame.id), frame] };
    case "notification_cleared":
      return { notifications: guild.notifications.filter(({ id }) => id !== frame.id) };
    default:
      return {};
  }
}

/**
 * Merges in one pass, since a shuffle moves every entry.
 * @param {Queue} queue
 * @param {QueueChange} change
 * @returns {Queue}
 */
function changeQueue(queue, change) {
  const removed = new Set(change.removed);
  const kept = queue.entries.filter(({ id }) => !removed.has(id));
  const moved = new Map(queue.entries.filter(({ id }) => removed.has(id)).map((entry) => [entry.id, entry]));
  /** @type {Entry[]} */
  const entries = [];
  let taken = 0;
  for (const { position, id, entry } of change.inserted) {
    while (entries.length < position - 1) entries.push(kept[taken++]);
    entries.push(entry ?? /** @type {Entry} */ (moved.get(id)));
  }
  return { entries: entries.concat(kept.slice(taken)), duration_ms: change.duration_ms, streams: change.streams };
}

/**
 * @param {Listener[]} listeners
 * @param {ListenerChange} change
 */
function changeListeners(listeners, { joined, left, changed }) {
  const outdated = new Set([...left, ...changed].map(({ id }) => id));
  return [...listeners.filter(({ id }) => !outdated.has(id)), ...joined, ...changed];
}
