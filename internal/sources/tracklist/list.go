package tracklist

import (
	"slices"

	"segue/queue"
)

const (
	// MaxSize is the size in bytes of the largest list that is read.
	MaxSize = 10 << 20
	// MaxItems is the most items that a list may have. An export of a full
	// queue holds the current track too.
	MaxItems = queue.MaxTracks + 1
)

// Format names the kind of a file. The names are the same in every language,
// but for [Text].
type Format string

// The formats that are read.
const (
	Text      Format = "text" // a link or a title on each line
	CSV       Format = "CSV"  // with any separator
	XLSX      Format = "XLSX"
	JSON      Format = "JSON"
	JSONLines Format = "JSON Lines"
	M3U       Format = "M3U"
	PLS       Format = "PLS"
	XSPF      Format = "XSPF"
	WPL       Format = "WPL" // and Zune's ZPL
	ASX       Format = "ASX"
	ITunes    Format = "iTunes XML"
	Vocard    Format = "Vocard"
)

// List is what a file holds.
type List struct {
	Format Format
	// Columns names the columns of a table, or the members of JSON objects, that
	// were used, as the file spells them. A column with no heading goes by its
	// letter, as in a spreadsheet. Other formats have none.
	Columns []string
	// Items are in the file's order. Those with a Problem are among them.
	Items []Item
	// Shuffle is set if the file asks to be played in a random order.
	Shuffle bool
}

// Usable returns the items that may give a track.
func (l List) Usable() []Item {
	return slices.DeleteFunc(slices.Clone(l.Items), func(item Item) bool { return item.Problem != nil })
}
