// Package sqlitefile reads the rows of a damaged SQLite file, page by page.
//
// SQLite finds a row from its table's root, so one lost page above it hides it. This
// package follows no tree: it looks at every page that is not free, and so loses a row
// only with its own page, or with one that continues it. It cannot tell which table a
// row is of. The format is that of https://www.sqlite.org/fileformat2.html.
package sqlitefile

import (
	"encoding/binary"
	"errors"
	"io"
	"io/fs"
	"os"
)

const (
	headerBytes = 100
	magic       = "SQLite format 3\x00"
	// lockOffset lies in a page that SQLite never uses.
	lockOffset = 1 << 30
)

var bigEndian = binary.BigEndian

// File is a database with what its write-ahead log has committed.
type File struct {
	main, log *os.File
	pageSize  int
	pages     uint32
	// logged has the place in the log of each page's latest version.
	logged map[uint32]int64
	// header is nil if it is damaged.
	header []byte
}

// Open takes pageSize to be the file's if its header no longer says.
func Open(path string, pageSize int) (_ *File, err error) {
	f := &File{pageSize: pageSize}
	if f.main, err = os.Open(path); err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			_ = f.Close()
		}
	}()
	info, err := f.main.Stat()
	if err != nil {
		return nil, err
	}
	var start [18]byte
	if _, err := f.main.ReadAt(start[:], 0); err == nil && string(start[:len(magic)]) == magic {
		if size := int(bigEndian.Uint16(start[16:])); size >= 512 && size&(size-1) == 0 {
			f.pageSize = size
		} else if size == 1 {
			f.pageSize = 1 << 16
		}
	}
	f.pages = uint32((info.Size() + int64(f.pageSize) - 1) / int64(f.pageSize))
	if f.log, err = os.Open(path + "-wal"); err == nil {
		err = f.readLog()
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	first, err := f.page(1)
	if err == nil && string(first[:len(magic)]) == magic {
		f.header = first[:headerBytes]
	}
	return f, err
}

// Close releases the file.
func (f *File) Close() error {
	if f.log != nil {
		_ = f.log.Close()
	}
	return f.main.Close()
}

// page returns zeros for what the file lacks.
func (f *File) page(number uint32) ([]byte, error) {
	page := make([]byte, f.pageSize)
	from, offset := f.main, (int64(number)-1)*int64(f.pageSize)
	if at, logged := f.logged[number]; logged {
		from, offset = f.log, at
	}
	if _, err := from.ReadAt(page, offset); err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	return page, nil
}

// readLog notes the frames up to the last commit that the log's own checksums vouch for.
func (f *File) readLog() error {
	const logHeaderBytes, frameHeaderBytes = 32, 24
	header, frame := make([]byte, logHeaderBytes), make([]byte, frameHeaderBytes+f.pageSize)
	if _, err := f.log.ReadAt(header, 0); err != nil {
		return unlessEnd(err)
	}
	order := binary.ByteOrder(binary.LittleEndian)
	if header[3]&1 == 1 {
		order = bigEndian
	}
	var a, b uint32
	sum := func(data []byte) uint64 {
		for ; len(data) > 0; data = data[8:] {
			a += order.Uint32(data) + b
			b += order.Uint32(data[4:]) + a
		}
		return uint64(a)<<32 | uint64(b)
	}
	if sum(header[:24]) != bigEndian.Uint64(header[24:]) {
		return nil
	}
	f.logged = map[uint32]int64{}
	uncommitted := map[uint32]int64{}
	for at := int64(logHeaderBytes); ; at += int64(len(frame)) {
		if _, err := f.log.ReadAt(frame, at); err != nil {
			return unlessEnd(err)
		}
		if sum(frame[:8]); string(frame[8:16]) != string(header[16:24]) || sum(frame[frameHeaderBytes:]) != bigEndian.Uint64(frame[16:]) {
			return nil
		}
		uncommitted[bigEndian.Uint32(frame)] = at + frameHeaderBytes
		if pages := bigEndian.Uint32(frame[4:]); pages > 0 {
			for number, place := range uncommitted {
				f.logged[number] = place
			}
			f.pages = pages
			clear(uncommitted)
		}
	}
}

func unlessEnd(err error) error {
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// withoutRows returns the pages whose rows, if they seem to have any, were deleted or
// never were. Both the list of free pages and the map of pointers tell, so either may be lost.
func (f *File) withoutRows() (map[uint32]bool, error) {
	pages := map[uint32]bool{}
	if err := f.addMapped(pages); err != nil || f.header == nil {
		return pages, err
	}
	seen := map[uint32]bool{}
	for trunk := bigEndian.Uint32(f.header[32:]); trunk > 1 && trunk <= f.pages && !seen[trunk]; {
		page, err := f.page(trunk)
		count := int(bigEndian.Uint32(page[4:]))
		if err != nil || count > f.pageSize/4-2 {
			return pages, err
		}
		for i := range count {
			pages[bigEndian.Uint32(page[8+4*i:])] = true
		}
		seen[trunk], trunk = true, bigEndian.Uint32(page)
	}
	return pages, nil
}

// addMapped adds the pages of the map of pointers, and those that it calls free, if the file has that map.
func (f *File) addMapped(pages map[uint32]bool) error {
	const entryBytes, root, free = 5, "\x01\x00\x00\x00\x00", 2
	second, err := f.page(2)
	if err != nil || string(second[:entryBytes]) != root && (f.header == nil || bigEndian.Uint32(f.header[52:]) == 0) {
		return err
	}
	entries := uint32(f.pageSize / entryBytes)
	for first := uint32(2); first <= f.pages; first += entries + 1 {
		number := first
		if int(number) == lockOffset/f.pageSize+1 {
			number++
		}
		page, err := f.page(number)
		if err != nil {
			return err
		}
		pages[number] = true
		for i := range first + entries - number {
			if page[i*entryBytes] == free {
				pages[number+1+i] = true
			}
		}
	}
	return nil
}
