//go:build linux

// Command chaos runs sweeps on real processes while it kills, freezes and cuts
// them off and adds broken ones, and checks that the results are those of an undisturbed run.
package main

import (
	"context"
	_ "embed"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
)

//go:embed sweep.yaml
var sweepText []byte

type settings struct {
	faults    int
	seed      uint64
	partition bool
	out       io.Writer
}

func main() {
	s := settings{out: os.Stdout}
	flag.IntVar(&s.faults, "faults", 60, "how many faults the sweep must survive")
	flag.Uint64Var(&s.seed, "seed", 1, "chooses the faults and their victims")
	flag.BoolVar(&s.partition, "partition", true, "also cut a network between namespaces (needs unshare, nsenter and ip)")
	slow := flag.Bool("slow", true, "then strike one run of a slow outside problem, which takes about two minutes")
	binary := flag.String("binary", "", "the paretogrid to test (default: build it)")
	flag.Parse()
	if s.partition {
		if err := enterOwnNetwork(); err != nil {
			fmt.Fprintln(os.Stderr, "FAILED:", err)
			os.Exit(1)
		}
	}
	rig.Main(*binary, func(ctx context.Context, r *rig.Rig) error {
		if err := s.run(ctx, r); err != nil || !*slow {
			return err
		}
		r.Close()
		return slowRun(ctx, r, s.out, true)
	})
}

func (s settings) run(ctx context.Context, r *rig.Rig) error {
	ctx, cancel := context.WithTimeout(ctx, 2*time.Minute+time.Duration(s.faults)*10*time.Second)
	defer cancel()
	c, err := startCluster(ctx, r, s)
	if err != nil {
		return err
	}
	defer c.close()
	if err := c.storm(ctx); err != nil {
		return err
	}
	for _, name := range []string{"chaos", "own"} {
		if err := r.Start(fmt.Sprintf("fetch %s --join data/admin.join --out fetched-%[1]s --tables-only --wait", name)).Wait(ctx); err != nil {
			return err
		}
	}
	if err := errors.Join(c.checkWorkers(ctx), c.checkLogs()); err != nil {
		return err
	}
	for name, runs := range map[string]int{"chaos": c.runs, "own": c.ownRuns} {
		arguments := fmt.Sprintf("run %s.yaml --out reference-%[1]s --tables-only --runs %d", name, runs)
		if err := c.startWithToy(nil, arguments, "sound").Wait(ctx); err != nil {
			return err
		}
		if err := r.Same("reference-"+name, "fetched-"+name); err != nil {
			return err
		}
	}
	fmt.Fprintf(s.out, "survived %d faults; runs.csv and convergence.csv are identical to those of 'run'\n", s.faults)
	return nil
}
