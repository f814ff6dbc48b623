/**
 * Keeps the node's HTTP source out of the host's network. The rules are those of the bot's package
 * {@code internal/sources/guard}, whose test cases this package shares.
 */
package segue.plugin.guard;
