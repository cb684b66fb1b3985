package coordinator

import (
	"context"
	"crypto/tls"

	"github.com/paretogrid/paretogrid/coordinator/internal/dashboard"
	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/internal/display/progress"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Dashboard asks for the live view in a browser. The zero value does not.
type Dashboard struct {
	// Address is PORT, :PORT or HOST:PORT. Without a host it is on loopback.
	Address string
	// PasswordFile is required off loopback.
	PasswordFile string
	// Listening, unless nil, is told the page's URL.
	Listening func(url string)
}

// serveDashboard must be called before workers are served.
func (c *coordinator) serveDashboard(options Dashboard, security *tls.Config) (stop func(), err error) {
	if options.Address == "" {
		return func() {}, nil
	}
	c.live = dashboard.NewLive()
	server, err := dashboard.Listen(dashboard.Config{
		Address: options.Address, PasswordFile: options.PasswordFile, TLS: security,
		Source: dashboardSource{c}, Live: c.live,
	})
	if err != nil {
		return nil, err
	}
	if options.Listening != nil {
		options.Listening(server.URL())
	}
	return func() { _ = server.Close() }, nil
}

type dashboardSource struct{ c *coordinator }

func (d dashboardSource) Snapshot(context.Context) (dashboard.Snapshot, error) {
	var snapshot dashboard.Snapshot
	plans, workers := d.c.snapshot()
	for _, p := range plans {
		shown, err := d.sweep(p)
		if err != nil {
			return snapshot, err
		}
		snapshot.Sweeps = append(snapshot.Sweeps, shown)
	}
	for _, w := range workers {
		snapshot.Workers = append(snapshot.Workers, dashboard.Worker{
			Name: w.GetName(), Slots: int(w.GetSlots()), Running: int(w.GetLeasedRuns()), Done: int(w.GetFinishedRuns()),
		})
	}
	return snapshot, nil
}

func (d dashboardSource) sweep(p *plan) (dashboard.Sweep, error) {
	status, err := d.c.sweepStatus(p)
	if err != nil {
		return dashboard.Sweep{}, err
	}
	shown := dashboard.Sweep{Name: status.GetName(), State: progress.State(status), Notes: progress.Notes(status), Plan: p.sweep}
	d.c.mu.Lock()
	cells := d.c.scheduler.Cells(status.GetName())
	d.c.mu.Unlock()
	for _, ref := range p.sweep.GetCells() {
		counts := cells[ref.GetKey()]
		shown.Cells = append(shown.Cells, dashboard.Progress{Done: counts.Stored, Running: counts.Leased, Failed: counts.Failed})
	}
	for _, failure := range status.GetFailures() {
		shown.Failures = append(shown.Failures, dashboard.Failure{CellKey: failure.GetCellKey(), Run: int(failure.GetRun()), Message: failure.GetMessage()})
	}
	return shown, nil
}

func (d dashboardSource) EachTrace(ctx context.Context, _, cellKey string, runs int, visit func(int, *v1.Trace) error) error {
	reader, err := store.OpenReaderContext(ctx, d.c.store.Path())
	if err != nil {
		return err
	}
	defer reader.Close()
	return reader.EachTrace(cellKey, runs, visit)
}
