// Package unpack opens compressed files and workbooks, and names the formats
// that it cannot open. It goes by a file's content, never by its name.
package unpack

import (
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
)

// Content is what a file holds.
type Content struct {
	// Data is text, unless Format names it. A sheet has tabs between its cells.
	Data []byte
	// Sheet is the one that was read, if the file is a workbook, and
	// OtherSheets are the rest.
	Sheet       string
	OtherSheets []string
}

// Open returns at most limit bytes, which is a whole number of MiB. An empty
// sheet is the first that is visible and not blank. Errors are worded to follow
// the file's name.
func Open(data []byte, limit int64, sheet string) (Content, error) {
	// A file may be compressed twice by accident, but some unpack to themselves.
	const mostLayers = 2
	for layer := 0; ; layer++ {
		method, compressed := compressionOf(data)
		switch {
		case !compressed && isWorkbook(data):
			return readWorkbook(data, limit, sheet)
		case !compressed:
			return Content{Data: data}, nil
		case layer == mostLayers:
			return Content{}, fmt.Errorf("is compressed more than %d times over; unpack it first", mostLayers)
		}
		var err error
		if data, err = method.unpack(data, limit); errors.Is(err, errTooLarge) {
			return Content{}, tooLarge(limit)
		} else if _, ok := errors.AsType[*lzma.ErrDictSize](err); ok {
			return Content{}, fmt.Errorf("is compressed with an xz dictionary above the limit of %d MiB; unpack it first", largestDictionary>>20)
		} else if err != nil {
			return Content{}, fmt.Errorf("is compressed with %s, but is damaged or cut short (%w)", method.name, err)
		}
	}
}

// largestDictionary is that of xz -9. A file may ask for up to 4 GiB.
const largestDictionary = 64 << 20

var errTooLarge = errors.New("too large")

func tooLarge(limit int64) error {
	return fmt.Errorf("unpacks to more than the limit of %d MiB", limit>>20)
}

type compression struct {
	name string
	open func(io.Reader) (io.Reader, error)
}

func compressionOf(data []byte) (compression, bool) {
	switch {
	case holds(data, 0, "\x1f\x8b"):
		return compression{"gzip", func(r io.Reader) (io.Reader, error) { return gzip.NewReader(r) }}, true
	case holds(data, 0, "BZh") && (holds(data, 4, "1AY&SY") || holds(data, 4, "\x17rE8P\x90")):
		return compression{"bzip2", func(r io.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil }}, true
	case holds(data, 0, "\xfd7zXZ\x00"):
		return compression{"xz", func(r io.Reader) (io.Reader, error) {
			return xz.ReaderConfig{DictCap: largestDictionary}.NewReader(r)
		}}, true
	}
	return compression{}, false
}

// unpack measures large content before it keeps any, so that refusing a file
// takes little memory.
func (c compression) unpack(data []byte, limit int64) ([]byte, error) {
	const small = 4 << 20
	reader, err := c.open(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	reader = io.LimitReader(reader, limit+1)
	start, err := io.ReadAll(io.LimitReader(reader, small))
	if err != nil {
		return nil, err
	}
	rest, err := io.Copy(io.Discard, reader)
	size := int64(len(start)) + rest
	switch {
	case err != nil:
		return nil, err
	case size > limit:
		return nil, errTooLarge
	case rest == 0:
		return start, nil
	}
	if reader, err = c.open(bytes.NewReader(data)); err != nil {
		return nil, err
	}
	whole := make([]byte, size)
	_, err = io.ReadFull(reader, whole)
	return whole, err
}

func holds(data []byte, offset int, magic string) bool {
	return len(data) >= offset && bytes.HasPrefix(data[offset:], []byte(magic))
}
