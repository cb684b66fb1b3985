package describe

import (
	"fmt"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/internal/run/capacity"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Plan describes a resolved sweep: the size of its grid, and every setting.
func Plan(s *v1.Sweep, catalog *benchmarks.Catalog) (string, error) {
	settings, err := resolvedSettings(s, catalog)
	if err != nil {
		return "", err
	}
	var p page
	p.section(fmt.Sprintf("%s: %s × %s × %s = %s", s.Name, counted(len(s.Variants), "variant"),
		counted(len(s.Instances), "problem instance"), counted(int(s.Runs), "run"), counted(len(s.Cells)*int(s.Runs), "run")), overview(s))
	p.section("Variants", variantRows(s, settings))
	p.section("Problems", instanceRows(s))
	if s.Instances[0].Hypervolume != nil {
		p.section("Hypervolume", volumeRows(s))
	}
	return p.String(), nil
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func overview(s *v1.Sweep) [][]string {
	keys, evaluations := map[string]bool{}, 0.0
	for _, ref := range s.Cells {
		if !keys[ref.Key] {
			evaluations += float64(s.Instances[ref.Instance].Evaluations) * float64(s.Runs)
		}
		keys[ref.Key] = true
	}
	work := fmt.Sprintf("%.0f evaluations", evaluations)
	if len(keys) < len(s.Cells) {
		work += fmt.Sprintf(" in %s, since variants with the same settings share theirs", counted(len(keys)*int(s.Runs), "run"))
	}
	seed := fmt.Sprint(s.Seed)
	if s.Paired {
		seed += ", paired: the variants share each run's seed"
	}
	need, _ := SlotNeed(s)
	return [][]string{
		{"work", work},
		{"memory", fmt.Sprintf("about %v for each slot", need)},
		{"baseline", s.Baseline},
		{"indicators", strings.Join(s.Scoring.Indicators, ", ") + ", " + whenScored(s.Scoring.Every)},
		{"seed", seed},
	}
}

// SlotNeed estimates the memory of one slot, and says which runs need most.
func SlotNeed(s *v1.Sweep) (need capacity.Bytes, largest string) {
	need, work := capacity.SlotNeed(func(yield func(*v1.Cell) bool) {
		for _, ref := range s.Cells {
			if !yield(sweep.Cell(s, ref)) {
				return
			}
		}
	})
	ref := s.Cells[slices.IndexFunc(s.Cells, func(ref *v1.CellRef) bool { return ref.Key == work.Key })]
	return need, fmt.Sprintf("%s on %s, with %d variables and a population of %d",
		s.Variants[ref.Variant].Name, work.Instance.Problem, work.Instance.Dimension, work.Instance.Population)
}

func whenScored(every uint32) string {
	switch every {
	case 0:
		return "scored at the end"
	case 1:
		return "scored every generation"
	}
	return fmt.Sprintf("scored every %d generations", every)
}
