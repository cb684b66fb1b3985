//go:build linux

package main

import (
	"context"
	"fmt"
	"slices"
	"syscall"
	"time"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// The sweep grows whenever fewer runs than this are open, so that it outlasts
// the faults on any machine, and long and short runs are under way together.
const fewestOpen = 100

// fault reports whether it could strike.
type fault struct {
	name   string
	strike func() bool
	// undergo, in place of strike, sees a fault through from start to end.
	undergo func(context.Context) error
}

// repair undoes a fault later, so that faults overlap.
type repair struct {
	due time.Time
	do  func()
}

func (c *cluster) kinds() []fault {
	kinds := []fault{
		{name: "kill -9 worker", strike: func() bool { return c.replaceWorker(syscall.SIGKILL) }},
		{name: "SIGTERM worker", strike: func() bool { return c.replaceWorker(syscall.SIGTERM) }},
		{name: "SIGSTOP worker", strike: func() bool { return c.freeze(c.workers[c.random.IntN(workerCount)]) }},
		{name: "kill -9 coordinator", strike: c.killCoordinator},
		{name: "SIGSTOP coordinator", strike: func() bool { return c.freeze(c.coordinator) }},
		{name: "cut connections", strike: c.relay.cut},
		{name: "bad node", undergo: func(ctx context.Context) error { return c.addBadNode(ctx, "broken") }},
		{name: "rejecting node", undergo: func(ctx context.Context) error { return c.addBadNode(ctx, "rejecting") }},
		{name: "node fails midway", undergo: func(ctx context.Context) error { return c.addBadNode(ctx, "failing") }},
		{name: "suspended job", undergo: c.suspendJob},
	}
	if c.far != nil {
		kinds = append(kinds, fault{name: "partition", strike: c.partitionFarHost})
	}
	return kinds
}

// storm strikes with each kind of fault in turn. Between two faults at least one
// run is stored, and at each some are leased.
func (c *cluster) storm(ctx context.Context) error {
	var turn []fault
	var storedBefore uint32
	for struck := 0; struck < c.faults; {
		status, err := c.nextStatus(ctx)
		if err != nil {
			return err
		}
		if status.GetStoredRuns() == storedBefore || status.GetLeasedRuns() == 0 {
			continue
		}
		if len(turn) == 0 {
			turn = c.kinds()
			c.random.Shuffle(len(turn), func(i, j int) { turn[i], turn[j] = turn[j], turn[i] })
		}
		if undergo := turn[0].undergo; undergo != nil {
			if err := undergo(ctx); err != nil {
				return fmt.Errorf("%s: %w", turn[0].name, err)
			}
		}
		if turn[0].strike == nil || turn[0].strike() {
			struck, storedBefore = struck+1, status.GetStoredRuns()
			fmt.Fprintf(c.out, "%3d  %-20s with %d runs stored and %d leased\n", struck, turn[0].name, storedBefore, status.GetLeasedRuns())
			turn = turn[1:]
		}
	}
	return rig.Until(ctx, func() bool { return c.makeRepairs() == 0 })
}

// nextStatus makes repairs until the coordinator answers, and keeps it supplied with work.
func (c *cluster) nextStatus(ctx context.Context) (status *v1.SweepStatus, err error) {
	time.Sleep(time.Duration(c.random.IntN(300)) * time.Millisecond)
	err = rig.Until(ctx, func() bool {
		c.makeRepairs()
		brief, cancel := context.WithTimeout(ctx, 300*time.Millisecond)
		defer cancel()
		response, err := c.client.Status(brief, "chaos")
		if err == nil {
			status = response.GetSweeps()[0]
		}
		return err == nil
	})
	if err == nil && status.GetTotalRuns()-status.GetStoredRuns() < fewestOpen {
		err = c.grow(ctx)
	}
	return status, err
}

// later schedules a repair for up to twice the lease time from now, so that some leases expire and some do not.
func (c *cluster) later(do func()) {
	c.repairs = append(c.repairs, repair{time.Now().Add(time.Duration(c.random.Int64N(int64(2 * leaseTime)))), do})
}

func (c *cluster) makeRepairs() (left int) {
	c.repairs = slices.DeleteFunc(c.repairs, func(r repair) bool {
		due := time.Now().After(r.due)
		if due {
			r.do()
		}
		return due
	})
	return len(c.repairs)
}

// replaceWorker leaves a worker that died by itself, for the final check to find.
func (c *cluster) replaceWorker(signal syscall.Signal) bool {
	i := c.random.IntN(workerCount)
	if c.workers[i].Exited() {
		return false
	}
	c.workers[i].Signal(signal)
	c.startWorker(i)
	return true
}

func (c *cluster) freeze(p *rig.Process) bool {
	p.Signal(syscall.SIGSTOP)
	c.later(func() { p.Signal(syscall.SIGCONT) })
	return true
}

func (c *cluster) killCoordinator() bool {
	c.coordinator.Kill()
	c.later(c.startCoordinator)
	return true
}

func (c *cluster) partitionFarHost() bool {
	if c.far.cutOff || c.far.setLink(false) != nil {
		return false
	}
	// If this fails, the far worker never hears of the end, and the final check says so.
	c.later(func() { _ = c.far.setLink(true) })
	return true
}
