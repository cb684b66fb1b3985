package study

import (
	"fmt"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell/sign"
)

// HasFront reports whether a run's final objectives are known.
func (c *CellRuns) HasFront(run int) bool {
	at, ok := findRun(c.Runs, run)
	return ok && c.Runs[at].Front != nil
}

// Front returns the feasible, non-dominated points of a run's final population,
// which may be none. All objectives are minimised.
func (c *CellRuns) Front(run int) ([][]float64, error) {
	at, ok := findRun(c.Runs, run)
	if !ok || c.Runs[at].Front == nil {
		return nil, fmt.Errorf("the final objectives of run %d are not known", run)
	}
	points, err := c.Runs[at].Front.points(run)
	return engine.NonDominated(points), err
}

// ReferenceFront returns what an instance's runs are scored against, or nil: the
// problem's front, a file's or the pooled one. All objectives are minimised. The
// points are shared, and must not be changed.
func (s *Study) ReferenceFront(i int) ([][]float64, error) {
	if instance := s.Instances[i]; instance.Pooled || instance.FrontFile != "" {
		return instance.front, nil
	}
	return s.ownFront(s.Instances[i])
}

// Maximises reports whether the user maximises an objective, counted from 0.
func (i Instance) Maximises(m int) bool {
	return m < len(i.maximise) && i.maximise[m]
}

// ObjectiveName returns the user's name for an objective, counted from 0, or "".
func (i Instance) ObjectiveName(m int) string {
	if names := i.Spec.GetObjectiveNames(); m < len(names) {
		return names[m]
	}
	return ""
}

// InUserSign turns minimised points into the user's, or back. It leaves its argument as it is.
func (i Instance) InUserSign(points [][]float64) [][]float64 {
	return sign.Flipped(points, i.maximise)
}
