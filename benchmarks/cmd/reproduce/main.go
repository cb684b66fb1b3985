// Command reproduce runs the paper's study and compares it, cell by cell, with
// the published tables. It then compares whole distributions of results, of MOEA/D
// and of its rivals, with those of other implementations. It fails if the agreement
// falls short.
//
//	go run ./benchmarks/cmd/reproduce [-short] [paper] [paper-as-written] [platemo] [rivals] [more-rivals]
//
// With -short, as in CI, it leaves out the longest studies.
package main

import (
	"context"
	"embed"
	"encoding/csv"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"slices"
	"strconv"
	"strings"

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

const rivalsSweep = `
runs: 45
scoreEvery: final
variants: [nsga2, nsga3, spea2, ibea, rvea, {name: sms-emoa, referenceFactor: 1.1}, lmocso, lsmof]
problems:
  - {name: dtlz1, dimensions: 7, population: 91, evaluations: 8281}
  - {name: dtlz2, dimensions: 12, population: 91, evaluations: 8281}
  - {name: zdt1, dimensions: 30, population: 100, evaluations: 8000}
  - {name: lsmop1, objectives: 3, dimensions: 300, population: 91, evaluations: 8281}
`

// step compares one file of a sweep's results with a file of data.
type step struct {
	name string
	// sweeps gives the text of each sweep. Without it, name is that of a built-in sweep.
	sweeps          func(reference []record) []string
	flags           []string
	ours, reference string
	compare         func(ours, reference []record, targets *rig.Targets)
	length          length
}

type length bool

const short, long length = false, true

var steps = []step{
	{"paper", nil, nil, "comparisons.csv", "paper-tables.csv", compareWithPaper, short},
	{"paper", nil, []string{"--runs", "93"}, "comparisons.csv", "paper-tables.csv", compareInStandardErrors, long},
	{"paper-as-written", nil, nil, "comparisons.csv", "paper-tables.csv", describeAgainstPaper, long},
	{"paper-as-written", nil, nil, "runs.csv", "as-written-runs.csv", compareDistributions, long},
	{"platemo", only(platemoSweep), nil, "runs.csv", "platemo-runs.csv", compareDistributions, short},
	{"rivals", only(rivalsSweep), nil, "runs.csv", "algorithm-runs.csv", compareDistributions, short},
	{"more-rivals", sweepsOfCells, nil, "runs.csv", "more-algorithm-runs.csv", compareDistributions, long},
}

func only(sweep string) func([]record) []string {
	return func([]record) []string { return []string{sweep} }
}

func main() {
	onlyShort := flag.Bool("short", false, "leave out the longest studies")
	flag.Parse()
	names := flag.Args()
	if *onlyShort {
		steps = slices.DeleteFunc(steps, func(s step) bool { return s.length == long })
	}
	for _, name := range names {
		if !slices.ContainsFunc(steps, func(s step) bool { return s.name == name }) {
			log.Fatal("usage: reproduce [paper] [paper-as-written] [platemo] [rivals] [more-rivals], or -short [paper] [platemo] [rivals]")
		}
	}
	rig.Main("", func(_ context.Context, folder *rig.Rig) error {
		var targets rig.Targets
		for _, s := range steps {
			if len(names) > 0 && !slices.Contains(names, s.name) {
				continue
			}
			if err := s.run(folder, &targets); err != nil {
				return err
			}
		}
		return targets.Err()
	})
}

// run shares a folder with the other steps of its name, so no run is made twice.
func (s step) run(folder *rig.Rig, targets *rig.Targets) error {
	reference, err := readRecords(data, "data/"+s.reference)
	if err != nil {
		return err
	}
	sweep, texts := s.name, []string{""}
	if s.sweeps != nil {
		sweep, texts = "-", s.sweeps(reference)
	}
	var ours []record
	for i, text := range texts {
		out := folder.Path(fmt.Sprintf("results-%s-%d", s.name, i))
		args := append([]string{folder.Binary, "run", sweep, "--out", out, "--tables-only"}, s.flags...)
		if _, _, err := (rig.Command{Args: args, Stdin: text}).Run(); err != nil {
			return err
		}
		records, err := readRecords(os.DirFS(out), s.ours)
		if err != nil {
			return err
		}
		ours = append(ours, records...)
	}
	fmt.Println("\n==", strings.Join(append([]string{s.name}, s.flags...), " "), "against", s.reference)
	s.compare(ours, reference, targets)
	return nil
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
