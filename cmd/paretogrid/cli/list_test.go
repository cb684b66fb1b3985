package cli

import (
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/benchmarks/sweeps"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/dev/samples"
	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

func TestListIsShortAndLeadsToEverything(t *testing.T) {
	testenv.Sequential(t)
	list, catalog := pipeThrough(t, "", "list"), benchmarks.NewCatalog()
	if lines := strings.Count(list.stdout, "\n"); lines > 100 {
		t.Errorf("list has %d lines", lines)
	}
	names := append(append(samples.Methods(), sweeps.Names()...), "igd_plus", "igd", "hv")
	for _, setting := range engine.AllSettings() {
		names = append(names, setting.Name)
	}
	for _, name := range names {
		list.wantOutput(t, " "+name)
		pipeThrough(t, "", "list", name).wantOutput(t, "")
	}
	for _, problem := range catalog.Problems() {
		pipeThrough(t, "", "list", problem.Family).wantOutput(t, " "+problem.Name+" M=")
		pipeThrough(t, "", "list", problem.Name).wantOutput(t, problem.Summary)
	}

	// The families' last column, pasted into a sweep, names every problem once.
	section, _, _ := strings.Cut(list.stdout, "\n\n")
	var ranges []string
	for _, line := range strings.Split(section, "\n")[1:] {
		ranges = append(ranges, strings.TrimSuffix(line[strings.LastIndex(line, "  "):], ","))
	}
	text := "{variants: nsga2, problems: [" + strings.Join(ranges, ",") + "]}"
	resolved, _, err := sweep.Resolve(sweep.Source{Text: []byte(text)}, catalog, sweep.Options{})
	if len(resolved.GetInstances()) != len(catalog.Problems()) {
		t.Errorf("%s has %d instances: %v", text, len(resolved.GetInstances()), err)
	}
}

func TestListDescribesOneName(t *testing.T) {
	pipeThrough(t, "", "list", "WFG-2").wantOutput(t, "WFG2 (Huband", "variables 12 by default", "x2:[0,4]", "parameter k the number of position")
	pipeThrough(t, "", "list", "maf9").wantOutput(t, "objectives 10 by default variables 2 bounds x1..x2:[-10000,10000] constraints 1")
	pipeThrough(t, "", "list", "cre21").wantOutput(t, "objectives 2: weight, displacement", "x1..x2:[1e-05,100] x3:[1,3]")
	pipeThrough(t, "", "list", "lircmop1-14").wantOutput(t, "lircmop14 M=3 d=30")
	pipeThrough(t, "", "list", "NSGA-II").wantOutput(t, "Deb et al., 2002", "crossoverIndex")
	for name, want := range map[string]string{"dtzl2": `did you mean "dtlz2"?`, "": "list prints the names", "something else": "list prints the names"} {
		if got := pipeThrough(t, "", "list", name); got.code == 0 || !strings.Contains(got.stderr, want) {
			t.Errorf("%q: got %+v", name, got)
		}
	}
}
