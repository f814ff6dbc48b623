package tracklist

import (
	"cmp"
	"slices"

	"github.com/xuri/excelize/v2"
)

// evidence is how sure it is that rows are a table of tracks.
type evidence int

const (
	noEvidence  evidence = iota
	oneHeading           // which could be a song's title
	byContent            // a column holds links, ids or the like
	twoHeadings          // such as a title and an artist
)

// layout says which columns of a table hold what.
type layout struct {
	evidence evidence
	// header is the zero row if the table has none.
	header row
	// columns holds indexes. The cells of a field with several are joined.
	columns [fieldCount][]int
}

func (l layout) has(fields ...field) bool {
	return slices.ContainsFunc(fields, func(kind field) bool { return l.columns[kind] != nil })
}

// locates reports whether a column identifies the track without a search for words.
func (l layout) locates() bool { return l.has(linkField, videoIDField, spotifyIDField, isrcField) }

// indexes returns the columns in use, from left to right.
func (l layout) indexes() []int {
	return slices.Sorted(slices.Values(slices.Concat(l.columns[:]...)))
}

func (l layout) columnName(index int) string {
	letter, _ := excelize.ColumnNumberToName(index + 1) // it fails only past column 16,384
	return cmp.Or(l.header.cell(index), letter)
}

// bestLayout returns the table whose layout is the surest, and then uses the most columns.
func bestLayout(tables []table) (best table, surest layout) {
	for _, t := range tables {
		l := t.layout()
		if cmp.Or(cmp.Compare(l.evidence, surest.evidence), cmp.Compare(len(l.indexes()), len(surest.indexes()))) > 0 {
			best, surest = t, l
		}
	}
	return best, surest
}

// layout returns the surest way to read the table, and of equals the one that passes over the fewest rows.
func (t table) layout() layout {
	best := t.withoutHeader()
	for index := range min(len(t.top), headerDepth) {
		if l := t.withHeader(index); l.evidence > best.evidence {
			best = l
		}
	}
	return best
}

// withHeader tries one of the top rows as the header.
func (t table) withHeader(index int) layout {
	l := layout{header: t.top[index]}
	body := sample(t.top[index+1:])
	named := l.readHeadings()
	aligned := len(l.header.cells) > 1 && len(body) > 0 && len(body[0].cells) == len(l.header.cells)
	var told bool
	if named > 1 || aligned && (named == 1 || !body.typed() && !t.isOnePlace(body[0]) && t.mayBeHeader(index)) {
		told = l.readContents(body)
	}
	switch {
	case !l.locates() && !l.has(titleField) && !told:
	case named > 1:
		l.evidence = twoHeadings
	case told:
		l.evidence = byContent
	case named == 1 && (index == 0 || aligned) && (l.locates() || !l.listsSomethingElse(body)):
		l.evidence = oneHeading
	}
	if l.evidence == noEvidence {
		return layout{}
	}
	return l
}

// mayBeHeader is for a row with no known heading. Taking a track for it would lose that track.
func (t table) mayBeHeader(index int) bool {
	if index > 0 { // what stands above a header is set apart from it, or has another shape
		above, header := t.top[index-1], t.top[index]
		if above.line+1 == header.line && above.filled() == header.filled() {
			return false
		}
	}
	isData := func(cell string) bool { return asWebLink(clip(cell, longestValue)) != "" }
	return !slices.ContainsFunc(t.top[:index+1], func(r row) bool { return slices.ContainsFunc(r.cells, isData) })
}

// readHeadings takes the surest column for each field, and returns how many of those mark a header.
func (l *layout) readHeadings() (named int) {
	var best [fieldCount]heading
	for index, cell := range l.header.cells {
		found, known := headingOf(cell)
		switch kind := found.field; {
		case !known || kind == idField: // an id is told by its content
		case !l.has(kind) || found.rank < best[kind].rank:
			l.columns[kind], best[kind] = []int{index}, found
		case kind == artistField && found == best[kind]:
			l.columns[kind] = append(l.columns[kind], index)
		}
	}
	for kind := range albumField {
		if l.has(kind) {
			named++
		}
	}
	return named
}

// readContents finds columns by what they hold, and reports whether any was told so.
func (l *layout) readContents(body sample) (told bool) {
	for _, kind := range trackContents {
		told = l.find(kind, body) || told
	}
	if !told && !l.locates() && !l.has(titleField) {
		return l.find(anyLink, body)
	}
	return told
}

// find gives a field the first column that holds its content from the top down.
// A heading's choice stands, if it has made one.
func (l *layout) find(kind content, body sample) bool {
	if len(body) == 0 {
		return false
	}
	for index := range max(len(l.header.cells), len(body[0].cells)) {
		chosen := slices.Contains(l.columns[kind.field], index)
		if !chosen && (l.has(kind.field) || slices.Contains(l.indexes(), index)) {
			continue
		}
		if l.header.cells != nil && (l.header.cell(index) == "" || kind.matches(l.header.cell(index))) {
			continue
		}
		if body.holds(index, kind.matches) && (chosen || kind.matches(body.column(index)[0])) {
			l.columns[kind.field] = []int{index}
			return true
		}
	}
	return false
}

// listsSomethingElse recognises titles that are no songs': a bare "Name" beside
// columns that are not about music, or Google Takeout's lists of playlists.
func (l layout) listsSomethingElse(body sample) bool {
	title, _ := headingOf(l.header.cell(l.columns[titleField][0]))
	if title.isBareName() && len(l.header.cells) > 1 && !l.has(albumField, millisField, durationField) {
		return true
	}
	return len(body) > 0 && slices.ContainsFunc(body[0].cells, func(cell string) bool {
		return channelID.MatchString(cell) || playlistID.MatchString(cell)
	})
}

// withoutHeader reads a table that starts with its first track.
func (t table) withoutHeader() layout {
	rows := evenRows(t.top)
	if len(rows) == 0 || rows.share(t.isOnePlace) > 0.5 {
		return layout{}
	}
	l := layout{evidence: byContent}
	// Last.fm's exporters write artist, album, title and time.
	if rows.holds(3, scrobbleTime.MatchString) && !isWords(rows[0].cell(3)) {
		l.columns[artistField], l.columns[albumField], l.columns[titleField] = []int{0}, []int{1}, []int{2}
		return l
	}
	if rows.typed() || !l.readContents(rows) {
		return layout{}
	}
	// One or two columns of words name the track, in either order.
	var words []int
	for index := range rows[0].cells {
		if !slices.Contains(l.indexes(), index) && rows.holds(index, isWords) {
			words = append(words, index)
		}
	}
	if len(words) <= 2 {
		l.columns[titleField] = words
	}
	return l
}
