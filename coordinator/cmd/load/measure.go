//go:build linux

package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/paretogrid/paretogrid/coordinator"
	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/internal/dev/rig"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// The sweep has this many cells, and each run this many scored generations.
const (
	cells       = 100
	generations = 100
	population  = 91
	objectives  = 3
	indicators  = 2
)

var sweepText = fmt.Sprintf(`name: load
variants: [moead, type1-1, type1-2, type2-1, type3-2]
problems: [{name: dtlz1-4, objectives: %d, dimensions: [10, 20, 30, 40, 50], population: %d, evaluations: %d}]
`, objectives, population, population*generations)

type measurement struct {
	runs int
	// took is from the submission to the end; cpu is the coordinator's, over its life.
	took, cpu     time.Duration
	peakMebibytes int
	storeBytes    int64
	// status has the sorted times of the status calls.
	status []time.Duration
}

func (m measurement) rate() float64 { return float64(m.runs) / m.took.Seconds() }

func measure(ctx context.Context, r *rig.Rig, workers, runs int) (measurement, error) {
	m, data := measurement{runs: runs}, r.Path("data")
	defer os.RemoveAll(data)
	server := r.Start("coordinator --data data --listen 127.0.0.1:0 --log-level warn")
	defer server.Kill()
	client := &coordinator.Client{JoinFile: filepath.Join(data, "admin.join"), Timeout: time.Minute}
	defer client.Close()
	if _, err := client.Status(ctx, ""); err != nil {
		return m, err
	}
	group, groupCtx := errgroup.WithContext(ctx)
	for i := range workers {
		group.Go(func() error { return workInstantly(groupCtx, filepath.Join(data, "worker.join"), i) })
	}
	group.Go(func() error { return m.drive(groupCtx, client, workers) })
	err := group.Wait()
	if err != nil {
		return m, err
	}
	if m.peakMebibytes, err = peakMebibytes(server.Pid()); err != nil {
		return m, err
	}
	// Only what survives this counts as stored.
	server.Kill()
	m.cpu = server.State().UserTime() + server.State().SystemTime()
	return m, m.checkStore(filepath.Join(data, store.FileName))
}

// drive submits the sweep once every worker has joined, and times status calls until it ends.
func (m *measurement) drive(ctx context.Context, client *coordinator.Client, workers int) error {
	if err := client.Watch(ctx, "", func(s *v1.GetStatusResponse) bool { return len(s.GetWorkers()) < workers }); err != nil {
		return err
	}
	started := time.Now()
	if _, err := client.Submit(ctx, &v1.SubmitRequest{Text: []byte(sweepText), Runs: uint32(m.runs / cells)}); err != nil {
		return err
	}
	for {
		asked := time.Now()
		status, err := client.Status(ctx, "load")
		if err != nil {
			return err
		}
		m.status = append(m.status, time.Since(asked))
		if status.GetSweeps()[0].GetState() != v1.SweepState_SWEEP_STATE_RUNNING {
			m.took = time.Since(started)
			slices.Sort(m.status)
			return nil
		}
		time.Sleep(200 * time.Millisecond)
	}
}

func peakMebibytes(pid int) (int, error) {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	if err != nil {
		return 0, err
	}
	_, after, _ := strings.Cut(string(status), "VmHWM:")
	var kibibytes int
	_, err = fmt.Sscan(after, &kibibytes)
	return kibibytes >> 10, err
}

func (m *measurement) checkStore(path string) error {
	reader, err := store.OpenReader(path)
	if err != nil {
		return err
	}
	defer reader.Close()
	sweep, err := reader.Sweep()
	if err != nil {
		return err
	}
	whole := 0
	for _, ref := range sweep.GetCells() {
		err := reader.EachTrace(ref.GetKey(), int(sweep.GetRuns()), func(_ int, trace *v1.Trace) error {
			if len(trace.GetEvaluations()) == generations {
				whole++
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	if whole != m.runs {
		return fmt.Errorf("the store has %d whole runs of %d", whole, m.runs)
	}
	info, err := os.Stat(path)
	if err == nil {
		m.storeBytes = info.Size()
	}
	return err
}
