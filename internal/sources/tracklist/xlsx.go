package tracklist

import (
	"bytes"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

const zipSignature = "PK\x03\x04"

func (c *collector) parseXLSX(content []byte) (err error) {
	c.Format = XLSX
	if err := checkWorkbook(content); err != nil {
		return err
	}
	defer func() {
		if recover() != nil { // excelize trusts some of a file's indexes
			err = unreadable(Malformed, 0, string(XLSX))
		}
	}()
	sheets, err := readSheets(content)
	if err != nil {
		return xmlRefusal(err, XLSX, 0)
	}
	for _, sheet := range sheets {
		if l := sheet.layout(); l.evidence > noEvidence {
			c.addRows(sheet, l)
		}
	}
	if c.Columns != nil || len(sheets) == 0 {
		return nil
	}
	return c.addSheetAsLines(sheets[0])
}

// addSheetAsLines reads a sheet that is a plain list.
func (c *collector) addSheetAsLines(sheet table) error {
	if err := sheet.refuse(); err != nil {
		return err
	}
	for r := range sheet.rows {
		if line := clip(strings.Join(r.cells, " "), longestValue); line != "" && !isComment(line) && !c.overfull() {
			c.addLine(Item{Line: r.line}, line)
		}
	}
	return nil
}

// readSheets returns the sheets that are visible and not empty.
func readSheets(content []byte) (sheets []table, err error) {
	// With both limits equal, nothing is unpacked to disk.
	book, err := excelize.OpenReader(bytes.NewReader(content), excelize.Options{UnzipSizeLimit: mostUnpacked, UnzipXMLSizeLimit: mostUnpacked})
	if err != nil {
		return nil, err
	}
	defer book.Close()
	names := book.GetSheetList()
	if len(names) > mostSheets {
		return nil, errTooComplex
	}
	left := allowance{cells: mostCells, bytes: mostUnpacked}
	for _, name := range names {
		if visible, _ := book.GetSheetVisible(name); !visible {
			continue
		}
		rows, err := readSheet(book, name, &left)
		if err != nil {
			return nil, err
		}
		if len(rows) > 0 {
			sheets = append(sheets, newTable(slices.Values(rows), ""))
		}
	}
	return sheets, nil
}

// allowance is what the sheets of a workbook may still take.
type allowance struct{ cells, bytes int }

func readSheet(book *excelize.File, name string, left *allowance) (rows []row, err error) {
	reader, err := book.Rows(name)
	if err != nil {
		return nil, err
	}
	defer reader.Close()
	width := 0
	// Twice the limit allows for headers and totals, and still shows a list to be too long.
	for number := 1; len(rows) < 2*MaxItems && reader.Next(); number++ {
		cells, err := reader.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, err
		}
		left.cells -= len(cells)
		for _, cell := range cells {
			left.bytes -= len(cell)
		}
		if left.cells < 0 || left.bytes < 0 {
			return nil, errTooComplex
		}
		if slices.ContainsFunc(cells, func(cell string) bool { return strings.TrimSpace(cell) != "" }) {
			rows = append(rows, row{line: number, cells: cells[:min(len(cells), mostColumns)]})
			width = max(width, min(len(cells), mostColumns))
		}
	}
	// A workbook leaves out the blank cells that end a row, and a layout is told by rows of one width.
	for index := range min(len(rows), headerDepth+sampleSize) {
		rows[index].cells = append(rows[index].cells, make([]string, width-len(rows[index].cells))...)
	}
	return rows, reader.Error()
}
