package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"

	sqlitelib "modernc.org/sqlite/lib"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
)

// logSuffixes name the files beside a store that may hold a part of it.
var logSuffixes = []string{"-wal", "-journal"}

// OpenReader is OpenReaderContext for a caller that nothing interrupts.
func OpenReader(path string) (*Reader, error) { return OpenReaderContext(context.Background(), path) }

// OpenReaderContext opens the store file at path, in any format. For as long as the
// Reader is used, a wait for another program gives ctx a notice, and ends with ctx.
func OpenReaderContext(ctx context.Context, path string) (*Reader, error) {
	r, err := openAnyway(ctx, path)
	if err != nil {
		return nil, err
	}
	err = r.db.read(func(t *transaction) (err error) {
		r.opened, err = t.contents()
		return err
	})
	if err != nil {
		return nil, errors.Join(err, r.Close())
	}
	return r, nil
}

// openAnyway finds a way to read a file without changing it.
func openAnyway(ctx context.Context, path string) (*Reader, error) {
	file, err := os.Stat(path)
	if err != nil {
		return nil, badinput.Wrap(err)
	}
	r, err := openReader(ctx, path, path, "mode=ro")
	if file.IsDir() || !hasCode(err, sqlitelib.SQLITE_READONLY, sqlitelib.SQLITE_CANTOPEN, sqlitelib.SQLITE_IOERR) {
		return r, err
	}
	// In a read-only folder SQLite cannot make its side files. If there is no
	// log, there is no writer either, and the file is complete.
	if !slices.ContainsFunc(logSuffixes, func(suffix string) bool { return exists(path + suffix) }) {
		return openReader(ctx, path, path, "mode=ro&immutable=1")
	}
	// A writer was killed, and only a writer can take in its log. So that is done to a copy.
	dir, err := copyWithLogs(ctx, path)
	if err == nil {
		r, err = openReader(ctx, path, filepath.Join(dir, FileName), "mode=rw")
	}
	if err != nil {
		_ = os.RemoveAll(dir)
		return nil, fmt.Errorf("%s was left in the middle of a write, so it is read through a temporary copy, and that failed. "+
			"Set TMPDIR to a folder with room, or run the sweep again in a writable copy of the folder: %w", path, err)
	}
	r.temporary = dir
	return r, nil
}

func openReader(ctx context.Context, path, file, parameters string) (*Reader, error) {
	db, err := openDatabase(ctx, file, parameters)
	if err != nil {
		return nil, err
	}
	db.path = path
	r := &Reader{db: db}
	r.checkFailures = sync.OnceValue(func() error {
		return r.read(func(t *transaction) error { return t.eachFailure(func(Failure) {}) })
	})
	if err = db.readFormat(); err == nil && db.format == 0 {
		err = r.noSweep()
	}
	if err == nil {
		return r, nil
	}
	if !IsDamage(err) && !badinput.Is(err) {
		err = fmt.Errorf("opening %s: %w", path, err)
	}
	return nil, errors.Join(err, db.pool.Close())
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, fs.ErrNotExist)
}

func copyWithLogs(ctx context.Context, path string) (dir string, err error) {
	defer (&database{ctx: ctx}).announce("copying %s, which was left in the middle of a write, to read it", path)()
	if dir, err = os.MkdirTemp("", "paretogrid-read-"); err != nil {
		return "", err
	}
	for _, suffix := range append([]string{""}, logSuffixes...) {
		if err := copyFile(ctx, path+suffix, filepath.Join(dir, FileName+suffix)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return dir, err
		}
	}
	return dir, nil
}

func copyFile(ctx context.Context, from, to string) (err error) {
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer source.Close()
	target, err := os.Create(to)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, target.Close()) }()
	for ctx.Err() == nil {
		if _, err := io.CopyN(target, source, 16<<20); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
	return ctx.Err()
}
