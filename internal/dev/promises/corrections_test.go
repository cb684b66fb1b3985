package promises

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

func TestAReleasedEstimateGoesOnAndIsWarnedOf(t *testing.T) {
	const sweep = `{runs: 2, indicators: [hv], scoreEvery: final, variants: [nsga2], hypervolume: {reference: 1.2},
		problems: [{name: minus-dtlz1, objectives: 10, population: 55, evaluations: 2000}]}`
	forEachRelease(t, func(t *testing.T, r release) {
		if r.name == "0.1.0" {
			return // It has no inverted front. Its folders are in testdata.
		}
		dir := t.TempDir()
		now, results := current(t, dir), filepath.Join(dir, "results")
		run := []string{"run", "s.yaml", "--out", "results", "--tables-only"}
		testenv.Write(t, dir, "s.yaml", sweep)
		r.in(dir).Must(t, run...)
		before := receipts(t, results)
		now.Start(t, run...)().Want(t, 0, "hv stays the legacy estimate", "--rescore hv")
		if after := receipts(t, results); !slices.Equal(after, before) {
			t.Errorf("runs were computed again:\n%q\nwere\n%q", after, before)
		}
		csv := func(args ...string) string {
			return now.Must(t, append([]string{"report", "--format", "csv"}, args...)...)
		}
		now.Must(t, "run", "s.yaml", "--out", "fresh", "--tables-only")
		if fresh := csv("fresh"); csv("results") == fresh || csv("results", "--rescore", "hv") != fresh {
			t.Errorf("a fresh folder has\n%sand the rescored one\n%s", fresh, csv("results", "--rescore", "hv"))
		}
		testenv.Write(t, dir, "s.yaml", strings.Replace(sweep, "1.2", "1.2, estimate: corrected", 1))
		if now.Must(t, run...); csv("results") != csv("fresh") {
			t.Errorf("asking for the corrected estimate gives\n%s", csv("results"))
		}
	})
}

func TestReleasedRunsOfSMSEMOAAreKeptApart(t *testing.T) {
	const sweep = `{runs: 2, variants: [sms-emoa], problems: [{name: dtlz2, objectives: [2, 3], population: 10, evaluations: 100}]}`
	forEachRelease(t, func(t *testing.T, r release) {
		if r.name == "0.1.0" {
			return // It has no SMS-EMOA.
		}
		dir := t.TempDir()
		now, run := current(t, dir), []string{"run", "s.yaml", "--out", "results", "--tables-only"}
		stored := func() int { return number(t, filepath.Join(dir, "results"), `SELECT count(*) FROM runs`) }
		testenv.Write(t, dir, "s.yaml", sweep)
		r.in(dir).Must(t, run...)
		now.Start(t, "report", "results")().Want(t, 0, "referenceFactor 1.1")
		now.Start(t, "replay", "results", "sms-emoa", "dtlz2:M=3", "--generation", "all")().Want(t, 0, "exactly as stored")

		// With two objectives the reference point plays no part, so those runs stay.
		if now.Start(t, run...)().Want(t, 0, "referenceFactor: 1.1"); stored() != 6 {
			t.Errorf("the folder has %d runs, want 6", stored())
		}
		testenv.Write(t, dir, "s.yaml", strings.Replace(sweep, "sms-emoa", "{base: sms-emoa, referenceFactor: 1.1}", 1))
		if log := now.Start(t, run...)().Want(t, 0).Stderr; stored() != 6 || strings.Contains(log, "earlier release") {
			t.Errorf("the folder has %d runs, want 6, and the log is\n%s", stored(), log)
		}

		testenv.Write(t, dir, "s.yaml", sweep)
		serve := []string{"coordinator", "--data", "data", "--listen", "127.0.0.1:0", "--sweep", "s.yaml", "--until-done"}
		join := filepath.Join(dir, "data", "worker.join")
		first := r.in(dir).Start(t, serve...)
		now.Must(t, "worker", "--join", join, "--until-done")
		first().Want(t, 0)
		now.Start(t, serve...)().Want(t, 0, "in place from an earlier start")
	})
}
