// Package tracklist reads and writes lists of tracks as files. It reads what
// players, music services and other bots export, telling the format from the
// content, and refuses by name what it does not understand.
package tracklist

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"segue/internal/files/textfile"
)

// Parse reads a list, telling its format from its content. Unless from fails,
// an error is [ErrTooLarge], [ErrNoTracks], a [TooLongError] or an [UnreadableError].
func Parse(from io.Reader) (List, error) {
	content, err := io.ReadAll(io.LimitReader(from, MaxSize+1))
	if err != nil {
		return List{}, err
	}
	if len(content) > MaxSize {
		return List{}, ErrTooLarge
	}
	var found collector
	switch err := found.parse(content); {
	case err != nil:
		return List{}, err
	case len(found.Items) == 0:
		return List{}, ErrNoTracks
	case found.overfull():
		return List{}, &TooLongError{Line: found.Items[MaxItems].Line}
	}
	return found.List, nil
}

// collector gathers the list of one file.
type collector struct{ List }

func (c *collector) add(item Item) { c.Items = append(c.Items, item.settled()) }

// overfull tells a parser to stop. A file of tiny lines would otherwise take
// seconds, and a hundred times its size in memory.
func (c *collector) overfull() bool { return len(c.Items) > MaxItems }

// used notes that a column or a member gave something.
func (c *collector) used(name string) {
	if name = clip(name, longestName); len(c.Columns) < mostNames && !slices.Contains(c.Columns, name) {
		c.Columns = append(c.Columns, name)
	}
}

func (c *collector) parse(content []byte) error {
	if bytes.HasPrefix(content, []byte(zipSignature)) {
		return c.parseXLSX(content)
	}
	if err := refuseBinary(content); err != nil {
		return err
	}
	text, err := textfile.Decode(fromDeclaredEncoding(content))
	switch {
	case errors.Is(err, textfile.ErrCodePage):
		return c.parseGarbled(text)
	case err != nil:
		return unreadable(Binary, 0)
	}
	return c.parseText(text)
}

// parseGarbled lets a list in an unknown code page pass if nothing garbled would be searched for.
func (c *collector) parseGarbled(text string) error {
	err := c.parseText(text)
	if refusal, ok := errors.AsType[*UnreadableError](err); ok && !textfile.IsASCII(strings.Join(refusal.Names, "")) {
		return unreadable(OtherCodePage, refusal.Line) // its headings may be known ones
	}
	for _, item := range c.Items {
		if err == nil && item.Link == "" && !textfile.IsASCII(item.Artist+item.Title) {
			return unreadable(OtherCodePage, item.Line)
		}
	}
	return err
}

var (
	// fence is what stands round text copied from a chat.
	fence      = regexp.MustCompile("(?m)^[ \t]*```\\w*$")
	jsonStart  = regexp.MustCompile(`^(\s*// .*)*\s*(\{\s*(["'}]|// |\w+: *["'\[{\d])|\[\s*([{"\]]|\[\s*[\[{"\]\d]|// |(null|-?[\d.]+)\s*,|'.*'\s*[,\]]))`)
	xmlStart   = regexp.MustCompile(`(?is)^<([?!]|html|asx\b|[a-z][\w:.-]*(\s[^>]*)?(/>|>.*(</|/>)))`)
	liveStream = regexp.MustCompile(`(?s)^#EXTM3U.*\n#EXT-X-(TARGETDURATION|STREAM-INF):`)
	plsStart   = regexp.MustCompile(`(?im)^\s*\[(playlist\]\s*$|reference\]\s*ref1\s*=)`)
)

func (c *collector) parseText(text string) error {
	if strings.Contains(text, "```") {
		text = fence.ReplaceAllString(text, "") // the line ends stay, so that the numbers do
	}
	top := topOf(text)
	switch {
	case mostlyControls(top):
		return unreadable(Binary, 0)
	case jsonStart.MatchString(top):
		return c.parseJSON(text)
	case xmlStart.MatchString(top):
		return c.parseXML(text)
	case liveStream.MatchString(top):
		return unreadable(LiveStream, 0)
	case plsStart.MatchString(top):
		c.parsePLS(text)
		return nil
	case strings.HasPrefix(top, vocardStart):
		return c.parseVocard(text)
	case startsAsM3U(top):
		c.Format = M3U
		return c.parseLines(text)
	}
	return c.parseTableOrLines(text)
}

// parseTableOrLines reads text that does not announce its format.
func (c *collector) parseTableOrLines(text string) error {
	tables := splitTables(text)
	if table, layout := bestLayout(tables); layout.evidence > noEvidence {
		c.Format = CSV
		c.addRows(table, layout)
		return nil
	}
	if err := refuseOtherText(topOf(text)); err != nil {
		return err
	}
	for _, table := range tables {
		if err := table.refuse(); err != nil {
			return err
		}
	}
	if top := sample(tables[0].top); len(top) > 2 && top.share(isFigures) > 0.75 {
		return unreadable(UnknownTable, top[0].line, top[0].cells...)
	}
	c.Format = Text
	return c.parseLines(text)
}

// topOf returns as much of a file as it takes to tell its format.
func topOf(text string) string {
	text = strings.TrimSpace(text)
	return text[:min(len(text), 16<<10)]
}
