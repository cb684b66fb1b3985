//go:build linux

package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
)

const adminJoin, workerJoin = dataDir + "/admin.join", dataDir + "/worker.join"

// startCoordinator leaves one that is there already.
func (p *player) startCoordinator(flags string) error {
	if p.coordinator != nil {
		return nil
	}
	p.coordinator = p.rig.Start("coordinator --listen 127.0.0.1:0 --lease-time 2s --data " + dataDir + " " + flags)
	err := rig.Until(p.ctx, func() bool { return p.exists(adminJoin) && p.exists(workerJoin) || p.coordinator.Exited() })
	if p.coordinator.Exited() {
		return errors.Join(errors.New("the coordinator did not start"), p.coordinator.Wait(p.ctx))
	}
	return err
}

func (p *player) stopCoordinator() error { return p.endCoordinator(syscall.SIGTERM) }

// endCoordinator removes the join files first, so that nothing goes on to call a port that is given up.
func (p *player) endCoordinator(signal syscall.Signal) error {
	if p.coordinator == nil {
		return nil
	}
	if p.coordinator.Exited() {
		return errors.Join(errors.New("the coordinator exited by itself"), p.coordinator.Wait(p.ctx))
	}
	err := errors.Join(os.Remove(p.rig.Path(adminJoin)), os.Remove(p.rig.Path(workerJoin)))
	p.coordinator.Signal(signal)
	_ = p.coordinator.Wait(p.ctx) // No signal leaves an exit code of 0.
	p.coordinator = nil
	return errors.Join(err, p.ctx.Err())
}

func (p *player) client(arguments string) *rig.Process {
	return p.rig.Start(arguments + " --join " + adminJoin)
}

// startWorker starts one that ends with the work, so that no call is made between two steps.
func (p *player) startWorker() (*rig.Process, error) {
	return p.program.start(p.rig, "worker --until-done --join "+workerJoin+" "+twoSlots, p.log)
}

// send gives a sweep to the coordinator.
func (p *player) send(route action, s sweep, flags string) (e *entry, hidden []search, err error) {
	file, err := write(p.rig, s)
	if err != nil {
		return nil, nil, err
	}
	// A restart with the same --sweep is rightly no submission. The samples may be those that it kept.
	same := s
	if same.samples = 0; !s.versionless {
		same.edits = 0
	}
	if route == startWith && same != p.startedWith {
		p.startedWith = same
		if err = p.stopCoordinator(); err == nil {
			err = p.startCoordinator("--sweep " + file)
		}
	} else if err = p.startCoordinator(""); err == nil {
		err = p.submitFile(file + flags)
	}
	if err != nil {
		return nil, nil, err
	}
	return p.takeIn(dataDir, s)
}

// submitFile gives submit the program only if it needs the fingerprint, since no worker is there to ask.
func (p *player) submitFile(arguments string) error {
	if !p.program.versionless {
		return p.client("submit " + arguments).Wait(p.ctx)
	}
	process, err := p.program.start(p.rig, "submit "+arguments+" --join "+adminJoin, p.log)
	if err != nil {
		return err
	}
	return process.Wait(p.ctx)
}

func (p *player) submit(s step, flags string) error {
	var sent []*entry
	var hidden []search
	for _, file := range s.sweeps {
		e, more, err := p.send(s.action, file, flags)
		if err != nil {
			return err
		}
		sent, hidden = append(sent, e), append(hidden, more...)
	}
	p.allow(p.ledgers[dataDir].running()...)
	worker, err := p.startWorker()
	if err != nil {
		return err
	}
	return p.finish(worker, hidden, sent...)
}

// finish waits for the worker, and then fetches the sweeps.
func (p *player) finish(worker *rig.Process, hidden []search, sweeps ...*entry) error {
	if err := worker.Wait(p.ctx); err != nil {
		return err
	}
	var err error
	for _, e := range sweeps {
		err = errors.Join(err, p.fetch(e))
	}
	return errors.Join(err, p.observe(hidden, sweeps...))
}

func (p *player) fetch(e *entry) error {
	if p.release == firstRelease {
		return nil // It always draws figures, which is slow.
	}
	process := p.client("fetch " + e.sweep.name + " --wait --tables-only --out " + fetchedDir)
	if err := awaitOutcome(p.ctx, process); err != nil {
		return err
	}
	_, hidden, err := p.takeIn(fetchedDir, e.sweep)
	if err != nil {
		return err
	}
	if e.cancelled && !process.State().Success() {
		err = p.compareCancelled(process, e)
	} else {
		err = p.compare(process, fetchedDir, e)
	}
	return errors.Join(err, p.checkKept(fetchedDir, hidden))
}

// compareCancelled wants some of a fresh folder's runs, and no others.
func (p *player) compareCancelled(process *rig.Process, e *entry) error {
	got, err := outcomeOf(process, p.rig.Path(fetchedDir), e.sweep.name)
	if err != nil {
		return err
	}
	versions := []sweep{e.sweep}
	if p.mayEstimate(e) {
		versions = append(versions, e.sweep)
		versions[1].samples, versions[1].legacy = firstSamples, true
	}
	traces := slices.DeleteFunc(got.lines, func(line string) bool { return !strings.Contains(line, "has the trace") })
	for _, s := range versions {
		fresh, err := p.reference.outcome(p.ctx, s)
		if err != nil || !slices.ContainsFunc(traces, func(line string) bool { return !slices.Contains(fresh.lines, line) }) {
			return err
		}
	}
	return fmt.Errorf("a cancelled sweep has runs that a fresh folder has not, among %q", traces)
}

// interrupt acts while the simulator is held up in the middle of a sweep.
func (p *player) interrupt(s step) error {
	e, hidden, err := p.send(submit, s.sweeps[0], "")
	if err != nil {
		return err
	}
	l := p.ledgers[dataDir]
	p.allow(l.running()...)
	if err := p.hold(s.at); err != nil {
		return err
	}
	worker, err := p.startWorker()
	if err != nil {
		return err
	}
	if !p.awaitHeld(worker) {
		return p.finish(worker, hidden, e)
	}
	if err := p.observe(hidden); err != nil {
		return err
	}
	toFetch := []*entry{e}
	switch hidden = nil; s.action {
	case killWorker:
		worker.Kill()
		worker, err = p.startWorker()
	case killCoordinator:
		if err = p.endCoordinator(syscall.SIGKILL); err == nil {
			err = p.startCoordinator("")
		}
	case cancelMidway:
		e.cancelled, err = true, p.client("cancel "+e.sweep.name).Wait(p.ctx)
	case replaceMidway:
		toFetch[0], hidden, err = p.send(submit, s.sweeps[1], "")
	case deleteMidway:
		toFetch, err = nil, p.client("delete "+e.sweep.name).Wait(p.ctx)
		l.remove(e.sweep.name)
		// With no sweep left, it would wait for one.
		if worker.Signal(syscall.SIGTERM); err == nil {
			_ = worker.Wait(p.ctx)
			return p.observe(nil)
		}
	default:
		err = p.backUp()
	}
	checks := p.checks
	if s.action != backUpMidway {
		p.allow(l.running()...)
	}
	// Only a new worker, a new coordinator or a new submission checks again.
	if s.action != killWorker && s.action != killCoordinator {
		p.checks = checks
	}
	if s.action == replaceMidway && err == nil {
		p.allowChecks(toFetch...)
	}
	if err := errors.Join(err, os.Remove(p.rig.Path(p.log+holdSuffix))); err != nil {
		return err
	}
	if e.cancelled {
		if err := worker.Wait(p.ctx); err != nil {
			return err
		}
		return errors.Join(p.fetch(e), p.observe(nil))
	}
	return p.finish(worker, hidden, toFetch...)
}

// remove deletes a sweep, and checks that the other one is whole.
func (p *player) remove(name string) error {
	l := p.ledgers[dataDir]
	if e := l.sweeps[name]; e == nil || e.doubtful {
		return nil
	}
	if err := p.startCoordinator(""); err != nil {
		return err
	}
	if err := p.client("delete " + name).Wait(p.ctx); err != nil {
		return err
	}
	l.remove(name)
	rest := l.running()
	if len(rest) == 0 || rest[0].doubtful {
		return nil
	}
	p.allow(rest...)
	worker, err := p.startWorker()
	if err != nil {
		return err
	}
	return p.finish(worker, nil, rest...)
}

func (p *player) backUp() error {
	if err := p.startCoordinator(""); err != nil {
		return err
	}
	if err := p.client("backup --out " + backupDir).Wait(p.ctx); err != nil {
		return err
	}
	return p.checkKept(backupDir, p.ledgers[backupDir].backUp(p.ledgers[dataDir]))
}

// restore loses the data folder, and copies the backup into a new one.
func (p *player) restore() error {
	if !p.exists(backupDir) {
		return nil
	}
	if err := p.stopCoordinator(); err != nil {
		return err
	}
	p.ledgers[dataDir], p.startedWith = p.ledgers[backupDir].clone(), sweep{}
	data := p.rig.Path(dataDir)
	file, err := os.ReadFile(filepath.Join(p.rig.Path(backupDir), storeFile))
	return errors.Join(err, os.RemoveAll(data), os.Mkdir(data, 0o700), os.WriteFile(filepath.Join(data, storeFile), file, 0o600))
}
