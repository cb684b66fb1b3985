// Package dashboard serves a read-only live view of a coordinator's sweeps.
package dashboard

import (
	"context"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Source is what the dashboard reads. It is called about once a second for
// each open page, from several goroutines. The dashboard never changes what it
// is given.
type Source interface {
	// Snapshot returns the present state of every sweep and worker.
	Snapshot(ctx context.Context) (Snapshot, error)
	// EachTrace visits the stored traces of runs 1 to runs of one cell.
	EachTrace(ctx context.Context, sweep, cellKey string, runs int, visit func(run int, trace *v1.Trace) error) error
}

// Snapshot is a coordinator's state at one moment.
type Snapshot struct {
	Sweeps  []Sweep
	Workers []Worker
}

// Sweep is the progress of one sweep.
type Sweep struct {
	// Name tells the sweep from the coordinator's others.
	Name string
	// State is a word or a short phrase, such as "running" or "cancelled".
	State string
	// Notes are warnings for the user, such as that no worker offers a problem.
	Notes []string
	Plan  *v1.Sweep
	// Cells has an entry for each of Plan.Cells.
	Cells    []Progress
	Failures []Failure
}

// Progress counts the runs of a cell.
type Progress struct {
	Done, Running, Failed int
}

// Failure is a run that was given up.
type Failure struct {
	CellKey string
	Run     int
	Message string
}

// Worker is a connected worker.
type Worker struct {
	Name string
	// Slots is how many runs it can make at once; Running, how many it holds.
	Slots, Running int
	// Done counts the runs that it has delivered.
	Done int
}
