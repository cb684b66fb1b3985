//go:build linux

// Command histories plays random histories of a folder against the real binary.
// After every step the results must be those of a fresh folder, and a simulator
// that counts its calls must have been paid for nothing twice.
//
// A ledger has the least that a folder must hold: the results, the records and
// who asked for them. A step may make only the calls that the ledger lacks. Kills,
// damage and deletions cost what the manual says, by what they leave in the ledger.
// Checks of the simulator may repeat an evaluation where the manual says that they do.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
)

// patience ends only a history that hangs, even on a busy machine.
const patience = 10 * time.Minute

// rareCollections spares the many short processes their first collections of garbage.
const rareCollections = "400"

type settings struct {
	count, parallel int
	seed            uint64
	shorten         bool
	out             io.Writer
}

func main() {
	simulateIfAsked()
	s := settings{out: os.Stdout}
	flag.IntVar(&s.count, "count", 100, "how many histories to play")
	flag.Uint64Var(&s.seed, "seed", 1, "the seed of the first history; each further one has the next")
	flag.IntVar(&s.parallel, "parallel", 2*runtime.GOMAXPROCS(0), "how many to play at once")
	flag.BoolVar(&s.shorten, "shorten", false, "leave out of a failed history every step that it fails without")
	binary := flag.String("binary", "", "the paretogrid to test (default: build it)")
	flag.Parse()
	_ = os.Setenv("GOGC", rareCollections) // It only saves time.
	rig.Main(*binary, s.run)
}

// stage has what all histories share.
type stage struct {
	reference *reference
	releases  []string
	// binaries has the releases that could be built, and under "" the one to test.
	binaries map[string]string
}

func (s settings) run(ctx context.Context, r *rig.Rig) error {
	if s.count < 1 || s.parallel < 1 {
		return errors.New("-count and -parallel must be at least 1")
	}
	st, err := s.newStage(r)
	if err != nil {
		return err
	}
	return s.playAll(ctx, st)
}

func (s settings) playAll(ctx context.Context, st *stage) error {
	var players sync.WaitGroup
	var mu sync.Mutex
	var failed []uint64
	seats := make(chan struct{}, s.parallel)
	for seed := s.seed; seed < s.seed+uint64(s.count) && ctx.Err() == nil; seed++ {
		seats <- struct{}{}
		players.Go(func() {
			defer func() { <-seats }()
			h, err := st.play(ctx, newHistory(seed, st.releases))
			if err == nil || ctx.Err() != nil {
				return
			}
			if s.shorten {
				h, err = st.shortest(ctx, h, err)
			}
			mu.Lock()
			defer mu.Unlock()
			failed = append(failed, seed)
			fmt.Fprintf(s.out, "seed %d fails at the last of these steps; replay it with -seed %[1]d -count 1 -shorten\n%s%v\n\n", seed, h, err)
		})
	}
	players.Wait()
	slices.Sort(failed)
	if err := ctx.Err(); err != nil {
		return fmt.Errorf("stopped early, when the seeds %v had failed: %w", failed, err)
	}
	if len(failed) > 0 {
		return fmt.Errorf("%d of %d histories failed, with the seeds %v", len(failed), s.count, failed)
	}
	fmt.Fprintf(s.out, "%d histories gave the results of fresh folders, and paid for nothing twice\n", s.count)
	return nil
}

func (s settings) newStage(r *rig.Rig) (*stage, error) {
	st := &stage{reference: &reference{binary: r.Binary, dir: r.Dir}, binaries: map[string]string{"": r.Binary}}
	releases, err := rig.Releases()
	if err != nil {
		return nil, err
	}
	for _, release := range releases {
		st.releases = append(st.releases, release.Name)
		if !release.InHistory() {
			fmt.Fprintf(s.out, "git does not have release %s, so its steps are left out\n", release.Name)
			continue
		}
		st.binaries[release.Name] = r.Path("paretogrid-" + release.Name)
		if _, err := release.Build(st.binaries[release.Name]); err != nil {
			return nil, err
		}
	}
	return st, nil
}

// play returns the history up to the step that failed.
func (st *stage) play(ctx context.Context, h history) (history, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	err := st.reference.inFreshFolder(func(r *rig.Rig) error {
		p := &player{ctx: ctx, rig: r, reference: st.reference}
		steps, err := p.play(h, st.binaries)
		if h = h[:steps]; err != nil && len(p.notes) > 0 {
			err = fmt.Errorf("%w\n(%s)", err, strings.Join(p.notes, "; "))
		}
		return err
	})
	return h, err
}

func (st *stage) shortest(ctx context.Context, h history, failure error) (history, error) {
	for i := len(h) - 2; i >= 0; i-- {
		if shorter, err := st.play(ctx, slices.Delete(slices.Clone(h), i, i+1)); err != nil && ctx.Err() == nil {
			h, failure, i = shorter, err, min(i, len(shorter)-1)
		}
	}
	return h, failure
}
