// Package tracklist reads and writes lists of tracks as files: Segue's JSON,
// M3U, PLS, CSV, and plain lines of links or titles.
package tracklist

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"segue/internal/files/textfile"
	"segue/queue"
)

// Read is [Parse] for a caller that needs only the items.
func Read(from io.Reader) ([]Item, error) {
	list, err := Parse(from)
	return list.Items, err
}

// Parse reads a list, telling its format from its content.
func Parse(from io.Reader) (List, error) {
	content, err := io.ReadAll(io.LimitReader(from, MaxSize+1))
	if err != nil {
		return List{}, err
	}
	if len(content) > MaxSize {
		return List{}, ErrTooLarge
	}
	text, err := textfile.Decode(content)
	garbled := errors.Is(err, textfile.ErrCodePage)
	var found collector
	if err == nil || garbled {
		err = found.parse(text)
	}
	if err == nil && garbled {
		err = needNoWords(found.items)
	}
	switch {
	case err != nil:
		return List{}, fmt.Errorf("%w: %w", ErrUnreadable, err)
	case len(found.items) == 0:
		return List{}, ErrNoTracks
	case found.overfull():
		full := &queue.FullError{Adding: queue.MaxTracks + 1, Room: queue.MaxTracks}
		return List{}, fmt.Errorf("by line %d, %w", found.items[queue.MaxTracks].Line, full)
	}
	return List{Format: found.format, Items: found.items}, nil
}

// needNoWords lets a list in an unknown code page pass if nothing garbled would be searched for.
func needNoWords(items []Item) error {
	for _, item := range items {
		if item.Link == "" && !textfile.IsASCII(item.Artist+item.Title) {
			return fmt.Errorf("line %d: %w", item.Line, textfile.ErrCodePage)
		}
	}
	return nil
}

// collector gathers the items of one file.
type collector struct {
	format Format
	items  []Item
}

func (c *collector) add(item Item) { c.items = append(c.items, item.settled()) }

// overfull tells a parser to stop. A file of tiny lines would otherwise take
// seconds, and a hundred times its size in memory.
func (c *collector) overfull() bool { return len(c.items) > queue.MaxTracks }

var (
	// fence is what stands round text copied from a chat.
	fence      = regexp.MustCompile("(?m)^[ \t]*```\\w*$")
	jsonStart  = regexp.MustCompile(`^(\s*// .*)*\s*(\{\s*("|\}|// )|\[\s*([{"\]]|// ))`)
	markup     = regexp.MustCompile(`(?i)^\s*<(!doctype|html|\?xml)`)
	liveStream = regexp.MustCompile(`(?s)^#EXTM3U.*\n#EXT-X-(TARGETDURATION|STREAM-INF):`)
	plsStart   = regexp.MustCompile(`(?im)^\s*\[playlist\]\s*$`)
)

func (c *collector) parse(text string) error {
	if strings.Contains(text, "```") {
		text = fence.ReplaceAllString(text, "") // the line ends stay, so that the numbers do
	}
	switch top := topOf(text); {
	case jsonStart.MatchString(top):
		c.format = JSON
		return c.parseJSON(text)
	case markup.MatchString(top):
		return errors.New("it is a web page or XML")
	case liveStream.MatchString(top):
		return errors.New("it describes one live stream, so play its link instead")
	case plsStart.MatchString(top):
		c.format = PLS
		c.parsePLS(text)
	default:
		if table, found := findTable(text); found {
			c.format = CSV
			c.parseTable(table)
		} else {
			c.format = Text
			c.parseLines(text)
		}
	}
	return nil
}

// topOf returns as much of a file as it takes to tell its format.
func topOf(text string) string {
	text = strings.TrimSpace(text)
	return text[:min(len(text), 16<<10)]
}
