package coordinator

import (
	"net/http"
	"sync"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/paretogrid/paretogrid/internal/wire/transport"
)

// refusalLog counts refused calls, and logs few enough that they cannot fill a disk.
type refusalLog struct {
	logger hclog.Logger

	mu     sync.Mutex
	count  int
	logged time.Time
}

func (r *refusalLog) add(address string, err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.count++
	if time.Since(r.logged) > 10*time.Second {
		r.logged = time.Now()
		r.logger.Warn("call refused", "from", address, "reason", transport.Explain(err), "refused_so_far", r.count)
	}
}

func (r *refusalLog) total() int {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.count
}

func (c *coordinator) serveMetrics(address string, refusals *refusalLog) (stop func(), err error) {
	if address == "" {
		return func() {}, nil
	}
	listener, err := listen(address)
	if err != nil {
		return nil, err
	}
	registry := prometheus.NewRegistry()
	registry.MustRegister(
		prometheus.CollectorFunc(func(out chan<- prometheus.Metric) { c.collect(out, refusals) }),
		collectors.NewGoCollector(),
		collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}),
	)
	mux := http.NewServeMux()
	mux.Handle("GET /metrics", promhttp.HandlerFor(registry, promhttp.HandlerOpts{MaxRequestsInFlight: 4}))
	server := &http.Server{Handler: mux, ReadTimeout: 10 * time.Second, WriteTimeout: time.Minute}
	go func() { _ = server.Serve(listener) }() // It ends with Close.
	c.logger.Info("serving metrics", "address", listener.Addr())
	return func() { _ = server.Close() }, nil
}

// collect names no sweep and no worker, because metrics need no token.
func (c *coordinator) collect(out chan<- prometheus.Metric, refusals *refusalLog) {
	emit := func(kind prometheus.ValueType, name, help string, value int) {
		out <- prometheus.MustNewConstMetric(prometheus.NewDesc("paretogrid_"+name, help, nil, nil), kind, float64(value))
	}
	plans, workers := c.snapshot()
	var slots, leased, open int
	for _, w := range workers {
		slots += int(w.GetSlots())
		leased += int(w.GetLeasedRuns())
	}
	for _, p := range plans {
		if s := c.sweepProgress(p); running(s) {
			open += int(s.GetTotalRuns() - s.GetStoredRuns() - s.GetFailedRuns())
		}
	}
	c.mu.Lock()
	counts := c.counts
	c.mu.Unlock()
	emit(prometheus.GaugeValue, "workers", "Connected workers.", len(workers))
	emit(prometheus.GaugeValue, "slots", "Slots of the connected workers.", slots)
	emit(prometheus.GaugeValue, "runs_leased", "Runs that connected workers hold.", leased)
	emit(prometheus.GaugeValue, "runs_open", "Runs of running sweeps that are neither stored nor failed.", open)
	emit(prometheus.CounterValue, "runs_stored_total", "Runs stored.", counts.stored)
	emit(prometheus.CounterValue, "runs_failed_total", "Failures of runs.", counts.failed)
	emit(prometheus.CounterValue, "runs_duplicate_total", "Second copies that equalled the stored run.", counts.duplicates)
	emit(prometheus.CounterValue, "runs_mismatched_total", "Second copies that differed from the stored run.", counts.mismatches)
	emit(prometheus.CounterValue, "commits_total", "Transactions that stored runs or failures.", counts.commits)
	emit(prometheus.CounterValue, "calls_refused_total", "Calls refused for their token.", refusals.total())
}
