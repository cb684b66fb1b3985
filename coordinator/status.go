package coordinator

import (
	"context"
	"slices"
	"strings"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/paretogrid/paretogrid/coordinator/internal/scheduler"
	"github.com/paretogrid/paretogrid/internal/cell/feature"
	"github.com/paretogrid/paretogrid/internal/display/progress"
	"github.com/paretogrid/paretogrid/internal/version"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// shownFailures is how many failed runs a sweep's status names.
const shownFailures = 20

// GetStatus implements v1.CoordinatorServiceServer.
func (c *coordinator) GetStatus(_ context.Context, request *v1.GetStatusRequest) (*v1.GetStatusResponse, error) {
	plans, workers := c.snapshot()
	if name := request.GetName(); name != "" {
		p, err := c.findPlan(name)
		if err != nil {
			return nil, err
		}
		plans = []*plan{p}
	}
	response := &v1.GetStatusResponse{Workers: workers, ToolVersion: version.Release, Features: feature.Offered()}
	for _, p := range plans {
		sweepStatus, err := c.sweepStatus(p)
		if err != nil {
			return nil, err
		}
		response.Sweeps = append(response.Sweeps, sweepStatus)
	}
	return response, nil
}

func (c *coordinator) snapshot() (plans []*plan, workers []*v1.WorkerStatus) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, w := range c.scheduler.Workers(c.clock.Now()) {
		s := c.sessions[w.ID]
		workers = append(workers, &v1.WorkerStatus{
			Name: w.Name, Slots: uint32(w.Slots), Offers: s.hello.GetOffers(), ToolVersion: s.release(),
			LeasedRuns: uint32(w.Leased), FinishedRuns: uint64(w.Finished), SilentSeconds: w.Silent.Seconds(),
		})
	}
	return slices.Clone(c.plans), workers
}

// sweepStatus is sweepProgress with the first failed runs, which it reads from the store.
func (c *coordinator) sweepStatus(p *plan) (*v1.SweepStatus, error) {
	result := c.sweepProgress(p)
	if result.GetFailedRuns() == 0 {
		return result, nil
	}
	failures, err := c.store.Failures(result.GetName(), shownFailures)
	if err != nil {
		return nil, status.Errorf(codes.Internal, "reading the failed runs: %v", err)
	}
	for _, failure := range failures {
		if failed := p.byKey[failure.Cell]; failed != nil {
			result.Failures = append(result.Failures, failed.describe(failure))
		}
	}
	return result, nil
}

func (c *coordinator) sweepProgress(p *plan) *v1.SweepStatus {
	c.mu.Lock()
	defer c.mu.Unlock()
	s := c.scheduler.Sweep(p.sweep.GetName())
	result := &v1.SweepStatus{
		Name: s.Name, State: v1.SweepState_SWEEP_STATE_RUNNING,
		TotalRuns: uint32(s.Total), StoredRuns: uint32(s.Stored), FailedRuns: uint32(s.Failed), LeasedRuns: uint32(s.Leased),
		PartialRuns: s.Partial, Mismatches: uint32(p.mismatches), Features: p.features, DisputedRuns: uint32(s.Disputed), RetryHint: c.retryHint,
		Paused: c.paused, Stopped: p.stopped, Doubts: slices.Clone(p.doubts),
	}
	result.FirstFailure, result.RunWarnings = p.firstFailure, slices.Clone(p.warnings)
	for _, bar := range s.Bars {
		result.BarredWorkers = append(result.BarredWorkers, describeBar(bar))
	}
	result.Unoffered, result.UnofferedRuns = c.unoffered(s.Unoffered)
	switch {
	case p.checking || c.storingFindings && len(p.audits) > 0:
	case p.stopped != "":
		result.State = v1.SweepState_SWEEP_STATE_CANCELLED
	case s.Stored+s.Failed == s.Total && s.Total > 0:
		result.State = v1.SweepState_SWEEP_STATE_FINISHED
	case s.Cancelled:
		result.State = v1.SweepState_SWEEP_STATE_CANCELLED
	case s.SecondsLeft >= 0:
		result.Estimate = &v1.SweepStatus_SecondsLeft{SecondsLeft: s.SecondsLeft}
	}
	return result
}

func describeBar(bar scheduler.Bar) *v1.BarredWorker {
	return &v1.BarredWorker{Name: bar.Worker, Parts: partsOf(bar.Needs), Message: progress.Gist(bar.Message)}
}

func partsOf(needs []string) []string {
	return slices.DeleteFunc(slices.Clone(needs), func(need string) bool { return !feature.IsPart(need) })
}

// unoffered says what keeps runs from every connected worker. With no worker at
// all, no release is to blame, and it names only users' own parts.
func (c *coordinator) unoffered(waiting []scheduler.Waiting) (reasons []string, runs uint32) {
	for _, group := range waiting {
		parts := partsOf(group.Needs)
		features, partsOffered := slices.DeleteFunc(slices.Clone(group.Needs), feature.IsPart), false
		var lacking []string
		for _, s := range c.sessions {
			if len(feature.Lacking(parts, s.Offers)) == 0 {
				partsOffered, lacking = true, append(lacking, feature.Lacking(features, s.hello.GetFeatures())...)
			}
		}
		if !partsOffered && len(parts) > 0 {
			lacking = []string{strings.Join(parts, " and ")}
		}
		if len(lacking) > 0 {
			reasons, runs = append(reasons, lacking...), runs+uint32(group.Runs)
		}
	}
	slices.Sort(reasons)
	return slices.Compact(reasons), runs
}

func running(s *v1.SweepStatus) bool { return s.GetState() == v1.SweepState_SWEEP_STATE_RUNNING }
