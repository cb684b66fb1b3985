//go:build linux

package main

import (
	"fmt"
	"slices"
	"time"
)

// Memory is called flat if a hundredfold size costs at most this much more.
const flatMemory = 1.5

func scalingSuite(b *bench) error {
	for _, axis := range []struct {
		name  string
		least int
		study func(size int) study
	}{
		{"variables", 1000, func(n int) study { return study{2, n, 10_000, 31, "1"} }},
		{"evaluations", 10_000, func(n int) study { return study{2, 1000, n, 31, "1"} }},
		{"runs", 31, func(n int) study { return study{2, 1000, 10_000, n, "1"} }},
	} {
		var jobs []*job
		for size := axis.least; size <= 100*axis.least; size *= 10 {
			jobs = append(jobs, b.run(fmt.Sprintf("%d %s", size, axis.name), axis.study(size).sweep(), 1, "--tables-only").onOneCore())
		}
		if err := b.measure(jobs...); err != nil {
			return err
		}
		for i, j := range jobs[1:] {
			b.AtMost(fmt.Sprintf("time of %s over %s", j.name, jobs[i].name), j.time()/jobs[i].time(), 13)
		}
		if axis.name == "variables" {
			printBandwidths(jobs, axis.study(axis.least))
		} else {
			b.AtMost(fmt.Sprintf("memory of %s over %s", jobs[2].name, jobs[0].name), jobs[2].memory()/jobs[0].memory(), flatMemory)
		}
	}
	return nil
}

// printBandwidths sets the least traffic of a search, two parents read and a
// child written for each evaluation, beside that of plain copies among as many
// vectors as the population has.
func printBandwidths(jobs []*job, s study) {
	const population, gigabyte = 91, 1e9
	for _, j := range jobs {
		ours := 3 * 8 * float64(s.variables) * float64(s.evaluations*s.runs) / j.time()
		vectors := slices.Collect(slices.Chunk(slices.Repeat([]float64{1}, population*s.variables), s.variables))
		copies, start := 0, time.Now()
		for ; time.Since(start) < time.Second; copies += population {
			for i := range population {
				copy(vectors[i], vectors[(i+population/2)%population])
			}
		}
		plain := 2 * 8 * float64(s.variables) * float64(copies) / time.Since(start).Seconds()
		fmt.Printf("       %s: the search moves %.0f GB/s, and plain copies %.0f GB/s\n", j.name, ours/gigabyte, plain/gigabyte)
		s.variables *= 10
	}
}
