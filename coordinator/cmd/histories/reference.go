//go:build linux

package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
)

// search is all that decides the designs of a variant's runs.
type search struct {
	variant             string
	objectives, budget  int
	paired, versionless bool
	edits               int
}

// runID tells any two runs of the simulator apart, whatever their scoring.
type runID struct {
	variant, version string
	seed             uint64
}

// course is the designs that one run of a search asks for, if failures are rejected.
type course struct {
	runID
	search  search
	run     int
	designs []design
}

func (c *course) String() string { return fmt.Sprintf("run %d of %+v", c.run, c.search) }

// length is how many designs get an answer or are rejected before the run ends.
func (c *course) length(s scoring) int {
	if at := slices.IndexFunc(c.designs, design.fails); at >= 0 && !s.reject {
		return at
	}
	return len(c.designs)
}

func (c *course) finishes(s scoring) bool { return c.length(s) == len(c.designs) }

// cache computes each value once, for any number of goroutines.
type cache[K comparable, V any] struct{ entries sync.Map }

func (c *cache[K, V]) get(key K, compute func() (V, error)) (V, error) {
	entry, _ := c.entries.LoadOrStore(key, sync.OnceValues(compute))
	return entry.(func() (V, error))()
}

// reference knows what fresh folders give. All histories share one.
type reference struct {
	binary, dir string
	outcomes    cache[sweep, outcome]
	searches    cache[search, []*course]
}

func (r *reference) inFreshFolder(body func(*rig.Rig) error) error {
	dir, err := os.MkdirTemp(r.dir, "")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	fresh := &rig.Rig{Binary: r.binary, Dir: dir}
	defer fresh.Close()
	return body(fresh)
}

func (r *reference) outcome(ctx context.Context, s sweep) (outcome, error) {
	s.name, s.named = "fresh", true
	return r.outcomes.get(s, func() (o outcome, err error) {
		err = r.inFreshFolder(func(fresh *rig.Rig) error {
			p, err := startRun(fresh, s, "calls", oneSlot)
			if err != nil {
				return err
			}
			if err := p.Wait(ctx); err != nil && !failedCount.MatchString(p.Stderr()) {
				return fmt.Errorf("in a fresh folder: %w", err)
			}
			o, err = outcomeOf(p, fresh.Path(dataDir), s.name)
			return err
		})
		return o, err
	})
}

// courses returns the simulator's runs in a sweep.
func (r *reference) courses(ctx context.Context, s sweep) (all []*course, err error) {
	for variant := range strings.SplitSeq(s.variants, ", ") {
		key := search{variant, s.objectives, s.budget, s.paired, s.versionless, s.edits}
		courses, err := r.searches.get(key, func() ([]*course, error) { return r.follow(ctx, key) })
		if err != nil {
			return nil, err
		}
		all = append(all, courses[:s.runs]...)
	}
	return all, nil
}

// follow makes a search's runs one after another in a fresh folder, and cuts the log into their designs.
func (r *reference) follow(ctx context.Context, key search) (courses []*course, err error) {
	s := sweep{
		name: "fresh", variants: key.variant, objectives: key.objectives, budget: key.budget, paired: key.paired, runs: mostRuns,
		scoring: scoring{every: "final", reject: true}, program: program{key.edits, true, key.versionless},
	}
	err = r.inFreshFolder(func(fresh *rig.Rig) error {
		p, err := startRun(fresh, s, "calls", oneSlot)
		if err != nil {
			return err
		}
		if err := p.Wait(ctx); err != nil {
			return err
		}
		designs, errLog := readLog(fresh.Path("calls"))
		runs, errStore := storedRuns(fresh.Path(dataDir))
		at := 0
		for i := 0; i < len(runs) && at+s.budget <= len(designs); i++ {
			courses = append(courses, &course{runs[i].runID, key, i + 1, designs[at : at+s.budget]})
			// Between two runs, a design that has come before is a check or a control.
			for at += s.budget; at < len(designs) && slices.Contains(designs[:at], designs[at]); {
				at++
			}
		}
		if len(courses) != mostRuns || at != len(designs) {
			err = fmt.Errorf("%d runs took %d calls, for %s", len(runs), len(designs), s)
		}
		return errors.Join(errLog, errStore, err)
	})
	return courses, err
}

// write saves a sweep with its front, and returns the file's name.
func write(r *rig.Rig, s sweep) (string, error) {
	file := s.name + ".yaml"
	return file, errors.Join(os.WriteFile(r.Path(file), []byte(s.String()), 0o600), os.WriteFile(r.Path(s.frontFile()), []byte(s.frontText()), 0o600))
}

// Two slots let two scorings of a run be under way together, if the product allows it. Each slot starts a simulator.
const oneSlot, twoSlots = "--slots=1", "--slots=2"

func startRun(r *rig.Rig, s sweep, log, flags string) (*rig.Process, error) {
	file, err := write(r, s)
	if err != nil {
		return nil, err
	}
	return s.start(r, "run "+file+" --tables-only --out "+dataDir+" "+flags, log)
}

// start gives the program to a command.
func (p program) start(r *rig.Rig, arguments, log string) (*rig.Process, error) {
	problem, err := p.flag(log)
	if err != nil {
		return nil, err
	}
	return r.Exec(slices.Concat([]string{r.Binary}, strings.Fields(arguments), []string{problem})...), nil
}
