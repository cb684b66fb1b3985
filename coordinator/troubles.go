package coordinator

import (
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/internal/scheduler"
	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/internal/cell"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// shownWarnings is how many warnings of its runs a sweep's status has.
const shownWarnings = 20

// troubles is what a plan's runs have met since it was made. The coordinator's mu guards it.
type troubles struct {
	firstFailure *v1.Failure
	warnings     []string

	// succeeds has the problems of which some design is known to succeed, and blind the keys
	// of the cells that failed a run for want of one. The runs in reopened have had their second try.
	succeeds map[cell.FunctionKey]bool
	blind    map[cell.FunctionKey][]string
	reopened map[scheduler.RunID]bool
}

// eachPlanned visits the sweeps that have a delivery's run.
func (c *coordinator) eachPlanned(d *delivery, visit func(*plan, *plannedCell)) {
	for _, p := range c.plans {
		if planned := p.byKey[d.lease.Cell]; planned != nil && d.lease.Run <= int(p.sweep.GetRuns()) {
			visit(p, planned)
		}
	}
}

func (c *coordinator) noteFailure(d *delivery) {
	c.eachPlanned(d, func(p *plan, planned *plannedCell) {
		if p.firstFailure == nil {
			p.firstFailure = planned.describe(store.Failure{Cell: d.lease.Cell, Run: d.lease.Run, Worker: d.run.Worker, Message: d.failure})
		}
	})
}

func (c *coordinator) noteWarnings(d *delivery) {
	for _, text := range cell.ReadWarnings(d.warnings) {
		c.eachPlanned(d, func(p *plan, planned *plannedCell) {
			if warning := planned.variant().GetName() + ": " + text; len(p.warnings) < shownWarnings && !slices.Contains(p.warnings, warning) {
				p.warnings = append(p.warnings, warning)
				c.logger.Warn(warning, "sweep", p.sweep.GetName())
			}
		})
	}
}

// reopenBlind follows a stored result or failure. A run that rejects every design is a
// result if any run of its problem has a success, so it must not matter which came first.
func (c *coordinator) reopenBlind(d *delivery) {
	if d.failure != "" && !strings.Contains(d.failure, cell.NoSuccess) {
		return
	}
	c.eachPlanned(d, func(p *plan, planned *plannedCell) {
		if !planned.instance().GetRejectFailures() {
			return
		}
		if p.succeeds == nil {
			p.succeeds, p.blind, p.reopened = map[cell.FunctionKey]bool{}, map[cell.FunctionKey][]string{}, map[scheduler.RunID]bool{}
		}
		function := cell.FunctionOf(planned.instance())
		if d.failure == "" {
			p.succeeds[function] = true
		} else if !p.reopened[d.lease.RunID] {
			p.reopened[d.lease.RunID] = true
			p.blind[function] = append(p.blind[function], d.lease.Cell)
		}
		if !p.succeeds[function] {
			return
		}
		for _, key := range slices.Compact(p.blind[function]) {
			c.scheduler.Reopen(key)
		}
		delete(p.blind, function)
	})
}
