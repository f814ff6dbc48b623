package tracklist

import (
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

const (
	// headerDepth is how far down a header may be: a title or notes may stand above it.
	headerDepth = 10
	// sampleSize is how many rows show what a column holds.
	sampleSize = 30
)

// row is a row that is not blank.
type row struct {
	line  int
	cells []string
	// typed is set if its separators may be a sentence's punctuation.
	typed bool
}

func (r row) cell(index int) string {
	if index >= len(r.cells) {
		return ""
	}
	return clip(r.cells[index], longestValue)
}

// filled counts the cells that are not blank.
func (r row) filled() (count int) {
	for index := range r.cells {
		if r.cell(index) != "" {
			count++
		}
	}
	return count
}

// table is a workbook's sheet, or text split at one separator.
type table struct {
	rows      iter.Seq[row]
	top       []row
	separator string
}

func newTable(rows iter.Seq[row], separator string) table {
	t := table{rows: rows, separator: separator}
	for r := range rows {
		t.top = append(t.top, r)
		if len(t.top) == headerDepth+sampleSize {
			break
		}
	}
	return t
}

// addRows adds the rows below the header.
func (c *collector) addRows(t table, l layout) {
	for _, index := range l.indexes() {
		c.used(l.columnName(index))
	}
	for r := range t.rows {
		if c.overfull() {
			return
		}
		if len(l.header.cells) == 1 && t.separator != "" { // with nothing to separate, a comma belongs to the title
			r.cells = []string{strings.Join(r.cells, t.separator)}
		}
		// The header comes again where two files were joined.
		repeated := len(r.cells) > 1 && slices.Equal(r.cells, l.header.cells)
		if r.line > l.header.line && !repeated && !l.isTotal(r) && !isRemark(r) {
			c.add(l.read(r).item(r.line))
		}
	}
}

// isRemark recognises a comment among the rows, but not a title such as "#Beautiful".
func isRemark(r row) bool {
	return (r.typed || len(r.cells) == 1) && (strings.HasPrefix(r.cells[0], "# ") || strings.HasPrefix(r.cells[0], "// "))
}

func (l layout) read(r row) *record {
	var values record
	for kind, indexes := range l.columns {
		for _, index := range indexes {
			switch cell := unguard(r.cell(index)); {
			case values[kind] == "":
				values[kind] = cell
			case cell != "":
				values[kind] += ", " + cell
			}
		}
	}
	return &values
}

var totalLabel = regexp.MustCompile(`(?i)^\s*((sub|grand ?)?total[es]?|sum|summe|gesamt|totaal|итого|合計|合计)\s*:?\s*$`)

// isTotal recognises the row that a spreadsheet sums up in. A song of that name has an artist, a link or no figures.
func (l layout) isTotal(r row) bool {
	label := slices.IndexFunc(r.cells, func(cell string) bool { return strings.TrimSpace(cell) != "" })
	if label < 0 || label == len(r.cells)-1 || !totalLabel.MatchString(r.cell(label)) {
		return false
	}
	for _, index := range l.indexes() {
		if index > label && strings.ContainsFunc(r.cell(index), unicode.IsLetter) {
			return false
		}
	}
	return slices.ContainsFunc(r.cells, func(cell string) bool { return strings.ContainsFunc(cell, unicode.IsDigit) })
}

// refuse is for a table with no layout. It returns nil if the rows are no
// table at all, or make good searches as they stand, as "Artist,Title" does.
func (t table) refuse() error {
	rows := evenRows(t.top)
	if len(rows) < 2 || rows.share(t.isOnePlace) > 0.5 {
		return nil
	}
	first, body := rows[0], rows[1:]
	var filled, words int
	headed := false
	for index := range first.cells {
		if len(body.column(index)) == 0 || index == 0 && body.holds(index, ordinal.MatchString) {
			continue
		}
		filled++
		wordy := body.holds(index, isWords)
		if wordy {
			words++
		}
		found, known := headingOf(first.cell(index))
		headed = headed || !wordy && isWords(first.cell(index)) || known && (found.field <= albumField || found.field == idField)
	}
	if filled > 0 && words == 0 || !rows.typed() && (filled > 2 || headed && filled > 1) {
		return unreadable(UnknownTable, first.line, first.cells...)
	}
	return nil
}

// isOnePlace reports whether a row is a path or links, whose separators are no columns.
func (t table) isOnePlace(r row) bool {
	if t.separator == "" || t.separator == "\t" {
		return false
	}
	line := clip(strings.Join(r.cells, t.separator), longestValue)
	oneLink := asWebLink(line) != "" && !strings.Contains(line, " ") && !isTrackLink(r.cell(0))
	return oneLink || severalLinks(line) != nil || audioFile.MatchString(line) && !webLink.MatchString(r.cell(len(r.cells)-1))
}
