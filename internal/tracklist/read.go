// Package tracklist reads and writes lists of tracks as files: Segue's JSON,
// M3U, PLS, CSV, and plain lines of links or titles.
package tracklist

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"segue/internal/textfile"
	"segue/queue"
)

// MaxSize is the size in bytes of the largest list that is read.
const MaxSize = 10 << 20

// Reasons for which a whole file is refused.
var (
	ErrTooLarge   = errors.New("the list is larger than the limit of 10 MB")
	ErrNoTracks   = errors.New("the file lists no tracks")
	ErrUnreadable = errors.New("the file cannot be read as a list of tracks")
)

// Reasons for which one item cannot be used.
var (
	ErrLocalFile = errors.New("it names a file on somebody's disk, and gives no title to search for")
	ErrBlankItem = errors.New("it has no link, title or ISRC")
)

// Item is one track as a file describes it. It is no more trusted than what a
// person types.
type Item struct {
	// Line counts from 1.
	Line          int
	Link          string
	Title, Artist string
	ISRC          string
	// Problem says why the item cannot be used, if it cannot.
	Problem error
}

// String returns what a person would know the item by.
func (i Item) String() string {
	return cmp.Or(strings.Trim(i.Artist+" - "+i.Title, " -"), i.Link, i.ISRC)
}

// Read reads a list, telling its format from its content.
func Read(from io.Reader) ([]Item, error) {
	content, err := io.ReadAll(io.LimitReader(from, MaxSize+1))
	if err != nil {
		return nil, err
	}
	if len(content) > MaxSize {
		return nil, ErrTooLarge
	}
	text, err := textfile.Decode(content)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrUnreadable, err)
	}
	items, err := parse(text)
	switch {
	case err != nil:
		return nil, fmt.Errorf("%w: %w", ErrUnreadable, err)
	case len(items) == 0:
		return nil, ErrNoTracks
	case len(items) > queue.MaxTracks+1: // an export also holds the current track
		return nil, &queue.FullError{Adding: len(items), Room: queue.MaxTracks}
	}
	for i := range items {
		items[i].settle()
	}
	return items, nil
}

var (
	jsonStart = regexp.MustCompile(`^\s*(\{|\[\s*[{"\]])`)
	plsStart  = regexp.MustCompile(`(?im)^\s*\[playlist\]\s*$`)
	markup    = regexp.MustCompile(`(?i)^\s*<(!doctype|html|\?xml)`)
	plsLine   = regexp.MustCompile(`(?i)^(file|title)(\d+)\s*=\s*(.*)$`)
	webLink   = regexp.MustCompile(`(?i)^<?https?://|\]\(<?https?://`)
	localPath = regexp.MustCompile(`(?i)^([a-z]+://|[a-z]:[\\/]|\.{0,2}[\\/])|\.(mp3|flac|wav|ogg|opus|m4a|aac|wma)$`)
)

func parse(text string) ([]Item, error) {
	switch {
	case jsonStart.MatchString(text):
		return parseJSON(text)
	case markup.MatchString(text):
		return nil, errors.New("it is a web page or XML")
	case plsStart.MatchString(text):
		return parsePLS(text), nil
	}
	if table, found := findTable(text); found {
		return table.parse()
	}
	return parseLines(text), nil
}

// parseLines reads M3U, of which a plain list is a special case.
func parseLines(text string) []Item {
	var items []Item
	var title string
	for i, line := range strings.Split(text, "\n") {
		switch line = strings.TrimSpace(line); {
		case strings.HasPrefix(strings.ToUpper(line), "#EXTINF:"):
			_, title, _ = strings.Cut(line, ",")
		case line == "" || isComment(line):
		case title != "" || webLink.MatchString(line) || localPath.MatchString(line):
			items, title = append(items, Item{Line: i + 1, Link: line, Title: title}), ""
		default:
			items = append(items, Item{Line: i + 1, Title: line})
		}
	}
	return items
}

// isComment lets a title such as "#1 Crush" through.
func isComment(line string) bool {
	return line[0] == '#' && (len(line) == 1 || line[1] < '0' || line[1] > '9')
}

func parsePLS(text string) []Item {
	numbered := map[int]Item{}
	for i, line := range strings.Split(text, "\n") {
		match := plsLine.FindStringSubmatch(strings.TrimSpace(line))
		if match == nil {
			continue
		}
		number, _ := strconv.Atoi(match[2])
		item := numbered[number]
		if strings.EqualFold(match[1], "file") {
			item.Line, item.Link = i+1, match[3]
		} else {
			item.Line, item.Title = cmp.Or(item.Line, i+1), match[3]
		}
		numbered[number] = item
	}
	var items []Item
	for _, number := range slices.Sorted(maps.Keys(numbered)) {
		items = append(items, numbered[number])
	}
	return items
}

// settle trims the item, and keeps only a link that leads to the web.
func (i *Item) settle() {
	for _, field := range []*string{&i.Link, &i.Title, &i.Artist, &i.ISRC} {
		*field = strings.TrimSpace(*field)
	}
	if id, ok := strings.CutPrefix(i.Link, "spotify:track:"); ok {
		i.Link = "https://open.spotify.com/track/" + id
	}
	switch described := i.Title != "" || i.ISRC != ""; {
	case webLink.MatchString(i.Link):
	case described:
		i.Link = ""
	case i.Link != "":
		i.Problem = ErrLocalFile
	default:
		i.Problem = ErrBlankItem
	}
}
