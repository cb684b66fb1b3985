package table

import (
	"errors"
	"io"
	"slices"

	"github.com/xuri/excelize/v2"
)

// XLSX writes a workbook with a sheet per table and one of notes. Numbers keep
// every digit, and no text is ever a formula.
func XLSX(w io.Writer, doc Document) (err error) {
	book := workbook{File: excelize.NewFile()}
	defer func() { err = errors.Join(err, book.Close()) }()
	if err := book.addStyles(); err != nil {
		return err
	}
	for _, t := range doc.Tables {
		if err := book.addTable(t); err != nil {
			return err
		}
	}
	if err := book.addNotes(doc); err != nil {
		return err
	}
	return book.Write(w)
}

type workbook struct {
	*excelize.File
	sheets                           int
	bold, heading, best, worst, wrap int
}

func (b *workbook) addStyles() error {
	shade := func(colour string) excelize.Fill {
		return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}
	}
	bold := &excelize.Font{Family: "Calibri", Size: 11, Bold: true}
	italic := &excelize.Font{Family: "Calibri", Size: 11, Italic: true}
	for _, s := range []struct {
		id    *int
		style excelize.Style
	}{
		{&b.bold, excelize.Style{Font: bold}},
		{&b.heading, excelize.Style{Font: bold, Fill: shade("EEEEEE")}},
		{&b.best, excelize.Style{Font: bold, Fill: shade("D6E9F8")}},
		{&b.worst, excelize.Style{Font: italic, Fill: shade("FBE3CF")}},
		{&b.wrap, excelize.Style{Alignment: &excelize.Alignment{WrapText: true, Vertical: "top"}}},
	} {
		var err error
		if *s.id, err = b.NewStyle(&s.style); err != nil {
			return err
		}
	}
	return nil
}

// addSheet writes a sheet whose columns have these widths. Panes may be nil.
func (b *workbook) addSheet(name string, widths []int, panes *excelize.Panes, rows [][]excelize.Cell) error {
	var err error
	if b.sheets++; b.sheets == 1 {
		err = b.SetSheetName(b.GetSheetName(0), name)
	} else {
		_, err = b.NewSheet(name)
	}
	if err != nil {
		return err
	}
	sheet, err := b.NewStreamWriter(name)
	if err != nil {
		return err
	}
	// Neighbours of one width are set together, since each call walks all the earlier ones.
	for start, end := 0, 1; end <= len(widths); end++ {
		if end == len(widths) || widths[end] != widths[start] {
			err = errors.Join(err, sheet.SetColWidth(start+1, end, float64(widths[start])))
			start = end
		}
	}
	if panes != nil {
		err = errors.Join(err, sheet.SetPanes(panes))
	}
	for n, row := range rows {
		err = errors.Join(err, setRow(sheet, n+1, row))
	}
	return errors.Join(err, sheet.Flush())
}

func setRow(sheet *excelize.StreamWriter, number int, cells []excelize.Cell) error {
	start, err := excelize.CoordinatesToCellName(1, number)
	if err != nil {
		return err
	}
	values := make([]any, len(cells))
	for i, cell := range cells {
		if cell != (excelize.Cell{}) {
			values[i] = cell
		}
	}
	return sheet.SetRow(start, values)
}

// entryPart is a part of a table's cell that gets a column of its own.
type entryPart struct {
	name  string
	value func(Entry) Value
}

// entryParts lists the parts that the table's cells use.
func entryParts(t Table) []entryPart {
	parts := []entryPart{{t.mainName, func(c Entry) Value { return c.Main }}}
	for _, part := range []entryPart{
		{t.asideName, func(c Entry) Value { return c.Aside }},
		{"sign", func(c Entry) Value { return Value{Text: c.sign()} }},
		{"feasible", func(c Entry) Value { return c.Feasible }},
		{"n", func(c Entry) Value { return Value{Number: float64(c.Runs), Numeric: c.Runs > 0} }},
	} {
		used := func(c Entry) bool { return part.value(c).Numeric || part.value(c).Text != "" }
		if slices.ContainsFunc(t.Rows, func(row Row) bool { return slices.ContainsFunc(row.Entries, used) }) {
			parts = append(parts, part)
		}
	}
	return parts
}

func (b *workbook) addTable(t Table) error {
	parts := entryParts(t)
	rows := append([][]excelize.Cell{{textInSheet(t.Title(), b.bold)}}, b.headings(t, parts)...)
	corner, err := excelize.CoordinatesToCellName(len(t.Stub)+1, len(rows)+1)
	if err != nil {
		return err
	}
	panes := &excelize.Panes{Freeze: true, XSplit: len(t.Stub), YSplit: len(rows), TopLeftCell: corner, ActivePane: "bottomRight"}
	for _, row := range t.allRows() {
		rows = append(rows, b.row(row, parts))
	}
	rows = append(rows, nil)
	for _, line := range wrap(t.legend("Bold", "italic"), 120) {
		rows = append(rows, []excelize.Cell{textInSheet(line, 0)})
	}
	return b.addSheet(t.ID, sheetWidths(t, len(parts)), panes, rows)
}

// headings returns a row of the columns' names, and one of their parts' if those have any.
func (b *workbook) headings(t Table, parts []entryPart) [][]excelize.Cell {
	var names, partNames []excelize.Cell
	add := func(name, partName string) {
		names, partNames = append(names, textInSheet(name, b.heading)), append(partNames, textInSheet(partName, b.heading))
	}
	for _, heading := range t.Stub {
		add(heading, "")
	}
	for _, column := range t.Columns {
		add(column.heading(), parts[0].name)
		for _, part := range parts[1:] {
			add("", part.name)
		}
	}
	if t.mainName == "" {
		return [][]excelize.Cell{names}
	}
	return [][]excelize.Cell{names, partNames}
}

func (b *workbook) row(row Row, parts []entryPart) []excelize.Cell {
	var cells []excelize.Cell
	for _, label := range row.Labels {
		cells = append(cells, textInSheet(label, 0))
	}
	for _, cell := range row.Entries {
		style := 0
		if cell.Best {
			style = b.best
		} else if cell.Worst {
			style = b.worst
		}
		for _, part := range parts {
			if value := part.value(cell); value.Numeric {
				cells = append(cells, excelize.Cell{StyleID: style, Value: value.Number})
			} else {
				cells = append(cells, textInSheet(value.Text, style))
			}
		}
	}
	return cells
}

func sheetWidths(t Table, parts int) []int {
	const least, most = 13, 60
	widths := make([]int, len(t.Stub))
	for _, row := range t.Rows {
		for n, label := range row.Labels {
			widths[n] = min(most, max(widths[n], least, screen.StringWidth(label)+2))
		}
	}
	width := least
	for _, column := range t.Columns {
		width = min(most, max(width, screen.StringWidth(column.heading())/parts+3))
	}
	return append(widths, slices.Repeat([]int{width}, parts*len(t.Columns))...)
}

func (b *workbook) addNotes(doc Document) error {
	rows := [][]excelize.Cell{{textInSheet("Notes", b.bold)}}
	for _, note := range doc.Notes {
		rows = append(rows, []excelize.Cell{textInSheet(note, b.wrap)})
	}
	rows = append(rows, nil, []excelize.Cell{textInSheet("Methods", b.bold)})
	for _, paragraph := range doc.Methods {
		rows = append(rows, []excelize.Cell{textInSheet(paragraph, b.wrap)})
	}
	return b.addSheet("notes", []int{120}, nil, rows)
}

func textInSheet(text string, style int) excelize.Cell {
	if text == "" {
		return excelize.Cell{StyleID: style}
	}
	return excelize.Cell{StyleID: style, Value: printable(text)}
}
