package cli

import (
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

func TestScoreIsExactForFewPoints(t *testing.T) {
	const two = "0,0,0,0,0.9,0.9,0.9,0.9\n0.9,0.9,0.9,0.9,0,0,0,0\n"
	for _, flags := range [][]string{nil, {"--samples", "exact"}, {"--samples", "5"}} {
		got := pipeThrough(t, two, append([]string{"score", "dtlz2", "--objectives", "8", "--indicators", "hv", "--normalise=false", "--reference", "1.1", "-"}, flags...)...)
		if wantVolume(t, got, 2*math.Pow(1.1*0.2, 4)-math.Pow(0.2, 8), 1e-12); strings.Contains(got.stderr, "estimate") {
			t.Errorf("an exact value has the note %q", got.stderr)
		}
	}
	many := pointLines(frontOf("dtlz2", 8)[:13]...)
	for samples, want := range map[string]string{"exact": "up to 12 non-dominated points, and a set has 13", "900": "an estimate from 900", "all": "or exact"} {
		if got := pipeThrough(t, many, "score", "dtlz2", "--objectives", "8", "--samples", samples, "-"); !strings.Contains(got.stderr, want) {
			t.Errorf("--samples %s: got %v", samples, got)
		}
	}
}

func frontOf(name string, objectives int) [][]float64 {
	problem, _ := benchmarks.NewCatalog().Problem(name)
	return problem.Front(objectives)
}

func wantVolume(t *testing.T, got piped, want, tolerance float64) {
	t.Helper()
	value, err := strconv.ParseFloat(strings.TrimSpace(strings.TrimPrefix(got.stdout, "hv")), 64)
	if err != nil || math.Abs(value-want) > tolerance {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestPlatEMOsConventionIsTheSameByEveryRoute(t *testing.T) {
	// ZDT6's front is 1 − f², from f = a. PlatEMO's box starts at zero, and ends at 1.1 times the front's greatest values.
	const a = 0.280775
	top := 1.1 * (1 - a*a)
	want := ((top-1)*(1-a) + (1-a*a*a)/3 + 0.1*top) / (1.1 * top)
	wantVolume(t, pipeThrough(t, pointLines(frontOf("zdt6", 2)...), "score", "zdt6", "--indicators", "hv", "--convention", "platemo", "-"), want, 1e-3)

	dir := t.TempDir()
	report := func(convention string, flags ...string) piped {
		testenv.Write(t, dir, "s.yaml", `{runs: 2, indicators: [hv], variants: [nsga2], hypervolume: {convention: `+convention+`},
			problems: [{name: [dtlz7, minus-dtlz2], population: 20, evaluations: 3000}]}`)
		pipeThrough(t, "", "run", filepath.Join(dir, "s.yaml"), "--out", filepath.Join(dir, convention), "--tables-only")
		return pipeThrough(t, "", append([]string{"report", filepath.Join(dir, convention), "--format", "csv"}, flags...)...)
	}
	inRuns, usual := report("platemo"), report("paretogrid")
	if got := report("paretogrid", "--rescore", "hv", "--convention", "platemo"); got.stdout != inRuns.stdout || got.stdout == usual.stdout {
		t.Errorf("rescoring gives %v, and the runs %v", got, inRuns)
	}
	if got := report("platemo", "--rescore", "hv", "--convention", "paretogrid"); got.stdout != usual.stdout {
		t.Errorf("rescoring gives %v, and the runs %v", got, usual)
	}
}
