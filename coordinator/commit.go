package coordinator

import (
	"context"
	"fmt"
	"time"

	"github.com/paretogrid/paretogrid/coordinator/internal/scheduler"
	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/display/progress"
)

const (
	// backlogBytes bounds what waits for the store. Past it, workers' streams are not read.
	backlogBytes     = 16 << 20
	deliveryOverhead = 2 << 10
	// groupBytes is about the most that one commit takes, so that the next can gather meanwhile.
	groupBytes = backlogBytes / 2
)

// delivery is a result or a failure on its way to the store.
type delivery struct {
	// session is nil for a run that the scheduler gave up in its own time.
	session *session
	lease   scheduler.Lease
	run     store.Run
	// failure is empty for a result.
	failure string
	// disputed is set for a failure that is not to be stored, since another worker may do better.
	disputed bool
	// warnings is a copy of that attachment.
	warnings []byte
}

// announce tells the scheduler of a delivery that is about to join the backlog.
func (c *coordinator) announce(now time.Time, d *delivery) {
	if d.failure == "" {
		for _, bar := range c.scheduler.Received(now, d.workerID(), d.lease, d.run.Seconds) {
			c.logger.Warn(progress.Barred(describeBar(bar)))
		}
		return
	}
	c.noteFailure(d)
	verdict, final := c.scheduler.ReceivedFailure(now, d.workerID(), d.lease, d.failure)
	if d.disputed = !final; final {
		d.run.Worker, d.failure = verdict.Worker, verdict.Message
	}
}

var untried = fmt.Sprintf("not tried, since the variant failed %d runs on each problem and finished none", scheduler.HopelessAfter)

func lostDelivery(lost scheduler.Lost) *delivery {
	d := &delivery{lease: scheduler.Lease{RunID: lost.RunID}, failure: lost.Message}
	d.run.Worker = lost.Worker
	switch {
	case d.failure != "":
	case lost.Worker == "":
		d.failure = untried
	default:
		d.failure = fmt.Sprintf("%d workers died or fell silent while they held this run, the last ones holding no other; it may need more memory than they have",
			scheduler.DeliveryLimit)
	}
	return d
}

func (d *delivery) workerID() string {
	if d.session == nil {
		return ""
	}
	return d.session.ID
}

// batch is deliveries that have room in the backlog. It must be sent to batches.
type batch struct {
	deliveries  []*delivery
	size        int64
	checkpoints []checkpoint
}

// reserve waits for room in the backlog, which commitBatches always makes.
func (c *coordinator) reserve(deliveries []*delivery) batch {
	size := 0
	for _, d := range deliveries {
		size += deliveryOverhead + d.run.Bytes() + len(d.failure)
		if d.session != nil {
			d.session.unstored.Add(1)
		}
	}
	b := batch{deliveries: deliveries, size: int64(min(size, groupBytes))}
	_ = c.backlog.Acquire(context.Background(), b.size) // It fails only with its context.
	return b
}

// commitBatches stores whatever has gathered in one transaction, and only then
// acknowledges it. After a failed write it stores and acknowledges nothing.
func (c *coordinator) commitBatches() {
	defer close(c.committed)
	broken := false
	for group := range c.batches {
		for group.size < groupBytes && len(c.batches) > 0 {
			next := <-c.batches
			group = batch{append(group.deliveries, next.deliveries...), group.size + next.size, append(group.checkpoints, next.checkpoints...)}
		}
		if !broken {
			if err := c.whenRoom(func() error { return c.commit(group) }); err != nil {
				broken = true
				_ = c.fail(err)
			}
		}
		for _, pending := range group.checkpoints {
			pending.stored <- !broken
		}
		for _, d := range group.deliveries {
			d.run.Close()
			if d.session != nil {
				d.session.unstored.Done()
			}
		}
		c.backlog.Release(group.size)
	}
}

func (c *coordinator) commit(group batch) error {
	c.committing.Lock()
	defer c.committing.Unlock()
	if err := c.storeCheckpoints(group.checkpoints); err != nil || len(group.deliveries) == 0 {
		return err
	}
	var results, failed []*delivery
	var runs []*store.Run
	var failures []store.Failure
	for _, d := range group.deliveries {
		if d.failure == "" {
			results, runs = append(results, d), append(runs, &d.run)
		} else if !d.disputed {
			failed = append(failed, d)
			failures = append(failures, store.Failure{Cell: d.lease.Cell, Run: d.lease.Run, Worker: d.run.Worker, Message: d.failure})
		}
	}
	outcomes, err := c.store.Commit(runs, failures)
	if err != nil {
		return err
	}
	c.update(func(time.Time) {
		c.counts.commits++
		for i, d := range results {
			if outcomes[i] == store.Unwanted {
				continue
			}
			c.scheduler.Stored(d.workerID(), d.lease)
			c.countResult(d, outcomes[i])
			c.noteWarnings(d)
			c.reopenBlind(d)
		}
		for _, d := range failed {
			c.scheduler.Failed(d.workerID(), d.lease)
			c.countFailure(d)
			c.reopenBlind(d)
		}
	})
	return nil
}

func (c *coordinator) countResult(d *delivery, outcome store.Outcome) {
	switch outcome {
	case store.Added:
		c.counts.stored++
		c.noteStored(d)
	case store.Duplicate:
		c.counts.duplicates++
	case store.Mismatch:
		c.counts.mismatches++
		for _, p := range c.plans {
			if p.byKey[d.lease.Cell] != nil {
				p.mismatches++
			}
		}
		fields := c.logFields(d)
		if planned := c.cells[d.lease.Cell]; planned != nil && cell.Algorithm(planned.variant()).Own() {
			fields = append(fields, "advice", cell.SeedAdvice)
		}
		c.logger.Error("two copies of a run differ, so a worker, a problem or an algorithm is not repeatable; the first is kept", fields...)
	}
}

func (c *coordinator) countFailure(d *delivery) {
	if c.counts.failed++; d.failure != untried {
		c.logger.Warn("run failed", append(c.logFields(d), "reason", d.failure)...)
	}
}

func (c *coordinator) logFields(d *delivery) []any {
	fields := []any{"run", d.lease.Run, "worker", d.run.Worker}
	if planned := c.cells[d.lease.Cell]; planned != nil {
		instance := planned.instance()
		fields = append(fields, "sweep", planned.sweep.GetName(), "variant", planned.variant().GetName(),
			"problem", instance.GetProblem(), "dimension", instance.GetDimension())
	}
	return fields
}
