// Package tracklist reads and writes lists of tracks as files: Segue's JSON,
// M3U, PLS, CSV, and plain lines of links or titles.
package tracklist

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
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
	if i.Artist != "" && i.Title != "" {
		return i.Artist + " - " + i.Title
	}
	return cmp.Or(i.Title, i.Link, i.ISRC, i.Artist)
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
	var found collector
	switch err := found.parse(text); {
	case err != nil:
		return nil, fmt.Errorf("%w: %w", ErrUnreadable, err)
	case found.count == 0:
		return nil, ErrNoTracks
	case found.count > len(found.items):
		return nil, &queue.FullError{Adding: found.count, Room: queue.MaxTracks}
	}
	return found.items, nil
}

// collector only counts the items past the limit. A file of tiny lines would
// otherwise take a hundred times its size in memory.
type collector struct {
	items []Item
	count int
}

func (c *collector) add(item Item) {
	const most = queue.MaxTracks + 1 // an export also holds the current track
	if c.count++; c.count <= most {
		c.items = append(c.items, item.settled())
	}
}

var (
	// wrapping matches the fence round text copied from a chat, and a comment as programmers write it.
	wrapping  = regexp.MustCompile("(?m)^[ \t]*(```\\w*|// .*)$")
	jsonStart = regexp.MustCompile(`^\s*(\{\s*["}]|\[\s*[{"\]])`)
	plsStart  = regexp.MustCompile(`(?im)^\s*\[playlist\]\s*$`)
	markup    = regexp.MustCompile(`(?i)^\s*<(!doctype|html|\?xml)`)
	plsLine   = regexp.MustCompile(`(?i)^(file|title)(\d+)\s*=\s*(.*)$`)
	// The title follows the first comma that is not inside an attribute.
	trackInfo  = regexp.MustCompile(`(?i)^#EXTINF:(?:[^,"]|"[^"]*")*,(.*)$`)
	spotifyURI = regexp.MustCompile(`^spotify:(track|album|playlist):(\w+)$`)
	webLink    = regexp.MustCompile(`(?i)^<?https?://|\]\(<?https?://`)
	localPath  = regexp.MustCompile(`(?i)^([a-z]+://|[a-z]:[\\/]|\.{0,2}[\\/])|\.(mp3|flac|wav|ogg|opus|m4a|aac|wma)$`)
)

func (c *collector) parse(text string) error {
	// The line ends stay, so that the numbers do.
	switch text = wrapping.ReplaceAllString(text, ""); {
	case jsonStart.MatchString(text):
		return c.parseJSON(text)
	case markup.MatchString(text):
		return errors.New("it is a web page or XML")
	case strings.Contains(text, "#EXT-X-TARGETDURATION"):
		return errors.New("it describes one live stream, so play its link instead")
	case plsStart.MatchString(text):
		c.parsePLS(text)
	default:
		if table, found := findTable(text); found {
			c.parseTable(table)
		} else {
			c.parseLines(text)
		}
	}
	return nil
}

// numbered yields each line, trimmed, with its number.
func numbered(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.Lines(text) {
			if number++; !yield(number, strings.TrimSpace(line)) {
				return
			}
		}
	}
}

// parseLines reads M3U, of which a plain list is a special case.
func (c *collector) parseLines(text string) {
	var title string
	for number, line := range numbered(text) {
		switch {
		case line == "":
		case !isComment(line):
			c.add(lineItem(number, line, title))
			title = ""
		default:
			if match := trackInfo.FindStringSubmatch(line); match != nil {
				title = match[1]
			}
		}
	}
}

// lineItem reads a line that is a link, a path or, unless it has been given one, a title.
func lineItem(number int, line, title string) Item {
	if title != "" || webLink.MatchString(line) || localPath.MatchString(line) {
		return Item{Line: number, Link: line, Title: title}
	}
	return Item{Line: number, Title: line}
}

// isComment lets a title such as "#1 Crush" through.
func isComment(line string) bool {
	return line[0] == '#' && (len(line) == 1 || line[1] < '0' || line[1] > '9')
}

func (c *collector) parsePLS(text string) {
	byIndex := map[int]Item{}
	for number, line := range numbered(text) {
		match := plsLine.FindStringSubmatch(line)
		if match == nil {
			continue
		}
		index, _ := strconv.Atoi(match[2])
		item := byIndex[index]
		switch {
		case strings.EqualFold(match[1], "title"):
			item.Line, item.Title = cmp.Or(item.Line, number), match[3]
		case item.Link == "":
			item.Line, item.Link = number, match[3]
		default: // two lists pasted together both count from 1
			c.addInOrder(byIndex)
			item = Item{Line: number, Link: match[3]}
		}
		byIndex[index] = item
	}
	c.addInOrder(byIndex)
}

// addInOrder empties byIndex.
func (c *collector) addInOrder(byIndex map[int]Item) {
	for _, index := range slices.Sorted(maps.Keys(byIndex)) {
		c.add(byIndex[index])
	}
	clear(byIndex)
}

// settled returns the item trimmed, and with no link but one that leads to the web.
func (i Item) settled() Item {
	for _, field := range []*string{&i.Link, &i.Title, &i.Artist, &i.ISRC} {
		*field = strings.TrimSpace(*field)
	}
	if i.Link == "" && (webLink.MatchString(i.Title) || spotifyURI.MatchString(i.Title)) {
		i.Link, i.Title = i.Title, ""
	}
	i.Link = spotifyURI.ReplaceAllString(i.Link, "https://open.spotify.com/$1/$2")
	switch described := i.Title != "" || i.ISRC != ""; {
	case webLink.MatchString(i.Link):
	case described:
		i.Link = ""
	case i.Link != "":
		i.Problem = ErrLocalFile
	default:
		i.Problem = ErrBlankItem
	}
	return i
}
