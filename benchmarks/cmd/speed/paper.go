//go:build linux

package main

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
)

func paperSuite(b *bench) error {
	text, _, err := rig.Command{Args: []string{b.Binary, "init", "paper"}}.Run()
	if err != nil {
		return err
	}
	paper := string(text)
	search := b.run("paper, 1 core, scoreEvery final, tables only", paper+"\nscoreEvery: final\n", 1, "--tables-only").onOneCore()
	scored := b.run("paper, 1 core, tables only", paper, 1, "--tables-only").onOneCore()
	one, two := b.run("paper, 1 slot", paper, 1), b.run("paper, 2 slots", paper, 2)
	report := &job{name: "every report file of paper", keepsResults: true}
	report.command.Args = []string{b.Binary, "report", b.results(), "--out", b.Path("report")}
	if err := b.measure(search, scored, one, two, report); err != nil {
		return err
	}
	b.AtMost("scoring every generation over the search", (scored.time()-search.time())/search.time(), 1)
	b.AtLeast("speed of 2 slots over 1", one.time()/two.time(), 1.8)
	b.AtMost("every report file over run paper", report.time()/two.time(), 0.1)
	b.AtMost("peak memory of run paper, MiB", slices.Max(two.mebibytes), 300)
	return b.profile(paper)
}

// parts sorts a stack by the first of these that it has a frame of. What fits
// none counts against gRPC and the store.
var parts = []struct{ name, frame string }{
	{"report files", "paretogrid/coordinator/report"},
	{"IGD and IGD+", "engine.(*Scorer)"},
	{"crossover", "kernel.(*Crossover)"},
	{"mutation", "engine.(*mutation)"},
	{"objectives", "engine.(*evaluator)"},
	{"offers", "engine.(*population).offer"},
	{"move operator", "engine.(*mover)"},
	{"rest of the engine", "paretogrid/engine"},
	{"rest of the engine", "runner.(*indicators)"},
}

const plumbing = "gRPC, store, garbage collector and the rest"

func (b *bench) profile(paper string) error {
	file := b.Path("cpu.prof")
	if err := b.measureOnce(b.run("profile", paper, 2, "--cpu-profile", file)); err != nil {
		return err
	}
	traces, _, err := rig.Command{Args: []string{"go", "tool", "pprof", "-traces", file}}.Run()
	if err != nil {
		return err
	}
	spent, total := map[string]time.Duration{}, time.Duration(0)
	for stack := range strings.SplitSeq(string(traces), "-\n") {
		first, _, _ := strings.Cut(strings.TrimSpace(stack), " ")
		if duration, err := time.ParseDuration(first); err == nil {
			spent[partOf(stack)] += duration
			total += duration
		}
	}
	share := func(name string) float64 { return 100 * spent[name].Seconds() / total.Seconds() }
	for i, part := range parts {
		if i == 0 || part.name != parts[i-1].name {
			fmt.Printf("       %5.1f%% of CPU time: %s\n", share(part.name), part.name)
		}
	}
	b.AtMost("% of CPU time: "+plumbing, share(plumbing), 5)
	return nil
}

func partOf(stack string) string {
	for _, part := range parts {
		if strings.Contains(stack, part.frame) {
			return part.name
		}
	}
	return plumbing
}
