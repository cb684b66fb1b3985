//go:build linux

package main

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
)

type bench struct {
	*rig.Rig
	rig.Targets
	rounds int
}

// job is a command and what each round measured of it.
type job struct {
	name    string
	command rig.Command
	// keepsResults leaves the result folder of the job before in place.
	keepsResults       bool
	seconds, mebibytes []float64
}

func (j *job) time() float64   { return median(j.seconds) }
func (j *job) memory() float64 { return median(j.mebibytes) }

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[len(sorted)/2] + sorted[(len(sorted)-1)/2]) / 2
}

// run is the job of running a sweep, given as text, into an empty folder.
func (b *bench) run(name, sweep string, slots int, flags ...string) *job {
	args := append([]string{b.Binary, "run", "-", "--out", b.results(), "--slots", strconv.Itoa(slots)}, flags...)
	return &job{name: name, command: rig.Command{Args: args, Stdin: sweep}}
}

func (b *bench) results() string { return b.Path("results") }

// onOneCore confines the job's whole process, its garbage collector and store too.
func (j *job) onOneCore() *job {
	var allowed unix.CPUSet
	core := 0
	if unix.SchedGetaffinity(0, &allowed) == nil {
		for !allowed.IsSet(core) {
			core++
		}
	}
	j.command.Args = append([]string{"taskset", "--cpu-list", strconv.Itoa(core)}, j.command.Args...)
	return j
}

// measure takes the jobs in turn, round after round.
func (b *bench) measure(jobs ...*job) error {
	for range b.rounds {
		for _, j := range jobs {
			if err := b.measureOnce(j); err != nil {
				return err
			}
		}
	}
	for _, j := range jobs {
		fmt.Printf("       %-56s %8.3f s (%.3f to %.3f) %5.0f MiB\n", j.name, j.time(), slices.Min(j.seconds), slices.Max(j.seconds), j.memory())
	}
	return nil
}

func (b *bench) measureOnce(j *job) error {
	if !j.keepsResults {
		if err := os.RemoveAll(b.results()); err != nil {
			return err
		}
	}
	start := time.Now()
	_, state, err := j.command.Run()
	if err != nil {
		return err
	}
	j.seconds = append(j.seconds, time.Since(start).Seconds())
	j.mebibytes = append(j.mebibytes, float64(state.SysUsage().(*syscall.Rusage).Maxrss)/1024)
	return nil
}

// study is plain MOEA/D on a three-objective DTLZ problem with a population of 91.
type study struct {
	dtlz, variables, evaluations, runs int
	scoreEvery                         string
}

func (s study) sweep() string {
	return fmt.Sprintf(`{runs: %d, scoreEvery: %s, indicators: [igd_plus, igd], variants: [moead], problems: [
		{name: dtlz%d, objectives: 3, dimensions: %d, population: 91, evaluations: %d}]}`,
		s.runs, s.scoreEvery, s.dtlz, s.variables, s.evaluations)
}
