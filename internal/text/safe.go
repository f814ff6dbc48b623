// Package text holds every word that the bot says to listeners, so that it can
// be translated in one place, and the means to show other people's text safely.
package text

import (
	"cmp"
	"fmt"
	"net/url"
	"path"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"

	"segue/queue"
)

// Plain returns text as one line of valid UTF-8, without anything that steers a
// terminal or reverses the direction of what follows.
func Plain(text string) string {
	cleaned := strings.Map(func(r rune) rune {
		switch {
		case unicode.IsControl(r) || r == '\u2028' || r == '\u2029':
			return ' '
		case unicode.Is(unicode.Bidi_Control, r):
			return -1
		}
		return r
	}, strings.ToValidUTF8(text, "\ufffd"))
	return strings.TrimSpace(cleaned)
}

// Cut returns [Plain] text of at most limit UTF-16 units, the strictest way to
// count Discord's limits.
func Cut(text string, limit int) string {
	text = Plain(text)
	used, fits := 0, 0
	for index, r := range text {
		if used < limit {
			fits = index
		}
		used += utf16.RuneLen(r)
		if used > limit {
			return strings.TrimRight(text[:fits], " \u200d") + "…"
		}
	}
	return text
}

var markup = strings.NewReplacer(
	`\`, `\\`, "*", `\*`, "_", `\_`, "~", `\~`, "`", "\\`", "|", `\|`, "[", `\[`, "]", `\]`,
	"<", `\<`, ">", `\>`, "@", `\@`, "#", `\#`, "://", `\://`,
)

// Literal is [Cut] for a place where Discord reads Markdown. The result is up to
// twice as long as limit.
func Literal(text string, limit int) string {
	escaped := markup.Replace(Cut(text, limit))
	if strings.HasPrefix(escaped, "-") {
		return `\` + escaped
	}
	return escaped
}

var inlineMarkup = regexp.MustCompile("[*`\\\\<]" + `|~~|\|\||__|\b_|_\b|://|\]\(|^[>#-]`)

// HasMarkup reports whether Discord might show a line as other than it is written.
func HasMarkup(text string) bool { return inlineMarkup.MatchString(Plain(text)) }

var linkBreakers = strings.NewReplacer(" ", "%20", "(", "%28", ")", "%29", "<", "%3C", ">", "%3E")

// WebLink returns link in a form that is safe to link to, or nothing.
func WebLink(link string) string {
	const longest = 2000
	parsed, err := url.Parse(link)
	if err != nil || parsed.Scheme != "http" && parsed.Scheme != "https" || parsed.User != nil {
		return ""
	}
	// Discord refuses a whole message for a link to a bare name, such as that of a home server.
	if host := parsed.Hostname(); !strings.Contains(strings.Trim(host, "."), ".") || strings.Contains(host, "_") {
		return ""
	}
	link = linkBreakers.Replace(parsed.String())
	if len(link) > longest || strings.ContainsFunc(link, unicode.IsSpace) {
		return ""
	}
	return link
}

// Title returns what to call a track, which may have no title.
func Title(track *queue.Track) string {
	if title := Plain(track.Title); title != "" && title != "Unknown title" { // the node's name for a file without tags
		return title
	}
	var file string
	if parsed, err := url.Parse(track.URI); err == nil {
		file = Plain(strings.Trim(path.Base(parsed.Path), "./"))
	}
	if track.Live {
		return cmp.Or(file, untitledStream)
	}
	return cmp.Or(file, untitledTrack)
}

// Artist returns who made a track, or nothing.
func Artist(track *queue.Track) string {
	if track.Author == "Unknown artist" {
		return ""
	}
	return Plain(track.Author)
}

// Clock writes a position or a length as 3:07 or 1:02:03.
func Clock(time queue.Millis) string {
	seconds := max(0, time) / queue.Second
	if seconds < 3600 {
		return fmt.Sprintf("%d:%02d", seconds/60, seconds%60)
	}
	return fmt.Sprintf("%d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
}

// Length writes a track's length, which a stream does not have.
func Length(track *queue.Track) string {
	if track.Length == 0 {
		return Live
	}
	return Clock(track.Length)
}

// Span writes a playing time, as in "6:00 and one live stream".
func Span(span queue.Span) string {
	streams := count(span.Streams, oneStream, manyStreams)
	switch {
	case span.Streams == 0:
		return Clock(span.Length)
	case span.Length == 0:
		return streams
	}
	return fmt.Sprintf(lengthAndStreams, Clock(span.Length), streams)
}

// Tracks writes a number of tracks.
func Tracks(number int) string { return count(number, oneTrack, manyTracks) }

// Minutes writes a number of minutes.
func Minutes(number int) string { return count(number, oneMinute, manyMinutes) }

func count(number int, one, many string) string {
	if number == 1 {
		return one
	}
	return fmt.Sprintf(many, Number(number))
}

// Number writes a count with its thousands marked.
func Number(number int) string {
	if number < 1000 {
		return strconv.Itoa(number)
	}
	return fmt.Sprintf("%s,%03d", Number(number/1000), number%1000)
}

// OnOff writes the state of a switch.
func OnOff(on bool) string {
	if on {
		return On
	}
	return Off
}
