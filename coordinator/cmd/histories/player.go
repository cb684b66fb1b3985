//go:build linux

package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strconv"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
)

// run and the coordinator take turns on dataDir.
const dataDir, fetchedDir, backupDir = "data", "fetched", "backup"

// player plays one history, and checks each step.
type player struct {
	ctx       context.Context
	rig       *rig.Rig
	reference *reference
	ledgers   map[string]*ledger
	notes     []string

	coordinator *rig.Process
	// startedWith is the last --sweep.
	startedWith sweep
	// estimated has the searches whose hv may go on as the first release's estimate, and
	// legacy those for which it may stay a release's where the sweep asks for an estimate.
	estimated, legacy map[search]bool

	// program is the simulator as it now is.
	program program

	// release, log, allowed, checks and sent are those of the step under way. Each step has a log of its own.
	release, log string
	// allowed counts the calls that the step may make.
	allowed map[design]int
	// checks has, for each further call that a check may make, the designs that it may be for.
	checks [][]design
	// sent has the sweeps that were run or submitted.
	sent []*entry
}

func (p *player) notef(format string, args ...any) {
	p.notes = append(p.notes, p.log+": "+fmt.Sprintf(format, args...))
}

// play returns how many steps it began.
func (p *player) play(h history, binaries map[string]string) (steps int, err error) {
	p.ledgers = map[string]*ledger{dataDir: newLedger(), fetchedDir: newLedger(), backupDir: newLedger()}
	p.estimated, p.legacy = map[search]bool{}, map[search]bool{}
	for i, s := range h {
		if binaries[s.release] == "" {
			continue
		}
		if s.release != p.release {
			if err := p.stopCoordinator(); err != nil {
				return i, err
			}
		}
		p.rig.Binary, p.release, p.log, p.allowed = binaries[s.release], s.release, fmt.Sprint("step", i+1), map[design]int{}
		p.checks, p.sent = nil, nil
		if err := errors.Join(p.take(p.withProgram(s)), p.checkCalls()); err != nil {
			return i + 1, err
		}
	}
	return len(h), nil
}

func (p *player) take(s step) error {
	switch s.action {
	case run, killRun:
		return p.run(s, "")
	case submit, startWith, together:
		return p.submit(s, "")
	case editAndRun, editAndSubmit:
		return p.editAndRedo(s)
	case remove:
		return p.remove(s.target)
	case backUp:
		return p.backUp()
	case restore:
		return p.restore()
	case zeroPage, flipByte:
		if s.target == dataDir {
			if err := p.stopCoordinator(); err != nil {
				return err
			}
		}
		return p.damage(s)
	default:
		return p.interrupt(s)
	}
}

func (p *player) run(s step, flags string) error {
	if err := p.stopCoordinator(); err != nil {
		return err
	}
	e, hidden, err := p.takeIn(dataDir, s.sweeps[0])
	if err != nil {
		return err
	}
	p.allow(e)
	if s.action == killRun {
		if err := p.hold(s.at); err != nil {
			return err
		}
	}
	process, err := startRun(p.rig, e.sweep, p.log, twoSlots+flags)
	if err != nil {
		return err
	}
	if s.action == killRun && p.awaitHeld(process) {
		process.Kill()
		return p.observe(hidden)
	}
	if err := awaitOutcome(p.ctx, process); err != nil {
		return err
	}
	return errors.Join(p.compare(process, dataDir, e), p.observe(hidden, e))
}

// takeIn enters a sweep in a folder's ledger.
func (p *player) takeIn(dir string, s sweep) (e *entry, hidden []search, err error) {
	courses, err := p.reference.courses(p.ctx, s)
	l := p.ledgers[dir]
	if p.release != "" {
		l.disown(s.name) // The releases know only a sweep's latest version.
	}
	hidden = l.takeIn(entry{sweep: s, courses: courses})
	e = l.sweeps[s.name]
	byDefault := p.release == firstRelease && s.hasVolume() && s.objectives > 4 || s.samples == 0 && p.mayEstimate(e)
	legacy := byDefault || p.release != "" && s.samples > 0 || p.mayEstimate(e)
	for _, c := range courses {
		p.estimated[c.search], p.legacy[c.search] = p.estimated[c.search] || byDefault, p.legacy[c.search] || legacy
	}
	if dir == dataDir {
		p.sent = append(p.sent, e)
		for _, c := range courses {
			l.holding(c).unsigned = l.holding(c).unsigned || p.release != ""
		}
	}
	return e, hidden, err
}

// mayEstimate reports whether a sweep may go on with a release's estimates, where a fresh folder has other values.
func (p *player) mayEstimate(e *entry) bool {
	return slices.ContainsFunc(e.courses, func(c *course) bool {
		return e.sweep.estimatedAtFirst() && p.estimated[c.search] || e.sweep.samples > 0 && p.legacy[c.search]
	})
}

// allow lets the step make the calls that the ledger lacks. Called again
// after an interruption, it lets the unfinished runs be paid for once more.
func (p *player) allow(entries ...*entry) {
	for d, calls := range p.ledgers[dataDir].owed(entries...) {
		p.allowed[d] += calls
	}
	p.allowChecks(entries...)
}

// observe brings the data folder's ledger up to date. The releases are not held to what came after them.
func (p *player) observe(hidden []search, ended ...*entry) error {
	runs, errStore := storedRuns(p.rig.Path(dataDir))
	called, errLog := readLog(p.rig.Path(p.log))
	if err := errors.Join(errStore, errLog); err != nil {
		return err
	}
	if p.release != "" {
		hidden = nil
	}
	l := p.ledgers[dataDir]
	err := l.observe(runs, hidden)
	if p.release != firstRelease {
		for _, e := range l.sweeps {
			l.noteRecords(e, called, slices.Contains(ended, e))
			for _, c := range e.courses {
				l.holding(c).released = l.holding(c).released || p.release != "" && l.canRepeat(c)
			}
		}
	}
	// A sweep that had finished before is not checked until it is sent again.
	checked := func(e *entry) bool { return slices.Contains(p.sent, e) && l.repeatsUnsigned(e) }
	l.vouched = l.vouched || p.release == "" && slices.ContainsFunc(ended, checked)
	return err
}

// checkKept is for a folder that is only copied into.
func (p *player) checkKept(dir string, hidden []search) error {
	runs, err := storedRuns(p.rig.Path(dir))
	if p.release != "" {
		hidden = nil
	}
	if err == nil {
		err = p.ledgers[dir].observe(runs, hidden)
	}
	if err != nil {
		return fmt.Errorf("in the folder %s: %w", dir, err)
	}
	return nil
}

// allowControls allows for a run that ends on a failed call: it evaluates its last success again.
func (p *player) allowControls(called []design, left map[design]int) {
	for c := range p.ledgers[dataDir].runs {
		last := len(c.designs) - 1
		control := last
		for control > 0 && c.designs[control].fails() {
			control--
		}
		for _, d := range called {
			if control < last && d == c.designs[last] {
				left[c.designs[control]]++
			}
		}
	}
}

// checkCalls does not count a design that fails, since it gets no answer.
func (p *player) checkCalls() error {
	called, err := readLog(p.rig.Path(p.log))
	if err != nil || p.release != "" {
		return err
	}
	left := maps.Clone(p.allowed)
	p.allowControls(called, left)
	again := slices.DeleteFunc(called, func(d design) bool {
		left[d]--
		return d.fails() || left[d] >= 0
	})
	if again = p.withoutChecks(again); len(again) == 0 {
		return nil
	}
	var whose []string
	for c := range p.ledgers[dataDir].runs {
		if calls := len(slices.DeleteFunc(slices.Clone(again), func(d design) bool { return !slices.Contains(c.designs, d) })); calls > 0 {
			whose = append(whose, fmt.Sprintf("%d in %s", calls, c))
		}
	}
	slices.Sort(whose)
	return fmt.Errorf("the simulator was paid twice for %d designs: %q", len(again), whose)
}

// compare checks what run or fetch has left in a folder.
func (p *player) compare(process *rig.Process, dir string, e *entry) error {
	got, err := outcomeOf(process, p.rig.Path(dir), e.sweep.name)
	if err != nil || p.release != "" {
		return err
	}
	fresh, err := p.reference.outcome(p.ctx, e.sweep)
	if err != nil {
		return err
	}
	difference := got.differenceFrom(fresh)
	if difference == nil || !p.mayEstimate(e) {
		return difference
	}
	estimated := e.sweep
	estimated.samples, estimated.legacy = firstSamples, true
	if fresh, err = p.reference.outcome(p.ctx, estimated); err != nil {
		return err
	}
	if got.differenceFrom(fresh) != nil {
		return difference
	}
	if !saysEstimate.MatchString(got.output) {
		return errors.New("hv goes on as an estimate, and nothing says so")
	}
	return nil
}

// hold has the simulator stop after a share of the calls that are allowed.
func (p *player) hold(share float64) error {
	return os.WriteFile(p.rig.Path(p.log+holdSuffix), []byte(strconv.Itoa(int(share*float64(len(p.allowed))))), 0o600)
}

// awaitHeld reports false if the process ended first, since it needed fewer calls.
func (p *player) awaitHeld(process *rig.Process) bool {
	return rig.Until(p.ctx, func() bool { return p.exists(p.log+heldSuffix) || process.Exited() }) == nil && !process.Exited()
}

func (p *player) exists(file string) bool {
	_, err := os.Stat(p.rig.Path(file))
	return err == nil
}
