//go:build linux

package main

import (
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"time"
)

const (
	// tenfoldTime is the most that a tenfold size may cost.
	tenfoldTime = 13
	// Memory is called flat if a hundredfold size costs at most this much more.
	flatMemory = 1.5
)

// axis is one way for a study to grow.
type axis struct {
	name  string
	least int
	study func(size int) study
	judge func(b *bench, steps []step) error
}

// step is a study and its measured job.
type step struct {
	study
	*job
}

func scalingSuite(b *bench) error {
	for _, a := range []axis{
		{"variables", 1000, func(n int) study { return study{2, n, 10_000, 31, "1"} }, judgeAgainstBandwidth},
		{"evaluations", 10_000, func(n int) study { return study{2, 1000, n, 31, "1"} }, judgeTimeAndMemory},
		{"runs", 31, func(n int) study { return study{2, 1000, 10_000, n, "1"} }, judgeTimeAndMemory},
	} {
		var steps []step
		var jobs []*job
		for size := a.least; size <= 100*a.least; size *= 10 {
			j := b.run(fmt.Sprintf("%d %s", size, a.name), a.study(size).sweep(), 1, "--tables-only").onOneCore()
			steps, jobs = append(steps, step{a.study(size), j}), append(jobs, j)
		}
		if err := b.measure(jobs...); err != nil {
			return err
		}
		if err := a.judge(b, steps); err != nil {
			return err
		}
	}
	return nil
}

func judgeTimeAndMemory(b *bench, steps []step) error {
	for i, s := range steps[1:] {
		b.AtMost(fmt.Sprintf("time of %s over %s", s.name, steps[i].name), s.time()/steps[i].time(), tenfoldTime)
	}
	first, last := steps[0], steps[len(steps)-1]
	b.AtMost(fmt.Sprintf("memory of %s over %s", last.name, first.name), last.memory()/first.memory(), flatMemory)
	return nil
}

// judgeAgainstBandwidth allows a step that outgrows a cache the time that plain
// copies of its traffic lose by that, and no more.
func judgeAgainstBandwidth(b *bench, steps []step) error {
	const gigabyte = 1e9
	rates := make([]float64, len(steps))
	for i, s := range steps {
		rates[i] = copyRate(s.variables)
		fmt.Printf("       %s: the search moves %.0f GB/s, and plain copies %.0f GB/s\n", s.name, s.traffic()/s.time()/gigabyte, rates[i]/gigabyte)
	}
	for i, s := range steps[1:] {
		name, seconds := fmt.Sprintf("time of %s over %s", s.name, steps[i].name), s.time()
		if ratio := seconds / steps[i].time(); ratio > tenfoldTime {
			fmt.Printf("OVER   %s: %.3g\n", name, ratio)
			name, seconds = "the same, less what plain copies lose to slower memory", seconds-s.traffic()*(1/rates[i+1]-1/rates[i])
		}
		b.AtMost(name, seconds/steps[i].time(), tenfoldTime)
	}
	return forgetPeakMemory()
}

// traffic is the least that a search moves, in bytes: two parents read and a
// child written for each evaluation.
func (s study) traffic() float64 {
	return 3 * 8 * float64(s.variables) * float64(s.evaluations*s.runs)
}

// copyRate is the bytes read and written in a second by copies among as many
// vectors as the population has.
func copyRate(variables int) float64 {
	const population = 91
	vectors := slices.Collect(slices.Chunk(slices.Repeat([]float64{1}, population*variables), variables))
	copies, start := 0, time.Now()
	for ; time.Since(start) < 3*time.Second; copies += population {
		for i := range population {
			copy(vectors[i], vectors[(i+population/2)%population])
		}
	}
	return 2 * 8 * float64(variables) * float64(copies) / time.Since(start).Seconds()
}

// forgetPeakMemory is needed because Linux starts a child's peak at its parent's.
func forgetPeakMemory() error {
	debug.FreeOSMemory()
	return os.WriteFile("/proc/self/clear_refs", []byte("5"), 0)
}
