//go:build linux

package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"time"

	"github.com/paretogrid/paretogrid/coordinator"
	"github.com/paretogrid/paretogrid/internal/dev/rig"
	"github.com/paretogrid/paretogrid/internal/wire/join"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

const (
	workerCount = 3
	leaseTime   = time.Second
)

// cluster is a coordinator and its workers, who reach it through a relay. With
// partitions, the first worker is on a host of its own.
type cluster struct {
	settings
	rig    *rig.Rig
	random *rand.Rand
	// runs and ownRuns are the sizes of the two sweeps.
	runs, ownRuns int

	address     string
	coordinator *rig.Process
	workers     []*rig.Process
	// everyWorker also has those that were replaced.
	everyWorker []*rig.Process
	relay       *relay
	far         *farHost
	client      coordinator.Client

	repairs []repair
}

func startCluster(ctx context.Context, r *rig.Rig, s settings) (*cluster, error) {
	c := &cluster{
		settings: s, rig: r, random: rand.New(rand.NewPCG(s.seed, 0)),
		address: "127.0.0.1:0", workers: make([]*rig.Process, workerCount),
		client: coordinator.Client{JoinFile: r.Path("data/admin.join")},
	}
	for name, text := range map[string][]byte{"chaos.yaml": sweepText, "own.yaml": ownText, "toy.sh": toyScript} {
		if err := os.WriteFile(r.Path(name), text, 0o600); err != nil {
			return nil, err
		}
	}
	c.startCoordinator()
	if err := errors.Join(c.growOwn(ctx), c.grow(ctx)); err != nil {
		return nil, err
	}
	file, err := join.Read(c.client.JoinFile)
	if err != nil {
		return nil, err
	}
	c.address = file.Address
	relayHost := "127.0.0.1"
	if s.partition {
		if c.far, err = newFarHost(ctx, r); err != nil {
			return nil, err
		}
		relayHost = nearAddress
	}
	if c.relay, err = newRelay(relayHost, c.address); err != nil {
		return nil, err
	}
	for i := range c.workers {
		c.startWorker(i)
	}
	return c, nil
}

// grow submits the sweep with more runs.
func (c *cluster) grow(ctx context.Context) error {
	c.runs += 2
	_, err := c.client.Submit(ctx, &v1.SubmitRequest{Text: sweepText, Runs: uint32(c.runs)})
	return err
}

// checkWorkers returns an error unless every worker is alive and gets connected again.
func (c *cluster) checkWorkers(ctx context.Context) error {
	for _, p := range c.workers {
		if p.Exited() {
			return errors.Join(errors.New("a worker exited by itself"), p.Wait(ctx))
		}
	}
	return c.client.Watch(ctx, "", func(status *v1.GetStatusResponse) bool { return len(status.GetWorkers()) < workerCount })
}

func (c *cluster) close() {
	c.client.Close()
	c.relay.close()
}

func (c *cluster) startCoordinator() {
	c.coordinator = c.rig.Start(fmt.Sprintf("coordinator --data data --listen %s --lease-time %s", c.address, leaseTime))
}

func (c *cluster) startWorker(i int) {
	var wrapper []string
	if i == 0 && c.far != nil {
		wrapper = c.far.enter()
	}
	c.workers[i] = c.startWithToy(wrapper, "worker --join data/worker.join --slots 1 --address "+c.relay.address(), "sound")
	c.everyWorker = append(c.everyWorker, c.workers[i])
}
