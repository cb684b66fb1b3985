package store

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"syscall"

	sqlitelib "modernc.org/sqlite/lib"
)

// Even deleting needs room: for the log, and for the file to take the log in. So a
// coordinator keeps an empty file beside its store, and gives that up when the disk is full.

const (
	reserveName = ".reserve"
	// The reserve is an eighth of the disk, within these bounds. The log is taken in at a quarter of it.
	leastReserve, mostReserve = 1 << 20, 64 << 20
)

// ErrFull means that the disk, or the user's quota, has no room for a write.
var ErrFull = errors.New("the disk is full")

func reserveBytes(dir string) int64 {
	if _, total, known := diskBytes(dir); known {
		return min(max(total/8, leastReserve), mostReserve)
	}
	return mostReserve
}

// nearlyFull reports whether even opening the store may need the reserve.
func nearlyFull(dir string) bool {
	free, _, known := diskBytes(dir)
	return known && free < reserveBytes(dir)/2 || cannotGrow(dir)
}

// Reserve sets room aside, unless that is done. It returns ErrFull unless as much again is then free.
func (w *Writer) Reserve() error {
	dir := filepath.Dir(w.path)
	path, size := filepath.Join(dir, reserveName), reserveBytes(dir)
	free, _, known := diskBytes(dir)
	if file, err := os.Stat(path); !known || err == nil && file.Size() == size {
		return nil
	}
	if free >= 2*size {
		err := allocate(path, size)
		if err != nil {
			w.releaseReserve()
		}
		// Any other fault is for the next real write to meet.
		if !isFull(err) {
			return nil
		}
	}
	return fmt.Errorf("%w: %s needs %d MiB free", ErrFull, dir, 2*size>>20)
}

func (w *Writer) releaseReserve() { _ = os.Remove(filepath.Join(filepath.Dir(w.path), reserveName)) }

// MakeRoom gives up the reserve, and with that room empties the log, as far as it can.
func (w *Writer) MakeRoom() {
	w.releaseReserve()
	_, _ = w.db.pool.Exec(`PRAGMA wal_checkpoint(TRUNCATE)`)
}

// lacksRoom knows that SQLite calls a quota that is used up an error of the disk.
func (w *Writer) lacksRoom(err error) bool {
	return hasCode(err, sqlitelib.SQLITE_FULL) || hasCode(err, sqlitelib.SQLITE_IOERR) && cannotGrow(filepath.Dir(w.path))
}

func cannotGrow(dir string) bool {
	path := filepath.Join(dir, ".probe")
	defer os.Remove(path)
	return isFull(os.WriteFile(path, make([]byte, 4*pageSize), 0o666))
}

func isFull(err error) bool { return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) }
