package tracklist

import (
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"segue/queue"
)

type column int

const (
	titleColumn column = iota + 1
	artistColumn
	linkColumn
	isrcColumn
)

// headings are in lower case, with only their letters. The surest come first:
// beside a title, a column called "track" holds its number.
var headings = map[column][]string{
	titleColumn:  {"tracktitle", "trackname", "songtitle", "songname", "title", "song", "name", "track"},
	artistColumn: {"artistname", "artistnames", "artist", "artists", "author", "channel"},
	linkColumn:   {"trackurl", "trackuri", "spotifyuri", "videourl", "url", "link", "uri"},
	isrcColumn:   {"isrc"},
}

// table is the rows below a header.
type table struct {
	rows       string
	headerLine int
	separator  rune
	// width is the number of cells in the header.
	width int
	// columns holds the index of each column that the header names.
	columns map[column]int
}

// findTable looks for a header near the top, where a title may stand above it.
func findTable(text string) (found table, ok bool) {
	const depth = 10
	for number, seen := 1, 0; text != "" && seen < depth; number++ {
		var line string
		line, text, _ = strings.Cut(text, "\n")
		if strings.Trim(line, " \t,;") == "" {
			continue
		}
		if strings.HasPrefix(strings.ToUpper(line), "#EXT") {
			return table{}, false
		}
		seen++
		header := readHeader(line)
		header.rows, header.headerLine = text, number
		if len(header.columns) > 1 {
			return header, true
		}
		// One heading alone could be a song's title, unless it comes first or has columns beside it.
		if len(header.columns) == 1 && !ok && (seen == 1 || header.width > 1 && sameWidth(header)) {
			found, ok = header, true
		}
	}
	return found, ok
}

// sameWidth reports whether the first row has as many cells as the header.
func sameWidth(t table) bool {
	cells, _ := readRow(strings.TrimLeft(t.rows, "\n"), t.separator)
	return len(cells) == t.width
}

// readHeader reads a line with whichever separator gives the most headings.
func readHeader(line string) (best table) {
	for _, separator := range ",;\t|" {
		cells, _ := readRow(line, separator)
		for i, cell := range cells {
			cells[i] = strings.ToLower(strings.Join(strings.FieldsFunc(cell, isDecoration), ""))
		}
		columns := map[column]int{}
		for kind, names := range headings {
			if i := slices.IndexFunc(names, func(name string) bool { return slices.Contains(cells, name) }); i >= 0 {
				columns[kind] = slices.Index(cells, names[i])
			}
		}
		if len(columns) > len(best.columns) {
			best = table{separator: separator, width: len(cells), columns: columns}
		}
	}
	return best
}

// isDecoration spares what tells "Track #" and "Song 2" from headings.
func isDecoration(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '#' }

// readRow returns the first row of text, and how many bytes it took. A quote
// that is not closed as CSV demands spoils no line but its own.
func readRow(text string, separator rune) (cells []string, length int) {
	line, _, _ := strings.Cut(text, "\n")
	split, lineLength := strings.Split(line, string(separator)), min(len(text), len(line)+1)
	if !strings.Contains(line, `"`) {
		return split, lineLength
	}
	reader := newReader(text, separator)
	cells, err := reader.Read()
	if err == nil {
		return cells, int(reader.InputOffset())
	}
	if errors.Is(err, csv.ErrBareQuote) { // as in 12" Mix
		reader = newReader(line, separator)
		reader.LazyQuotes = true
		split, _ = reader.Read()
	}
	return split, lineLength
}

func newReader(text string, separator rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.TrimLeadingSpace = separator, separator != '\t'
	return reader
}

func (c *collector) parseTable(t table) {
	for line, rest := t.headerLine+1, t.rows; rest != ""; {
		cells, length := readRow(rest, t.separator)
		if t.width == 1 { // with nothing to separate, a comma belongs to the title
			cells = []string{strings.Join(cells, string(t.separator))}
		}
		cell := func(kind column) string {
			if index, named := t.columns[kind]; named && index < len(cells) {
				return unguard(oneLine(cells[index]))
			}
			return ""
		}
		if strings.Trim(strings.Join(cells, ""), " \t,;") != "" {
			c.add(Item{Line: line, Link: cell(linkColumn), Title: cell(titleColumn), Artist: cell(artistColumn), ISRC: cell(isrcColumn)})
		}
		line, rest = line+strings.Count(rest[:length], "\n"), rest[length:]
	}
}

func writeCSV(to io.Writer, _ string, tracks []queue.Track) error {
	if _, err := io.WriteString(to, "\ufeff"); err != nil { // without it, spreadsheets assume a code page
		return err
	}
	rows := [][]string{{"title", "artist", "url", "isrc", "length_ms"}}
	for _, track := range tracks {
		length := strconv.FormatInt(int64(track.Length), 10)
		rows = append(rows, []string{guard(track.Title), guard(track.Author), guard(track.URI), guard(track.ISRC), length})
	}
	return csv.NewWriter(to).WriteAll(rows)
}

// Where the list separator is a semicolon, a spreadsheet starts a cell after each of those too.
var (
	formulaStart = regexp.MustCompile(`(^|;[ "]*)([=+@-])`)
	guardedStart = regexp.MustCompile(`(^|;[ "]*)'([=+@-])`)
)

// guard keeps a spreadsheet from taking a cell for a formula.
func guard(cell string) string { return formulaStart.ReplaceAllString(oneLine(cell), "$1'$2") }

func unguard(cell string) string { return guardedStart.ReplaceAllString(cell, "$1$2") }
