//go:build linux

package main

import (
	"context"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/paretogrid/paretogrid/coordinator"
	"github.com/paretogrid/paretogrid/internal/dev/rig"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

const (
	cellsPerSweep      = 100_000
	targetStartPerCell = 25 * time.Microsecond
	chartMebibytes     = 1024
)

// wideSweep has 100 variants on 1,000 instances.
func wideSweep(seed int) []byte {
	var etas, dimensions []string
	for i := range 98 {
		etas = append(etas, fmt.Sprint(float64(i+1)/100))
	}
	for i := range 1000 {
		dimensions = append(dimensions, fmt.Sprint(i+10))
	}
	return fmt.Appendf(nil, `{name: wide%d, seed: %[1]d, runs: 3, variants: [moead, nsga2, {base: type1-2, eta: [%s]}], problems: [{name: dtlz2, dimensions: [%s]}]}`,
		seed, strings.Join(etas, ", "), strings.Join(dimensions, ", "))
}

// measureStart submits sweeps to one coordinator, and measures that and the next on its folder.
func measureStart(ctx context.Context, r *rig.Rig, cells int) error {
	submittedPeak, _, err := serveOnce(ctx, r, cells/cellsPerSweep)
	if err != nil {
		return err
	}
	peak, cpu, err := serveOnce(ctx, r, 0)
	if err != nil {
		return err
	}
	fmt.Printf("%d cells: a start takes %s of CPU and %d MiB; taking them in took %d MiB\n", cells, cpu.Round(10*time.Millisecond), peak, submittedPeak)
	if limit := time.Duration(cells) * targetStartPerCell; cpu > limit || max(peak, submittedPeak) >= chartMebibytes {
		return fmt.Errorf("the targets are %s, and under %d MiB", limit, chartMebibytes)
	}
	return nil
}

func serveOnce(ctx context.Context, r *rig.Rig, sweeps int) (peak int, cpu time.Duration, err error) {
	client := &coordinator.Client{JoinFile: r.Path("data/admin.join"), Timeout: 5 * time.Minute}
	defer client.Close()
	_ = os.Remove(client.JoinFile) // It names the port of the coordinator before.
	server := r.Start("coordinator --data data --listen 127.0.0.1:0 --log-level warn")
	_, err = client.Status(ctx, "")
	for seed := 1; seed <= sweeps && err == nil; seed++ {
		_, err = client.Submit(ctx, &v1.SubmitRequest{Text: wideSweep(seed)})
	}
	if err == nil {
		peak, err = peakMebibytes(server.Pid())
	}
	server.Kill()
	return peak, server.State().UserTime() + server.State().SystemTime(), err
}
