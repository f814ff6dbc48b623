package tracklist

import (
	"regexp"
	"slices"
	"strings"
)

var (
	isrcShape = regexp.MustCompile(`^[A-Z]{2}-?[A-Z\d]{3}-?\d{2}-?\d{5}$`)
	ordinal   = regexp.MustCompile(`^\d{1,5}[.)]$`)
	letters   = regexp.MustCompile(`\pL`)
	// figures are what has letters and is no words: times, dates and hexadecimal numbers.
	figures = regexp.MustCompile(`^(\d{4}-\d\d-\d\d.*|\d{1,2}[ -]\pL{3}[ -]\d{4}.*|0x[\da-f]+|[-+\d.]+e[-+]?\d+)$`)
	// scrobbleTime is how Last.fm writes when a track was heard.
	scrobbleTime = regexp.MustCompile(`^\d{1,2} [A-Z][a-z]{2} \d{4},? \d\d:\d\d$`)
)

func isWords(cell string) bool {
	return letters.MatchString(cell) && !figures.MatchString(cell) && !webLink.MatchString(cell)
}

// isFigures recognises a row of numbers with spaces between them.
func isFigures(r row) bool {
	return len(r.cells) == 1 && strings.Contains(r.cell(0), " ") && strings.Trim(r.cell(0), "0123456789.-+ ") == ""
}

// sample is a few rows, which show what the columns hold.
type sample []row

// evenRows returns the rows of the commonest width, if that is above 1 and few others stand among them.
func evenRows(rows []row) sample {
	rows = slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return r.cell(0) != "" && r.cell(0) != "#" && isComment(r.cell(0)) })
	counts, commonest := map[int]int{}, 0
	for _, r := range rows {
		counts[len(r.cells)]++
		if counts[len(r.cells)] > counts[commonest] {
			commonest = len(r.cells)
		}
	}
	if commonest < 2 || counts[commonest]*4 < len(rows)*3 {
		return nil
	}
	return slices.DeleteFunc(rows, func(r row) bool { return len(r.cells) != commonest })
}

func (s sample) share(matches func(row) bool) float64 {
	count := 0
	for _, r := range s {
		if matches(r) {
			count++
		}
	}
	return float64(count) / float64(max(1, len(s)))
}

// typed reports whether the rows may be sentences, of which a few lack a space.
func (s sample) typed() bool { return s.share(func(r row) bool { return r.typed }) > 0.5 }

// column returns the cells of a column that are not blank.
func (s sample) column(index int) (cells []string) {
	for _, r := range s {
		if cell := r.cell(index); cell != "" {
			cells = append(cells, cell)
		}
	}
	return cells
}

// holds reports whether most of a column's cells match.
func (s sample) holds(index int, matches func(string) bool) bool {
	cells := s.column(index)
	total := len(cells)
	return len(slices.DeleteFunc(cells, matches))*2 < total
}

// content is something that a column can be told by, whatever its heading.
type content struct {
	field   field
	matches func(string) bool
}

var (
	trackContents = []content{
		{linkField, isTrackLink},
		{videoIDField, isVideoID},
		{isrcField, isrcShape.MatchString},
		{placeField, func(cell string) bool { return audioFile.MatchString(cell) && !strings.Contains(cell, "preview") }},
	}
	// anyLink counts only in a table that has nothing surer.
	anyLink = content{linkField, func(cell string) bool {
		return asWebLink(cell) != "" && !otherLink.MatchString(cell) && !cataloguePage.MatchString(cell)
	}}
)
