//go:build linux

package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
)

// allowChecks lets one worker repeat one recorded evaluation for each sweep that the manual says is checked.
func (p *player) allowChecks(entries ...*entry) {
	l := p.ledgers[dataDir]
	for _, e := range entries {
		// A finished sweep is left alone until it is run or submitted again.
		due := slices.Contains(p.sent, e) || slices.ContainsFunc(e.courses, func(c *course) bool {
			_, stored := l.holding(c).traces[e.sweep.scoring]
			return !stored
		})
		if due && (!e.sweep.named || l.hasNewRuns(e) || !l.vouched && l.hasUnsigned(e)) {
			p.allowCheck(e)
		}
		// A worker that has called the simulator repeats one more at the end.
		if due && l.hasNewRuns(e) {
			p.allowCheck(e)
		}
	}
}

// allowCheck takes a recorded evaluation to be the first successful one of any run of the sweep's searches.
func (p *player) allowCheck(e *entry) {
	var firsts []design
	for c := range p.ledgers[dataDir].runs {
		if at := slices.IndexFunc(c.designs, func(d design) bool { return !d.fails() }); at >= 0 && e.has(c.search) {
			firsts = append(firsts, c.designs[at])
		}
	}
	p.checks = append(p.checks, firsts)
}

// withoutChecks returns the fewest calls that are left when each allowed check takes one.
func (p *player) withoutChecks(calls []design) []design { return unmatched(calls, p.checks) }

func unmatched(calls []design, checks [][]design) []design {
	if len(checks) == 0 {
		return calls
	}
	fewest := unmatched(calls, checks[1:])
	for i, d := range calls {
		if len(fewest) > 0 && slices.Contains(checks[0], d) {
			if left := unmatched(slices.Delete(slices.Clone(calls), i, i+1), checks[1:]); len(left) < len(fewest) {
				fewest = left
			}
		}
	}
	return fewest
}

// hasNewRuns reports whether some run has no finished record that serves it.
func (l *ledger) hasNewRuns(e *entry) bool {
	return slices.ContainsFunc(e.courses, func(c *course) bool {
		h := l.holding(c)
		return !h.serves(c, e.sweep.scoring) && (len(h.traces) == 0 || h.recorded < len(c.designs))
	})
}

func (l *ledger) hasUnsigned(e *entry) bool {
	for c, h := range l.runs {
		if h.unsigned && e.has(c.search) {
			return true
		}
	}
	return false
}

// repeatsUnsigned reports whether a sweep cannot have ended without a check of an unsigned run.
func (l *ledger) repeatsUnsigned(e *entry) bool {
	return slices.ContainsFunc(e.courses, func(c *course) bool { return l.holding(c).released })
}

func (l *ledger) canRepeat(c *course) bool {
	return l.holding(c).recorded == len(c.designs) && len(l.holding(c).traces) > 0
}

// withProgram sets the step's program. Under a version that is the one whose runs the folder has.
func (p *player) withProgram(s step) step {
	s.sweeps = slices.Clone(s.sweeps)
	for i := range s.sweeps {
		if !s.sweeps[i].versionless {
			s.sweeps[i].edits = p.ledgers[dataDir].edits
		}
		p.program = s.sweeps[i].program
	}
	return s
}

// editAndRedo changes the program and not its version. That must stop the sweep if there is a run to repeat.
func (p *player) editAndRedo(s step) error {
	courses, err := p.reference.courses(p.ctx, s.sweeps[0])
	if err != nil {
		return err
	}
	s.sweeps[0].edits++
	if p.program = s.sweeps[0].program; slices.ContainsFunc(courses, p.ledgers[dataDir].canRepeat) {
		if err := errors.Join(p.wantStop(s, &entry{courses: courses}), p.checkCalls()); err != nil {
			return err
		}
		p.log, p.checks = p.log+"-redone", nil
	}
	const redo = " --redo " + problemName
	if s.action == editAndRun {
		return p.run(s, redo)
	}
	s.action = submit
	return p.submit(s, redo)
}

// wantStop allows no call but the check, and its repetition.
func (p *player) wantStop(s step, stored *entry) error {
	p.allowCheck(stored)
	p.allowCheck(stored)
	process, err := p.startEdited(s)
	if err == nil {
		err = awaitOutcome(p.ctx, process)
	}
	if err != nil {
		return err
	}
	if code := process.State().ExitCode(); code != 1 || !strings.Contains(process.Stderr(), "--redo "+problemName) {
		return fmt.Errorf("the edit did not stop the sweep: exit code %d after\n%s", code, process.Stderr())
	}
	return nil
}

// startEdited returns the command that has the sweep's outcome.
func (p *player) startEdited(s step) (*rig.Process, error) {
	if s.action == editAndRun {
		if err := p.stopCoordinator(); err != nil {
			return nil, err
		}
		return startRun(p.rig, s.sweeps[0], p.log, twoSlots)
	}
	file, err := write(p.rig, s.sweeps[0])
	if err := errors.Join(err, p.startCoordinator("")); err != nil {
		return nil, err
	}
	if err := p.submitFile(file); err != nil {
		return nil, err
	}
	worker, err := p.startWorker()
	if err == nil {
		err = worker.Wait(p.ctx)
	}
	if err != nil {
		return nil, err
	}
	return p.client("fetch " + s.sweeps[0].name + " --wait --tables-only --out " + fetchedDir), nil
}
