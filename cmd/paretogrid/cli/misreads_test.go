package cli

import (
	"fmt"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

// withColumn has points that cover 5 up to (4, 4), and a third that makes it 12.25.
func withColumn(title, good, bad string) string {
	return "mass,defl," + title + "\n1,3," + good + "\n2,2," + good + "\n0.5,0.5," + bad + "\n"
}

// ofOneRun gives the rows of a file of points the columns of a file of fronts.
func ofOneRun(variant, problem, points string) string {
	header, rows, _ := strings.Cut(strings.TrimSpace(points), "\n")
	return "variant,problem,run," + header + strings.ReplaceAll("\n"+rows, "\n", "\n"+variant+","+problem+",1,") + "\n"
}

func TestAnOutcomeThatIsTakenForAnObjectiveIsNamed(t *testing.T) {
	for title, doubted := range map[string]bool{"failed": true, "c1": true, "cost": false} {
		got := onColumns(t, withColumn(title, "0", "1"), "score own --reference 4 -")
		if strings.Contains(got.stderr, "is taken for an objective") != doubted {
			t.Errorf("%s: got %+v", title, got)
		}
	}
}

func TestColumnsThatMayTellFeasibilityAreReadOrNamed(t *testing.T) {
	const unread = "rows count whatever they have in"
	for _, c := range []struct{ title, good, bad, hv, warning string }{
		{"failed", "False", "True", "12.25", unread + ` "failed"`},
		{"hasConverged", "1", "1", "12.25", unread},
		{"keep", "1.0", "0.0", "12.25", unread + ` "keep"`},
		{"c1", "-1", "1", "12.25", unread},
		{"h1", "0", "5", "12.25", unread},
		{"g_stress", "-1", "5", "12.25", unread},
		{"status", "ok", "oom", "12.25", `has "ok" or "oom"`},
		{"stress_constraint", "0", "1", "5", "holds only 1 or 0"},
		{"status", "ok", "timeout", "5", "has failed"},
		{"constraints_ok", "1", "0", "5", "infeasible"},
		{"allConstraintsMet", "True", "False", "5", "infeasible"},
		{"constraint_not_satisfied", "0", "1", "5", "infeasible"},
		{"no_violation", "1", "0", "5", "infeasible"},
		{"constraints_violated", "0", "2", "5", "infeasible"},
		{"feasible", "yes", "", "12.25", `stdin:4: rows with no value in column "feasible"`},
		{"stroke", "1", "7", "12.25", ""},
		{"x1", "1", "0", "12.25", ""},
		{"material", "steel", "oak", "12.25", ""},
	} {
		points := withColumn(c.title, c.good, c.bad)
		for _, text := range []string{points, ofOneRun("A", "own", points)} {
			got := onColumns(t, text, "score own --reference 4,4 --columns mass,defl -")
			quiet := strings.Count(got.stderr, "stdin") == 0
			if !strings.HasSuffix(strings.ReplaceAll(got.stdout, ",", "\n"), "\n"+c.hv+"\n") || !strings.Contains(got.stderr, c.warning) || quiet != (c.warning == "") {
				t.Errorf("%q: got %+v, want %s and %q", text, got, c.hv, c.warning)
			}
		}
	}
	onColumns(t, ofOneRun("A", "own", withColumn("converged", "True", "False")), "report - --columns mass,defl").wantWarning(t, unread)
	onColumns(t, "variant,problem,run,igd,failed\nA,p,1,1,no\nA,p,2,0,yes\n", "report - --columns igd").wantWarning(t, unread)
	onColumns(t, withColumn("constraints_met", "3", "2"), "score own --reference 4,4 -").wantRefusal(t, "expected true, false, 1 or 0")
}

func TestAFlagColumnSurvivesAnOddFirstRow(t *testing.T) {
	const command = "score own --reference 4,4 -"
	header, rows, _ := strings.Cut(withColumn("feasible", "True", "False"), "\n")
	for _, first := range []string{"n/a,1,True", "kg,mm,", "kg,mm,-"} {
		onColumns(t, header+"\n"+first+"\n"+rows, command).wantNumbers(t, []float64{5}, func(float64) float64 { return 0 })
	}
	onColumns(t, header+"\nabout 1,3,True\n"+rows, command).wantRefusal(t, `stdin:2: column 1: "about 1" is not a number`)
}

func (p piped) wantRefusal(t *testing.T, cause string) {
	t.Helper()
	if p.code != exitBadInput || !strings.Contains(p.stderr, cause) {
		t.Errorf("got %+v, want a refusal with %q", p, cause)
	}
}

func TestObjectivesInAnotherOrder(t *testing.T) {
	const straight, swapped = "mass,stiffness\n1,3\n2,5\n", "stiffness,mass\n3,1\n5,2\n"
	s := newRodShop(t)
	s.do("runs: 2\nvariants: [nsga2]\nproblems: [{name: rod, objectiveNames: [mass, stiffness], evaluations: 200, population: 20}]\n", "run - --out @res --tables-only")
	want := s.do(ofOneRun("A", "rod", straight), "report @res - --columns mass,stiffness --format csv").stdout
	for _, c := range []struct{ points, flags string }{
		{swapped, "--columns stiffness,mass"},
		{straight, "--columns 5,4"},
		{strings.Replace(swapped, "mass", "weight", 1), "--columns 4-5"},
		{strings.Replace(swapped, "stiffness,mass", "Stiffness (N/m),Mass (kg)", 1), "--columns 4-5"},
		{strings.Replace(swapped, "stiffness,mass", "values_stiffness,values_mass", 1), ""},
	} {
		got := s.do(ofOneRun("A", "rod", c.points), "report @res - --format csv "+c.flags)
		if got.wantWarning(t, "matched by name"); got.stdout != want {
			t.Errorf("%+v: got %s, want %s", c, got.stdout, want)
		}
	}
	const againstFront = "report @res --format csv --front -"
	if got, want := s.do(swapped, againstFront).stdout, s.do(straight, againstFront).stdout; got != want {
		t.Errorf("--front: got %s, want %s", got, want)
	}
	first := saved(t, "first.csv", straight)
	pipeThrough(t, swapped, "score", "own", "--reference", "9", first, "-").wantRefusal(t, "give that order with --columns")
	pipeThrough(t, swapped, "score", "own", "--front", first, "-").wantRefusal(t, "give that order with --columns")
	pipeThrough(t, swapped, "score", "own", "--front", first, "--columns", "mass,stiffness", "-").wantOutput(t, "igd 0,0")
	first = saved(t, "three.csv", ofOneRun("A", "own", "a,b,c\n1,2,3\n3,2,1\n"))
	pipeThrough(t, ofOneRun("B", "own", "c,y,z\n1,2,3\n3,2,1\n"), "report", first, "-", "--columns", "4-6").wantRefusal(t, "too few names agree")
}

func TestScoreMaximisesByNameAndExplainsAZero(t *testing.T) {
	const points, command = "mass,stiffness\n1,3\n2,5\n", "score own --reference 4,0 - "
	for _, text := range []string{points, ofOneRun("A", "own", points)} {
		for _, objective := range []string{"2", "Stiffness", "own:stiffness"} {
			got := onColumns(t, text, command+"--columns mass,stiffness --maximise "+objective)
			if !strings.HasSuffix(got.stdout, "13\n") || strings.Contains(got.stderr, "hv is 0") {
				t.Errorf("%s: got %+v, want 13", objective, got)
			}
		}
		onColumns(t, text, command+"--columns mass,stiffness").wantWarning(t, "no point within the reference point; --reference sets another, and every objective is minimised")
	}
	onColumns(t, points, command+"--maximise cost").wantRefusal(t, `the objectives are "mass", "stiffness"`)
	onColumns(t, "1,3\n", command+"--maximise cost").wantRefusal(t, "takes their numbers")
}

func TestExportedLogsAreSkipped(t *testing.T) {
	const logs = "variant,problem,objectives,dimension,population,evaluations,run,spent,name,value\nA,p,2,3,4,9,1,4,step,1\nA,p,2,3,4,9,1,4,rate,1\n"
	runs := saved(t, "runs.csv", "variant,problem,run,igd\nA,p,1,1\n")
	got := pipeThrough(t, logs, "report", "-", runs, "--format", "csv")
	if got.wantWarning(t, "and is skipped"); got.stdout != pipeThrough(t, "", "report", runs, "--format", "csv").stdout {
		t.Errorf("got %+v", got)
	}
	pipeThrough(t, logs, "report", "-").wantRefusal(t, "holds what algorithms logged")
}

func TestReportWarnsOfUnitsAsPlanDoes(t *testing.T) {
	for problem, want := range map[string]bool{"re21": true, "sdtlz2": false, "zdt1": false} {
		folder := t.TempDir()
		sweep := "runs: 1\nvariants: [nsga2]\nproblems: [{name: " + problem + ", evaluations: 200}]\n"
		planned := strings.Contains(pipeThrough(t, sweep, "run", "-", "--out", folder, "--tables-only").stderr, "igd_plus will all but ignore")
		if reported := strings.Contains(testenv.Read(t, folder, "tables.md"), "IGD will all but ignore"); reported != want || planned != want {
			t.Errorf("%s: the plan warns: %t, the report: %t", problem, planned, reported)
		}
		if got := pipeThrough(t, "", "report", folder, "--rescore", "hv"); got.code != 0 || strings.Contains(got.stderr, "all but ignore") {
			t.Errorf("%s by hv: got %+v", problem, got)
		}
	}
}

func TestMarkdownWarnsBeforeItsTables(t *testing.T) {
	// The second objective is maximised, and these points dominate all of the sweep's.
	points := "f1,f2\n-100,-1e6\n"
	for x := range 20 {
		points += fmt.Sprintf("%d,%d\n", x-50, x+50)
	}
	s := newRodShop(t)
	s.do("runs: 1\nvariants: [nsga2]\nproblems: [{name: rod, evaluations: 200, population: 20}]\n", "run - --out @res --tables-only")
	got := s.do(ofOneRun("A", "rod", points), "report @res - --format markdown")
	if top, _, _ := strings.Cut(got.stdout, "## Table 1"); !strings.Contains(top, "If that value is a penalty") || strings.Contains(top, "pooled non-dominated") {
		t.Errorf("got %+v", got)
	}
}
