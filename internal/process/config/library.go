package config

import (
	"errors"
	"fmt"
	"net"
	"net/url"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"segue/internal/sources/catalog"
	"segue/internal/sources/library"
	"segue/internal/sources/media"
)

const (
	libraryForms = "write a folder's path, subsonic+https://user:password@host or jellyfin+https://user:KEY@host"

	serverPattern = `(?i:(subsonic|jellyfin)\+(https?)://)`
	// rootPattern is how a path begins that is not relative to the working folder, or says that it is.
	rootPattern = `["']?(?:[/\\~]|\.\.?[/\\]|[A-Za-z]:[/\\])`
	// addressPattern is a host with any port and sub-path.
	addressPattern = `@((?:[\w.-]+|\[[\da-fA-F:.]+\])(?::\d+)?(?:/[^@,]*)?)`
)

var (
	serverStart = regexp.MustCompile(`^["']?` + serverPattern)
	nextServer  = regexp.MustCompile(`,\s*["']?` + serverPattern)
	rootedPath  = regexp.MustCompile(`^` + rootPattern)
	drivePath   = regexp.MustCompile(`^[A-Za-z]:[/\\]`)
	// A password may hold "@" and ",". It ends at the first address that is followed
	// by nothing or by a path, or failing that, at the last address.
	loginEnds = []*regexp.Regexp{
		regexp.MustCompile(`^(.*?)` + addressPattern + `["']?\s*(,[\s,]*(?:` + rootPattern + `.*)?)?$`),
		regexp.MustCompile(`^(.*)` + addressPattern + `["']?\s*(,.*)$`),
	}
	// otherAddress is no folder, and may hold a password.
	otherAddress = regexp.MustCompile(`://|^[^/\\]*:[^/\\].*@|(?i)^(subsonic|jellyfin)[+:]`)
)

// parseLibraries names a library by its number in errors, since any part of the value may be a password's.
func parseLibraries(c *Config, value string) error {
	for rest := value; ; {
		rest = strings.TrimLeft(rest, ", \t\r\n")
		if rest == "" {
			return nil
		}
		cut := cutFolder
		if serverStart.MatchString(rest) {
			cut = cutServer
		}
		location, after, err := cut(rest)
		if err != nil {
			return fmt.Errorf("library %d: %w", len(c.Libraries)+1, err)
		}
		isSame := func(other catalog.Location) bool {
			return other.String() == location.String() && (other.Server == nil || other.Server.User.Username() == location.Server.User.Username())
		}
		if slices.ContainsFunc(c.Libraries, isSame) {
			return fmt.Errorf("library %d is listed twice", len(c.Libraries)+1)
		}
		c.Libraries, rest = append(c.Libraries, location), after
	}
}

// cutServer reads the server that list begins with.
func cutServer(list string) (location catalog.Location, rest string, err error) {
	start := serverStart.FindStringSubmatch(list)
	kind, scheme, own := library.Kind(strings.ToLower(start[1])), strings.ToLower(start[2]), list[len(start[0]):]
	if next := nextServer.FindStringIndex(own); next != nil {
		own, rest = own[:next[0]], own[next[0]:]
	}
	secret := "password"
	if kind == library.Jellyfin {
		secret = "KEY"
	}
	example := fmt.Sprintf("%s+%s://user:%s@host:port", kind, scheme, secret)
	parts := loginEnds[0].FindStringSubmatch(own)
	if parts == nil {
		parts = loginEnds[1].FindStringSubmatch(own)
	}
	if parts == nil {
		return location, "", errors.New("it needs a login and a host, as in " + example)
	}
	user, password, _ := strings.Cut(parts[1], ":")
	if user == "" || password == "" {
		return location, "", fmt.Errorf("it needs both a user and a %s, as in %s", strings.ToLower(secret), example)
	}
	server, err := parseWebURL(scheme+"://"+strings.Trim(parts[2], `"' `), example)
	if err != nil {
		return location, "", err
	}
	server.User = url.UserPassword(unescaped(user), unescaped(password))
	return catalog.Location{Kind: kind, Server: server}, parts[3] + rest, nil
}

// unescaped undoes percent-encoding. Text that cannot be that is meant as it stands.
func unescaped(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}

// cutFolder reads the folder that list begins with. In a path from a root, a comma
// is part of a name unless another library follows it.
func cutFolder(list string) (location catalog.Location, rest string, err error) {
	pieces, taken := strings.Split(list, ","), 1
	for rootedPath.MatchString(list) && taken < len(pieces) && !startsLibrary(strings.TrimSpace(pieces[taken])) {
		taken++
	}
	path := strings.Trim(strings.TrimSpace(strings.Join(pieces[:taken], ",")), `"'`)
	switch {
	case otherAddress.MatchString(path):
		return location, "", errors.New("it is not a kind that Segue reads: " + libraryForms)
	case drivePath.MatchString(path) && runtime.GOOS != "windows":
		return location, "", errors.New("it is a Windows path, and Segue is not running on Windows: under Compose, give the folder as MUSIC_FOLDER")
	}
	path, err = expandHome(path)
	if err == nil {
		path, err = filepath.Abs(path)
	}
	return catalog.Location{Kind: library.Folder, Folder: path}, strings.Join(pieces[taken:], ","), err
}

func startsLibrary(piece string) bool {
	return piece == "" || rootedPath.MatchString(piece) || otherAddress.MatchString(piece)
}

func parseMediaURL(c *Config, value string) error {
	if value == "" {
		return nil
	}
	parsed, err := parseWebURL(value, "http://192.168.1.5:8080")
	if err != nil {
		return err
	}
	if parsed.User != nil {
		return errors.New("it can have no password: each address is signed")
	}
	c.MediaURL = parsed.String()
	return nil
}

// CheckLibraries refuses settings that each make sense alone, and with which no library's song could play.
func (c *Config) CheckLibraries() error {
	switch {
	case len(c.Libraries) > 0 && c.HTTPAddr == "" && c.MediaURL == "":
		return errors.New("SEGUE_LIBRARY needs the HTTP server, from which nodes fetch the audio: set SEGUE_HTTP_ADDR to an address, such as 127.0.0.1:8080")
	case len(c.Libraries) == 0 && slices.Equal(c.Input.Search, []string{catalog.Source}):
		return errors.New("SEGUE_SEARCH names only the library, and there is none: set SEGUE_LIBRARY, or add a source such as ytsearch")
	}
	return nil
}

// MediaCaution returns a warning if a node that seems to be elsewhere would be told to fetch audio from its own machine.
func (c *Config) MediaCaution() string {
	if len(c.Libraries) == 0 || c.MediaURL != "" || !isLoopback(media.DefaultBase(c.HTTPAddr)) {
		return ""
	}
	for _, node := range c.Nodes {
		if !isLoopback("//" + node.Name()) {
			return "the node " + node.Name() + " can play the library only if it is on this machine: set SEGUE_MEDIA_URL to how it reaches the bot"
		}
	}
	return ""
}

func isLoopback(address string) bool {
	parsed, err := url.Parse(address)
	return err == nil && (strings.EqualFold(parsed.Hostname(), "localhost") || net.ParseIP(parsed.Hostname()).IsLoopback())
}
