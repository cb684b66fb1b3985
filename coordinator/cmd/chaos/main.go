//go:build linux

// Command chaos runs one sweep on real processes while it kills, freezes and
// cuts them off, and checks that the results are those of an undisturbed run.
package main

import (
	"context"
	_ "embed"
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
	binary := flag.String("binary", "", "the paretogrid to test (default: build it)")
	flag.Parse()
	if s.partition {
		if err := enterOwnNetwork(); err != nil {
			fmt.Fprintln(os.Stderr, "FAILED:", err)
			os.Exit(1)
		}
	}
	rig.Main(*binary, s.run)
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
	if err := r.Start("fetch --join data/admin.join --out fetched --tables-only --wait").Wait(ctx); err != nil {
		return err
	}
	if err := c.checkWorkers(ctx); err != nil {
		return err
	}
	if err := os.WriteFile(r.Path("sweep.yaml"), sweepText, 0o600); err != nil {
		return err
	}
	if err := r.Start(fmt.Sprintf("run sweep.yaml --out reference --tables-only --runs %d", c.runs)).Wait(ctx); err != nil {
		return err
	}
	if err := r.Same("reference", "fetched"); err != nil {
		return err
	}
	fmt.Fprintf(s.out, "survived %d faults; runs.csv and convergence.csv are identical to those of 'run'\n", s.faults)
	return nil
}
