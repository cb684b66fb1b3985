package report

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
)

// A moocore file has a point a line, and a comment line before each run's set.
const setExtension = ".dat"

func (r *Report) exportFrontSets(ctx context.Context, out *outputFolder, name string, cells []*study.CellRuns) error {
	return r.eachSetFile(out, name, cells, func(cell *study.CellRuns, stem string) error {
		return out.write(stem+setExtension, func(w io.Writer) error {
			return r.eachFront(ctx, cell, func(run int, front [][]float64) error {
				r.startSet(w, cell, run)
				for _, point := range front {
					writePoint(w, point...)
				}
				return nil
			})
		})
	})
}

// exportTraceSets writes (evaluations, value) points, as for attainment functions.
func (r *Report) exportTraceSets(ctx context.Context, out *outputFolder, name string, cells []*study.CellRuns) error {
	return r.eachSetFile(out, name, cells, func(cell *study.CellRuns, stem string) error {
		for _, k := range r.tracedIndicators(cell) {
			err := out.write(r.traceSetName(stem, k), func(w io.Writer) error {
				return cell.EachTrace(ctx, func(run int, trace study.Trace) error {
					if math.IsNaN(trace.Value(0, k)) {
						return nil
					}
					r.startSet(w, cell, run)
					for row := range trace.Len() {
						if value := trace.Value(row, k); !math.IsInf(value, 0) {
							writePoint(w, float64(trace.Evaluations(row)), value)
						}
					}
					return nil
				})
			})
			if err != nil {
				return err
			}
		}
		return nil
	})
}

func (r *Report) tracedIndicators(cell *study.CellRuns) (indicators []int) {
	for k, result := range cell.Results {
		if result.N > 0 && !r.study.Instances[cell.Instance].Pooled {
			indicators = append(indicators, k)
		}
	}
	return indicators
}

func (r *Report) traceSetName(stem string, k int) string {
	return stem + "." + r.study.Indicators[k].Name + setExtension
}

// setStems gives each cell the path dir/INSTANCE/VARIANT, without an extension.
func (r *Report) setStems(dir string, cells []*study.CellRuns) []string {
	var labels, names []string
	for _, instance := range r.study.Instances {
		labels = append(labels, strings.ReplaceAll(instance.Label, "=", ""))
	}
	for _, variant := range r.study.Variants {
		names = append(names, variant.Name)
	}
	folders, files := fileNames(labels), fileNames(names)
	stems := make([]string, len(cells))
	for n, cell := range cells {
		stems[n] = filepath.Join(dir, folders[cell.Instance], files[cell.Variant])
	}
	return stems
}

func (r *Report) eachSetFile(out *outputFolder, dir string, cells []*study.CellRuns, write func(cell *study.CellRuns, stem string) error) error {
	if err := os.MkdirAll(filepath.Join(out.dir, dir), 0o777); err != nil {
		return err
	}
	for n, stem := range r.setStems(dir, cells) {
		if err := os.MkdirAll(filepath.Join(out.dir, filepath.Dir(stem)), 0o777); err != nil {
			return err
		}
		if err := write(cells[n], stem); err != nil {
			return err
		}
	}
	return nil
}

func (r *Report) startSet(w io.Writer, cell *study.CellRuns, run int) {
	fmt.Fprintf(w, "# run %d of %q on %s\n", run, r.study.Variants[cell.Variant].Name, r.study.Instances[cell.Instance].Label)
}

// writePoint leaves a failed write for the flush to find.
func writePoint(w io.Writer, point ...float64) {
	fields := make([]string, len(point))
	for m, value := range point {
		fields[m] = everyDigit(value)
	}
	fmt.Fprintln(w, strings.Join(fields, " "))
}

// fileNames turns users' names into names that stay inside a folder, and differ
// even where letter case does not count.
func fileNames(names []string) []string {
	const longest = 100
	taken := map[string]bool{}
	files := make([]string, len(names))
	for i, name := range names {
		words := strings.FieldsFunc(strings.ReplaceAll(name, "*", " star "), func(r rune) bool {
			return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '.' && r != '_'
		})
		stem := strings.Join(words, "-")
		stem = strings.Trim(strings.ToValidUTF8(stem[:min(len(stem), longest)], ""), ".-")
		if stem == "" {
			stem = "unnamed"
		}
		files[i] = stem
		for n := 2; taken[strings.ToLower(files[i])]; n++ {
			files[i] = fmt.Sprintf("%s~%d", stem, n)
		}
		taken[strings.ToLower(files[i])] = true
	}
	return files
}
