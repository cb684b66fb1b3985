// Command reproduce runs the paper's study and compares it, cell by cell, with
// the published tables. It then compares whole distributions of results with
// those of two other implementations. It fails if the agreement falls short.
package main

import (
	"context"
	"embed"
	"encoding/csv"
	"fmt"
	"io/fs"
	"os"
	"strconv"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
)

//go:embed data/*.csv
var data embed.FS

const platemoSweep = `
runs: 101
defaults: {scalarizer: pbi-platemo}
variants: [moead]
problems:
  - {name: mdmp, dimensions: 100, population: 120, evaluations: 12000}
  - {name: dtlz2, dimensions: 12, population: 91, evaluations: 10000}
`

func main() {
	rig.Main("", func(_ context.Context, folder *rig.Rig) error {
		var targets rig.Targets
		for _, step := range []struct {
			sweep, stdin, ours, reference string
			compare                       func(ours, reference []record, targets *rig.Targets)
		}{
			{"paper", "", "comparisons.csv", "paper-tables.csv", compareWithPaper},
			{"paper-as-written", "", "comparisons.csv", "paper-tables.csv", describeAgainstPaper},
			{"paper-as-written", "", "runs.csv", "as-written-runs.csv", compareDistributions},
			{"-", platemoSweep, "runs.csv", "platemo-runs.csv", compareDistributions},
		} {
			out := folder.Path("results-" + step.sweep)
			args := []string{folder.Binary, "run", step.sweep, "--out", out, "--tables-only"}
			if _, _, err := (rig.Command{Args: args, Stdin: step.stdin}).Run(); err != nil {
				return err
			}
			ours, err := readRecords(os.DirFS(out), step.ours)
			if err != nil {
				return err
			}
			reference, err := readRecords(data, "data/"+step.reference)
			if err != nil {
				return err
			}
			name := step.sweep
			if step.stdin != "" {
				name = "moead with pbi-platemo"
			}
			fmt.Printf("\n== %s against %s\n", name, step.reference)
			step.compare(ours, reference, &targets)
		}
		return targets.Err()
	})
}

// record is a row of a CSV file, by column name.
type record map[string]string

func (r record) number(column string) float64 {
	value, err := strconv.ParseFloat(r[column], 64)
	if err != nil {
		panic(fmt.Sprintf("column %s of %v: %v", column, r, err))
	}
	return value
}

func readRecords(folder fs.FS, name string) ([]record, error) {
	file, err := folder.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	var records []record
	for _, row := range rows[1:] {
		r := record{}
		for i, column := range rows[0] {
			r[column] = row[i]
		}
		records = append(records, r)
	}
	return records, nil
}

// entry is one number of a table.
type entry struct {
	problem, dimension, indicator, variant string
}

func (r record) entry(indicator string) entry {
	variant := r["variant"]
	if variant == "" {
		variant = "moead"
	}
	return entry{r["problem"], r["dimension"], indicator, variant}
}

func (c entry) String() string {
	return fmt.Sprintf("%-8s %5s  %-9s %-9s", c.problem, c.dimension, c.indicator, c.variant)
}

var entryHeading = entry{"problem", "d", "indicator", "variant"}
