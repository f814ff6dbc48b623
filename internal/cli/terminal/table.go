// Package terminal is how the command line talks to a person: tables, progress
// and questions. Whatever it prints is first made unable to steer the terminal.
package terminal

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/mattn/go-runewidth"

	"segue/internal/text"
)

// Table is text in columns that line up on the screen, where a character can be
// two cells wide.
type Table struct {
	rows   [][]string
	widths []int
	right  []bool
}

// NewTable returns a table with headings. One that starts with ">" aligns its
// column to the right.
func NewTable(headings ...string) *Table {
	t := &Table{widths: make([]int, len(headings)), right: make([]bool, len(headings))}
	cells := make([]any, len(headings))
	for i, heading := range headings {
		cells[i], t.right[i] = strings.CutPrefix(heading, ">")
	}
	t.Add(cells...)
	return t
}

// Add appends a row of at most one cell for each heading.
func (t *Table) Add(cells ...any) {
	row := make([]string, len(cells))
	for i, cell := range cells {
		// Terminals disagree on whether the emoji selector widens a symbol such as ❤.
		row[i] = strings.ReplaceAll(text.Plain(fmt.Sprint(cell)), "\ufe0f", "")
		t.widths[i] = max(t.widths[i], runewidth.StringWidth(row[i]))
	}
	t.rows = append(t.rows, row)
}

// Print writes the table, or nothing if it has only headings.
func (t *Table) Print(to io.Writer) error {
	if len(t.rows) == 1 {
		return nil
	}
	buffered := bufio.NewWriter(to)
	for _, row := range t.rows {
		padded := make([]string, len(row))
		for i, cell := range row {
			if t.right[i] {
				padded[i] = runewidth.FillLeft(cell, t.widths[i])
			} else {
				padded[i] = runewidth.FillRight(cell, t.widths[i])
			}
		}
		fmt.Fprintln(buffered, strings.TrimRight(strings.Join(padded, "  "), " "))
	}
	return buffered.Flush()
}

// Short cuts a name down, so that one long title does not widen its whole column.
func Short(name string) string {
	const widest = 48
	return runewidth.Truncate(text.Plain(name), widest, "…")
}
