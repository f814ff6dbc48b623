/**
 * The player that joins tracks. Each track is decoded on a {@link segue.player.Deck}, the {@link segue.player.Sequencer}
 * decides which decks play, and the {@link segue.player.Mixer} makes one Opus stream of them.
 *
 * <p>It lies outside {@code segue.plugin} because Lavalink does not start if a class in there cannot be loaded, as one
 * that extends lavaplayer's might not with another Lavalink.
 */
package segue.player;
