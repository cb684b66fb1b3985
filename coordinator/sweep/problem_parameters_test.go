package sweep

import (
	"fmt"
	"testing"

	"github.com/paretogrid/paretogrid/internal/cell"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

func TestProblemParameters(t *testing.T) {
	sweepOf := func(entry string) *v1.Sweep {
		s, warnings, err := resolve(withProblems(entry))
		if err != nil || len(warnings) > 0 {
			t.Fatalf("%s: %v, %q", entry, err, warnings)
		}
		return s
	}
	var rows []string
	for _, instance := range sweepOf("{name: wfg4, objectives: [3, 5], parameters: {k: [4, 8.0]}}").Instances {
		rows = append(rows, fmt.Sprint(cell.ProblemName(instance), " ", instance.Objectives, instance.Dimension))
	}
	wantEqual(t, "rows", rows, []string{"wfg4 k=4 3 14", "wfg4 k=8 3 18", "wfg4 5 14", "wfg4 k=8 5 18"})

	plain, both := sweepOf("{name: wfg4, dimensions: 24}").Cells[0], sweepOf("{name: wfg4, dimensions: 24, parameters: {k: [2, 4]}}").Cells
	if both[0].Key != plain.Key || both[0].SeedKey != plain.SeedKey || both[1].Key == plain.Key || both[1].SeedKey == plain.SeedKey {
		t.Errorf("the cells are %v, and %v without parameters", both, plain)
	}
}

func TestBadProblemParameters(t *testing.T) {
	long := numbers(1, 200)
	wantRefusals(t, map[string]string{
		withProblems("{name: wfg4, parameters: {k: 5}}"):                                              "a multiple of 2, such as 4 or 6, got 5",
		withProblems("{name: wfg4, objectives: 5, parameters: {k: 2}}"):                               "such as 4 or 8, got 2",
		withProblems("{name: wfg4, parameters: {k: 0}}"):                                              "a whole number from 1",
		withProblems("{name: wfg4, parameters: {k: 2.5}}"):                                            "a whole number from 1",
		withProblems("{name: wfg4, parameters: {k: many}}"):                                           "a whole number from 1",
		withProblems("{name: wfg4, parameters: {k: []}}"):                                             "k is empty",
		withProblems("{name: wfg4, parameters: {l: 20}}"):                                             `no parameter "l", only ["k"]`,
		withProblems("{name: wfg4, parameters: 4}"):                                                   "takes keys and values",
		withProblems("{name: wfg4, parameters: {k: [4, 4.0]}}"):                                       "already has wfg4 k=4",
		withProblems("{name: wfg4, dimensions: 4, parameters: {k: 4}}"):                               "at least 5 variables",
		withProblems("{name: wfg2, dimensions: 13, parameters: {k: 4}}"):                              "use 12 or 14 variables",
		withProblems("{name: maf10, parameters: {k: 4}}"):                                             "maf10 has no parameters",
		withProblems("{name: wfg4, parameters: {a: " + long + ", b: " + long + ", c: " + long + "}}"): "more problem instances than the limit",
	})
}
