package resolve

import (
	"cmp"
	"net/url"
	"regexp"
	"strings"
)

// appLinks turn the links that open an app into those of its site.
var appLinks = []struct {
	pattern *regexp.Regexp
	site    string
}{
	{regexp.MustCompile(`(?i)^spotify:(?://)?(?:user[:/][^:/]+[:/])?([a-z]+)[:/](\S+)$`), "https://open.spotify.com/$1/$2"},
	{regexp.MustCompile(`(?i)^(?:music|itms)s?://((?:\w+\.)+apple\.com/.*)$`), "https://$1"},
	{regexp.MustCompile(`(?i)^deezer://(?:(?:www\.)?deezer\.com/)?(.+)$`), "https://www.deezer.com/$1"},
	{regexp.MustCompile(`(?i)^tidal://(.+)$`), "https://tidal.com/browse/$1"},
	{regexp.MustCompile(`(?i)^(?:vnd\.)?youtube://(?:(?:www\.|m\.)?youtube\.com/)?(\w+[/?].+)$`), "https://www.youtube.com/$1"},
	{regexp.MustCompile(`(?i)^(?:vnd\.)?youtube:(?://)?([\w-]{11})$`), "https://www.youtube.com/watch?v=$1"},
	// These only tell a browser to hand a station's address to a player.
	{regexp.MustCompile(`(?i)^(?:icyx?|itpc)://(.+)$`), "http://$1"},
}

// fromAppLink returns any other link as it is.
func fromAppLink(link string) string {
	for _, app := range appLinks {
		if app.pattern.MatchString(link) {
			return app.pattern.ReplaceAllString(link, app.site)
		}
	}
	return link
}

// exitPages are where sites send a click before the link's own address.
var exitPages = regexp.MustCompile(`^((www\.)?google\.[a-z.]{2,6}/url|lm?\.(facebook|messenger)\.com/l\.php|l\.instagram\.com/|(www\.|m\.)?youtube\.com/redirect)$`)

// behindExitPage returns the link that an exit page leads to, or nothing.
func behindExitPage(address *url.URL) string {
	values := address.Query()
	target := cmp.Or(values.Get("url"), values.Get("q"), values.Get("u"))
	if !exitPages.MatchString(address.Host+address.Path) || !linkStart.MatchString(target) {
		return ""
	}
	return target
}

var spotifyPathNoise = regexp.MustCompile(`^(/intl-[\w-]+|/embed)+/`)

// canonicalize rewrites the other spellings of a music site's link as the one that its source reads.
func canonicalize(address *url.URL) {
	switch host := address.Host; {
	case host == "open.spotify.com", host == "play.spotify.com":
		address.Scheme, address.Host = "https", "open.spotify.com"
		address.Path = spotifyPathNoise.ReplaceAllString(address.Path, "/")
	case under(host, "youtube-nocookie.com"):
		address.Host = "www.youtube.com"
	case host == "music.youtube.com" && strings.HasPrefix(address.Path, "/browse/VL"):
		address.Path, address.RawQuery = "/playlist", "list="+url.QueryEscape(strings.TrimPrefix(address.Path, "/browse/VL"))
	case host == "geo.music.apple.com", host == "embed.music.apple.com", host == "itunes.apple.com":
		address.Host = "music.apple.com"
	}
	if isMusicSite(address) { // copied out of a page's source
		address.RawQuery = strings.ReplaceAll(address.RawQuery, "&amp;", "&")
	}
}
