// Command twoworkers times a sweep on a coordinator and two one-slot workers over
// TLS, from their start to the fetched tables, against 'run --slots 2'.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
)

const targetRatio = 1.1

func main() {
	sweep := flag.String("sweep", "paper", "a built-in sweep, or the absolute path of a file")
	repeats := flag.Int("repeats", 7, "how often to time each; the medians are compared")
	binary := flag.String("binary", "", "the paretogrid to measure (default: build it)")
	flag.Parse()
	rig.Main(*binary, func(ctx context.Context, r *rig.Rig) error { return compare(ctx, r, *sweep, max(1, *repeats)) })
}

func compare(ctx context.Context, r *rig.Rig, sweep string, repeats int) error {
	var local, cluster []time.Duration
	for range repeats {
		started := time.Now()
		if err := r.Start("run " + sweep + " --slots 2 --tables-only --out results/local").Wait(ctx); err != nil {
			return err
		}
		local = append(local, time.Since(started))
		took, err := onCluster(ctx, r, sweep)
		if err != nil {
			return err
		}
		cluster = append(cluster, took)
		fmt.Printf("run --slots 2: %.2f s   two workers: %.2f s\n", local[len(local)-1].Seconds(), took.Seconds())
		if err := r.Same("results/local", "results/fetched"); err != nil {
			return err
		}
		if err := os.RemoveAll(filepath.Join(r.Dir, "results")); err != nil {
			return err
		}
	}
	ratio := median(cluster) / median(local)
	fmt.Printf("two workers take %.3f times the time of run --slots 2, with the same results\n", ratio)
	if ratio > targetRatio {
		return fmt.Errorf("the target is at most %g", targetRatio)
	}
	return nil
}

func onCluster(ctx context.Context, r *rig.Rig, sweep string) (time.Duration, error) {
	started := time.Now()
	coordinator := r.Start("coordinator --data results/data --listen 127.0.0.1:0 --sweep " + sweep)
	defer coordinator.Kill()
	const worker = "worker --join results/data/worker.join --slots 1 --until-done"
	fetch := r.Start("fetch --join results/data/admin.join --wait --tables-only --out results/fetched")
	for _, p := range []*rig.Process{fetch, r.Start(worker), r.Start(worker)} {
		if err := p.Wait(ctx); err != nil {
			return 0, err
		}
	}
	return time.Since(started), nil
}

func median(times []time.Duration) float64 {
	sorted := slices.Sorted(slices.Values(times))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]).Seconds() / 2
}
