package runner

import (
	"errors"
	"io"
	"time"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

const (
	// A Go problem is recorded only if half of its first trialCalls take slowCall or
	// more, or any takes a second. Recording would slow a quicker one down.
	trialCalls = 8
	slowCall   = time.Millisecond
)

// NeedsProblem reports whether replaying a finished run with this record needs its problem.
// A Go problem is always needed, for its bounds.
func NeedsProblem(instance *v1.Instance, record []byte) bool {
	rows := len(record) / cell.RecordRowSize(instance)
	cut := len(record) == cell.MaxRecordBytes(instance) && uint64(rows) < instance.GetEvaluations()
	return cell.Problem(instance).Origin != cell.Outside || rows == 0 || cut
}

// Recorder follows one run's evaluations. The run calls it from one goroutine.
type Recorder interface {
	// Earlier is what an earlier try recorded, or any start of that. The run takes values
	// from it, and does not call its problem, for as long as it asks for the same variables.
	Earlier() io.Reader
	// Ready is called before the problem is. It may wait, and its error ends the run.
	Ready() error
	// Keep is given each row of this try's record, which is valid during the call. That
	// includes those from Earlier, which took no time now. A rejection comes only once the machine has shown itself sound.
	Keep(row []byte, took time.Duration)
	// Progress is told the evaluations spent: after each generation, and each one that is kept.
	Progress(evaluations int)
}

// playback is a Recorder that only reads.
type playback struct{ io.Reader }

func (p playback) Earlier() io.Reader       { return p.Reader }
func (playback) Ready() error               { return nil }
func (playback) Keep([]byte, time.Duration) {}
func (playback) Progress(int)               {}

// ErrLeftRecord ends a replay that has no problem to call.
var ErrLeftRecord = errors.New("the search asks for other variables than the run did, so its algorithm or operator " +
	"is not repeatable, or has changed without a new version")

// absentProblem stands in for a declared problem whose every value is in a record.
type absentProblem struct{ instance *v1.Instance }

func (p absentProblem) Shape() engine.Shape {
	shape := engine.Box(int(p.instance.GetObjectives()), int(p.instance.GetDimension()), 0, 0)
	lower, upper := p.instance.GetDeclaration().GetLower(), p.instance.GetDeclaration().GetUpper()
	for i := range shape.Lower {
		shape.Lower[i], shape.Upper[i] = lower[i%len(lower)], upper[i%len(upper)]
	}
	return shape
}

func (absentProblem) Evaluate(_, _ []float64) error { return engine.Fatal(ErrLeftRecord) }
