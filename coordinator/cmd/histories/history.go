//go:build linux

package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// action is what a step does. Every step can follow any other, so any can be left out.
type action string

const (
	run             action = "run"
	submit          action = "submit and fetch"
	startWith       action = "coordinator --sweep, and fetch"
	together        action = "submit two at once, and fetch"
	killRun         action = "run, and kill it"
	killWorker      action = "submit, kill the worker, and fetch"
	killCoordinator action = "submit, kill the coordinator, and fetch"
	cancelMidway    action = "submit, cancel midway, and fetch"
	replaceMidway   action = "submit, replace midway, and fetch"
	deleteMidway    action = "submit, and delete midway"
	backUpMidway    action = "submit, back up midway, and fetch"
	editAndRun      action = "edit the program, run until it stops, and run with --redo"
	editAndSubmit   action = "edit the program, submit until it stops, submit with --redo, and fetch"
	remove          action = "delete, and fetch the rest"
	backUp          action = "back up"
	restore         action = "restore the backup"
	zeroPage        action = "zero a page"
	flipByte        action = "flip a byte"
)

// step is one event in a folder's history.
type step struct {
	action action
	// release is empty for the binary under test.
	release string
	sweeps  []sweep
	// target is the sweep to delete, or the folder to damage.
	target string
	// at is a share: of the calls that are made before an interruption, or of the file before the damage.
	at float64
}

type history []step

func (h history) String() string {
	var text strings.Builder
	for i, s := range h {
		fmt.Fprintf(&text, "%3d  %s", i+1, s.action)
		if s.target != "" {
			fmt.Fprintf(&text, " (%s)", s.target)
		}
		if s.at > 0 {
			fmt.Fprintf(&text, ", at %.1f%%", 100*s.at)
		}
		if s.release != "" {
			fmt.Fprintf(&text, ", by release %s", s.release)
		}
		for _, file := range s.sweeps {
			fmt.Fprintf(&text, "\n       %s %+v", file, file.program)
		}
		text.WriteString("\n")
	}
	return text.String()
}

// author makes up a history.
type author struct {
	random  *rand.Rand
	history history
	program program
	// earlier has every sweep so far, the latest last.
	earlier []sweep
}

// newHistory depends only on its arguments. The releases come oldest first.
func newHistory(seed uint64, releases []string) history {
	a := &author{random: rand.New(rand.NewPCG(seed, 0))}
	ofProgram := rand.New(rand.NewPCG(seed, 1))
	a.program.named = ofProgram.IntN(3) > 0
	for _, release := range releases {
		for range pick(a.random, 0, 0, 0, 0, 0, 1, 1, 2) {
			a.addReleased(release)
		}
	}
	if len(a.history) == 0 {
		a.program.versionless = a.program.named && ofProgram.IntN(2) == 0
		a.addSweep()
	}
	edited := ofProgram.IntN(4) == 0
	length := len(a.history) + 2 + a.random.IntN(3)/2
	if edited {
		length -= 2
	}
	for len(a.history) < length {
		a.addEpisode()
	}
	// Another sweep could be left with runs that no present program makes.
	if edited && !slices.ContainsFunc(a.earlier, func(s sweep) bool { return s.name != names[0] }) {
		a.addEdit()
	}
	return a.history
}

func (a *author) add(action action, sweeps ...sweep) *step {
	a.history = append(a.history, step{action: action, sweeps: sweeps})
	return &a.history[len(a.history)-1]
}

// next mostly edits the latest sweep, and sometimes goes back to an earlier one, or takes the other name.
func (a *author) next() (s sweep) {
	if len(a.earlier) == 0 {
		a.earlier = []sweep{firstSweep(a.random, a.program)}
		return a.earlier[0]
	}
	if s = a.latest().changed(a.random); len(a.earlier) > 1 && a.random.IntN(3) == 0 {
		s = pick(a.random, a.earlier[:len(a.earlier)-1]...)
	} else if a.random.IntN(8) == 0 {
		s.name = other(a.random, s.name, names...)
	}
	a.earlier = append(a.earlier, s)
	return s
}

func (a *author) latest() sweep { return a.earlier[len(a.earlier)-1] }

// sibling has the other name, and shares searches with the latest sweep.
func (a *author) sibling() sweep {
	s := pick(a.random, a.latest(), a.latest().changed(a.random), a.latest().changed(a.random))
	s.name = other(a.random, s.name, names...)
	a.earlier = append(a.earlier, s)
	return s
}

// unpaid is likely to need the simulator, so that there is something to interrupt.
func (a *author) unpaid() sweep {
	s := a.next()
	if s.runs < mostRuns {
		s.runs = mostRuns
	} else {
		s.budget = other(a.random, s.budget, 15, 20)
	}
	a.earlier[len(a.earlier)-1] = s
	return s
}

func (a *author) route() action { return pick(a.random, run, run, run, submit, submit, startWith) }

func (a *author) addSweep() { a.add(a.route(), a.next()) }

// addReturn comes back to a sweep, as it was or edited, to see what is left of it.
func (a *author) addReturn(s sweep) {
	if a.random.IntN(2) == 0 {
		s = s.changed(a.random)
	}
	a.earlier = append(a.earlier, s)
	a.add(a.route(), s)
}

func (a *author) addReleased(release string) {
	s, route := a.next().valid(release), a.route()
	a.earlier[len(a.earlier)-1] = s
	if release == firstRelease {
		route = submit // Its run always draws figures, which is slow.
	}
	a.add(route, s).release = release
}

// addEdit ends a history, since searches that it does not make again still have the earlier program's runs.
func (a *author) addEdit() {
	before := a.latest()
	if before.versionless {
		edited := pick(a.random, before, before, before.changed(a.random))
		edited.edits++
		a.add(a.route(), edited)
		a.add(a.route(), before)
		if a.random.IntN(2) == 0 {
			a.add(a.route(), edited)
		}
		return
	}
	rescored := before
	rescored.every = other(a.random, before.every, "1", "2", "final")
	copies := pick(a.random, dataDir, fetchedDir, backupDir)
	switch copies {
	case fetchedDir:
		a.add(submit, rescored)
	case backupDir:
		a.add(backUp)
	}
	a.add(pick(a.random, editAndRun, editAndSubmit), before)
	switch last := pick(a.random, before, rescored); copies {
	case fetchedDir:
		a.add(submit, last)
	case backupDir:
		a.add(backUp)
		a.add(restore)
		fallthrough
	default:
		a.add(a.route(), last)
	}
}

// addEpisode ends with a whole sweep, which shows what the steps before it have cost.
func (a *author) addEpisode() {
	switch before := a.latest(); a.random.IntN(12) {
	case 0:
		a.add(together, a.next(), a.sibling())
	case 1:
		a.add(killRun, a.unpaid()).at = a.random.Float64()
		a.addReturn(a.latest())
	case 2:
		a.add(pick(a.random, killWorker, killCoordinator), a.unpaid()).at = a.random.Float64()
	case 3:
		action := pick(a.random, cancelMidway, cancelMidway, replaceMidway, replaceMidway, deleteMidway)
		s := a.add(action, a.unpaid())
		if s.at = a.random.Float64(); action == replaceMidway {
			s.sweeps = append(s.sweeps, a.latest().changed(a.random))
		}
		a.addReturn(pick(a.random, before, a.latest()))
	case 4:
		if cut := before; a.random.IntN(3) > 0 {
			cut.runs = 1
			a.earlier = append(a.earlier, pick(a.random, cut, cut, before.changed(a.random)))
			a.add(a.route(), a.latest())
		}
		sibling := a.sibling()
		a.add(a.route(), sibling)
		a.add(remove).target = pick(a.random, sibling.name, sibling.name, before.name)
		a.addReturn(before)
	case 5:
		if a.random.IntN(3) == 0 {
			a.add(backUpMidway, a.unpaid()).at = a.random.Float64()
		} else {
			a.add(backUp)
		}
		if a.random.IntN(2) == 0 {
			a.addSweep()
			a.add(backUp)
		}
		a.add(restore)
		a.addReturn(pick(a.random, a.earlier...))
	case 6, 7:
		s := a.add(pick(a.random, zeroPage, flipByte))
		s.target, s.at = pick(a.random, dataDir, dataDir, dataDir, fetchedDir), a.random.Float64()
		a.addReturn(before)
	case 8, 9:
		a.addSweep()
		a.earlier = append(a.earlier, before)
		a.add(a.route(), before)
	default:
		a.addSweep()
	}
}
