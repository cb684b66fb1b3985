//go:build linux

package main

import (
	_ "embed"
	"fmt"
	"strconv"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
)

//go:embed pagmo/moead.cpp
var pagmoSource string

// A process makes as many runs as the paper has for one problem instance. Where
// pagmo would take minutes it makes fewer, since its start then counts for nothing.
const runs, fewerRuns = 248, 31

// contest is one way to run paretogrid, and how many times faster it should be.
type contest struct {
	scoreEvery string
	avx512     bool
	target     float64
}

// compile builds a program that uses pagmo, and returns its path.
func (b *bench) compile(name, source string) (string, error) {
	args := []string{"g++", "-O3", "-march=native", "-std=c++17", "-x", "c++", "-", "-o", b.Path(name), "-lpagmo", "-lboost_serialization", "-ltbb"}
	if _, _, err := (rig.Command{Args: args, Stdin: source}).Run(); err != nil {
		return "", fmt.Errorf("are g++ and libpagmo-dev installed? %w", err)
	}
	return b.Path(name), nil
}

func peerSuite(b *bench) error {
	pagmo, err := b.compile("pagmo", pagmoSource)
	if err != nil {
		return err
	}
	large := []contest{{"final", true, 30}, {"1", true, 15}, {"final", false, 18}, {"1", false, 9}}
	for _, c := range []struct {
		dtlz, variables, pagmoRuns int
		contests                   []contest
	}{{1, 1000, fewerRuns, large}, {2, 1000, fewerRuns, large}, {2, 12, runs, []contest{{"final", true, 15}}}} {
		if err := b.race(pagmo, c.dtlz, c.variables, c.pagmoRuns, c.contests); err != nil {
			return err
		}
	}
	return b.measure(b.run("one run of the last, which is mostly start and report", study{2, 12, 10_000, 1, "final"}.sweep(), 1).onOneCore())
}

func (b *bench) race(pagmo string, dtlz, variables, pagmoRuns int, contests []contest) error {
	problem := fmt.Sprintf("DTLZ%d, %d variables", dtlz, variables)
	peer := (&job{name: fmt.Sprintf("pagmo, %s, %d runs", problem, pagmoRuns)}).onOneCore()
	peer.command.Args = append(peer.command.Args, pagmo, strconv.Itoa(dtlz), strconv.Itoa(variables), strconv.Itoa(pagmoRuns))
	jobs := []*job{peer}
	for _, c := range contests {
		j := b.run(problem+", scoreEvery "+c.scoreEvery, study{dtlz, variables, 10_000, runs, c.scoreEvery}.sweep(), 1).onOneCore()
		if !c.avx512 {
			j.name, j.command.Env = j.name+", AVX-512 off", []string{"GODEBUG=cpu.avx512f=off"}
		}
		jobs = append(jobs, j)
	}
	if err := b.measure(jobs...); err != nil {
		return err
	}
	for i, c := range contests {
		ours := jobs[i+1]
		b.AtLeast("runs per second over pagmo's, "+ours.name, runs/ours.time()/(float64(pagmoRuns)/peer.time()), c.target)
	}
	return nil
}
