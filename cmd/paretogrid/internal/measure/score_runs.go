package measure

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/runfile"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// addRuns scores the problem's runs in a file of fronts, as export writes one. Each keeps its name.
func (s *scorer) addRuns(ctx context.Context, path string, file *runfile.File) error {
	switch {
	case !file.Fronts:
		return badinput.Errorf("%s holds traces, not points; report reads it, and score reads fronts.csv", file.Name)
	case s.Variant != "":
		return badinput.Errorf("%s names its variants, so --variant cannot", file.Name)
	}
	s.Notes = append(s.Notes, file.Notes...)
	if err := s.takeTitles(file.Name, file.Columns); err != nil {
		return err
	}
	described, err := runfile.ReadDescription(path)
	if err != nil {
		return err
	}
	if err := s.lead(file.Name, "variant", "problem", "objectives", "dimension", "population", "evaluations", "run"); err != nil {
		return err
	}
	runs, err := s.chooseRuns(file)
	for _, run := range runs {
		if err == nil {
			err = cmp.Or(ctx.Err(), s.addRun(file, run, described))
		}
	}
	return err
}

func (s *scorer) chooseRuns(file *runfile.File) ([]*runfile.Run, error) {
	var problems []string
	for _, run := range file.Runs {
		problems = append(problems, run.Problem)
	}
	slices.Sort(problems)
	problems = slices.Compact(problems)
	problem, found := spelling.Find(s.Problem, problems)
	fits := func(wanted, size int) bool { return wanted == 0 || size == 0 || size == wanted }
	runs := slices.DeleteFunc(slices.Clone(file.Runs), func(run *runfile.Run) bool {
		return run.Problem != problem || !fits(s.Objectives, run.Objectives) || !fits(s.Dimension, run.Dimension)
	})
	switch {
	case !found:
		return nil, badinput.Errorf("%s has no run on %s, only on %s", file.Name, textfile.Quote(s.Problem), textfile.Quote(strings.Join(problems, ", ")))
	case len(runs) == 0:
		return nil, badinput.Errorf("%s has no run on %s of that many objectives and variables", file.Name, textfile.Quote(s.Problem))
	case len(runs) < len(file.Runs):
		s.notef("%s: left out %d runs of other problems or sizes; `report --rescore` scores them all", file.Name, len(file.Runs)-len(runs))
	}
	return runs, nil
}

func (s *scorer) addRun(file *runfile.File, run *runfile.Run, described *v1.Sweep) error {
	points, err := file.Rows(run)
	if err != nil {
		return err
	}
	row := []string{textfile.GuardName(run.Variant), textfile.GuardName(run.Problem)}
	size := benchmarks.Size{Objectives: cmp.Or(run.Objectives, s.Objectives), Dimension: cmp.Or(run.Dimension, s.Dimension)}
	for _, other := range file.Runs {
		// A run without points may not say how many objectives it has.
		if size.Objectives != 0 {
			break
		} else if other.Problem == run.Problem {
			size.Objectives = other.Objectives
		}
	}
	for _, number := range []int{size.Objectives, run.Dimension, run.Population, run.Evaluations} {
		row = append(row, strings.TrimPrefix(strconv.Itoa(number), "0"))
	}
	var spec *v1.Instance
	for _, instance := range described.GetInstances() {
		if cell.ProblemName(instance) == run.Problem && int(instance.GetObjectives()) == size.Objectives {
			spec = instance
		}
	}
	g, err := s.gauge(size, spec)
	if err == nil {
		s.Rows = append(s.Rows, slices.Concat(row, []string{strconv.Itoa(run.Number)}, s.measure(g, file.Name, points)))
	}
	return err
}
