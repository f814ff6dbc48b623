package tracklist

import (
	"bufio"
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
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
	linkColumn:   {"trackurl", "trackuri", "tracklink", "spotifyuri", "videourl", "url", "link", "uri"},
	isrcColumn:   {"isrc"},
}

// table is the rows below a header.
type table struct {
	rows       string
	headerLine int
	separator  rune
	header     []string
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
		candidate := readHeader(line)
		candidate.rows, candidate.headerLine = text, number
		if len(candidate.columns) > 1 {
			return candidate, true
		}
		// One heading alone could be a song's title, unless it comes first or has columns beside it.
		if len(candidate.columns) == 1 && !ok && (seen == 1 || len(candidate.header) > 1 && sameWidth(candidate)) {
			found, ok = candidate, true
		}
	}
	return found, ok
}

// sameWidth reports whether the first row has as many cells as the header.
func sameWidth(t table) bool {
	cells, _ := readRow(strings.TrimLeft(t.rows, "\n"), t.separator)
	return len(cells) == len(t.header)
}

// readHeader reads a line with whichever separator gives the most headings.
func readHeader(line string) (best table) {
	for _, separator := range ",;\t|" {
		header, _ := readRow(line, separator)
		cells := make([]string, len(header))
		for i, cell := range header {
			cells[i] = strings.ToLower(strings.Join(strings.FieldsFunc(cell, isDecoration), ""))
		}
		columns := map[column]int{}
		for kind, names := range headings {
			if i := slices.IndexFunc(names, func(name string) bool { return slices.Contains(cells, name) }); i >= 0 {
				columns[kind] = slices.Index(cells, names[i])
			}
		}
		if len(columns) > len(best.columns) {
			best = table{separator: separator, header: header, columns: columns}
		}
	}
	return best
}

// isDecoration spares what tells "Track #" and "Song 2" from headings.
func isDecoration(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '#' }

// buffers keeps each row, which has a reader of its own, from allocating one.
var buffers = sync.Pool{New: func() any { return bufio.NewReader(nil) }}

// readRow returns the first row of text, and how many bytes it took. A quote
// that is not closed as CSV demands spoils no line but its own.
func readRow(text string, separator rune) (cells []string, length int) {
	line, _, _ := strings.Cut(text, "\n")
	split, lineLength := strings.Split(line, string(separator)), min(len(text), len(line)+1)
	if !strings.Contains(line, `"`) {
		return split, lineLength
	}
	buffer := buffers.Get().(*bufio.Reader)
	defer buffers.Put(buffer)
	newReader := func(text string) *csv.Reader {
		buffer.Reset(strings.NewReader(text))
		reader := csv.NewReader(buffer)
		reader.Comma, reader.TrimLeadingSpace = separator, separator != '\t'
		return reader
	}
	reader := newReader(text)
	cells, err := reader.Read()
	if err == nil {
		return cells, int(reader.InputOffset())
	}
	if errors.Is(err, csv.ErrBareQuote) { // as in 12" Mix
		reader = newReader(line)
		reader.LazyQuotes = true
		split, _ = reader.Read()
	}
	return split, lineLength
}

func (c *collector) parseTable(t table) {
	line, rest := t.headerLine+1, t.rows
	for rest != "" && !c.overfull() {
		cells, length := readRow(rest, t.separator)
		if len(t.header) == 1 { // with nothing to separate, a comma belongs to the title
			cells = []string{strings.Join(cells, string(t.separator))}
		}
		cell := func(kind column) string {
			if index, named := t.columns[kind]; named && index < len(cells) {
				return unguard(oneLine(cells[index]))
			}
			return ""
		}
		blank := strings.Trim(strings.Join(cells, ""), " \t,;") == ""
		// The header comes again where two files were joined.
		if !blank && !t.isTotal(cells) && (len(cells) == 1 || !slices.Equal(cells, t.header)) {
			c.add(Item{Line: line, Link: cell(linkColumn), Title: cell(titleColumn), Artist: cell(artistColumn), ISRC: cell(isrcColumn)})
		}
		line, rest = line+strings.Count(rest[:length], "\n"), rest[length:]
	}
}

var totalLabel = regexp.MustCompile(`(?i)^\s*((sub|grand ?)?total[es]?|sum|summe|gesamt|totaal|итого|合計|合计)\s*:?\s*$`)

// isTotal recognises the row that a spreadsheet sums up in. A song of that name has an artist, a link or no figures.
func (t table) isTotal(cells []string) bool {
	label := slices.IndexFunc(cells, func(cell string) bool { return strings.TrimSpace(cell) != "" })
	if label == len(cells)-1 || !totalLabel.MatchString(cells[label]) {
		return false
	}
	for _, index := range t.columns {
		if index > label && index < len(cells) && strings.ContainsFunc(cells[index], unicode.IsLetter) {
			return false
		}
	}
	return slices.ContainsFunc(cells, func(cell string) bool { return strings.ContainsFunc(cell, unicode.IsDigit) })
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
// Text that already looks guarded gets another mark, or reading would take its own off.
var (
	formulaStart = regexp.MustCompile(`(^|;[ "]*)('*[=+@＝＋＠－-])`)
	guardedStart = regexp.MustCompile(`(^|;[ "]*)'('*[=+@＝＋＠－-])`)
)

// guard keeps a spreadsheet from taking a cell for a formula.
func guard(cell string) string { return formulaStart.ReplaceAllString(oneLine(cell), "$1'$2") }

func unguard(cell string) string { return guardedStart.ReplaceAllString(cell, "$1$2") }
