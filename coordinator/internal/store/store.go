// Package store keeps sweeps and their runs in one SQLite file. Runs are keyed
// by cell key and run number, and are only ever added. docs/store.md describes
// the tables.
package store

import (
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"google.golang.org/protobuf/proto"
	"modernc.org/sqlite"
	sqlitelib "modernc.org/sqlite/lib"

	"github.com/paretogrid/paretogrid/internal/run/indicator"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/wire/packed"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// FileName is the store's name in a result folder or a data folder.
const FileName = "results.db"

const (
	format        = 1
	applicationID = 0x50475244 // "PGRD"
	// partRows is the most trace rows, and the most objective values, in one
	// row of run_data.
	partRows = 1 << 15
)

// indicatorColumns are the columns of the runs table that hold final values.
var indicatorColumns = indicator.Names()

// Final is what is known of a stored run besides its trace and objectives.
type Final struct {
	Run  int
	Seed uint64
	// Values has the last score of each indicator, in the sweep's order.
	// It is the worst infinity if the run has no feasible solution.
	Values []float64
	// Evaluations is how many were spent: less than the budget if the algorithm
	// stopped early. A run that is stored with zero has spent its budget.
	Evaluations uint64
	// Rejected is how many of them failed and counted as the worst solution.
	Rejected uint64
	Worker   string
	Seconds  float64
	Finished time.Time
}

// Run is a finished run, to be stored.
type Run struct {
	Cell string
	Final
	Trace, Objectives packed.Spool
}

// Close frees the run's trace and objectives.
func (r *Run) Close() {
	r.Trace.Close()
	r.Objectives.Close()
}

// Failure is a run that has no result, and the reason.
type Failure struct {
	Cell            string
	Run             int
	Worker, Message string
}

// Submission is the latest sweep of one name.
type Submission struct {
	Sweep     *v1.Sweep
	Cancelled bool
}

// cellRecord is what is needed to read or write a cell's runs.
type cellRecord struct {
	id         int64
	objectives int
	// indicators are in the order of its values, and columns has the index of each in indicatorColumns.
	indicators []string
	columns    []int
}

func columnsOf(indicators []string) ([]int, error) {
	columns := make([]int, len(indicators))
	for i, name := range indicators {
		columns[i] = slices.Index(indicatorColumns, name)
		if columns[i] < 0 {
			return nil, fmt.Errorf("the store has no column for the indicator %q", name)
		}
	}
	return columns, nil
}

// querier is a database or a transaction.
type querier interface {
	Query(query string, args ...any) (*sql.Rows, error)
	QueryRow(query string, args ...any) *sql.Row
}

// findCell returns sql.ErrNoRows for a key that is not in the store.
func findCell(db querier, key string) (cellRecord, error) {
	var c cellRecord
	var indicators string
	err := db.QueryRow(`SELECT id, objectives, indicators FROM cells WHERE key = ?`, key).Scan(&c.id, &c.objectives, &indicators)
	if err != nil {
		return c, err
	}
	c.indicators = strings.Split(indicators, ",")
	c.columns, err = columnsOf(c.indicators)
	return c, err
}

// eachRow calls scan on every row of a query.
func eachRow(db querier, scan func(*sql.Rows) error, query string, args ...any) error {
	rows, err := db.Query(query, args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		if err := scan(rows); err != nil {
			return err
		}
	}
	return rows.Err()
}

// submissions returns the sweeps, oldest first.
func submissions(db querier) ([]Submission, error) {
	var all []Submission
	err := eachRow(db, func(rows *sql.Rows) error {
		var definition []byte
		s := Submission{Sweep: &v1.Sweep{}}
		if err := rows.Scan(&definition, &s.Cancelled); err != nil {
			return err
		}
		all = append(all, s)
		return proto.Unmarshal(definition, s.Sweep)
	}, `SELECT definition, cancelled FROM sweeps ORDER BY submission`)
	return all, err
}

func openDatabase(path, parameters string) (*sql.DB, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	// As a URL, because a folder's name may hold '?', '#' or '%'.
	location := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/"), RawQuery: parameters}
	return sql.Open("sqlite", location.String())
}

// checkFormat refuses a file that this release must not touch. It reports
// whether the file has no tables yet.
func checkFormat(db querier, path string) (empty bool, err error) {
	var application, version, tables int
	err = db.QueryRow(`SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
		FROM pragma_application_id, pragma_user_version`).Scan(&application, &version, &tables)
	switch {
	case hasCode(err, sqlitelib.SQLITE_NOTADB):
		return false, badinput.Errorf("%s is not a paretogrid store", path)
	case err != nil:
		return false, fmt.Errorf("opening %s: %w", path, err)
	case application == 0 && tables == 0:
		return true, nil
	case application != applicationID:
		return false, badinput.Errorf("%s is an SQLite file, but not a paretogrid store", path)
	case version > format:
		return false, badinput.Errorf("%s has format %d, and this paretogrid knows formats up to %d: use a newer release", path, version, format)
	}
	return false, nil
}

func hasCode(err error, primary int) bool {
	failure, ok := errors.AsType[*sqlite.Error](err)
	return ok && failure.Code()&0xff == primary
}
