package sqlitefile

import (
	"context"
	"math"
)

// The first byte of a page that has rows.
const (
	indexInterior = 2
	indexLeaf     = 10
	tableLeaf     = 13
)

// Row is a row of a table, or an entry of an index.
type Row struct {
	// Keyed is set for an entry of an index, and for a row of a table without row ids.
	Keyed bool
	ID    int64
	// Types has a letter for each value: n for nil, i for int64, f for float64, t for
	// string and b for []byte. A whole number of a REAL column is an i.
	Types  string
	Values []any
}

// EachRow visits every row that can be read.
func (f *File) EachRow(ctx context.Context, visit func(Row) error) error {
	skipped, err := f.withoutRows()
	for number := uint32(1); number <= f.pages && err == nil; number++ {
		if err = ctx.Err(); err == nil && !skipped[number] {
			err = f.eachRowOf(number, visit)
		}
	}
	return err
}

func (f *File) eachRowOf(number uint32, visit func(Row) error) error {
	page, err := f.page(number)
	if err != nil {
		return err
	}
	header := page
	if number == 1 {
		header = page[headerBytes:]
	}
	kind, pointers, childBytes := header[0], header[8:], 0
	switch kind {
	case indexInterior:
		pointers, childBytes = header[12:], 4
	case indexLeaf, tableLeaf:
	default:
		return nil
	}
	for i := range min(int(bigEndian.Uint16(header[3:])), len(pointers)/2) {
		at := int(bigEndian.Uint16(pointers[2*i:])) + childBytes
		if at < 8+childBytes || at >= len(page) {
			continue
		}
		row := Row{Keyed: kind != tableLeaf}
		payload, err := f.payload(page[at:], &row)
		if err == nil && row.decode(payload) {
			err = visit(row)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// payload joins a cell's own bytes with those of the pages that continue it. It is nil if that fails.
func (f *File) payload(cell []byte, row *Row) ([]byte, error) {
	size, cell := varint(cell)
	most, least := int64(f.pageSize-35), int64((f.pageSize-12)*32/255-23)
	if row.Keyed {
		most = int64((f.pageSize-12)*64/255 - 23)
	} else {
		row.ID, cell = varint(cell)
	}
	if size <= 0 || size > int64(f.pages)*int64(f.pageSize) {
		return nil, nil
	}
	if size <= most {
		return cell[:min(size, int64(len(cell)))], nil
	}
	local := least + (size-least)%int64(f.pageSize-4)
	if local > most {
		local = least
	}
	if local+4 > int64(len(cell)) {
		return nil, nil
	}
	payload := cell[:local:local]
	for next := bigEndian.Uint32(cell[local:]); int64(len(payload)) < size; {
		if next < 2 || next > f.pages {
			return nil, nil
		}
		page, err := f.page(next)
		if err != nil {
			return nil, err
		}
		payload, next = append(payload, page[4:]...), bigEndian.Uint32(page)
	}
	return payload[:size], nil
}

// varint returns −1 if the data ends too soon.
func varint(data []byte) (value int64, rest []byte) {
	for i, b := range data {
		if i == 8 {
			return value<<8 | int64(b), data[i+1:]
		}
		if value = value<<7 | int64(b&0x7f); b < 0x80 {
			return value, data[i+1:]
		}
	}
	return -1, nil
}

// decode reports whether the payload is a whole record and no more.
func (r *Row) decode(payload []byte) bool {
	size, header := varint(payload)
	read := int64(len(payload) - len(header))
	if size <= read || size > int64(len(payload)) {
		return false
	}
	header, body := header[:size-read], payload[size:]
	var types []byte
	for len(header) > 0 {
		var serial int64
		serial, header = varint(header)
		length := lengthOf(serial)
		if length < 0 || length > int64(len(body)) {
			return false
		}
		letter, value := valueOf(serial, body[:length])
		types, r.Values, body = append(types, letter), append(r.Values, value), body[length:]
	}
	r.Types = string(types)
	return len(body) == 0
}

// lengthOf is −1 for what is no serial type.
func lengthOf(serial int64) int64 {
	switch {
	case serial < 0:
		return -1
	case serial < 12:
		return [...]int64{0, 1, 2, 3, 4, 6, 8, 8, 0, 0, -1, -1}[serial]
	}
	return (serial - 12) / 2
}

func valueOf(serial int64, data []byte) (letter byte, value any) {
	switch {
	case serial == 0:
		return 'n', nil
	case serial == 7:
		return 'f', math.Float64frombits(bigEndian.Uint64(data))
	case serial == 8 || serial == 9:
		return 'i', serial - 8
	case serial >= 12 && serial%2 == 0:
		return 'b', data
	case serial >= 12:
		return 't', string(data)
	}
	whole := int64(int8(data[0]))
	for _, b := range data[1:] {
		whole = whole<<8 | int64(b)
	}
	return 'i', whole
}
