package unpack

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"strings"

	"github.com/xuri/excelize/v2"
)

// The library finds merged cells only by loading a whole sheet, with no bound on
// memory, and ends a sheet in silence where its XML breaks. So both are checked here.

// sheetPart returns the XML of a sheet of cells, or nil.
func sheetPart(book *excelize.File, sheet string) []byte {
	load := func(name string) []byte {
		stored, _ := book.Pkg.Load(name)
		data, _ := stored.([]byte)
		return data
	}
	var links struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:"Target,attr"`
			Type   string `xml:"Type,attr"`
		}
	}
	if xml.Unmarshal(load("xl/_rels/workbook.xml.rels"), &links) != nil {
		return nil
	}
	for _, entry := range book.WorkBook.Sheets.Sheet {
		if entry.Name != sheet {
			continue
		}
		for _, link := range links.Relationship {
			if link.ID == entry.ID && path.Base(link.Type) == "worksheet" {
				target := strings.TrimPrefix(path.Clean(strings.ReplaceAll(link.Target, `\`, "/")), "/")
				return load(path.Join("xl", strings.TrimPrefix(target, "xl/")))
			}
		}
	}
	return nil
}

// span is a cell that is merged with those below it.
type span struct {
	column, lastRow int
	value           string
}

// mergedCells gives a merged cell's value to every row that it spans. pandas
// and people write a variant's name so, once for all its runs.
type mergedCells struct {
	// starting holds the spans by their first row, and open the latest of each column.
	starting map[int][]span
	open     map[int]span
}

func scanSheet(part []byte) (mergedCells, error) {
	merged := mergedCells{map[int][]span{}, map[int]span{}}
	decoder := xml.NewDecoder(bytes.NewReader(part))
	for depth := 0; ; {
		const deepest = 100
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return merged, nil
		} else if err != nil {
			return merged, err
		}
		switch element := token.(type) {
		case xml.EndElement:
			depth--
		case xml.StartElement:
			if depth++; depth > deepest {
				return merged, errors.New("a sheet's XML is nested too deeply")
			}
			if element.Name.Local == "mergeCell" && len(element.Attr) > 0 {
				merged.add(element.Attr[0].Value)
			}
		}
	}
}

// add takes a range such as "A2:A6".
func (m mergedCells) add(cells string) {
	first, last, _ := strings.Cut(cells, ":")
	column, firstRow, err := excelize.CellNameToCoordinates(first)
	if _, lastRow, _ := excelize.CellNameToCoordinates(last); err == nil && lastRow > firstRow {
		m.starting[firstRow] = append(m.starting[firstRow], span{column: column - 1, lastRow: lastRow})
	}
}

// fill must be given the rows in order.
func (m mergedCells) fill(row int, cells []string) []string {
	if len(cells) == 0 {
		return nil
	}
	for column, above := range m.open {
		if row > above.lastRow {
			delete(m.open, column)
		} else {
			cells = append(cells, make([]string, max(0, column+1-len(cells)))...)
			cells[column] = above.value
		}
	}
	for _, s := range m.starting[row] {
		if s.column < len(cells) {
			s.value = cells[s.column]
			m.open[s.column] = s
		}
	}
	return cells
}
