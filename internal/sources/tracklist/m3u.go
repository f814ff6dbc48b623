package tracklist

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"iter"
	"regexp"
	"strings"

	"segue/queue"
)

var (
	// The title follows the first comma that is not inside an attribute.
	trackInfo = regexp.MustCompile(`(?i)^#EXTINF:(?:[^,"]|"[^"]*")*,(.*)$`)
	localPath = regexp.MustCompile(`(?i)^([a-z]+://|[a-z]:[\\/]|\.{0,2}[\\/])|\.(mp3|flac|wav|ogg|opus|m4a|aac|wma)$`)
	bullet    = regexp.MustCompile(`^(\d{1,5}[.)]|[-*•])\s+`)
	quoted    = regexp.MustCompile(`^"([^"]*)"$`)
	remarked  = regexp.MustCompile(`(?i)^(https?://\S+)\s+[#;]\s.*$`)
	// labelled is a link after some words, as in "Jóga: https://…".
	labelled = regexp.MustCompile(`(?i)^(.*?)[\s:,;–-]*[\s,;]<?(https?://[^\s>]+)>?$`)
)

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
func (c *collector) parseLines(text string) {
	const longestLine = 8 << 10
	var title string
	for number, line := range numbered(text) {
		switch {
		case c.overfull():
			return
		case line == "":
		case isComment(line):
			if match := trackInfo.FindStringSubmatch(line); match != nil {
				title = match[1]
			}
		case len(line) > longestLine: // no search takes it, so spare the patterns
			c.add(Item{Line: number, Title: line})
		default:
			c.add(lineItem(number, unwrapped(bullet.ReplaceAllString(line, "")), title))
			title = ""
		}
	}
}

// isComment lets a title such as "#1 Crush" through.
func isComment(line string) bool {
	return strings.HasPrefix(line, "// ") || line[0] == '#' && (len(line) == 1 || line[1] < '0' || line[1] > '9')
}

// unwrapped drops quotes round a value, and a remark after a link.
func unwrapped(value string) string {
	return quoted.ReplaceAllString(remarked.ReplaceAllString(value, "$1"), "$1")
}

// lineItem reads a line that is a link, a path or, unless it has been given one, a title.
func lineItem(number int, line, title string) Item {
	if title != "" || webLink.MatchString(line) {
		return Item{Line: number, Link: line, Title: title}
	}
	if match := labelled.FindStringSubmatch(line); match != nil {
		return Item{Line: number, Link: match[2], Title: match[1]}
	}
	if localPath.MatchString(line) {
		return Item{Line: number, Link: line}
	}
	return Item{Line: number, Title: line}
}

func writeM3U(to io.Writer, name string, tracks []queue.Track) error {
	buffered := bufio.NewWriter(to)
	fmt.Fprintf(buffered, "#EXTM3U\n#PLAYLIST:%s\n", oneLine(name))
	for _, track := range tracks {
		const unknown = -1
		title := oneLine(Item{Title: track.Title, Artist: track.Author}.String())
		// A track with no link is found again by its title.
		fmt.Fprintf(buffered, "#EXTINF:%d,%s\n%s\n", cmp.Or(track.Length/queue.Second, unknown), title, cmp.Or(oneLine(track.URI), "-"))
	}
	return buffered.Flush()
}
