//go:build linux

package main

import (
	"bufio"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
)

func indicatorsSuite(b *bench) error {
	if err := b.hypervolumeAgainstFirstRelease(); err != nil {
		return err
	}
	return errors.Join(b.scoreScaling("zdt2", 2), b.scoreScaling("dtlz2", 3))
}

func (b *bench) hypervolumeAgainstFirstRelease() error {
	releases, err := rig.Releases()
	if err != nil {
		return err
	}
	const sweep = `{runs: 5, indicators: [hv], variants: [moead], problems: [{name: dtlz2, objectives: 5, population: 126, evaluations: 21000}]}`
	const name = "DTLZ2, 5 objectives, hv every generation, "
	ours, first := b.run(name+"exact", sweep, 1, "--tables-only"), b.run(name+releases[0].Name, sweep, 1, "--tables-only")
	first.command.Args[0] = b.Path("first-release")
	if _, err := releases[0].Build(first.command.Args[0]); err != nil {
		return err
	}
	if err := b.measure(first.onOneCore(), ours.onOneCore()); err != nil {
		return err
	}
	b.AtLeast("speed over the estimate of "+releases[0].Name, first.time()/ours.time(), 10)
	return nil
}

func (b *bench) scoreScaling(problem string, objectives int) error {
	var jobs []*job
	for points := 10_000; points <= 1_000_000; points *= 10 {
		path := b.Path(fmt.Sprint(points, ".csv"))
		if err := writeSphere(path, points, objectives); err != nil {
			return err
		}
		j := &job{name: fmt.Sprintf("score --hv, %d objectives, %d points", objectives, points)}
		j.command.Args = []string{b.Binary, "score", problem, path, "--hv"}
		jobs = append(jobs, j.onOneCore())
	}
	if err := b.measure(jobs...); err != nil {
		return err
	}
	for i, j := range jobs[1:] {
		b.AtMost("time over a tenth of the points, "+j.name, j.time()/jobs[i].time(), 14)
	}
	return nil
}

// writeSphere writes points of unit length, so that none dominates another.
func writeSphere(path string, points, objectives int) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	out, random, point := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 2)), make([]float64, objectives)
	for range points {
		length := 0.0
		for k := range point {
			point[k] = math.Abs(random.NormFloat64())
			length = math.Hypot(length, point[k])
		}
		for _, value := range point[1:] {
			fmt.Fprint(out, value/length, ",")
		}
		fmt.Fprintln(out, point[0]/length)
	}
	return errors.Join(out.Flush(), file.Close())
}
