package tracklist

import (
	"iter"
	"regexp"
	"slices"
	"strings"
	"time"
)

var (
	m3uTag = regexp.MustCompile(`(?i)^\s*#EXT`)
	// The title follows the first comma that is not inside an attribute.
	trackInfo = regexp.MustCompile(`(?i)^#EXTINF:\s*([\d.]*)(?:[^,"]|"[^"]*")*,(.*)$`)
	// shuffleMark and searchPrefix are as JMusicBot's playlists have them.
	shuffleMark  = regexp.MustCompile(`(?i)^(#|//)\s*shuffle$`)
	searchPrefix = regexp.MustCompile(`^((?:yt|ytm|sc|bc|sp|am|dz|td|qb|ym|vk|js)search):\s*(.*)$`)
	placeStart   = regexp.MustCompile(`(?i)^([a-z][a-z\d+]*://|spotify:\w+:|[a-z]:[\\/]|\.{0,2}[\\/])`)
	bullet       = regexp.MustCompile(`^(\d{1,5}[.)]|[-*•])\s+`)
	quoted       = regexp.MustCompile(`^"([^"]*)"$`)
	remarked     = regexp.MustCompile(`(?i)^(https?://\S+)\s+[#;]\s.*$`)
	// labelled is a link after some words, as in "Jóga: https://…".
	labelled = regexp.MustCompile(`(?i)^(.*?)[\s:,;–-]*[\s,;]<?(https?://[^\s>]+)>?$`)
)

// startsAsM3U allows for a few lines above the first tag.
func startsAsM3U(top string) bool {
	lines := strings.SplitN(top, "\n", headerDepth+1)
	tag := slices.IndexFunc(lines, m3uTag.MatchString)
	// Below a table's header, it is a title that starts so.
	mayBeHeader := func(line string) bool { return strings.ContainsAny(line, separators) && !strings.HasPrefix(line, "# ") }
	return tag >= 0 && !slices.ContainsFunc(lines[:tag], mayBeHeader)
}

// numbered yields each line, trimmed, with its number.
func numbered(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.Lines(text) {
			number++
			if !yield(number, strings.TrimSpace(line)) {
				return
			}
		}
	}
}

// parseLines reads M3U, of which a plain list is a special case.
func (c *collector) parseLines(text string) error {
	var title string
	var duration time.Duration
	for number, line := range numbered(text) {
		if c.overfull() {
			break
		}
		switch start := line[:min(len(line), longestValue)]; {
		case line == "":
		case isComment(start):
			c.Shuffle = c.Shuffle || shuffleMark.MatchString(start)
			if match := trackInfo.FindStringSubmatch(start); match != nil {
				duration, title = parseDuration(match[1], time.Second), match[2]
			}
		case len(line) > longestValue && len(line) > len(text)/2:
			return unreadable(LongLine, number)
		case len(line) > longestValue:
			c.add(Item{Line: number, Title: line})
		default:
			c.addLine(Item{Line: number, Title: title, Duration: duration}, line)
			title, duration = "", 0
		}
	}
	return nil
}

// addLine adds a line's track, of which the lines above may have said something.
func (c *collector) addLine(known Item, line string) {
	if links := severalLinks(line); links != nil {
		for _, link := range links {
			c.add(Item{Line: known.Line, Link: link})
		}
		return
	}
	if !audioFile.MatchString(line) || strings.Contains(line, "://") { // a file's number is part of its name
		line = bullet.ReplaceAllString(line, "")
	}
	item := lineItem(known.Line, unwrapped(line), known.Title)
	item.Duration = known.Duration
	c.add(item)
}

// severalLinks returns the links of a line that has nothing else, and more than one.
func severalLinks(line string) []string {
	if strings.Count(line, "://") < 2 {
		return nil
	}
	parts := strings.FieldsFunc(line, func(r rune) bool { return r == ' ' || strings.ContainsRune(separators, r) })
	if len(parts) < 2 || slices.ContainsFunc(parts, func(part string) bool { return !webLink.MatchString(part) }) {
		return nil
	}
	return parts
}

// isComment lets through a title such as "#1 Crush", and a path such as "//server/a.mp3".
func isComment(line string) bool {
	if rest, slashed := strings.CutPrefix(line, "//"); slashed {
		return strings.HasPrefix(rest, " ") || strings.Contains(rest, ":") || !audioFile.MatchString(rest)
	}
	return line[0] == '#' && (len(line) == 1 || line[1] < '0' || line[1] > '9')
}

// unwrapped drops quotes round a value, and a remark after a link.
func unwrapped(value string) string {
	return quoted.ReplaceAllString(remarked.ReplaceAllString(value, "$1"), "$1")
}

// lineItem reads a line that is a link, an id, a path or, unless it has been given one, a title.
func lineItem(number int, line, title string) Item {
	if title != "" || webLink.MatchString(line) {
		return Item{Line: number, Link: line, Title: title}
	}
	if link := linkOfID(line); link != "" {
		return Item{Line: number, Link: link}
	}
	if match := searchPrefix.FindStringSubmatch(line); match != nil {
		return Item{Line: number, Source: match[1], Title: match[2]}
	}
	if match := labelled.FindStringSubmatch(line); match != nil {
		return Item{Line: number, Link: match[2], Title: match[1]}
	}
	if placeStart.MatchString(line) || audioFile.MatchString(line) {
		return Item{Line: number, Link: line}
	}
	return Item{Line: number, Title: line}
}
