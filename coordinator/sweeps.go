package coordinator

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/paretogrid/paretogrid/benchmarks/sweeps"
	"github.com/paretogrid/paretogrid/coordinator/internal/scheduler"
	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/feature"
	"github.com/paretogrid/paretogrid/internal/display/progress"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// A coordinator keeps its sweeps' cells in memory, so their number is bounded.
const (
	maxSweeps = 10_000
	maxCells  = 500_000
)

// plan is a submitted sweep.
type plan struct {
	sweep *v1.Sweep
	// cells has each key once, in the sweep's order.
	cells []*plannedCell
	byKey map[string]*plannedCell
	// features are those that a client needs to read the sweep.
	features []string
	// mismatches is guarded by the coordinator's mu.
	mismatches int
}

// plannedCell is a cell of one sweep. It does not change.
type plannedCell struct {
	sweep *v1.Sweep
	ref   *v1.CellRef
	// work is what a worker is sent.
	work *v1.Cell
}

func (c *plannedCell) indicators() int { return len(c.work.GetScoring().GetIndicators()) }

// needs is what a worker must offer to be given the cell's runs.
func (c *plannedCell) needs() []string {
	return append(cell.Requirements(c.work), feature.Needed(c.work)...)
}

// cost is about proportional to the time of a run: an evaluation takes time for
// each variable, and some besides.
func (c *plannedCell) cost() float64 {
	const overheadInVariables = 300
	instance := c.work.GetInstance()
	return float64(instance.GetEvaluations()) * float64(instance.GetDimension()+overheadInVariables)
}

func (c *plannedCell) describe(failure store.Failure) *v1.Failure {
	instance := c.work.GetInstance()
	return &v1.Failure{
		CellKey: failure.Cell, Run: uint32(failure.Run), Worker: failure.Worker, Message: failure.Message,
		Variant: c.variant(), Problem: instance.GetProblem(), Objectives: instance.GetObjectives(), Dimension: instance.GetDimension(),
	}
}

func (c *plannedCell) variant() string { return c.sweep.GetVariants()[c.ref.GetVariant()].GetName() }

func newPlan(resolved *v1.Sweep) *plan {
	p := &plan{sweep: resolved, byKey: map[string]*plannedCell{}, features: feature.Needed(resolved)}
	for _, ref := range resolved.GetCells() {
		if p.byKey[ref.GetKey()] == nil {
			c := &plannedCell{resolved, ref, sweep.Cell(resolved, ref)}
			p.cells = append(p.cells, c)
			p.byKey[ref.GetKey()] = c
		}
	}
	return p
}

// Submit implements v1.CoordinatorServiceServer.
func (c *coordinator) Submit(ctx context.Context, request *v1.SubmitRequest) (*v1.SubmitResponse, error) {
	source := sweep.Source{Name: request.GetFileName(), Text: request.GetText(), Files: request.GetFiles()}
	if text, ok := sweeps.Text(source.Name); ok && len(source.Text) == 0 {
		source.Text = text
	}
	resolved, warnings, err := sweep.Resolve(source, c.catalog, sweep.Options{Runs: int(request.GetRuns())})
	if err != nil {
		return nil, status.Error(codes.InvalidArgument, err.Error())
	}
	p, err := c.submit(resolved, request.GetRetryFailed())
	if err != nil {
		return nil, err
	}
	if resolved, err = c.keepEstimates(resolved); err != nil {
		return nil, err
	}
	if reason := c.explainRepeats(ctx, resolved); reason != "" {
		c.logger.Warn(reason, "sweep", resolved.GetName())
		warnings = append(warnings, reason)
	}
	sweepStatus, err := c.sweepStatus(p)
	return &v1.SubmitResponse{Sweep: sweepStatus, Warnings: warnings}, err
}

// submit stores a sweep and then schedules it.
func (c *coordinator) submit(resolved *v1.Sweep, retryFailed bool) (*plan, error) {
	c.changing.Lock()
	defer c.changing.Unlock()
	if err := c.checkRoom(resolved); err != nil {
		return nil, err
	}
	err := c.store.AddSweep(resolved)
	if err == nil && retryFailed {
		err = c.store.ClearFailures(resolved.GetName())
	}
	if err != nil {
		return nil, c.fail(err)
	}
	c.logger.Info("sweep submitted", "sweep", resolved.GetName(), "cells", len(resolved.GetCells()), "runs_each", resolved.GetRuns())
	p := newPlan(resolved)
	if err := c.schedule(p, false, retryFailed); err != nil {
		return nil, c.fail(err)
	}
	return p, nil
}

func (c *coordinator) checkRoom(added *v1.Sweep) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	sweepCount, cellCount := 1, len(added.GetCells())
	for _, p := range c.plans {
		if p.sweep.GetName() != added.GetName() {
			sweepCount++
			cellCount += len(p.sweep.GetCells())
		}
	}
	if sweepCount > maxSweeps || cellCount > maxCells {
		return status.Errorf(codes.ResourceExhausted,
			"a coordinator holds at most %d sweeps and %d cells: delete some, or start one on a new data folder", maxSweeps, maxCells)
	}
	return nil
}

// startWith submits the sweep of a coordinator's command line once, so that a
// restart does not undo what has been cancelled or submitted since.
func (c *coordinator) startWith(resolved *v1.Sweep) error {
	resolved, err := c.keepEstimates(resolved)
	if err != nil {
		return err
	}
	path := filepath.Join(c.dir, ".first-sweep")
	before, _ := os.ReadFile(path) // Without it, the sweep is simply submitted.
	if p, err := c.findPlan(resolved.GetName()); err == nil && bytes.Equal(before, digestOf(resolved, p.sweep.GetToolVersion())) {
		c.logger.Info("sweep is in place from an earlier start", "sweep", resolved.GetName(), "state", progress.State(c.sweepProgress(p)))
		return nil
	}
	if _, err := c.submit(resolved, false); err != nil {
		return err
	}
	return os.WriteFile(path, digestOf(resolved, resolved.GetToolVersion()), 0o666)
}

// digestOf identifies a sweep as the given release would have, so that an upgrade is no change to it.
func digestOf(resolved *v1.Sweep, release string) []byte {
	resolved = proto.CloneOf(resolved)
	resolved.ToolVersion = release
	definition, _ := proto.MarshalOptions{Deterministic: true}.Marshal(resolved) // The store refuses what cannot be encoded.
	return fmt.Appendf(nil, "1 %x\n", sha256.Sum256(definition))
}

// restore schedules the sweeps that the store holds.
func (c *coordinator) restore() error {
	submissions, err := c.store.Submissions()
	if err != nil {
		return fmt.Errorf("reading %s: %w", c.store.Path(), err)
	}
	for _, s := range submissions {
		// Its keys promise the results of another engine than the workers have.
		outdated := s.Sweep.GetEngineRevision() != engine.Revision
		if outdated && !s.Cancelled {
			c.logger.Warn("a sweep of another engine revision can be fetched but not continued; submit it again to run it anew",
				"sweep", s.Sweep.GetName(), "revision", s.Sweep.GetEngineRevision())
		}
		if err := feature.CheckSweep(s.Sweep); err != nil {
			return badinput.Errorf("%s: %v", c.store.Path(), err)
		}
		if err := c.schedule(newPlan(s.Sweep), s.Cancelled || outdated, false); err != nil {
			return err
		}
	}
	return nil
}

func (c *coordinator) schedule(p *plan, cancelled, retryFailed bool) error {
	name := p.sweep.GetName()
	histories, err := c.store.Histories(name)
	if err != nil {
		return fmt.Errorf("reading %s: %w", c.store.Path(), err)
	}
	spec := scheduler.SweepSpec{Name: name, Runs: int(p.sweep.GetRuns()), Cancelled: cancelled}
	for _, planned := range p.cells {
		cellSpec := scheduler.CellSpec{Key: planned.ref.GetKey(), Needs: planned.needs(), Cost: planned.cost()}
		// What is built in gives the same bits, and so the same failures, on every machine.
		cellSpec.Fallible = slices.ContainsFunc(cellSpec.Needs, feature.IsPart)
		if history := histories[cellSpec.Key]; history != nil {
			cellSpec.Stored, cellSpec.Failed, cellSpec.Seconds = history.Stored, history.Failed, history.Seconds
		}
		spec.Cells = append(spec.Cells, cellSpec)
	}
	c.update(func(time.Time) {
		c.addPlan(p)
		c.scheduler.Submit(spec)
		if retryFailed {
			c.scheduler.RetryFailed(name)
		}
	})
	return nil
}

func (c *coordinator) addPlan(added *plan) {
	before := len(c.plans)
	c.plans = append(slices.DeleteFunc(c.plans, func(p *plan) bool { return p.sweep.GetName() == added.sweep.GetName() }), added)
	toIndex := []*plan{added}
	if replaced := len(c.plans) == before; replaced || c.cells == nil {
		c.cells, toIndex = map[string]*plannedCell{}, c.plans
	}
	c.index(toIndex)
}

// index lists each cell under the sweep that has the most runs of it.
func (c *coordinator) index(plans []*plan) {
	for _, p := range plans {
		for key, planned := range p.byKey {
			if other := c.cells[key]; other == nil || other.sweep.GetRuns() < p.sweep.GetRuns() {
				c.cells[key] = planned
			}
		}
	}
}

// findPlan returns the named sweep, or for "" the latest.
func (c *coordinator) findPlan(name string) (*plan, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.plans) == 0 {
		return nil, status.Error(codes.NotFound, "no sweep has been submitted")
	}
	for _, p := range slices.Backward(c.plans) {
		if name == "" || p.sweep.GetName() == name {
			return p, nil
		}
	}
	return nil, status.Errorf(codes.NotFound, "there is no sweep %s; 'status' lists them", textfile.Quote(name))
}

// Cancel implements v1.CoordinatorServiceServer.
func (c *coordinator) Cancel(_ context.Context, request *v1.CancelRequest) (*v1.CancelResponse, error) {
	name := request.GetName()
	if name == "" {
		return nil, status.Error(codes.InvalidArgument, "name the sweep to cancel")
	}
	c.changing.Lock()
	defer c.changing.Unlock()
	p, err := c.findPlan(name)
	if err != nil {
		return nil, err
	}
	if err := c.store.Cancel(name); err != nil {
		return nil, c.fail(err)
	}
	c.logger.Info("sweep cancelled", "sweep", name)
	c.update(func(time.Time) { c.scheduler.Cancel(name) })
	sweepStatus, err := c.sweepStatus(p)
	return &v1.CancelResponse{Sweep: sweepStatus}, err
}
