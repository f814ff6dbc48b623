package tracklist

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"testing"

	"github.com/xuri/excelize/v2"

	"segue/internal/sim/testkit"
)

type sheet [][]any

func workbook(t testing.TB, sheets ...sheet) string {
	t.Helper()
	book := excelize.NewFile()
	defer book.Close()
	for index, rows := range sheets {
		name := fmt.Sprint("Sheet", index+1)
		testkit.Must(book.NewSheet(name))
		for number, cells := range rows {
			if err := book.SetSheetRow(name, fmt.Sprint("A", number+1), &cells); err != nil {
				t.Fatal(err)
			}
		}
	}
	return testkit.Must(book.WriteToBuffer()).String()
}

// withPart returns a workbook of one track with a part replaced or added.
func withPart(t testing.TB, name, content string) string {
	t.Helper()
	original := []byte(workbook(t, sheet{{"Title", "Artist"}, {"One", "Ada"}}))
	var changed bytes.Buffer
	archive := zip.NewWriter(&changed)
	for _, part := range testkit.Must(zip.NewReader(bytes.NewReader(original), int64(len(original)))).File {
		if part.Name != name {
			testkit.Must(io.Copy(testkit.Must(archive.Create(part.Name)), testkit.Must(part.Open())))
		}
	}
	testkit.Must(io.WriteString(testkit.Must(archive.Create(name)), content))
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return changed.String()
}

func TestWorkbooks(t *testing.T) {
	expectSummaries(t, map[string][]string{
		"notes, and then two lists": {
			workbook(t, sheet{{"Made for the party"}}, sheet{{"Titel", "Interpret"}, {1999, "Ada"}}, sheet{{"Video ID"}, {"aaaaaaaaaa1"}}),
			"XLSX Titel|Interpret|Video ID", "Ada/1999", "yt:aaaaaaaaaa1",
		},
		"a plain list":         {workbook(t, sheet{{"Hello, World"}, {link}}), "XLSX", "/Hello, World", link},
		"links with no header": {workbook(t, sheet{{"One", link}, {"Two", link + "b"}}), "XLSX A|B", link + " /One", link + "b /Two"},
		"a picture":            {withPart(t, "xl/media/image1.png", "\x89PNG<\x00\x01<a>"), "XLSX Title|Artist", "Ada/One"},
	})
	expect(t, workbook(t, sheet{{"My songs"}, {}, {"", "Title", "Artist", "Note"}, {"", "One", "Ada"}, {}, {"", "Two"}}),
		[]Item{{Line: 4, Title: "One", Artist: "Ada"}, {Line: 6, Title: "Two"}})
}
