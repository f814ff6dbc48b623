package tracklist

import (
	"net/url"
	"regexp"
	"strings"
)

var (
	webLink    = regexp.MustCompile(`(?i)^<?https?://|\]\(<?https?://`)
	spotifyURI = regexp.MustCompile(`^spotify:(?:user:[^:]+:)?(track|album|playlist):(\w+)$`)
	// icyLink is how some stations list an HTTP stream.
	icyLink = regexp.MustCompile(`(?i)^icyx?://`)
	// schemeless is a link as a browser's address bar shows it.
	schemeless   = regexp.MustCompile(`^([a-z\d-]+\.)+(com|be|tv)/\S+$`)
	anyScheme    = regexp.MustCompile(`(?i)^([a-z][a-z\d+.-]{1,19})://|^(file):/`)
	streamScheme = regexp.MustCompile(`^(rtsp[su]?|rtmp[a-z]*|mms[htu]?|rtp|udp|srt|pnm)$`)

	// trackLink is surely a track's, unlike a cover's, an artist's or a preview's.
	trackLink = regexp.MustCompile(`(?i)^spotify:track:|youtu\.be/|youtube\.com/(watch|shorts/)|soundcloud\.com/[\w-]+/[\w-]+|` +
		`(spotify|deezer|tidal|bandcamp|qobuz)\.com/([\w-]+/)?track/|music\.apple\.com/.*(/song/|[?&]i=)`)
	// otherLink is surely no track's.
	otherLink = regexp.MustCompile(`(?i)\.(jpe?g|png|gif|webp|svg)(\?|$)|scdn\.co/|/(channel|user|artist)/|youtube\.com/@`)
	// cataloguePage describes a track, and has no sound.
	cataloguePage = regexp.MustCompile(`(?i)^https?://(www\.)?(shazam\.com|last\.fm|(music|listen)brainz\.org|discogs\.com|genius\.com)/`)

	videoIDShape = regexp.MustCompile(`^[\w-]{11}$`)
	// wordShape spares titles and dates of eleven letters, such as "Radioactive", "Anti-Heroes" and "Matchbox-20".
	wordShape  = regexp.MustCompile(`^([A-Z]?[a-z]+([A-Z][a-z]{2,}|[-_][A-Za-z][a-z]*)*|[A-Z][a-z]+[-_]?\d+|[^a-z]+|\d+-[A-Za-z]+-\d+)$`)
	playlistID = regexp.MustCompile(`^(PL[\dA-F]{16}|PL[\w-]{32}|OLAK5uy_[\w-]{33}|(UU|FL)[\w-]{22})$`)
	channelID  = regexp.MustCompile(`^UC[\w-]{22}$`)
	spotifyID  = regexp.MustCompile(`^[A-Za-z\d]{22}$`)
)

// asWebLink returns the http(s) link that text stands for, or nothing.
func asWebLink(text string) string {
	switch {
	case webLink.MatchString(text):
		return text
	case spotifyURI.MatchString(text):
		return spotifyURI.ReplaceAllString(text, "https://open.spotify.com/$1/$2")
	case icyLink.MatchString(text):
		return icyLink.ReplaceAllString(text, "http://")
	case schemeless.MatchString(text):
		return "https://" + text
	case strings.HasPrefix(text, "/watch?v="): // as Piped and Invidious give it
		return "https://www.youtube.com" + text
	}
	return ""
}

func isTrackLink(text string) bool { return trackLink.MatchString(asWebLink(text)) }

func schemeOf(text string) string {
	if match := anyScheme.FindStringSubmatch(text); match != nil {
		return strings.ToLower(match[1] + match[2])
	}
	return ""
}

func videoLink(id string) string { return "https://www.youtube.com/watch?v=" + id }

// isVideoID is for text that nothing else marks as an id.
func isVideoID(text string) bool {
	return videoIDShape.MatchString(text) && !wordShape.MatchString(text)
}

// linkOfID returns the link for a bare id of YouTube's, or nothing.
func linkOfID(text string) string {
	switch {
	case isVideoID(text):
		return videoLink(text)
	case playlistID.MatchString(text):
		return "https://www.youtube.com/playlist?list=" + text
	}
	return ""
}

// fromSpotifyURI reads a URI that has no link to play.
func (i Item) fromSpotifyURI() Item {
	parts := strings.Split(i.Link, ":")
	switch parts[1] {
	case "artist":
		i.Problem = ErrArtist
	case "episode", "show", "user":
		i.Problem = ErrNotATrack
	case "local": // spotify:local:ARTIST:ALBUM:TITLE:SECONDS
		if len(parts) > 4 && i.Title == "" {
			i.Artist, i.Album, i.Title = unescape(parts[2]), unescape(parts[3]), unescape(parts[4])
		}
	}
	return i
}

func unescape(text string) string {
	if plain, err := url.QueryUnescape(text); err == nil {
		text = plain
	}
	return oneLine(strings.ToValidUTF8(text, ""))
}
