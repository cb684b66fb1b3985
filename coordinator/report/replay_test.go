package report

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/coordinator/internal/store/storetest"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/replay"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study/studytest"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/internal/run/runner"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// realFolder makes a sweep's runs with the engine, so that they can be replayed.
func realFolder(t testing.TB, s *v1.Sweep) string {
	t.Helper()
	engine := runner.New(benchmarks.NewCatalog(), runner.Options{})
	var runs []*store.Run
	for _, ref := range s.GetCells() {
		for run := 1; run <= int(s.GetRuns()); run++ {
			trace, seed := &v1.Trace{}, sweep.Seed(ref, run)
			outcome, err := engine.Run(t.Context(), sweep.Cell(s, ref), seed, func(evaluations uint64, values []float64) error {
				trace.Evaluations, trace.Values = append(trace.Evaluations, evaluations), append(trace.Values, values...)
				return nil
			})
			if err != nil {
				t.Fatal(err)
			}
			runs = append(runs, storetest.Run(t, ref.GetKey(), run, seed, trace, outcome.Objectives))
		}
	}
	dir := t.TempDir()
	storetest.Fill(t, dir, s, runs)
	return dir
}

const replaySweep = `
runs: 3
variants: [moead, type1-2*]
problems: [{name: zdt1, dimensions: [3, 5], population: 10, evaluations: 95}]
`

func replayOf(t *testing.T, input string, options ReplayOptions) (rows []string, summary string, err error) {
	t.Helper()
	r, err := Open(t.Context(), []string{input}, Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	var out strings.Builder
	summary, err = r.Replay(t.Context(), &out, options)
	return strings.Fields(out.String()), summary, err
}

func TestReplayGivesAnyGeneration(t *testing.T) {
	input := realFolder(t, studytest.Sweep(t, replaySweep))
	get := func(generations string) []string {
		rows, _, err := replayOf(t, input, ReplayOptions{Variant: "MOEA/D", Problem: "ZDT1:3", Run: "2", Generations: generations})
		if err != nil {
			t.Fatal(err)
		}
		return rows
	}
	all := get("all")
	if len(all) != 101 || all[0] != "generation,evaluations,x1,x2,x3,f1,f2" || !slices.Equal(get("1-2"), all[:21]) || !slices.Equal(get("1-99"), all) {
		t.Fatalf("all generations: %v", all)
	}
	for generations, want := range map[string]struct {
		prefix string
		rows   []string
	}{"1": {"1,10,", all[1:11]}, "4": {"4,40,", all[31:41]}, "last": {"10,95,", all[91:]}} {
		rows := get(generations)
		if len(rows) != 11 || rows[0] != "x1,x2,x3,f1,f2" {
			t.Fatalf("generation %s: %v", generations, rows)
		}
		for i, row := range rows[1:] {
			// ZDT1's first objective is its first variable.
			if cells := strings.Split(row, ","); want.prefix+row != want.rows[i] || cells[0] != cells[3] {
				t.Errorf("generation %s has %s where all have %s", generations, row, want.rows[i])
			}
		}
	}
}

func TestReplayChoosesRunsByQuality(t *testing.T) {
	input := realFolder(t, studytest.Sweep(t, replaySweep))
	byValue := map[float64]string{}
	var values []float64
	for _, row := range strings.Fields(fileText(t, drawReport(t, input, t.TempDir(), Options{TablesOnly: true}), "runs.csv")) {
		if cells := strings.Split(row, ","); strings.HasPrefix(row, "type1-2*,zdt1,2,5,") {
			value, _ := strconv.ParseFloat(cells[8], 64)
			byValue[value], values = cells[6], append(values, value)
		}
	}
	slices.Sort(values)
	for i, choice := range []string{"best", "", "worst"} {
		_, summary, err := replayOf(t, input, ReplayOptions{Variant: "type1-2*", Problem: "zdt1 d=5", Run: choice})
		if want := fmt.Sprintf("Run %s of", byValue[values[i]]); err != nil || !strings.HasPrefix(summary, want) {
			t.Errorf("%q: %q, %v; want %q", choice, summary, err, want)
		}
	}
}

func TestReplaySaysWhatStandsInItsWay(t *testing.T) {
	sound := realFolder(t, studytest.Sweep(t, replaySweep))
	edited := func(edit func(*v1.Sweep)) string {
		s := studytest.Sweep(t, replaySweep)
		edit(s)
		return studytest.Folder(t, s, studytest.Converging)
	}
	outside := studytest.Folder(t, studytest.Sweep(t, `
indicators: [hv]
variants: [moead]
problems: [{name: truss, version: "4", objectives: 2, dimensions: 3, bounds: [0, 1], hypervolume: {reference: 9}}]`), studytest.Converging)
	for _, c := range []struct{ input, variant, problem, run, generations, want string }{
		{sound, "moed", "zdt1:3", "", "", `did you mean "moead"`},
		{sound, "moead", "zdt1", "", "", `"zdt1 d=5"`},
		{sound, "moead", "zdt1:4", "", "", "unknown problem"},
		{sound, "moead", "zdt1:3", "4", "", "run 4 is not stored"},
		{sound, "moead", "zdt1:3", "first", "", "a run is a number"},
		{sound, "moead", "zdt1:3", "", "11", "has 10 generations"},
		{sound, "moead", "zdt1:3", "", "0", "a number from 1"},
		{sound, "moead", "zdt1:3", "", "6-1", "a number from 1"},
		{edited(func(s *v1.Sweep) { s.EngineRevision = 99 }), "moead", "zdt1:3", "", "", "engine revision 99"},
		{edited(func(s *v1.Sweep) { s.Instances[0].Version = "2" }), "moead", "zdt1:3", "", "", `needs "zdt1@2"`},
		{outside, "moead", "truss", "", "", `--problem truss=COMMAND, with a program of version "4"`},
		{studytest.File(t, "runs.csv", "variant,problem,run,igd\na,p,1,1\n"), "a", "p", "", "", "comes from a CSV file"},
	} {
		rows, _, err := replayOf(t, c.input, ReplayOptions{Variant: c.variant, Problem: c.problem, Run: c.run, Generations: c.generations})
		if !badinput.Is(err) || !strings.Contains(err.Error(), c.want) || len(rows) > 0 {
			t.Errorf("want no rows and an error with %s, got %d and: %v", c.want, len(rows), err)
		}
	}
	invented := edited(func(*v1.Sweep) {})
	if rows, _, err := replayOf(t, invented, ReplayOptions{Variant: "moead", Problem: "zdt1:3", Generations: "1"}); !errors.Is(err, replay.ErrDiffers) || len(rows) > 0 {
		t.Errorf("a run that was never made gives %d rows and: %v", len(rows), err)
	}
}
