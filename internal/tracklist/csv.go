package tracklist

import (
	"encoding/csv"
	"errors"
	"io"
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

// headings are in lower case, with only their letters.
var headings = map[string]column{
	"title": titleColumn, "name": titleColumn, "track": titleColumn, "song": titleColumn,
	"trackname": titleColumn, "tracktitle": titleColumn, "songname": titleColumn, "songtitle": titleColumn,
	"artist": artistColumn, "artists": artistColumn, "artistname": artistColumn, "artistnames": artistColumn,
	"author": artistColumn, "channel": artistColumn,
	"link": linkColumn, "url": linkColumn, "uri": linkColumn, "trackuri": linkColumn, "trackurl": linkColumn,
	"spotifyuri": linkColumn, "videourl": linkColumn,
	"isrc": isrcColumn,
}

// table is the rows below a header.
type table struct {
	rows       string
	headerLine int
	separator  rune
	// columns holds the index of each column that the header names.
	columns map[column]int
}

// findTable looks for a header near the top, where a title may stand above it.
func findTable(text string) (table, bool) {
	const depth = 10
	for number, seen := 1, 0; text != "" && seen < depth; number++ {
		var line string
		line, text, _ = strings.Cut(text, "\n")
		if strings.Trim(line, " \t,;") == "" {
			continue
		}
		seen++
		best := table{rows: text, headerLine: number}
		for _, separator := range ",;\t|" {
			if columns := readHeader(line, separator); len(columns) > len(best.columns) {
				best.separator, best.columns = separator, columns
			}
		}
		// One heading alone could be a song's title, unless it comes first.
		if len(best.columns) > 1 || len(best.columns) == 1 && seen == 1 && !hasHeaderBelow(text) {
			return best, true
		}
	}
	return table{}, false
}

func hasHeaderBelow(text string) bool {
	below, found := findTable(text)
	return found && len(below.columns) > 1
}

func readHeader(line string, separator rune) map[column]int {
	cells, _ := newReader(line, separator).Read()
	columns := map[column]int{}
	for index, cell := range cells {
		heading := strings.ToLower(strings.Join(strings.FieldsFunc(cell, func(r rune) bool { return !unicode.IsLetter(r) }), ""))
		kind := headings[heading]
		if _, taken := columns[kind]; kind != 0 && !taken && !strings.ContainsAny(cell, "#0123456789") {
			columns[kind] = index
		}
	}
	return columns
}

func newReader(text string, separator rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = separator, -1, true
	reader.TrimLeadingSpace = separator != '\t'
	return reader
}

func (t table) parse() ([]Item, error) {
	var items []Item
	for reader := newReader(t.rows, t.separator); ; {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return items, nil
		} else if err != nil {
			return nil, err
		}
		if strings.TrimSpace(strings.Join(cells, "")) == "" {
			continue
		}
		cell := func(kind column) string {
			if index, named := t.columns[kind]; named && index < len(cells) {
				return unguard(cells[index])
			}
			return ""
		}
		line, _ := reader.FieldPos(0)
		items = append(items, Item{
			Line: t.headerLine + line, Link: cell(linkColumn), Title: cell(titleColumn), Artist: cell(artistColumn), ISRC: cell(isrcColumn),
		})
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

const formulaStarts = "=+-@"

// guard keeps a spreadsheet from taking a cell for a formula.
func guard(cell string) string {
	if cell = oneLine(cell); cell != "" && strings.ContainsRune(formulaStarts, rune(cell[0])) {
		return "'" + cell
	}
	return cell
}

func unguard(cell string) string {
	if len(cell) > 1 && cell[0] == '\'' && strings.ContainsRune(formulaStarts, rune(cell[1])) {
		return cell[1:]
	}
	return cell
}
