package replay

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// ChooseCell finds a variant's runs on a problem. The problem is a name, a name
// with sizes, as in "dtlz2:500" and "dtlz2:M=5", or an instance's label or title.
func ChooseCell(s *study.Study, variant, problem string) (*study.CellRuns, error) {
	var names []string
	for _, v := range s.Variants {
		names = append(names, v.Name)
	}
	name, ok := study.FindVariant(variant, names)
	if !ok {
		return nil, badinput.Errorf("%s", spelling.Unknown("variant", variant, names))
	}
	instance, err := chooseInstance(s, problem)
	if err != nil {
		return nil, err
	}
	cell := s.Cell(instance, slices.Index(names, name))
	if len(cell.Runs) == 0 {
		return nil, badinput.Errorf("%s has no stored run on %s", textfile.Quote(name), s.Instances[instance].Label)
	}
	return cell, nil
}

func chooseInstance(s *study.Study, problem string) (int, error) {
	var labels, matching []string
	name, sizes := study.CutSizes(problem)
	for i, instance := range s.Instances {
		if instance.Label == problem || instance.Title == problem {
			return i, nil
		}
		labels = append(labels, instance.Label)
		_, whole := spelling.Find(problem, []string{instance.Label, instance.Problem})
		if _, named := spelling.Find(name, []string{instance.Problem}); whole || named && sizes.Fit(instance.Shape) {
			matching = append(matching, instance.Label)
		}
	}
	switch len(matching) {
	case 0:
		return 0, badinput.Errorf("%s", spelling.Unknown("problem", problem, labels))
	case 1:
		return slices.Index(labels, matching[0]), nil
	default:
		const mostListed = 12
		return 0, badinput.Errorf("%s fits %d instances; give one such as %q", textfile.Quote(problem), len(matching), matching[:min(len(matching), mostListed)])
	}
}

// ChooseRun finds a run by its number, or as the "median", "best" or "worst" by
// the study's first indicator.
func ChooseRun(s *study.Study, cell *study.CellRuns, choice string) (study.Run, error) {
	byLoss := func(a, b study.Run) int {
		if s.Indicators[0].Maximised {
			a, b = b, a
		}
		return cmp.Compare(a.Values[0], b.Values[0])
	}
	switch strings.ToLower(choice) {
	case "median":
		run, _ := s.MedianRun(cell, 0)
		return run, nil
	case "best":
		return slices.MinFunc(cell.Runs, byLoss), nil
	case "worst":
		return slices.MaxFunc(cell.Runs, byLoss), nil
	}
	number, err := strconv.Atoi(choice)
	if err != nil {
		return study.Run{}, badinput.Errorf("a run is a number, median, best or worst, got %s", textfile.Quote(choice))
	}
	if at := slices.IndexFunc(cell.Runs, func(run study.Run) bool { return run.Number == number }); at >= 0 {
		return cell.Runs[at], nil
	}
	return study.Run{}, badinput.Errorf("run %d is not stored; the cell has %d runs, from %d to %d",
		number, len(cell.Runs), cell.Runs[0].Number, cell.Runs[len(cell.Runs)-1].Number)
}

// Generations is the generations from First to Last. The zero value is a run's last alone.
type Generations struct{ First, Last int }

// ParseGenerations reads "last", "all", a number from 1, or a range such as "1-6".
func ParseGenerations(text string) (Generations, error) {
	switch strings.ToLower(text) {
	case "last":
		return Generations{}, nil
	case "all":
		return Generations{1, math.MaxInt}, nil
	}
	from, to, ranged := strings.Cut(text, "-")
	if !ranged {
		to = from
	}
	first, firstErr := strconv.Atoi(from)
	last, lastErr := strconv.Atoi(to)
	if firstErr != nil || lastErr != nil || first < 1 || last < first {
		return Generations{}, badinput.Errorf("a generation is last, all, a number from 1, or a range such as 1-6, got %s", textfile.Quote(text))
	}
	return Generations{first, last}, nil
}
