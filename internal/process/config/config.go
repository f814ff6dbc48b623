// Package config declares the settings, and reads them from flags, the
// environment and a .env file, in that order of precedence.
package config

import (
	"cmp"
	"fmt"
	"io"
	"log/slog"
	"net/url"
	"strings"
	"time"

	"segue/internal/discord"
	"segue/internal/lavalink"
	"segue/internal/sources/catalog"
	"segue/internal/sources/resolve"
	"segue/store"
)

// Config holds every setting, parsed.
type Config struct {
	Token      string
	DiscordAPI string
	Nodes      []lavalink.Address
	Store      store.Options
	Input      resolve.Options
	Libraries  []catalog.Location
	Guilds     discord.Allowlist
	// RequestChannels makes what people post in a panel's own channel a request.
	RequestChannels bool
	// EraseAfter is how long a guild's data outlasts the bot's removal from it. Zero keeps it for good.
	EraseAfter time.Duration
	// ShardCount is 0 for Discord's advice, and ShardIDs is nil for all.
	ShardCount int
	ShardIDs   []int
	// HTTPAddr is empty for no server, and PublicURL to derive it from the address.
	HTTPAddr  string
	PublicURL string
	APIKeys   []string
	// MediaURL is empty to derive it from the address.
	MediaURL string
	// IndexDir is the data folder, with either store. It is empty if there is none.
	IndexDir string
	LogLevel slog.Level
	LogJSON  bool
	// LavalinkJar and Mirror are for the node of segue up. Each may be unset.
	LavalinkJar string
	Mirror      *url.URL

	nodePassword string
}

// Setting describes one setting.
type Setting struct {
	Name    string
	Default string
	Usage   string
	// parse returns the remedy for a bad value. It never quotes a secret.
	parse func(*Config, string) error
}

// Flag returns the setting's name as a command-line flag.
func (s Setting) Flag() string {
	return strings.ReplaceAll(strings.ToLower(strings.TrimPrefix(s.Name, "SEGUE_")), "_", "-")
}

// Settings lists every setting, in the order they are parsed.
func Settings() []Setting {
	return []Setting{
		{"DISCORD_TOKEN", "", "the bot's token", parseToken},
		{"DISCORD_API_URL", "https://discord.com/api", "Discord's API, or a proxy for it", parseDiscordAPI},
		{"LAVALINK_PASSWORD", "youshallnotpass", "the password of each node that has none in its URL", parseNodePassword},
		{"LAVALINK_URL", "http://localhost:2333", "Lavalink nodes, comma-separated", parseNodes},
		{"REDIS_URL", "", "Redis to keep the queues in, in place of the embedded file", parseRedisURL},
		{"SEGUE_DATA_DIR", "", "the folder of the embedded file, and of the node of segue up (default: the user's data folder)", parseDataDir},
		{"SEGUE_LAVALINK_JAR", "", "a server jar for segue up to run (default: download it)", parseLavalinkJar},
		{"SEGUE_DOWNLOAD_URL", "", "a mirror to take every download from (default: each file's own site)", parseMirror},
		{"SEGUE_LIBRARY", "", "your own music, comma-separated: a folder, subsonic+https://user:password@host or jellyfin+https://user:KEY@host", parseLibraries},
		{"SEGUE_SEARCH", "ytsearch,ytmsearch,scsearch", "sources for plain text, tried in order", parseSearch},
		{"SEGUE_ALLOW_HOSTS", "", "private hosts or networks that links may name", parseAllowHosts},
		{"SEGUE_DIRECT_LINKS", "true", "whether links may name any public host", parseDirectLinks},
		{"SEGUE_RADIO_URL", "", "the directory of radio stations, or off (default: Radio Browser's servers)", parseRadioURL},
		{"SEGUE_GUILDS", "", "the ids of the servers that may use the bot, comma-separated; it leaves any other (default: all)", parseGuilds},
		{"SEGUE_REQUEST_CHANNELS", "false", "whether a message in the panel's own channel is a request; needs the Message Content intent", parseRequestChannels},
		{"SEGUE_ERASE_AFTER", "30d", "how long a server's data outlasts the bot's removal from it, or never", parseEraseAfter},
		{"SEGUE_SHARD_COUNT", "", "the number of shards across all processes (default: Discord's advice)", parseShardCount},
		{"SEGUE_SHARD_IDS", "", "this process's shards, such as 0-3,8 (default: all)", parseShardIDs},
		{"SEGUE_HTTP_ADDR", "127.0.0.1:8080", "where to serve health, metrics, the API and the dashboard, or off", parseHTTPAddr},
		{"SEGUE_PUBLIC_URL", "", "how browsers reach this process (default: from the address)", parsePublicURL},
		{"SEGUE_MEDIA_URL", "", "how nodes reach this process for library audio (default: from the address)", parseMediaURL},
		{"SEGUE_API_KEYS", "", "keys for the HTTP API, comma-separated, of at least 24 characters", parseAPIKeys},
		{"SEGUE_LOG_LEVEL", "info", "debug, info, warn or error", parseLogLevel},
		{"SEGUE_LOG_FORMAT", "text", "text or json", parseLogFormat},
	}
}

// Source gives a setting's value, or nothing if it is unset there.
type Source func(name string) string

// First returns a source that takes each value from the first of some sources that has it.
func First(sources ...Source) Source {
	return func(name string) (value string) {
		for _, source := range sources {
			value = cmp.Or(value, strings.TrimSpace(source(name)))
		}
		return value
	}
}

// Load parses the settings that wanted accepts, each from the first source that
// has it. The others keep their zero value.
func Load(wanted func(name string) bool, sources ...Source) (*Config, error) {
	config, lookUp := &Config{}, First(sources...)
	for _, setting := range Settings() {
		if !wanted(setting.Name) {
			continue
		}
		if err := setting.parse(config, cmp.Or(lookUp(setting.Name), setting.Default)); err != nil {
			return nil, fmt.Errorf("%s: %w", setting.Name, err)
		}
	}
	return config, nil
}

// All accepts every setting, for [Load].
func All(string) bool { return true }

// Pairs returns a source of NAME=value pairs.
func Pairs(pairs []string) Source {
	values := map[string]string{}
	for _, pair := range pairs {
		name, value, _ := strings.Cut(pair, "=")
		values[name] = value
	}
	return func(name string) string { return values[name] }
}

// Logger returns a logger at the configured level and format.
func (c *Config) Logger(to io.Writer) *slog.Logger {
	options := &slog.HandlerOptions{Level: c.LogLevel}
	if c.LogJSON {
		return slog.New(slog.NewJSONHandler(to, options))
	}
	return slog.New(slog.NewTextHandler(to, options))
}
