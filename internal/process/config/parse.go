package config

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"segue/internal/lavalink"
	"segue/internal/sources/resolve"
)

const mostShards = 1 << 16

func split(list string) []string {
	return strings.FieldsFunc(list, func(r rune) bool { return r == ',' || unicode.IsSpace(r) })
}

var (
	tokenWrapping = regexp.MustCompile(`^[\s"'“”‘’]*((?i:bot)\s+)?["']?|[\s"'“”‘’]*$`)
	printable     = regexp.MustCompile(`^[!-~]+$`)
	apiVersion    = regexp.MustCompile(`/v\d+$`)
	customPrefix  = regexp.MustCompile(`^[a-z]{2,}search$`)
	hostPattern   = regexp.MustCompile(`^[\w.-]+(:\d+)?$`)
)

func parseToken(c *Config, value string) error {
	c.Token = tokenWrapping.ReplaceAllString(value, "")
	switch {
	case c.Token == "":
		return errors.New("it is not set: put DISCORD_TOKEN=… in .env, " +
			"with the token from Bot > Reset Token at https://discord.com/developers/applications")
	case !printable.MatchString(c.Token):
		return errors.New("it has a space or a stray character inside: copy the token again")
	}
	return nil
}

func parseWebURL(value, example string) (*url.URL, error) {
	parsed, err := url.Parse(strings.TrimRight(value, "/"))
	if err != nil || parsed.Scheme != "http" && parsed.Scheme != "https" || parsed.Hostname() == "" ||
		parsed.RawQuery != "" || parsed.Fragment != "" {
		return nil, errors.New("it must be an http or https address, such as " + example)
	}
	if _, err := strconv.ParseUint(cmp.Or(parsed.Port(), "80"), 10, 16); err != nil {
		return nil, errors.New("a port can be 65535 at most")
	}
	return parsed, nil
}

func parseDiscordAPI(c *Config, value string) error {
	parsed, err := parseWebURL(value, "https://discord.com/api")
	if err == nil {
		c.DiscordAPI = apiVersion.ReplaceAllString(parsed.String(), "")
	}
	return err
}

func parseNodePassword(c *Config, value string) error {
	c.nodePassword = value
	if strings.ContainsFunc(value, unicode.IsControl) {
		return errors.New("it must be one line of text")
	}
	return nil
}

func parseNodes(c *Config, value string) error {
	for _, item := range split(value) {
		parsed, err := parseWebURL(item, "http://localhost:2333 or http://:password@host:2333")
		if err != nil {
			if strings.Contains(value, "@") {
				err = fmt.Errorf("%w, with any sign in the password percent-encoded", err)
			}
			return err
		}
		password, hasPassword := parsed.User.Password()
		if parsed.User != nil && !hasPassword {
			return errors.New("put a colon before a node's password, as in http://:password@host:2333")
		}
		parsed.User = nil
		node := lavalink.Address{URL: parsed.String(), Password: cmp.Or(password, c.nodePassword)}
		if slices.ContainsFunc(c.Nodes, func(other lavalink.Address) bool { return other.Name() == node.Name() }) {
			return fmt.Errorf("%s is listed twice", node.Name())
		}
		c.Nodes = append(c.Nodes, node)
	}
	if len(c.Nodes) == 0 {
		return errors.New("it must list at least one node")
	}
	return nil
}

// parseRedisURL leaves the checking to the store, which knows the forms.
func parseRedisURL(c *Config, value string) error {
	c.Store.RedisURL = value
	return nil
}

func parseDataDir(c *Config, value string) error {
	folder, err := dataDir(value)
	c.IndexDir = folder
	if value == "" && c.Store.RedisURL != "" {
		return nil // an index can do without a folder
	}
	c.Store.DataDir = folder
	return err
}

// NodeDir returns the folder of the node of segue up, which is in the data folder with either store.
func NodeDir(source Source) (string, error) {
	folder, err := dataDir(source("SEGUE_DATA_DIR"))
	if err != nil {
		return "", fmt.Errorf("SEGUE_DATA_DIR: %w", err)
	}
	return filepath.Abs(filepath.Join(folder, "lavalink"))
}

func dataDir(value string) (string, error) {
	if value != "" {
		return expandHome(value)
	}
	folder, err := userDataDir()
	if err != nil {
		return "", fmt.Errorf("set it to a folder for Segue's data, since there is no default here: %w", err)
	}
	return filepath.Join(folder, "segue"), nil
}

// expandHome stands in for the shell, which has not been over .env.
func expandHome(path string) (string, error) {
	if path != "~" && !strings.HasPrefix(filepath.ToSlash(path), "~/") {
		return path, nil
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, path[1:]), err
}

func userDataDir() (string, error) {
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		return os.UserConfigDir()
	}
	if folder := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(folder) {
		return folder, nil
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".local", "share"), err
}

func parseLavalinkJar(c *Config, value string) error {
	if value == "" {
		return nil
	}
	path, err := expandHome(value)
	if err != nil {
		return err
	}
	c.LavalinkJar, err = filepath.Abs(path)
	return err
}

func parseMirror(c *Config, value string) (err error) {
	if value != "" {
		c.Mirror, err = parseWebURL(value, "https://mirror.example.com/segue")
	}
	return err
}

func parseSearch(c *Config, value string) error {
	for _, item := range split(strings.ToLower(value)) {
		prefix := strings.TrimSuffix(item, ":")
		if _, known := resolve.SourceOf(prefix); !known && !customPrefix.MatchString(prefix) {
			return fmt.Errorf("%q is no search prefix: use names such as ytsearch, ytmsearch or scsearch", item)
		}
		c.Input.Search = append(c.Input.Search, prefix)
	}
	if len(c.Input.Search) == 0 {
		return errors.New("it must list at least one source, such as ytsearch")
	}
	return nil
}

func parseAllowHosts(c *Config, value string) error {
	for _, item := range split(strings.ToLower(value)) {
		_, notNetwork := netip.ParsePrefix(item)
		_, notAddress := netip.ParseAddr(item)
		_, notPair := netip.ParseAddrPort(item)
		if notNetwork != nil && notAddress != nil && notPair != nil && !hostPattern.MatchString(item) {
			return errors.New("list hosts without a scheme or a path, such as nas.lan, 192.168.1.5:4533 or 10.0.0.0/24")
		}
		c.Input.AllowHosts = append(c.Input.AllowHosts, item)
	}
	return nil
}

func parseDirectLinks(c *Config, value string) (err error) {
	c.Input.DirectLinks, err = parseSwitch(value)
	return err
}

func parseRequestChannels(c *Config, value string) (err error) {
	c.RequestChannels, err = parseSwitch(value)
	return err
}

func parseSwitch(value string) (bool, error) {
	switch strings.ToLower(value) {
	case "true", "1", "yes", "on":
		return true, nil
	case "false", "0", "no", "off":
		return false, nil
	}
	return false, fmt.Errorf("%q is neither true nor false", value)
}

func parseShardCount(c *Config, value string) (err error) {
	if value == "" {
		return nil
	}
	c.ShardCount, err = strconv.Atoi(value)
	if err != nil || c.ShardCount < 1 || c.ShardCount > mostShards {
		return fmt.Errorf("%q is not a whole number from 1 to %d", value, mostShards)
	}
	return nil
}

func parseShardIDs(c *Config, value string) error {
	for _, item := range split(value) {
		from, to, _ := strings.Cut(item, "-")
		first, firstErr := strconv.Atoi(from)
		last, lastErr := strconv.Atoi(cmp.Or(to, item))
		switch {
		case firstErr != nil || lastErr != nil || first > last:
			return fmt.Errorf("%q is neither a shard nor a range: write them as 0-3,8", item)
		case c.ShardCount == 0:
			return errors.New("set SEGUE_SHARD_COUNT too, so that all processes divide the guilds alike")
		case last >= c.ShardCount:
			return fmt.Errorf("there is no shard %d: ids run from 0 to SEGUE_SHARD_COUNT minus 1", last)
		}
		for id := first; id <= last; id++ {
			c.ShardIDs = append(c.ShardIDs, id)
		}
	}
	slices.Sort(c.ShardIDs)
	c.ShardIDs = slices.Compact(c.ShardIDs)
	return nil
}

func parseHTTPAddr(c *Config, value string) error {
	if strings.EqualFold(value, "off") {
		return nil
	}
	_, port, _ := net.SplitHostPort(value)
	if _, err := strconv.ParseUint(port, 10, 16); err != nil {
		return fmt.Errorf("%q is not an address: write it as 127.0.0.1:8080, or off", value)
	}
	c.HTTPAddr = value
	return nil
}

func parsePublicURL(c *Config, value string) error {
	if value == "" {
		return nil
	}
	parsed, err := parseWebURL(value, "https://music.example.com")
	if err != nil {
		return err
	}
	if parsed.Path != "" || parsed.User != nil {
		return errors.New("it can have no path or password: give Segue a host name or a port of its own")
	}
	c.PublicURL = strings.ToLower(parsed.String())
	return nil
}

func parseAPIKeys(c *Config, value string) error {
	const shortest = 24
	c.APIKeys = split(value)
	for i, key := range c.APIKeys {
		if len(key) < shortest {
			return fmt.Errorf("key %d is shorter than %d characters: make one with `openssl rand -hex 24`", i+1, shortest)
		}
	}
	return nil
}

func parseLogLevel(c *Config, value string) error {
	if err := c.LogLevel.UnmarshalText([]byte(value)); err != nil {
		return fmt.Errorf("%q is not one of debug, info, warn and error", value)
	}
	return nil
}

func parseLogFormat(c *Config, value string) error {
	c.LogJSON = strings.EqualFold(value, "json")
	if !c.LogJSON && !strings.EqualFold(value, "text") {
		return fmt.Errorf("%q is neither text nor json", value)
	}
	return nil
}
