package store

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"

	"github.com/gofrs/flock"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
)

// ErrLocked means that another Writer has the folder.
var ErrLocked = errors.New("another paretogrid is writing to this folder")

// Options says how a store is written.
type Options struct {
	// Durable makes each commit survive a power cut. Without it a commit survives
	// kill -9, and a power cut may lose the last ones but harms no others.
	Durable bool
}

// Writer is the one writer of a folder's store. It is safe for concurrent use.
type Writer struct {
	path string
	lock *flock.Flock
	db   *database

	mu    sync.Mutex
	cells map[string]*Cell
	// deleted has the keys of the cells that Delete has removed, whose runs may still arrive.
	deleted map[string]bool
	// hasAttachments spares stores without any the search for one.
	hasAttachments atomic.Bool
}

// Open locks a folder and opens its store, making both if need be. It checks the
// whole store first, repairs it if it is damaged, and upgrades an older format.
// For as long as the Writer is used, a wait for another program gives ctx a notice,
// and ends with ctx.
func Open(ctx context.Context, dir string, options Options) (*Writer, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, badinput.Wrap(err)
	}
	w := &Writer{path: filepath.Join(dir, FileName), cells: map[string]*Cell{}, deleted: map[string]bool{}}
	if err := refuseForeign(ctx, w.path); err != nil {
		return nil, err
	}
	w.lock = flock.New(filepath.Join(dir, ".lock"), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	locked, err := w.lock.TryLock()
	if err != nil {
		return nil, fmt.Errorf("locking %s: %w", dir, err)
	}
	if !locked {
		return nil, fmt.Errorf("%s: %w", dir, ErrLocked)
	}
	if nearlyFull(dir) {
		w.releaseReserve()
	}
	network := onNetwork(dir)
	if err = w.connect(ctx, options, network); IsDamage(err) {
		if err = repair(ctx, w.path, err); err == nil {
			err = w.connect(ctx, options, network)
		}
	}
	if err != nil {
		return nil, errors.Join(err, w.lock.Close())
	}
	return w, nil
}

// refuseForeign looks at an existing file read-only, because merely closing a
// writable connection may change it. Other faults are left for connect to find.
func refuseForeign(ctx context.Context, path string) error {
	if info, err := os.Stat(path); err != nil || info.Size() == 0 {
		return nil
	}
	db, err := openDatabase(ctx, path, "mode=ro")
	if err != nil {
		return err
	}
	defer db.pool.Close()
	if err := db.readFormat(); badinput.Is(err) {
		return err
	}
	return nil
}

func (w *Writer) connect(ctx context.Context, options Options, network bool) (err error) {
	// Turning the log on or off changes a few bytes of the header. A short sweep
	// would spend a good part of its time waiting for the disk to confirm them.
	journal, switching, synchronous := "WAL", "OFF", "NORMAL"
	if network {
		// A write-ahead log needs memory shared with readers, who may be on other hosts.
		journal = "DELETE"
	}
	if network || options.Durable {
		switching, synchronous = "FULL", "FULL"
	}
	if w.db, err = openDatabase(ctx, w.path, "_txlock=immediate&_pragma=synchronous("+synchronous+")"); err != nil {
		return err
	}
	defer func() {
		if err != nil {
			_ = w.db.pool.Close()
		}
	}()
	w.db.pool.SetMaxOpenConns(1)
	if err := w.db.readFormat(); err != nil {
		return w.failed(err)
	}
	setup := fmt.Sprintf(`PRAGMA cache_size = -8192; PRAGMA journal_size_limit = 67108864; PRAGMA wal_autocheckpoint = %d;
		PRAGMA synchronous = %s; PRAGMA journal_mode = %s; PRAGMA synchronous = %s;`, reserveBytes(filepath.Dir(w.path))/4/pageSize, switching, journal, synchronous)
	if w.db.format == 0 {
		setup = "PRAGMA synchronous = " + switching + "; " + layout + setup
	} else if _, err := w.db.verify(func(damage *Damage) error { return damage }); err != nil {
		return w.failed(err)
	}
	if err := w.db.pragma(setup); err != nil {
		return w.failed(err)
	}
	older := w.db.format
	if err := w.db.transact(nil, w.prepare); err != nil {
		return w.failed(err)
	}
	if w.db.format, w.db.unchecked = format, false; older > 0 && older < format {
		// Rows have moved, and left their pages free. Without room for this, a later Delete does it.
		_ = w.Shrink()
	}
	return nil
}

// pragma runs statements that cannot be part of a transaction.
func (d *database) pragma(statements string) error {
	return d.wait(func() error {
		_, err := d.pool.ExecContext(d.ctx, statements)
		return err
	})
}

// prepare brings the tables up to date.
func (w *Writer) prepare(t *transaction) (err error) {
	switch t.format {
	case 0:
		return t.create()
	case format:
		err = t.addIndicatorColumns()
	default:
		err = t.upgrade()
	}
	if err != nil {
		return err
	}
	hasAttachments, err := t.one(`SELECT 1 FROM attachments LIMIT 1`, nil, row{new(int)})
	w.hasAttachments.Store(hasAttachments)
	return err
}

// Path is the store's file, for OpenReader.
func (w *Writer) Path() string { return w.path }

// Close leaves the store as one plain file, and unlocks the folder.
func (w *Writer) Close() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	// Each step fails while someone is reading or the disk is full. The log then
	// stays beside the file, and nothing is lost.
	var busy, logged, copied int
	pool := w.db.pool
	_, _ = pool.Exec(`PRAGMA busy_timeout = 0`)
	if err := pool.QueryRow(`PRAGMA wal_checkpoint(FULL)`).Scan(&busy, &logged, &copied); err == nil && busy == 0 {
		_, _ = pool.Exec(`PRAGMA synchronous = OFF; PRAGMA journal_mode = DELETE`)
	}
	return errors.Join(pool.Close(), w.lock.Close())
}

// update is a transaction that writes. It keeps the counts and lists that vouch for the rest.
type update struct {
	*transaction
	writer *Writer
	held   contents
	// relisted has the cells whose list of runs has changed.
	relisted map[*Cell]bool
}

// write runs change in one transaction.
func (w *Writer) write(change func(*update) error) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	// An update that was not committed has left its runs in the cells' lists.
	uncommitted := false
	err := w.db.transact(nil, func(t *transaction) error {
		if uncommitted {
			clear(w.cells)
		}
		uncommitted = true
		before, err := t.contents()
		if err != nil {
			return err
		}
		u := &update{transaction: t, writer: w, held: before, relisted: map[*Cell]bool{}}
		if err := change(u); err != nil {
			return err
		}
		for c := range u.relisted {
			if err := t.saveCell(c); err != nil {
				return err
			}
		}
		if u.held == before {
			return nil
		}
		return t.saveContents(u.held)
	})
	if err != nil {
		clear(w.cells)
	}
	return w.failed(err)
}

func (w *Writer) failed(err error) error {
	if err == nil || IsDamage(err) || badinput.Is(err) {
		return err
	}
	if w.lacksRoom(err) {
		err = fmt.Errorf("%w (%w)", ErrFull, err)
	}
	return fmt.Errorf("writing %s: %w", w.path, err)
}

// writtenCell finds a cell that Add has stored. It is nil if it has been deleted since.
func (u *update) writtenCell(key string) (*Cell, error) {
	if c, ok := u.writer.cells[key]; ok {
		return c, nil
	}
	c, err := findCell(u.transaction, "key", key)
	switch {
	case err != nil:
		return nil, err
	case c != nil:
		u.writer.cells[key] = c
	case !u.writer.deleted[key]:
		return nil, fmt.Errorf("no sweep has the cell %s", key)
	}
	return c, nil
}
