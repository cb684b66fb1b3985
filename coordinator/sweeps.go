package coordinator

import (
	"bytes"
	"cmp"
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
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/engine"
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

// Submit implements v1.CoordinatorServiceServer.
func (c *coordinator) Submit(_ context.Context, request *v1.SubmitRequest) (*v1.SubmitResponse, error) {
	source := sweep.Source{Name: request.GetFileName(), Text: request.GetText(), Files: request.GetFiles()}
	if text, ok := sweeps.Text(source.Name); ok && len(source.Text) == 0 {
		source.Text = text
	}
	resolved, warnings, err := sweep.Resolve(source, c.catalog, sweep.Options{Runs: int(request.GetRuns())})
	if err != nil {
		return nil, status.Error(codes.InvalidArgument, err.Error())
	}
	if paused := c.pause(); paused != "" {
		return nil, status.Error(codes.ResourceExhausted, paused)
	}
	if resolved, err = c.identify(resolved, request.GetOffers(), nil); err != nil {
		return nil, err
	}
	p, notes, err := c.submit(c.stopping, intake{
		sweep: resolved, retryFailed: request.GetRetryFailed(), redo: request.GetRedo(), acceptEdits: request.GetAcceptEdits(),
	})
	if err != nil {
		return nil, err
	}
	sweepStatus, err := c.sweepStatus(p)
	return &v1.SubmitResponse{Sweep: sweepStatus, Warnings: append(warnings, notes...)}, err
}

// submit takes a sweep in and then schedules it. It logs the notes that it returns.
func (c *coordinator) submit(ctx context.Context, in intake) (*plan, []string, error) {
	c.changing.Lock()
	defer c.changing.Unlock()
	if len(in.redo) > 0 {
		// A commit in between could tell the scheduler of a run that is gone.
		c.committing.Lock()
		defer c.committing.Unlock()
	}
	resolved := in.sweep
	in.catalog, in.admit = c.catalog, c.checkRoom
	result, err := takeIn(ctx, c.store, in)
	if _, refused := status.FromError(err); err != nil && (refused || ctx.Err() != nil) {
		return nil, nil, err
	}
	// A sweep that is stored is scheduled whatever came after, as it would be by a restart.
	var p *plan
	err = cmp.Or(err, c.forgetRuns(result.emptied))
	if result.replaced != nil {
		err = cmp.Or(err, c.schedule(newPlan(result.replaced), true, false))
	}
	if result.sweep != nil {
		p = newPlan(result.sweep)
		p.acceptEdits = in.acceptEdits
		err = cmp.Or(err, c.schedule(p, false, in.retryFailed))
	}
	if err != nil {
		return nil, nil, c.refuse(err)
	}
	c.logger.Info("sweep submitted", "sweep", resolved.GetName(), "cells", len(resolved.GetCells()), "runs_each", resolved.GetRuns())
	for _, note := range result.notes {
		c.logger.Warn(note, "sweep", resolved.GetName())
	}
	return p, result.notes, nil
}

// forgetRuns schedules anew the sweeps that have cells whose runs have been removed.
func (c *coordinator) forgetRuns(keys []string) (err error) {
	var plans []*plan
	var cancelled []bool
	c.update(func(time.Time) {
		for _, p := range c.plans {
			if name := p.sweep.GetName(); slices.ContainsFunc(keys, func(key string) bool { return p.byKey[key] != nil }) {
				plans, cancelled = append(plans, p), append(cancelled, c.scheduler.Sweep(name).Cancelled)
				c.scheduler.Delete(name, nil)
			}
		}
	})
	for i, p := range plans {
		err = cmp.Or(err, c.schedule(newPlan(p.sweep), cancelled[i], false))
	}
	return err
}

func (c *coordinator) checkRoom(added ...*v1.Sweep) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	cells := map[string]int{}
	for _, p := range c.plans {
		cells[p.sweep.GetName()] = len(p.sweep.GetCells())
	}
	for _, s := range added {
		cells[s.GetName()] = len(s.GetCells())
	}
	total := 0
	for _, count := range cells {
		total += count
	}
	if len(cells) > maxSweeps || total > maxCells {
		return status.Errorf(codes.ResourceExhausted,
			"a coordinator holds at most %d sweeps and %d cells: delete some, or start one on a new data folder", maxSweeps, maxCells)
	}
	return nil
}

// startWith submits the sweep of a coordinator's command line once, so that a
// restart does not undo what has been cancelled or submitted since.
func (c *coordinator) startWith(ctx context.Context, resolved *v1.Sweep) error {
	if waiting := sweep.Unidentified(resolved); len(waiting) > 0 {
		c.logger.Info("the sweep waits for a worker to bring its programs' fingerprints", "sweep", resolved.GetName())
		c.awaited.Store(resolved)
		return nil
	}
	stored, _, err := keepEstimates(c.store, resolved, nil)
	if err != nil {
		return err
	}
	path := filepath.Join(c.dir, ".first-sweep")
	before, _ := os.ReadFile(path) // Without it, the sweep is simply submitted.
	if p, err := c.findPlan(resolved.GetName()); err == nil && bytes.Equal(before, digestOf(asEarlier(stored, p.sweep), p.sweep.GetToolVersion())) {
		c.logger.Info("sweep is in place from an earlier start", "sweep", resolved.GetName(), "state", progress.State(c.sweepProgress(p)))
		// Its programs may have been edited since.
		histories, err := c.store.Histories(resolved.GetName())
		audits, auditsErr := c.auditsOf(p, histories)
		c.update(func(time.Time) { p.audits, p.audited, c.reviewDue = audits, false, true })
		return cmp.Or(err, auditsErr)
	}
	if _, _, err := c.submit(ctx, intake{sweep: resolved}); status.Code(err) == codes.ResourceExhausted {
		return fmt.Errorf("%w. To delete a sweep, start the coordinator without --sweep", forUser(err))
	} else if err != nil {
		return err
	}
	return os.WriteFile(path, digestOf(stored, stored.GetToolVersion()), 0o666)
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
		p := newPlan(s.Sweep)
		if err := c.schedule(p, s.Cancelled || outdated, false); err != nil {
			return err
		}
		// A finished sweep's runs are not about to be used, so a later edit is no matter for it.
		if !running(c.sweepProgress(p)) {
			c.update(func(time.Time) { p.audits = nil })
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
	if !cancelled {
		if p.audits, err = c.auditsOf(p, histories); err != nil {
			return fmt.Errorf("reading %s: %w", c.store.Path(), err)
		}
	}
	spec := p.spec(histories)
	spec.Cancelled = cancelled
	c.update(func(time.Time) {
		c.addPlan(p)
		c.reviewDue = c.reviewDue || len(p.audits) > 0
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
	if awaited := c.awaited.Load(); len(c.plans) == 0 && awaited != nil {
		return nil, status.Errorf(codes.NotFound, "the sweep %s waits for a worker to bring its programs' fingerprints", awaited.GetName())
	}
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
		return nil, c.refuse(err)
	}
	c.logger.Info("sweep cancelled", "sweep", name)
	c.update(func(time.Time) {
		c.scheduler.Cancel(name)
		c.reviewDue = true
	})
	sweepStatus, err := c.sweepStatus(p)
	return &v1.CancelResponse{Sweep: sweepStatus}, err
}
