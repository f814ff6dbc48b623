package tracklist

import (
	"bufio"
	"encoding/csv"
	"iter"
	"strings"
	"sync"
)

const (
	separators = ",;\t|"
	// A row is read no further than these, so that one long line costs no more than a short one.
	longestRow  = 64 << 10
	mostColumns = 256
)

// splitTables returns text as the table that each separator would make of it.
func splitTables(text string) []table {
	tables := make([]table, 0, len(separators))
	for separator := range strings.SplitSeq(separators, "") {
		tables = append(tables, newTable(splitRows(text, separator), separator))
	}
	return tables
}

func splitRows(text, separator string) iter.Seq[row] {
	return func(yield func(row) bool) {
		for number, rest := 1, text; rest != ""; {
			line, _, _ := strings.Cut(rest, "\n")
			length := min(len(rest), len(line)+1)
			if !isBlankLine(line) {
				var cells []string
				cells, length = readRow(rest, line, separator)
				if !yield(row{line: number, cells: cells, typed: looksTyped(line, separator)}) {
					return
				}
			}
			number, rest = number+strings.Count(rest[:length], "\n"), rest[length:]
		}
	}
}

// isBlankLine also holds for the rule below the header of a Markdown table.
func isBlankLine(line string) bool {
	if strings.Contains(line, "|") && strings.Trim(line, " |:-") == "" {
		return true
	}
	return strings.Trim(line, ` "`+separators) == "" && strings.Count(line, `"`)%2 == 0
}

// looksTyped reports whether a space follows each separator, as in "Crosby, Stills, Nash".
func looksTyped(line, separator string) bool {
	return strings.Count(line, separator) == strings.Count(line, separator+" ") && !strings.HasPrefix(line, "|")
}

// buffers keeps each row, which has a reader of its own, from allocating one.
var buffers = sync.Pool{New: func() any { return bufio.NewReader(nil) }}

// readRow returns the row that starts text with line, and how many bytes it
// took. A quote that is not as CSV demands spoils no line but its own.
func readRow(text, line, separator string) (cells []string, length int) {
	if strings.Contains(line, `"`) && len(line) < longestRow {
		buffer := buffers.Get().(*bufio.Reader)
		defer buffers.Put(buffer)
		buffer.Reset(strings.NewReader(text[:min(len(text), longestRow)]))
		defer buffer.Reset(nil) // or the pool would keep the whole file
		reader := csv.NewReader(buffer)
		reader.Comma, reader.TrimLeadingSpace = rune(separator[0]), separator != "\t"
		if cells, err := reader.Read(); err == nil {
			return cells[:min(len(cells), mostColumns)], int(reader.InputOffset())
		}
	}
	return splitLoosely(line[:min(len(line), longestRow)], separator), min(len(text), len(line)+1)
}

// splitLoosely reads a line whose quotes may be part of its text, as in
// 12" Mix, or in "Act 3: "Slow Tide"", which is how Shazam writes a title.
func splitLoosely(line, separator string) []string {
	cells := make([]string, 0, min(strings.Count(line, separator)+1, mostColumns))
	for more := true; more && len(cells) < mostColumns; {
		var cell string
		if end := closingQuote(line, separator); end > 0 {
			cell = line[1:end]
			if !strings.Contains(strings.ReplaceAll(cell, `""`, ""), `"`) {
				cell = strings.ReplaceAll(cell, `""`, `"`)
			}
			line, more = strings.CutPrefix(line[end+1:], separator)
		} else {
			cell, line, more = strings.Cut(line, separator)
		}
		cells = append(cells, cell)
	}
	return cells
}

// closingQuote returns the index of the quote that ends the first cell, or 0.
// It prefers one that leaves the quotes within the cell in pairs.
func closingQuote(line, separator string) (end int) {
	if !strings.HasPrefix(line, `"`) {
		return 0
	}
	inner := 0
	for index := 1; index < len(line); index++ {
		if line[index] != '"' {
			continue
		}
		closes := index == len(line)-1 || line[index+1] == separator[0]
		switch {
		case closes && inner%2 == 0:
			return index
		case closes && end == 0:
			end = index
		case !closes && line[index-1] == separator[0]: // the next quoted cell starts
			return end
		}
		inner++
	}
	return end
}
