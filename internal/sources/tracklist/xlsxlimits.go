package tracklist

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
)

// excelize holds a workbook's parts, styles and shared strings in memory, and
// copies a string for each cell that shows it. These limits are checked first.
// A sheet of 10,000 tracks in 25 columns stays under half of each.
const (
	mostUnpacked  = 48 << 20
	mostExpansion = 100 // times the size of the file, beyond its first megabyte
	mostParts     = 1000
	mostSheets    = 64
	mostStrings   = 600_000 // the elements of shared strings, two for a plain one
	mostElements  = 100_000 // all others outside the rows, such as styles and hyperlinks
	mostCells     = 1 << 20
)

// checkWorkbook refuses an archive that is no workbook, or would take too much memory as one.
func checkWorkbook(content []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return unreadable(Malformed, 0, "ZIP")
	}
	if !slices.ContainsFunc(archive.File, func(part *zip.File) bool { return part.Name == "xl/workbook.xml" }) {
		return unreadable(Archive, 0, "ZIP")
	}
	room := uint64(min(mostUnpacked, 1<<20+mostExpansion*len(content)))
	for index, part := range archive.File {
		// The size can be trusted: reading a part fails once it is passed.
		if part.UncompressedSize64 > room || index == mostParts {
			return xmlRefusal(errTooComplex, XLSX, 0)
		}
		room -= part.UncompressedSize64
	}
	var count census
	for _, part := range archive.File {
		if err := count.addPart(part); err != nil {
			return xmlRefusal(err, XLSX, 0)
		}
	}
	return nil
}

// endOfPart returns nil if err only says that a part has ended, or is a picture or the like.
func endOfPart(part *zip.File, tokens *tokenReader, err error) error {
	_, notXML := errors.AsType[*xml.SyntaxError](err)
	outside := len(tokens.open) == 0
	switch {
	case !strings.HasSuffix(part.Name, ".xml") && (notXML || outside):
		return nil
	case errors.Is(err, io.EOF) && outside:
		return nil
	}
	return err
}

// census counts what excelize would keep in memory.
type census struct{ strings, elements int }

func (n *census) addPart(part *zip.File) error {
	file, err := part.Open()
	if err != nil {
		return err
	}
	defer file.Close()
	tokens := newTokenReader(file)
	var cells int         // the elements of this row: a few for each cell
	var stringStart int64 // of the shared string that is open
	for {
		token, err := tokens.Token()
		if err != nil {
			return endOfPart(part, tokens, err)
		}
		start, _ := token.(xml.StartElement)
		switch name := start.Name.Local; {
		case name == "":
		case name == "row":
			cells = 0
		case slices.Contains(tokens.open, "sheetdata"):
			cells++
		case name == "si":
			stringStart = tokens.decoder.InputOffset()
			n.strings++
		case slices.Contains(tokens.open, "si"):
			n.strings++
		default:
			n.elements++
		}
		longString := slices.Contains(tokens.open, "si") && tokens.decoder.InputOffset()-stringStart > longestRow
		if n.strings > mostStrings || n.elements > mostElements || cells > 4*mostColumns || longString {
			return errTooComplex
		}
	}
}
