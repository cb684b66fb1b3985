package describe

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// span is the values that one variant's setting has across the instances.
type span struct {
	text        string
	least, most float64
}

func (s span) with(text string) span {
	value, _ := strconv.ParseFloat(text, 64)
	if s.text == "" {
		return span{text, value, value}
	}
	return span{s.text, min(s.least, value), max(s.most, value)}
}

func (s span) String() string {
	if s.least == s.most {
		return s.text
	}
	return fmt.Sprintf("%.4g..%.4g", s.least, s.most)
}

// resolvedSettings returns each variant's settings as its workers get them.
func resolvedSettings(s *v1.Sweep, catalog *benchmarks.Catalog) ([]map[string]span, error) {
	spans := make([]map[string]span, len(s.Variants))
	for v := range spans {
		spans[v] = map[string]span{}
	}
	for _, ref := range s.Cells {
		work := sweep.Cell(s, ref)
		settings, err := cell.MethodOf(catalog, work).Resolve(work.Settings, int(work.Instance.Dimension))
		if err != nil {
			return nil, err
		}
		maps.Copy(settings, work.Parameters)
		if s.Variants[ref.Variant].Population > 0 {
			settings["population"] = fmt.Sprint(work.Instance.Population)
		}
		for name, value := range settings {
			spans[ref.Variant][name] = spans[ref.Variant][name].with(value)
		}
	}
	return spans, nil
}

// variantRows lists once what all variants have in common.
func variantRows(s *v1.Sweep, settings []map[string]span) [][]string {
	rows := [][]string{{"(all)", ""}}
	for _, variant := range s.Variants {
		row := []string{variant.Name, ""}
		if algorithm := cell.Algorithm(variant); algorithm.Name != "" {
			row[1] = " algorithm=" + algorithm.String()
		}
		rows = append(rows, row)
	}
	ranged := false
	for _, name := range settingNames(settings) {
		differs := slices.ContainsFunc(settings, func(of map[string]span) bool { return of[name] != settings[0][name] })
		for v, of := range settings {
			switch value, applies := of[name]; {
			case applies && differs:
				rows[v+1][1] += " " + name + "=" + value.String()
			case applies && v == 0:
				rows[0][1] += " " + name + "=" + value.String()
			}
			ranged = ranged || of[name].least != of[name].most
		}
	}
	if ranged {
		rows = append(rows, []string{"", "A range a..b follows the problem's population or dimension."})
	}
	if strings.TrimSpace(rows[0][1]) == "" {
		return rows[1:]
	}
	return rows
}

// settingNames has MOEA/D's settings in their usual order, and then the others.
func settingNames(settings []map[string]span) (names []string) {
	others := map[string]span{}
	for _, of := range settings {
		maps.Copy(others, of)
	}
	for _, setting := range engine.AllSettings() {
		names = append(names, setting.Name)
		delete(others, setting.Name)
	}
	return append(names, slices.Sorted(maps.Keys(others))...)
}
