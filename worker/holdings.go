package worker

import (
	"context"
	"slices"
	"sync"
	"time"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// holdings is the worker's jobs. It outlives connections.
type holdings struct {
	// send is signalled when finished jobs should be reported without delay.
	send chan struct{}
	// hurry is signalled when a running job waits for its record to be stored.
	hurry chan struct{}

	mu      sync.Mutex
	arrived *sync.Cond
	jobs    map[uint64]*job
	// A job is waiting, then running, then unsent, then only in jobs.
	waiting, running, unsent []*job
	// checks go ahead of the waiting jobs, and results are those of checks, not yet sent.
	checks  []*job
	results []*v1.CheckResult
	// abandoned is set when the coordinator should drop a part of a closed job.
	abandoned bool
	stopped   bool
}

func newHoldings() *holdings {
	h := &holdings{send: make(chan struct{}, 1), hurry: make(chan struct{}, 1), jobs: map[uint64]*job{}}
	h.arrived = sync.NewCond(&h.mu)
	return h
}

func (h *holdings) add(jobs []*job) {
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, j := range jobs {
		if h.jobs[j.lease.GetToken()] == nil && !h.stopped {
			h.jobs[j.lease.GetToken()] = j
			h.waiting = append(h.waiting, j)
			h.arrived.Signal()
		} else {
			j.close()
		}
	}
}

// take waits for a job, and returns it with a context that ends with its lease.
// It returns nil once the worker stops.
func (h *holdings) take(ctx context.Context) (*job, context.Context) {
	h.mu.Lock()
	defer h.mu.Unlock()
	for len(h.waiting)+len(h.checks) == 0 && !h.stopped {
		h.arrived.Wait()
	}
	if h.stopped || ctx.Err() != nil {
		return nil, nil
	}
	if len(h.checks) > 0 {
		j := h.checks[0]
		h.checks = h.checks[1:]
		return j, ctx
	}
	j := h.waiting[0]
	h.waiting = slices.Delete(h.waiting, 0, 1)
	h.running = append(h.running, j)
	ctx, j.cancel = context.WithCancel(ctx)
	j.started = time.Now()
	j.record.start(ctx, h.hurry)
	return j, ctx
}

func (h *holdings) addCheck(check *v1.Check) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.checks = append(h.checks, &job{check: check})
	h.arrived.Signal()
}

// checked has a check's result sent without delay.
func (h *holdings) checked(result *v1.CheckResult) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.results = append(h.results, result)
	select {
	case h.send <- struct{}{}:
	default:
	}
}

func (h *holdings) takeResults() (results []*v1.CheckResult) {
	h.mu.Lock()
	defer h.mu.Unlock()
	results, h.results = h.results, nil
	return results
}

// finished queues a job's report. Reports gather until half of the jobs are
// used up, so that few messages are sent and yet more jobs come in time.
func (h *holdings) finished(j *job) {
	h.mu.Lock()
	defer h.mu.Unlock()
	j.cancel()
	h.running = slices.DeleteFunc(h.running, func(other *job) bool { return other == j })
	h.unsent = append(h.unsent, j)
	h.signalIfDue()
}

func (h *holdings) signalIfDue() {
	if len(h.unsent) > 0 && len(h.unsent) >= len(h.waiting)-1 {
		select {
		case h.send <- struct{}{}:
		default:
		}
	}
}

// close stops and forgets the jobs of these leases.
func (h *holdings) close(tokens []uint64) {
	if len(tokens) == 0 {
		return
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, token := range tokens {
		if j := h.jobs[token]; j != nil {
			h.drop(j)
		}
	}
	dropped := func(j *job) bool { return h.jobs[j.lease.GetToken()] != j }
	h.waiting = slices.DeleteFunc(h.waiting, dropped)
	h.running = slices.DeleteFunc(h.running, dropped)
	h.signalIfDue()
}

func (h *holdings) drop(j *job) {
	delete(h.jobs, j.lease.GetToken())
	if j.cancel != nil {
		j.cancel()
	}
	if j.close() {
		h.abandoned = true
	}
}

func (h *holdings) stop() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.stopped = true
	for _, j := range h.jobs {
		h.drop(j)
	}
	h.arrived.Broadcast()
}

// rewind makes everything unsent, for a new connection.
func (h *holdings) rewind() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.unsent, h.checks = nil, nil
	for _, j := range h.jobs {
		if j.rewind() {
			h.unsent = append(h.unsent, j)
		}
	}
}

// rewindRecords tells every record whether the new connection's coordinator keeps it.
func (h *holdings) rewindRecords(wanted bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, j := range h.jobs {
		j.record.rewind(wanted)
	}
}

func (h *holdings) acknowledge(receipts []*v1.RecordReceipt) {
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, receipt := range receipts {
		if j := h.jobs[receipt.GetToken()]; j != nil {
			j.record.acknowledge(receipt.GetBytes())
		}
	}
}

// takeUnsent returns the finished jobs that are not reported yet.
func (h *holdings) takeUnsent() []*job {
	h.mu.Lock()
	defer h.mu.Unlock()
	jobs := h.unsent
	h.unsent = nil
	return jobs
}

// runningFor returns the jobs that have been running for at least this long.
func (h *holdings) runningFor(age time.Duration) []*job {
	h.mu.Lock()
	defer h.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(h.running), func(j *job) bool { return time.Since(j.started) < age })
}

// heartbeat returns one if it is due, or if the coordinator holds a part of a
// closed job, and otherwise nil.
func (h *holdings) heartbeat(due bool) *v1.Heartbeat {
	h.mu.Lock()
	defer h.mu.Unlock()
	if !due && !h.abandoned {
		return nil
	}
	h.abandoned = false
	heartbeat := &v1.Heartbeat{Held: make([]*v1.Lease, 0, len(h.jobs))}
	for _, j := range h.jobs {
		heartbeat.Held = append(heartbeat.Held, j.lease)
	}
	return heartbeat
}
