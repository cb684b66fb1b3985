package describe

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/paretogrid/paretogrid/benchmarks"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Plan describes a resolved sweep: the size of its grid, and every setting.
func Plan(s *v1.Sweep) (string, error) {
	settings, err := resolvedSettings(s, benchmarks.NewCatalog())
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
	return [][]string{
		{"work", work},
		{"baseline", s.Baseline},
		{"indicators", strings.Join(s.Scoring.Indicators, ", ") + ", " + whenScored(s.Scoring.Every)},
		{"seed", seed},
	}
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

func instanceRows(s *v1.Sweep) [][]string {
	rows := [][]string{{"problem", "objectives", "dimension", "population", "evaluations", "front"}}
	for _, instance := range s.Instances {
		name, front := instance.Problem, "none"
		if instance.Version != "" {
			name += "@" + instance.Version
		}
		if instance.FrontSize > 0 {
			front = counted(int(instance.FrontSize), "point")
		}
		rows = append(rows, []string{name, fmt.Sprint(instance.Objectives), fmt.Sprint(instance.Dimension),
			fmt.Sprint(instance.Population), fmt.Sprint(instance.Evaluations), front})
	}
	return rows
}

func volumeRows(s *v1.Sweep) [][]string {
	var rows [][]string
	for _, instance := range s.Instances {
		volume := instance.Hypervolume
		text := "reference " + point(volume.Reference) + ", not normalised"
		if len(volume.Ideal) > 0 {
			text = fmt.Sprintf("reference %s, normalised from %s to %s", point(volume.Reference), point(volume.Ideal), point(volume.Nadir))
		}
		if volume.Samples > 0 {
			text += fmt.Sprintf(", estimated from %d samples", volume.Samples)
		}
		row := []string{instance.Problem, counted(int(instance.Objectives), "objective"), text}
		if len(rows) == 0 || !slices.Equal(row, rows[len(rows)-1]) {
			rows = append(rows, row)
		}
	}
	return rows
}

func point(values []float64) string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = strconv.FormatFloat(value, 'g', 6, 64)
	}
	return "(" + strings.Join(texts, ", ") + ")"
}
