// Package store keeps sweeps and their runs in one SQLite file. Runs are keyed by
// cell key and run number. docs/store.md describes the tables.
//
// SQLite keeps no checksums, so the store keeps its own, in a chain that leaves
// nothing to be missed: the one row of contents counts the sweeps, a sweep lists its
// cells, a cell lists its runs, and a run has the checksums of its data. Whatever
// is read is checked on the way, and a Reader returns a Damage rather than other numbers.
//
// A run's result belongs to its cell. What is attached to it belongs to its search,
// which all the cells share that differ only in scoring (attachment.go, twins.go).
//
// A Writer checks the whole file when it opens it (verify.go). It rebuilds a damaged
// one from what is still sound (repair.go), and upgrades an older format (upgrade.go).
package store

import (
	"time"

	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/packed"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// FileName is the store's name in a result folder or a data folder.
const FileName = "results.db"

const (
	// format is the one that is written. Format 1 has no checksums and no records, and
	// format 2 has records for each cell, and no other attachments.
	format        = 3
	applicationID = 0x50475244 // "PGRD"
	pageSize      = 16384
	// partRows is the most trace rows, and the most objective values, in one
	// row of run_data.
	partRows = 1 << 15
)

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
	Times    Times
}

// Times splits a run's seconds. All are zero if its worker did not.
type Times struct{ Search, Evaluation, Scoring float64 }

// Run is a run to be stored: a finished one, or for Checkpoint one that is under way.
type Run struct {
	Cell string
	Final
	Trace, Objectives packed.Spool
	// Record is what its evaluations returned. It is empty for a built-in problem.
	Record packed.Spool
	// Programs describes the users' code that took part.
	Programs []Program

	// attached has its other attachments, by kind.
	attached map[string]*packed.Spool
	// shared, unless nil, has them in its place.
	shared *Stored
	// summed saves summing the start of Record again at each checkpoint.
	summed position
}

// Attachment returns where to add to an attachment, or to the record.
func (r *Run) Attachment(kind string) *packed.Spool {
	if kind == cell.Record {
		return &r.Record
	}
	if r.attached == nil {
		r.attached = map[string]*packed.Spool{}
	}
	if r.attached[kind] == nil {
		r.attached[kind] = &packed.Spool{Dir: r.Trace.Dir}
	}
	return r.attached[kind]
}

// Bytes is the size of all its data.
func (r *Run) Bytes() int {
	size := r.Trace.Len() + r.Objectives.Len() + r.Record.Len()
	for _, data := range r.attached {
		size += data.Len()
	}
	return size
}

// Close frees the run's data.
func (r *Run) Close() {
	r.Record.Close()
	r.Trace.Close()
	r.Objectives.Close()
	for _, data := range r.attached {
		data.Close()
	}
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
