package store

import (
	"database/sql"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/gofrs/flock"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
)

//go:embed schema.sql
var schema string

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

	mu                    sync.Mutex
	db                    *sql.DB
	insertRun, insertPart *sql.Stmt
	cells                 map[string]cellRecord
	// hasFailures spares stores without any the search for one to remove.
	hasFailures bool
}

// Open locks a folder and opens its store, making both if need be.
func Open(dir string, options Options) (*Writer, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, badinput.Wrap(err)
	}
	w := &Writer{path: filepath.Join(dir, FileName), cells: map[string]cellRecord{}}
	if err := refuseForeign(w.path); err != nil {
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
	if err := w.connect(options, onNetwork(dir)); err != nil {
		if w.db != nil {
			_ = w.db.Close()
		}
		return nil, errors.Join(err, w.lock.Close())
	}
	return w, nil
}

// refuseForeign looks at an existing file read-only, because merely closing a
// writable connection may change it. Other faults are left for connect to find.
func refuseForeign(path string) error {
	if info, err := os.Stat(path); err != nil || info.Size() == 0 {
		return nil
	}
	db, err := openDatabase(path, "mode=ro")
	if err != nil {
		return err
	}
	defer db.Close()
	if _, err := checkFormat(db, path); badinput.Is(err) {
		return err
	}
	return nil
}

func (w *Writer) connect(options Options, network bool) (err error) {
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
	w.db, err = openDatabase(w.path, "_txlock=immediate&_pragma=busy_timeout(600000)&_pragma=synchronous("+synchronous+")")
	if err != nil {
		return err
	}
	w.db.SetMaxOpenConns(1)
	empty, err := checkFormat(w.db, w.path)
	if err != nil {
		return err
	}
	setup := fmt.Sprintf(`PRAGMA page_size = 16384; PRAGMA cache_size = -8192; PRAGMA journal_size_limit = 67108864;
		PRAGMA synchronous = %s; PRAGMA journal_mode = %s; PRAGMA synchronous = %s;`, switching, journal, synchronous)
	if empty {
		setup += fmt.Sprintf("BEGIN; PRAGMA application_id = %d; PRAGMA user_version = %d; %s COMMIT;", applicationID, format, schema)
	}
	if _, err := w.db.Exec(setup); err != nil {
		return w.failed(err)
	}
	return w.failed(w.prepare())
}

func (w *Writer) prepare() (err error) {
	w.insertRun, err = w.db.Prepare(`INSERT INTO runs (` + strings.Join(indicatorColumns, ", ") + `, cell, run, seed, worker, seconds, finished)
		VALUES (` + strings.Repeat("?, ", len(indicatorColumns)) + `?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING`)
	if err != nil {
		return err
	}
	w.insertPart, err = w.db.Prepare(`INSERT INTO run_data (run_id, part, trace, objectives) VALUES (?, ?, ?, ?)`)
	if err != nil {
		return err
	}
	return w.db.QueryRow(`SELECT EXISTS (SELECT 1 FROM failures)`).Scan(&w.hasFailures)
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
	_, _ = w.db.Exec(`PRAGMA busy_timeout = 0`)
	if err := w.db.QueryRow(`PRAGMA wal_checkpoint(FULL)`).Scan(&busy, &logged, &copied); err == nil && busy == 0 {
		_, _ = w.db.Exec(`PRAGMA synchronous = OFF; PRAGMA journal_mode = DELETE`)
	}
	return errors.Join(w.db.Close(), w.lock.Close())
}

// write runs change in one transaction.
func (w *Writer) write(change func(*sql.Tx) error) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	tx, err := w.db.Begin()
	if err != nil {
		return w.failed(err)
	}
	if err := change(tx); err != nil {
		_ = tx.Rollback()
		return w.failed(err)
	}
	return w.failed(tx.Commit())
}

func (w *Writer) failed(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("writing %s: %w", w.path, err)
}

// cellRecord finds a cell that AddSweep has stored.
func (w *Writer) cell(tx *sql.Tx, key string) (cellRecord, error) {
	if c, ok := w.cells[key]; ok {
		return c, nil
	}
	c, err := findCell(tx, key)
	if err != nil {
		return c, fmt.Errorf("cell %s: %w", key, err)
	}
	w.cells[key] = c
	return c, nil
}
