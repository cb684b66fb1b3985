//go:build linux

// Command load measures how many runs a second one coordinator stores. Its
// workers are TLS connections on loopback that answer every lease at once.
// With -cells it measures how long a coordinator with many cells takes to start.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"text/tabwriter"
	"time"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
)

const (
	targetRate      = 10_000
	targetMebibytes = 512
	targetGrowth    = 1.5
)

func main() {
	workers := flag.Int("workers", 1000, "worker connections")
	runs := flag.Int("runs", 1_000_000, "runs of the large sweep, a multiple of 1,000; each takes 6 KB in $TMPDIR")
	binary := flag.String("binary", "", "the paretogrid to measure (default: build it)")
	emptyCells := flag.Int("cells", 0, "measure instead a start with so many empty cells, a multiple of 100,000")
	flag.Parse()
	rig.Main(*binary, func(ctx context.Context, r *rig.Rig) error {
		if *emptyCells > 0 {
			return measureStart(ctx, r, *emptyCells)
		}
		if *runs < 10*cells || *runs%(10*cells) != 0 || *workers < 1 {
			return fmt.Errorf("-runs must be a multiple of %d, and -workers at least 1", 10*cells)
		}
		small, err := measure(ctx, r, *workers, *runs/10)
		if err != nil {
			return err
		}
		large, err := measure(ctx, r, *workers, *runs)
		if err != nil {
			return err
		}
		return judge(small, large)
	})
}

func judge(small, large measurement) error {
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "runs\truns/s\tCPU/run\tpeak MiB\tstatus median\tstatus max\tstore MiB\t")
	for _, m := range []measurement{small, large} {
		fmt.Fprintf(table, "%d\t%.0f\t%s\t%d\t%s\t%s\t%d\t\n", m.runs, m.rate(), (m.cpu / time.Duration(m.runs)).Round(time.Microsecond), m.peakMebibytes,
			m.status[len(m.status)/2].Round(time.Millisecond), m.status[len(m.status)-1].Round(time.Millisecond), m.storeBytes>>20)
	}
	if err := table.Flush(); err != nil {
		return err
	}
	growth := small.rate() / large.rate()
	fmt.Printf("time per run at %d is %.2f times that at %d\n", large.runs, growth, small.runs)
	if large.rate() < targetRate || large.peakMebibytes >= targetMebibytes || growth > targetGrowth {
		return fmt.Errorf("the targets are %d runs a second, under %d MiB, and at most %g times", targetRate, targetMebibytes, targetGrowth)
	}
	return nil
}
