package resolve

import (
	"net/url"
	"slices"
	"strings"

	"segue/internal/sources/catalog"
)

// The sources that need handling of their own, by the names that nodes report.
const (
	YouTube    = "youtube"
	SoundCloud = "soundcloud"
	Bandcamp   = "bandcamp"
	Spotify    = "spotify"
	Twitch     = "twitch"
	HTTP       = "http"
)

// Library is the host's own music, which no node knows as a source.
const Library = catalog.Source

// Source is a site that a node can load from.
type Source struct {
	// Name is the node's name for it, and Title the site's own.
	Name, Title string
	// Setting turns it on in a node's application.yml.
	Setting string
	// Prefixes are the searches that a person may type, the usual one first.
	Prefixes []string
	// domains are the site's own, and need no vetting.
	domains []string
	// aliases mark a link as the site's too, but may lead elsewhere, and so are vetted.
	aliases []string
}

const (
	builtIn = "lavalink.server.sources."
	lavaSrc = "plugins.lavasrc.sources."
)

var sources = []Source{
	{
		Name: Library, Setting: "SEGUE_LIBRARY", Prefixes: []string{Library},
	}, {
		Name: YouTube, Title: "YouTube", Setting: "plugins.youtube.enabled", Prefixes: []string{"ytsearch", "ytmsearch"},
		domains: []string{"youtube.com", "youtu.be"}, aliases: []string{"youtube-nocookie.com"},
	}, {
		Name: SoundCloud, Title: "SoundCloud", Setting: builtIn + "soundcloud", Prefixes: []string{"scsearch"},
		domains: []string{"soundcloud.com", "snd.sc"}, aliases: []string{"soundcloud.app.goo.gl"},
	}, {
		Name: Bandcamp, Title: "Bandcamp", Setting: builtIn + "bandcamp", Prefixes: []string{"bcsearch"},
		domains: []string{"bandcamp.com"},
	}, {
		Name: Twitch, Title: "Twitch", Setting: builtIn + "twitch", domains: []string{"twitch.tv"},
	}, {
		Name: "vimeo", Title: "Vimeo", Setting: builtIn + "vimeo", domains: []string{"vimeo.com"},
	}, {
		Name: "niconico", Title: "Niconico", Setting: builtIn + "nico", domains: []string{"nicovideo.jp"}, aliases: []string{"nico.ms"},
	}, {
		Name: HTTP, Setting: builtIn + "http",
	}, {
		Name: Spotify, Title: "Spotify", Setting: lavaSrc + "spotify", Prefixes: []string{"spsearch"},
		domains: []string{"spotify.com", "spotify.link"}, aliases: []string{"spotify.app.link", "spoti.fi"},
	}, {
		Name: "applemusic", Title: "Apple Music", Setting: lavaSrc + "applemusic", Prefixes: []string{"amsearch"},
		domains: []string{"music.apple.com"}, aliases: []string{"apple.co"},
	}, {
		Name: "deezer", Title: "Deezer", Setting: lavaSrc + "deezer", Prefixes: []string{"dzsearch", "dzisrc"},
		domains: []string{"deezer.com", "deezer.page.link"}, aliases: []string{"dzr.page.link"},
	}, {
		Name: "tidal", Title: "Tidal", Setting: lavaSrc + "tidal", Prefixes: []string{"tdsearch"},
		domains: []string{"tidal.com"}, aliases: []string{"tidal.link"},
	}, {
		Name: "qobuz", Title: "Qobuz", Setting: lavaSrc + "qobuz", Prefixes: []string{"qbsearch", "qbisrc"},
		domains: []string{"qobuz.com"},
	}, {
		Name: "yandexmusic", Title: "Yandex Music", Setting: lavaSrc + "yandexmusic", Prefixes: []string{"ymsearch"},
		domains: []string{"music.yandex.ru", "music.yandex.com"}, aliases: []string{"music.yandex.kz", "music.yandex.by"},
	}, {
		Name: "vkmusic", Title: "VK Music", Setting: lavaSrc + "vkmusic", Prefixes: []string{"vksearch"},
		domains: []string{"vk.com", "vk.ru"},
	}, {
		Name: "jiosaavn", Title: "JioSaavn", Setting: lavaSrc + "jiosaavn", Prefixes: []string{"jssearch"},
		domains: []string{"jiosaavn.com"},
	},
}

// Sources returns every source that is known by name.
func Sources() []Source { return slices.Clone(sources) }

// NeedsLavaSrc reports whether the source is one of that plugin's.
func (s Source) NeedsLavaSrc() bool { return strings.HasPrefix(s.Setting, lavaSrc) }

// findSource returns the zero Source if none matches.
func findSource(matches func(Source) bool) Source {
	for _, source := range sources {
		if matches(source) {
			return source
		}
	}
	return Source{}
}

// SourceNamed returns the source with a node's name, or the zero Source.
func SourceNamed(name string) Source {
	return findSource(func(source Source) bool { return source.Name == name })
}

// SourceOf returns the name of the source that a search prefix needs on the
// node, and whether the prefix is known.
func SourceOf(prefix string) (string, bool) {
	source := sourceOfPrefix(prefix)
	return source.Name, source.Name != ""
}

func sourceOfPrefix(prefix string) Source {
	return findSource(func(source Source) bool { return slices.Contains(source.Prefixes, prefix) })
}

func sourceOfLink(address *url.URL) Source {
	return findSource(func(source Source) bool { return within(address, source.domains) || within(address, source.aliases) })
}

// sourceOfIdentifier returns the source of a link or a search, or the zero Source.
func sourceOfIdentifier(identifier string) Source {
	if linkStart.MatchString(identifier) {
		link, err := parseLink(identifier)
		if err != nil {
			return Source{}
		}
		return sourceOfLink(link.URL)
	}
	prefix, _, _ := strings.Cut(identifier, ":")
	return sourceOfPrefix(prefix)
}

func isMusicSite(address *url.URL) bool { return within(address, sourceOfLink(address).domains) }

func within(address *url.URL, domains []string) bool {
	return address.Port() == "" && slices.ContainsFunc(domains, func(domain string) bool { return under(address.Hostname(), domain) })
}
