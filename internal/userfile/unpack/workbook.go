package unpack

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

const (
	// maxWorkbookBytes bounds a workbook's unpacked parts, which are all held in memory.
	maxWorkbookBytes = 128 << 20
	// maxSharedTags bounds the XML outside the sheets, such as strings and styles.
	// A tag of it takes far more memory than its text.
	maxSharedTags = 1_000_000
	maxSheets     = 1000
)

func isWorkbook(data []byte) bool {
	if !holds(data, 0, zipMagic) {
		return false
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	return err == nil && slices.ContainsFunc(archive.File, func(f *zip.File) bool { return memberName(f) == "xl/workbook.xml" })
}

func damaged(cause error) error {
	return fmt.Errorf("is a workbook, but is damaged (%.200q)", cause.Error())
}

func readWorkbook(data []byte, limit int64, sheet string) (content Content, err error) {
	if err := checkParts(data); err != nil {
		return Content{}, err
	}
	defer func() {
		// The library trusts some of a workbook's indexes.
		if cause := recover(); cause != nil {
			content, err = Content{}, damaged(fmt.Errorf("%v", cause))
		}
	}()
	// With both limits the same, nothing goes into temporary files.
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: maxWorkbookBytes, UnzipXMLSizeLimit: maxWorkbookBytes})
	if err != nil {
		return Content{}, damaged(err)
	}
	defer book.Close()
	names := book.GetSheetList()
	if len(names) > maxSheets {
		return Content{}, fmt.Errorf("has more sheets than the limit of %d", maxSheets)
	}
	for i, name := range names {
		visible, _ := book.GetSheetVisible(name)
		if sheet == "" && !visible || sheet != "" && !strings.EqualFold(name, sheet) {
			continue
		}
		text, err := sheetText(book, name, min(limit, maxWorkbookBytes))
		if err != nil {
			return Content{}, err
		}
		if sheet != "" || len(text) > 0 {
			return Content{text, name, slices.Delete(names, i, i+1)}, nil
		}
	}
	if sheet != "" {
		return Content{}, fmt.Errorf("has no sheet %q; its sheets are %.40q", sheet, names)
	}
	return Content{}, errors.New("is a workbook with nothing on its visible sheets")
}

// checkParts goes by the sizes that the archive declares, since reading a part
// fails as soon as it runs past its own.
func checkParts(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return damaged(err)
	}
	room := uint64(maxWorkbookBytes)
	for _, part := range archive.File {
		if part.UncompressedSize64 > room {
			return fmt.Errorf("%w for a workbook; save the sheet as CSV", tooLarge(maxWorkbookBytes))
		}
		room -= part.UncompressedSize64
	}
	var tags tagCounter
	for _, part := range archive.File {
		// Every part is read, because the library takes one that is damaged for empty.
		var counter io.Writer = &tags
		if name := memberName(part); strings.HasPrefix(name, "xl/worksheets/") || strings.HasPrefix(name, "xl/media/") {
			counter = io.Discard
		}
		reader, err := part.Open()
		if err == nil {
			_, err = io.Copy(counter, reader)
		}
		if err != nil {
			return damaged(err)
		}
	}
	if tags > maxSharedTags {
		return fmt.Errorf("has more strings, styles and formulas than the limit of %d XML tags; save the sheet as CSV", maxSharedTags)
	}
	return nil
}

type tagCounter int

func (c *tagCounter) Write(data []byte) (int, error) {
	*c += tagCounter(bytes.Count(data, []byte("<")) - bytes.Count(data, []byte("</")))
	return len(data), nil
}

// sheetText writes each row on the line of its number, and each value as it is
// stored, however few digits the sheet shows. It is empty for a blank sheet.
func sheetText(book *excelize.File, sheet string, limit int64) ([]byte, error) {
	part := sheetPart(book, sheet)
	if part == nil {
		// It is a chart.
		return nil, nil
	}
	merged, err := scanSheet(part)
	if err != nil {
		return nil, damaged(err)
	}
	rows, err := book.Rows(sheet)
	if err != nil {
		return nil, damaged(err)
	}
	var text []byte
	for row := 1; rows.Next(); row++ {
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, damaged(err)
		}
		for column, cell := range merged.fill(row, cells) {
			if column > 0 {
				text = append(text, '\t')
			}
			if text = appendCell(text, cell); int64(len(text)) > limit {
				return nil, tooLarge(limit)
			}
		}
		text = append(text, '\n')
	}
	if err := rows.Close(); err != nil {
		return nil, damaged(err)
	}
	if len(bytes.TrimSpace(text)) == 0 {
		return nil, nil
	}
	return text, nil
}

var oneLine = strings.NewReplacer("\r\n", " ", "\r", " ", "\n", " ", "\t", " ", `"`, `""`)

// appendCell quotes whatever could be taken for a delimiter.
func appendCell(text []byte, cell string) []byte {
	if !strings.ContainsAny(cell, "\r\n\t\";,|") {
		return append(text, cell...)
	}
	return append(text, `"`+oneLine.Replace(cell)+`"`...)
}
