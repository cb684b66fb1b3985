//go:build linux

package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"syscall"
	"time"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
	"github.com/paretogrid/paretogrid/internal/wire/join"
	"github.com/paretogrid/paretogrid/internal/wire/transport"
)

const (
	slowSweep = `{name: slow, runs: 1, indicators: [hv], variants: [nsga2], problems: [{name: slow, version: "1", objectives: 2,
		dimensions: 6, bounds: [0, 1], constraints: 1, onFailure: reject, population: 20, evaluations: 1000, hypervolume: {reference: 2}}]}`

	// slowProgram notes each call. It is quick for a head start, which is far more than
	// may be made again, and then takes slowCall, until the file "quick" is there.
	slowProgram = `echo "@paretogrid hello 1 slow 1"
while read -r request n a b c rest; do
  if [ "$request" = open ]; then echo "@paretogrid ready 2 6 constraints=1"; continue; fi
  if [ "$n" = 200 ] && [ ! -e slow ]; then : > slow; fi
  echo "$a $b $c $rest" >> "$1"
  if [ -e slow ] && [ ! -e quick ]; then sleep 0.1; fi
  case $c in *7) echo "@paretogrid error no mesh" ;; *3) echo "@paretogrid $n $a $b $c" ;; *) echo "@paretogrid $n $a $b -$c" ;; esac
done
`
	headStart = 200
	slowCall  = 100 * time.Millisecond
	// mostRepeated is the evaluation time that one fault may cost. An outage lasts longer.
	mostRepeated = 10 * time.Second
	outage       = 13 * time.Second
)

// slowCluster works on one long run of an outside problem, with one worker at a time.
type slowCluster struct {
	rig                 *rig.Rig
	address             string
	coordinator, worker *rig.Process
	relay               *relay
	// expected counts the calls of an undisturbed run, by their variables.
	expected map[string]int
}

type slowFault struct {
	name   string
	strike func(ctx context.Context) error
}

// slowRun checks that no fault makes a slow run pay for many evaluations twice, or changes its result.
// Without outages it leaves out the faults that take long.
func slowRun(ctx context.Context, r *rig.Rig, out io.Writer, outages bool) error {
	ctx, cancel := context.WithTimeout(ctx, 10*time.Minute)
	defer cancel()
	c := &slowCluster{rig: r, address: "127.0.0.1:0"}
	if err := c.prepare(ctx); err != nil {
		return err
	}
	// The run starts under 'run', whose folder a coordinator then takes over.
	c.worker = c.startWith("run slow.yaml --out slow-data --tables-only", "calls")
	defer func() {
		if c.relay != nil {
			c.relay.close()
		}
	}()
	fresh, repeated := headStart, 0
	for _, fault := range c.faults(outages) {
		before := repeated
		if err := c.await(ctx, &fresh, &repeated); err != nil {
			return err
		}
		if err := fault.strike(ctx); err != nil {
			return err
		}
		fresh, _ = c.count("calls")
		if err := c.await(ctx, &fresh, &repeated); err != nil {
			return fmt.Errorf("the slow run did not go on after %s: %w", fault.name, err)
		}
		cost := time.Duration(repeated-before) * slowCall
		fmt.Fprintf(out, "slow run: %-36s at evaluation %d, %s of them made again\n", fault.name, fresh, cost)
		if cost > mostRepeated {
			return fmt.Errorf("%s made the slow run repeat %s of evaluations", fault.name, cost)
		}
	}
	if err := os.WriteFile(r.Path("quick"), nil, 0o600); err != nil {
		return err
	}
	if err := r.Start("fetch --join slow-data/admin.join --out slow-fetched --tables-only --wait").Wait(ctx); err != nil {
		return err
	}
	if err := r.Same("slow-reference", "slow-fetched"); err != nil {
		return err
	}
	fmt.Fprintln(out, "slow run: runs.csv and convergence.csv are identical to those of an undisturbed 'run'")
	return nil
}

func (c *slowCluster) prepare(ctx context.Context) error {
	for name, text := range map[string]string{"slow.yaml": strings.ReplaceAll(slowSweep, "\t", " "), "slow.sh": slowProgram, "quick": ""} {
		if err := os.WriteFile(c.rig.Path(name), []byte(text), 0o600); err != nil {
			return err
		}
	}
	if err := c.startWith("run slow.yaml --out slow-reference --tables-only", "expected").Wait(ctx); err != nil {
		return err
	}
	c.expected = c.calls("expected")
	return errors.Join(os.Remove(c.rig.Path("quick")), os.Remove(c.rig.Path("slow")))
}

func (c *slowCluster) faults(outages bool) []slowFault {
	replaceWorker := func(signal syscall.Signal) func(context.Context) error {
		return func(ctx context.Context) error {
			c.worker.Signal(signal)
			return c.startWorker(ctx)
		}
	}
	killAll := func(ctx context.Context) error {
		c.worker.Kill()
		if c.coordinator != nil {
			c.coordinator.Kill()
		}
		c.startCoordinator()
		return c.startWorker(ctx)
	}
	// The worker goes on alone, and is then lost with whatever it has not delivered.
	killAllAfter := func(harm func()) func(context.Context) error {
		return func(ctx context.Context) error {
			harm()
			return errors.Join(transport.Pause(ctx, outage), killAll(ctx))
		}
	}
	faults := []slowFault{{"kill -9 run", killAll}, {"kill -9 worker", replaceWorker(syscall.SIGKILL)}, {"SIGTERM worker", replaceWorker(syscall.SIGTERM)}}
	if !outages {
		return faults
	}
	return append(faults,
		slowFault{"SIGSTOP worker", replaceWorker(syscall.SIGSTOP)},
		slowFault{"kill -9 coordinator", func(context.Context) error {
			c.coordinator.Kill()
			c.startCoordinator()
			return nil
		}},
		slowFault{"kill -9 both", killAll},
		slowFault{"kill -9 coordinator, later worker", killAllAfter(func() { c.coordinator.Kill() })},
		slowFault{"SIGSTOP coordinator, later kill both", killAllAfter(func() { c.coordinator.Signal(syscall.SIGSTOP) })},
		slowFault{"worker cut off, and another joins", func(ctx context.Context) error {
			// A new worker closes the relay of the one before.
			return errors.Join(c.startWorker(ctx), transport.Pause(ctx, outage))
		}},
	)
}

func (c *slowCluster) startWith(arguments, log string) *rig.Process {
	return c.rig.Exec(append(append([]string{c.rig.Binary}, strings.Fields(arguments)...), "--slots=1", "--problem=slow=sh slow.sh "+log)...)
}

func (c *slowCluster) startCoordinator() {
	c.coordinator = c.rig.Start("coordinator --data slow-data --lease-time 3s --listen " + c.address)
}

// startWorker starts one with a relay of its own, once the one before has stopped or had time to.
func (c *slowCluster) startWorker(ctx context.Context) (err error) {
	var file join.File
	if waitErr := rig.Until(ctx, func() bool {
		file, err = join.Read(c.rig.Path("slow-data/worker.join"))
		return err == nil
	}); waitErr != nil {
		return errors.Join(waitErr, err, c.coordinator.Wait(ctx))
	}
	if c.address = file.Address; c.relay != nil {
		brief, cancel := context.WithTimeout(ctx, time.Second)
		defer cancel()
		_ = rig.Until(brief, c.worker.Exited)
		c.relay.close()
	}
	if c.relay, err = newRelay("127.0.0.1", c.address); err != nil {
		return err
	}
	c.worker = c.startWith("worker --join slow-data/worker.join --address "+c.relay.address(), "calls")
	return nil
}

// await waits for some more evaluations that were never made before, and brings the counts up to date.
func (c *slowCluster) await(ctx context.Context, fresh, repeated *int) error {
	wanted := *fresh + 7
	return rig.Until(ctx, func() bool {
		time.Sleep(slowCall)
		*fresh, *repeated = c.count("calls")
		return *fresh >= wanted
	})
}

func (c *slowCluster) count(log string) (fresh, repeated int) {
	for variables, calls := range c.calls(log) {
		fresh += min(calls, c.expected[variables])
		repeated += max(0, calls-c.expected[variables])
	}
	return fresh, repeated
}

func (c *slowCluster) calls(log string) map[string]int {
	text, _ := os.ReadFile(c.rig.Path(log)) // It is not there before the first call.
	calls := map[string]int{}
	for line := range strings.Lines(string(text)) {
		calls[line]++
	}
	return calls
}
