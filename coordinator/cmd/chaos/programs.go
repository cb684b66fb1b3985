//go:build linux

package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
	"github.com/paretogrid/paretogrid/internal/display/progress"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

var (
	//go:embed own.yaml
	ownText []byte
	//go:embed toy.sh
	toyScript []byte
)

const problemTimeout = 3 * time.Second

// startWithToy starts paretogrid with the outside program, in one of the states of toy.sh.
func (c *cluster) startWithToy(wrapper []string, arguments, state string) *rig.Process {
	problem := []string{"--problem", "toy=sh toy.sh " + state, "--problem-timeout", problemTimeout.String()}
	return c.rig.Exec(slices.Concat(wrapper, []string{c.rig.Binary}, strings.Fields(arguments), problem)...)
}

func (c *cluster) growOwn(ctx context.Context) error {
	c.ownRuns += 10
	_, err := c.client.Submit(ctx, &v1.SubmitRequest{Text: ownText, Runs: uint32(c.ownRuns)})
	return err
}

// feedOwn keeps the outside program's sweep running until done is true.
func (c *cluster) feedOwn(ctx context.Context, done func(*v1.SweepStatus) bool) error {
	var growErr error
	err := c.client.Watch(ctx, "own", func(response *v1.GetStatusResponse) bool {
		status := response.GetSweeps()[0]
		if done(status) {
			return false
		}
		if status.GetState() != v1.SweepState_SWEEP_STATE_RUNNING {
			growErr = c.growOwn(ctx)
		}
		return growErr == nil
	})
	return errors.Join(err, growErr)
}

// calm ends the earlier faults. A lease time is so short here that they could leave no healthy worker.
func (c *cluster) calm(ctx context.Context) error {
	if err := rig.Until(ctx, func() bool { return c.makeRepairs() == 0 }); err != nil {
		return err
	}
	return c.checkWorkers(ctx)
}

// addBadNode adds a worker whose program is in a bad state, until the status names it.
func (c *cluster) addBadNode(ctx context.Context, state string) error {
	if err := c.calm(ctx); err != nil {
		return err
	}
	bad := c.startWithToy(nil, "worker --join data/worker.join --slots 4", state)
	defer bad.Signal(syscall.SIGTERM)
	// It is barred for its failed runs, or sooner for failing to repeat a stored evaluation.
	name := regexp.MustCompile(fmt.Sprintf(`the worker \S+:%d\b`, bad.Pid()))
	return c.feedOwn(ctx, func(status *v1.SweepStatus) bool {
		return slices.ContainsFunc(progress.Notes(status), name.MatchString)
	})
}

// suspendJob stops the coordinator, a worker and its program for longer than the program may take.
func (c *cluster) suspendJob(ctx context.Context) error {
	if err := errors.Join(c.calm(ctx), os.WriteFile(c.rig.Path("suspend"), nil, 0o600)); err != nil {
		return err
	}
	var worker, program int
	err := c.feedOwn(ctx, func(*v1.SweepStatus) bool {
		text, _ := os.ReadFile(c.rig.Path("suspended"))
		_, err := fmt.Sscan(string(text), &worker, &program)
		return err == nil
	})
	if err != nil {
		return err
	}
	c.coordinator.Signal(syscall.SIGSTOP)
	time.Sleep(problemTimeout + time.Second)
	c.coordinator.Signal(syscall.SIGCONT)
	// The worker wakes first, which gives its timer the chance to fire.
	err = syscall.Kill(worker, syscall.SIGCONT)
	time.Sleep(100 * time.Millisecond)
	_ = syscall.Kill(program, syscall.SIGCONT) // The worker has ended it if another finished the run.
	return errors.Join(err, os.Remove(c.rig.Path("suspended")))
}

// checkLogs ends the healthy workers. A run that one of them failed would not show in the results, since another finishes it.
func (c *cluster) checkLogs() error {
	for _, p := range c.everyWorker {
		p.Kill()
		if _, failure, found := strings.Cut(p.Stderr(), "run failed"); found {
			return fmt.Errorf("a healthy worker failed a run%.500s", failure)
		}
	}
	return nil
}
