package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"modernc.org/sqlite"
	sqlitelib "modernc.org/sqlite/lib"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/notice"
	"github.com/paretogrid/paretogrid/internal/wire/transport"
)

const (
	// busyTimeout is how long SQLite itself waits for a lock. Nothing can interrupt that.
	busyTimeout = 250 * time.Millisecond
	// A wait is announced after patience, and then at each reminderInterval.
	patience         = time.Second
	reminderInterval = time.Minute
)

// database is an open file.
type database struct {
	pool *sql.DB
	// ctx ends its waits, and takes its notices.
	ctx context.Context
	// path is the file that the user knows, even where a copy is read.
	path   string
	format int
	// unchecked is set while the rows are those of format 1, which have no checksums.
	unchecked bool
}

func openDatabase(ctx context.Context, path, parameters string) (*database, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	// As a URL, because a folder's name may hold '?', '#' or '%'.
	location := url.URL{
		Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/"),
		RawQuery: fmt.Sprintf("%s&_pragma=busy_timeout(%d)", parameters, busyTimeout.Milliseconds()),
	}
	pool, err := sql.Open("sqlite", location.String())
	return &database{pool: pool, ctx: ctx, path: path, format: format}, err
}

// readFormat refuses a file that this release must not touch. It leaves the
// format zero if the file has no tables yet.
func (d *database) readFormat() error {
	var application, tables int
	err := d.read(func(t *transaction) error {
		_, err := t.one(`SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
			FROM pragma_application_id, pragma_user_version`, nil, row{&application, &d.format, &tables})
		return err
	})
	switch d.unchecked = d.format == 1; {
	case hasCode(err, sqlitelib.SQLITE_NOTADB) && !onceAStore(d.path):
		return badinput.Errorf("%s is not a paretogrid store", d.path)
	case err != nil:
		return d.named(within(err, "the list of its tables"))
	case application == 0 && tables == 0:
		d.format = 0
	case application != applicationID:
		return badinput.Errorf("%s is an SQLite file, but not a paretogrid store", d.path)
	case d.format > format:
		return badinput.Errorf("%s has format %d, and this paretogrid knows formats up to %d: use a newer release", d.path, d.format, format)
	case d.format < 1:
		return d.named(damagef("its header names no format"))
	}
	return nil
}

// onceAStore reports whether a file that SQLite does not know has a store's mark
// in its header, or a header that has been wiped.
func onceAStore(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	var header [100]byte
	if _, err := io.ReadFull(file, header[:]); err != nil {
		return false
	}
	return header == [100]byte{} || string(header[68:72]) == "PGRD"
}

// wait repeats try for as long as another program's lock is in its way.
func (d *database) wait(try func() error) error {
	remindAt := time.Now().Add(patience)
	for {
		err := try()
		if !hasCode(err, sqlitelib.SQLITE_BUSY) {
			return err
		}
		if time.Now().After(remindAt) {
			remindAt = time.Now().Add(reminderInterval)
			notice.Printf(d.ctx, "waiting for %s to let go of %s: close its cursor, transaction or connection",
				cmp.Or(lockHolders(d.path), "another program, such as a notebook,"), d.path)
		}
		if err := transport.Pause(d.ctx, 10*time.Millisecond); err != nil {
			return fmt.Errorf("waiting for another program's lock: %w", err)
		}
	}
}

// read runs work on one state of the file.
func (d *database) read(work func(*transaction) error) error {
	return d.transact(&sql.TxOptions{ReadOnly: true}, work)
}

// transact runs work in a transaction, again from its start if it meets a lock.
func (d *database) transact(options *sql.TxOptions, work func(*transaction) error) error {
	return d.named(d.wait(func() error {
		// What has arrived is still stored once d.ctx has ended, if that needs no wait.
		tx, err := d.pool.BeginTx(context.Background(), options)
		if err != nil {
			return suspect(err)
		}
		if err := work(&transaction{d, &connection{tx: tx, statements: map[string]*sql.Stmt{}}}); err != nil {
			_ = tx.Rollback()
			return err
		}
		if options != nil && options.ReadOnly {
			return tx.Rollback()
		}
		return tx.Commit()
	}))
}

// transaction prepares each of its statements once.
type transaction struct {
	*database
	*connection
}

type connection struct {
	tx         *sql.Tx
	statements map[string]*sql.Stmt
	// broken is the first failed write. SQLite may have rolled back then, and would commit each later one by itself.
	broken error
}

// row is a statement's arguments, or where to put the columns that it returns.
type row = []any

func (t *transaction) statement(query string) (statement *sql.Stmt, err error) {
	if statement = t.statements[query]; statement == nil {
		statement, err = t.tx.Prepare(query)
		t.statements[query] = statement
	}
	return statement, err
}

// each fills targets with every row of a query in turn, and calls visit.
func (t *transaction) each(query string, arguments, targets row, visit func() error) error {
	statement, err := t.statement(query)
	if err != nil {
		return suspect(err)
	}
	rows, err := statement.Query(arguments...)
	if err != nil {
		return suspect(err)
	}
	defer rows.Close()
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return suspect(err)
		}
		if err := visit(); err != nil {
			return err
		}
	}
	if err := rows.Err(); hasCode(err, sqlitelib.SQLITE_FULL, sqlitelib.SQLITE_IOERR, sqlitelib.SQLITE_NOMEM) {
		t.broken = err
	}
	return suspect(rows.Err())
}

// one is each for a query that has at most one row.
func (t *transaction) one(query string, arguments, targets row) (found bool, err error) {
	err = t.each(query, arguments, targets, func() error {
		found = true
		return nil
	})
	return found, err
}

// ids returns a query's one column.
func (t *transaction) ids(query string, arguments ...any) (ids []int64, err error) {
	var id int64
	err = t.each(query, arguments, row{&id}, func() error {
		ids = append(ids, id)
		return nil
	})
	return ids, err
}

// change runs a statement, and returns how many rows it changed.
func (t *transaction) change(query string, arguments ...any) (int, error) {
	if t.broken != nil {
		return 0, t.broken
	}
	var result sql.Result
	statement, err := t.statement(query)
	if err == nil {
		result, err = statement.Exec(arguments...)
	}
	if t.broken = err; err != nil {
		return 0, err
	}
	changed, err := result.RowsAffected()
	return int(changed), err
}

func (t *transaction) exec(query string, arguments ...any) error {
	_, err := t.change(query, arguments...)
	return err
}

// script runs several statements, and can be interrupted.
func (t *transaction) script(statements string) error {
	if t.broken == nil {
		_, t.broken = t.tx.ExecContext(t.ctx, statements)
	}
	return t.broken
}

func hasCode(err error, primaries ...int) bool {
	failure, ok := errors.AsType[*sqlite.Error](err)
	return ok && slices.Contains(primaries, failure.Code()&0xff)
}

// announce shows a notice unless the function that it returns is called soon.
func (d *database) announce(format string, args ...any) (done func() bool) {
	return time.AfterFunc(2*patience, func() { notice.Printf(d.ctx, format, args...) }).Stop
}
