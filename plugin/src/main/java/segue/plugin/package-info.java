/**
 * Segue's Lavalink plugin. Lavalink loads every class in and under this package when it starts, and looks for Spring
 * beans among them.
 */
package segue.plugin;
