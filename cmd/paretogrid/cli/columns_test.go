package cli

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

// onColumns runs a command, in which @ stands for the folder of these tests' files.
func onColumns(t *testing.T, stdin, command string) piped {
	args := strings.Fields(strings.ReplaceAll(command, "@", "testdata/columns/"))
	if args[0] == "report" {
		args = append(args, "--format", "csv")
	}
	return pipeThrough(t, stdin, args...)
}

func (p piped) wantWarning(t *testing.T, warning string) {
	t.Helper()
	if p.code != 0 || !strings.Contains(p.stderr, warning) || warning == "" && p.stderr != "" {
		t.Fatalf("got %+v, want success with the warning %q", p, warning)
	}
}

func saved(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestHypervolumeOfTheRowsAndColumnsThatCount(t *testing.T) {
	// Up to (1, 1), the points (0.2, 0.9) and (0.8, 0.3) cover 0.2, and with (0.5, 0.6) 0.29.
	const framework = "# NumberOfVariables=1\n# NumberOfObjectives=2\n# NumberOfConstraints=1\n"
	for _, c := range []struct {
		stdin, arguments string
		want             []float64
		warning          string
	}{
		{"", "1 @infeasible-rows/cv.csv", []float64{0.2}, `:4: rows that are infeasible, as by column "cv", are left out (such rows: 1 of 3)`},
		{"", "1 @infeasible-rows/g.csv", []float64{0.2}, `by column "g1"`},
		{"", "1 @infeasible-rows/flag.csv", []float64{0.2}, `by column "feasible"`},
		{"", "1 @nan-rows/nan.csv", []float64{0.2}, ":2: this row has failed"},
		{"", "1 @nan-rows/inf.csv", []float64{0.2}, ":2: this row has failed"},
		{"", "1 @nan-rows/ok.csv @nan-rows/empty.csv", []float64{0.2, math.Inf(-1)}, "has no points"},
		{"", "1 @optuna/short.csv", []float64{0.29}, `left out "number"`},
		{"", "1 @optuna/trials.csv", []float64{0.29}, `took the columns "values_0", "values_1"`},
		{"", "1 @optuna/failed.csv", []float64{0.29}, ":5: this row has failed"},
		{"", "1 @moea-framework/version4.set", []float64{0.2}, `left out "x1", "x2"`},
		{"", "1 @moea-framework/infeasible.set", []float64{0.2}, "infeasible"},
		{"", "1,0 @moea-framework/maximise.set", []float64{0.42}, `left out "x1"`},
		{"", "1 @moea-framework/empty-entry.set", []float64{math.Inf(-1), 0.24, 0.08}, "3 sets"},
		{"", "10 @coco/d10.adat", []float64{94.7}, `left out "number"`},
		{"", "2 @deb-nsga2/final_pop.out", []float64{2.7}, `left out "x1"`},
		{"# of objectives = 2, # of constraints = 1, # of real_var = 0, # of bits of bin_var = 0, constr_violation, rank, crowding_distance\n" +
			"0.2 0.9 3 0 1 1\n0.1 0.1 -2 -2 2 1\n", "1 -", []float64{0.08}, "infeasible"},
		{framework + "# Constraint.1.Definition=GreaterThanOrEqual(1.0,1.0E-10)\n0 0.2 0.9 2\n0 0.1 0.1 0\n#\n", "1 -", []float64{0.08}, "infeasible"},
		{framework + strings.Repeat("# Variable.1.Definition=RealVariable(0.0,1.0)\n", 200) + "0 0.2 0.9 0\n#\n", "1 -", []float64{0.08}, `left out "x1"`},
		{"number,values_cost,values_mass,system_attrs_constraints\n0,0.2,0.9,\"[-1.0, 0]\"\n1,0.1,0.1,\"[-1.0, 0.5]\"\n", "1 -", []float64{0.08}, "infeasible"},
		{"f1,f2,g1,cv\n0.2,0.9,1e-9,0\n0.1,0.1,0,4\n", "1 -", []float64{0.08}, `by column "cv"`},
		{"f1,f2,cv,feasible\n0.2,0.9,1e-9,True\n0.1,0.1,4,\n", "1 -", []float64{0.08}, `by column "cv"`},
		{"cost,mass,violations\n0.2,0.9,0\n0.1,0.1,3\n", "1,1 -", []float64{0.08}, "infeasible"},
		{"cost,mass,violations\n0.2,0.9,0\n", "1,1,2 -", []float64{0.16}, "no front"},
		{"iteration,cost,mass\n1,0.2,0.9\n2,0.8,0.3\n", "1 -", []float64{0.2}, `left out "iteration"`},
		{"run,f1,f2,cv\n1,0.2,0.9,0\n2,0.1,0.1,1\n1,0.8,0.3,0\n", "1 -", []float64{0.2, math.Inf(-1)}, `2 sets by "run"`},
		{"generation,f1,f2\n1,0.1,0.1\n2,0.2,0.9\n2,0.8,0.3\n", "1 -", []float64{0.2}, "only the last"},
		{"width,cost,mass,cv\n7,0.2,0.9,0\n7,0.1,0.1,1\n", "1 --columns Mass,cost -", []float64{0.08}, "infeasible"},
		{"7 0.2 0.9 7\n", "1 --columns 2-3 -", []float64{0.08}, "no front"},
		{"variant,problem,run,f1,f2,f3\nA,own,1,0.1,0.1,nan\nA,own,1,0.5,0.5,0.5\nA,own,1,0,inf,0\n", "1 -", []float64{0.125}, "such rows: 2 of 3"},
	} {
		t.Run(c.arguments, func(t *testing.T) {
			got := onColumns(t, c.stdin, "score own --reference "+c.arguments)
			got.wantWarning(t, c.warning)
			rows := testenv.Records(t, got.stdout)
			if len(rows) != len(c.want) {
				t.Fatalf("got %q, want %v", got.stdout, c.want)
			}
			for i, want := range c.want {
				if hv, _ := strconv.ParseFloat(rows[i]["hv"], 64); hv != want && !(math.Abs(hv-want) < 1e-12) {
					t.Errorf("got %q, want %v", got.stdout, c.want)
				}
			}
		})
	}
}

func TestReportsEqualThoseOfPlainFiles(t *testing.T) {
	const fronts, runs = "variant,problem,objectives,run,f1,f2\n", "variant,problem,run,igd\n"
	const twoFronts = fronts + "A,zdt1,2,1,0.1,0.7\nA,zdt1,2,1,0.5,0.5\nB,zdt1,2,1,0.2,0.9\n"
	const negated = fronts + "A,knap,2,1,-10,-9\nA,knap,2,1,-9,-10\nB,knap,2,1,-2,-1\nB,knap,2,1,-1,-2\n"
	for _, c := range []struct{ stdin, arguments, plain, warning string }{
		{"", "@infeasible-rows/fronts.csv", fronts + "A,mw1,2,1,0.2,0.9\nA,mw1,2,1,0.8,0.3\nB,mw1,2,1,,\n", "such rows: 1 of 3"},
		{"", "@fronts-columns/from-zero.csv", testenv.Read(t, "testdata/columns/fronts-columns", "from-zero-right.csv"), "is assumed to be minimised"},
		{"", "@fronts-columns/generation.csv", fronts + "A,zdt1,2,1,0.5,0.5\n", `only the last "generation"`},
		{"", "@fronts-columns/obj.csv", twoFronts, "so few runs"},
		{strings.Replace(twoFronts, "A,zdt1,2,1,0.5", "a,ZDT1,2,1,0.5", 1), "-", twoFronts, `the variant "a" is taken for "A"`},
		{"", "@fronts-columns/seed.csv", twoFronts, "so few runs"},
		{strings.Replace(twoFronts, "f1,f2", "cost,mass", 1), "- --columns cost,mass", twoFronts, "so few runs"},
		{"", "@imported-maximise/fronts.csv --maximise 1,2", negated, "pooled"},
		{"", "@imported-maximise/fronts.csv --maximise knap:f1,f2", negated, "pooled"},
		{"", "@platemo-nan/runs.csv", testenv.Read(t, "testdata/columns/platemo-nan", "right.csv"), "no feasible solution (such runs: 6)"},
		{"variant,problem,run,hv\nA,MW1,1,NaN\nA,zdt1,1,NaN\nA,zdt1,2,1\n", "-", "variant,problem,run,hv\nA,MW1,1,-Inf\nA,zdt1,2,1\n", "such gaps: 1"},
		{"variant,problem,run,igd,feasible\nA,p,1,1,no\nA,p,2,2,yes\n", "-", runs + "A,p,1,Inf\nA,p,2,2\n", "marked as infeasible"},
		{"variant,problem,run,spent,igd,feasible\nA,p,1,9,1,0\nA,p,2,9,2,1\n", "-", runs + "A,p,1,Inf\nA,p,2,2\n", "no feasible solution"},
		{"", "@no-run-column/no-run.csv", runs + "A,zdt1,1,0.1\nA,zdt1,2,0.2\nB,zdt1,1,0.3\nB,zdt1,2,0.4\n", "each row is taken for one"},
		{"", "@messages/fence.csv", runs + "A,zdt1,1,0.1\n", ""},
		{"", "@vietnamese/runs.csv", "\ufeff" + testenv.Read(t, "testdata/columns/vietnamese", "runs.csv"), "so few runs"},
		{"variant,problem,run,igd,theta\nA,p,1,1,5\n", "- --columns 4", runs + "A,p,1,1\n", ""},
	} {
		t.Run(c.arguments, func(t *testing.T) {
			got, want := onColumns(t, c.stdin, "report "+c.arguments), onColumns(t, c.plain, "report -")
			if got.wantWarning(t, c.warning); got.stdout != want.stdout {
				t.Errorf("got %s, want %+v", got.stdout, want)
			}
		})
	}
}

func TestRuntimeIsAnIndicatorWhenAskedFor(t *testing.T) {
	for _, text := range []string{"variant,problem,run,runtime\nA,p,1,7\n", "variant,problem,run,spent,igd,runtime\nA,p,1,10,1,7\n"} {
		for _, flag := range []string{"--indicators", "--columns"} {
			fileCase{"", "report " + flag + " runtime", "p runtime A 1 7", ""}.check(t, text, "-")
		}
	}
}

func TestIndicatorFromAFileName(t *testing.T) {
	const table = "problem,run,Good,Bad\np,1,0.81,0.51\np,2,0.82,0.52\np,3,0.83,0.53\np,4,0.84,0.54\np,5,0.85,0.55\n"
	for name, want := range map[string]string{
		"Hypervolume (final).csv": "hv better", "finalHV30.csv": "hv better", "all.hv_ratio.csv": "hvr better", "results_IGD+_v2.csv": "igd_plus worse",
		"hv_gap.csv": "value worse", "igd and hv.csv": "value worse", "shvets.csv": "value worse",
	} {
		path := saved(t, name, table)
		row := testenv.Records(t, pipeThrough(t, "", "report", path, "--format", "csv").stdout)[0]
		assumed := strings.Contains(pipeThrough(t, "", "report", path, "--format", "markdown").stdout, "Lower is better. That is an assumption")
		if got := row["indicator"] + " " + row["verdict"]; got != want || assumed != (row["indicator"] == "value") {
			t.Errorf("%s: got %s, want %s; the caption speaks of an assumption: %t", name, got, want, assumed)
		}
	}
	pipeThrough(t, "", "report", saved(t, "final_hv.csv", table), "--maximise", "value").wantOutput(t, "Higher is better")
}

func TestRefusedColumnsHaveTheirTrueCause(t *testing.T) {
	const fronts = "variant,problem,run,iteration,f1,f2\nA,p,1,1,1,2\nA,p,1,1,2,1\nA,p,1,2,3,3\n"
	for _, c := range []struct{ stdin, command, want string }{
		{"", "report @no-run-column/means.csv", "A table of means has no runs to test"},
		{"", "report @platemo-table/IGD.csv", "A table of means has no runs to test"},
		{"", "score zdt1 @messages/header-only.csv", "has a header, but no rows"},
		{"", "score mw1 -", "stdin holds no numbers"},
		{"variant,problem,generation,igd\nA,p,1,2\nA,p,2,1\n", "report -", `no column "run"`},
		{"variant,problem,run,runtime\nA,p,1,7\n", "report -", "--indicators runtime"},
		{fronts, "report -", `column "iteration" changes within a set`},
		{fronts, "report - --columns cost,mass", `--columns names "cost"`},
		{"variant,problem,run,gen,f1,f2\nA,p,1,2,1,2\nA,p,1,1,2,1\n", "report -", `stdin:3: column "gen" goes down`},
		{"variant,problem,run,f1,f2,f4\nA,p,1,1,2,3\n", "report -", "no column f3"},
		{"", "report @fronts-columns/obj.csv --maximise 1", "have their own signs"},
		{"", "score zdt1 @moea-framework/maximise.set", "maximises other objectives"},
		{"# a solver, 2 objectives\n1 2 3\n", "score own --reference 5 -", "--columns"},
		{"cost,mass,violations\n1,2,3\n", "score own --reference 5 -", "may be an objective or a constraint"},
		{"f1,f2,feasible\n1,2,maybe\n", "score zdt1 -", `stdin:2: column "feasible": "maybe"`},
		{"f1,f2,g1\n1,2,(1)\n", "score zdt1 -", `"(1)" is not a number`},
		{"1,2\n", "score zdt1 --columns 2,3 -", "numbers from 1 to 2"},
		{"1,2\n", "score zdt1 --columns 1,1 -", "column 1 twice"},
		{"a,b\n1,2\n", "evaluate zdt1 --columns a,c -", `names "c", but the columns are "a", "b"`},
	} {
		if got := onColumns(t, c.stdin, c.command); got.code != exitBadInput || got.stdout != "" || !strings.Contains(got.stderr, c.want) {
			t.Errorf("%s: got %+v, want %q", c.command, got, c.want)
		}
	}
}

func TestEvaluateKeepsSetsApart(t *testing.T) {
	scored := func(stdin, file string) string {
		got := onColumns(t, onColumns(t, stdin, "evaluate zdt1 "+file).stdout, "score zdt1 -")
		got.wantWarning(t, "")
		return strings.TrimPrefix(got.stdout, "igd_plus,igd\n")
	}
	want := scored("0.1 0 0\n0.9 0 0\n", "-") + scored("0.5 1 1\n0.6 1 1\n", "-")
	const interleaved = "seed,a,b,c\n7,0.1,0,0\n3,0.5,1,1\n7,0.9,0,0\n3,0.6,1,1\n"
	for _, file := range []string{"@evaluate-joins-sets/run-column.csv", "@evaluate-joins-sets/two-runs.txt", "-", "--columns 2-4 -"} {
		if got := scored(interleaved, file); got != want {
			t.Errorf("%s: got %q, want %q", file, got, want)
		}
	}
}

func TestReplayAndEvaluateScoreAsTheRunDid(t *testing.T) {
	folder, leftOut := t.TempDir(), 0
	const sweep = "runs: 2\nvariants: [rvea]\nproblems: [{name: mw1, evaluations: 400, population: 20}, {name: c2-dtlz2, evaluations: 900}]\n"
	pipeThrough(t, sweep, "run", "-", "--out", folder, "--tables-only").wantOutput(t, "Table 1")
	for _, run := range testenv.Records(t, testenv.Read(t, folder, "runs.csv")) {
		members := pipeThrough(t, "", "replay", folder, run["variant"], run["problem"], "--run", run["run"])
		members.wantOutput(t, "g1")
		for _, points := range []string{members.stdout, pipeThrough(t, members.stdout, "evaluate", run["problem"], "-").stdout} {
			got := pipeThrough(t, points, "score", run["problem"], "-")
			if want := "igd_plus,igd\n" + run["igd_plus"] + "," + run["igd"] + "\n"; got.stdout != want {
				t.Errorf("got %+v, want %q", got, want)
			}
			leftOut += strings.Count(got.stderr, "infeasible")
		}
	}
	if leftOut == 0 {
		t.Error("no population had an infeasible member")
	}
}

func TestAFrontKeepsItsRoundedAndLabelledPoints(t *testing.T) {
	front := saved(t, "front.csv", "algorithm,gen,f1,f2,g1\nA,9,0,4,1e-12\nB,3,4,0,0\nB,3,0,0,0.5\n")
	got := pipeThrough(t, "0,4\n4,0\n", "score", "own", "--front", front, "-")
	got.wantWarning(t, "such rows: 1 of 3")
	got.wantOutput(t, "igd 0,0")
}

func TestAnObjectiveTakenForAConstraintIsNamed(t *testing.T) {
	pipeThrough(t, "0.5,0.5,0.5,0.5\n", "score", "c2-dtlz2", "-").wantWarning(t, "--objectives sets another number")
}
