package report

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/runfile"
)

// ExportOptions choose what Export writes. The zero value is the traces, the fronts and any logs.
type ExportOptions struct {
	// Only holds any of "traces", "fronts", "logs" and "solutions".
	Only []string
	// Formats holds "csv", "moocore" or both.
	Formats []string
	// Solutions come from replays, and these are as in ReplayOptions.
	Programs, Algorithms             []string
	ProgramTimeout, AlgorithmTimeout time.Duration
}

// exporter writes one kind of data in one format, from cells with stored runs.
type exporter struct {
	// data is empty for what goes with both traces and fronts.
	data, format string
	// name is the file or folder that write makes in the output folder.
	name string
	// ours knows an earlier export's files.
	ours  signature
	write func(r *Report, ctx context.Context, out *outputFolder, name string, cells []*study.CellRuns) error
}

var exporters = []exporter{
	{"traces", "csv", runfile.TracesFile, startsWith(cellHeader + ",run,spent"), (*Report).exportTraces},
	{"fronts", "csv", runfile.FrontsFile, startsWith(cellHeader + ",run,f1"), (*Report).exportFronts},
	{"logs", "csv", logsFile, isOurLogsFile, (*Report).exportLogs},
	{"", "csv", runfile.DescriptionFile, isOurDescription, (*Report).exportDescription},
	{"traces", "moocore", "traces", isOurSetFile, (*Report).exportTraceSets},
	{"fronts", "moocore", "fronts", isOurSetFile, (*Report).exportFrontSets},
}

// Export writes every stored run's trace, final front and log into dir, and returns
// the files and folders that it made. It holds one run in memory at a time.
// Like WriteFolder, it replaces no file that an export did not write.
func (r *Report) Export(ctx context.Context, dir string, options ExportOptions) ([]string, error) {
	chosen, err := options.exporters()
	if err != nil {
		return nil, err
	}
	if files := r.study.Sources.ImportedFiles(); len(files) > 0 {
		return nil, badinput.Errorf("%s is a file already; traces and fronts are exported from a folder with a results.db", files[0])
	}
	if !r.study.Options.Budget.IsZero() {
		return nil, badinput.Errorf("an export holds whole runs, so it takes no budget")
	}
	if at := slices.IndexFunc(chosen, func(e exporter) bool { return e.data == "logs" }); at >= 0 && len(options.Only) == 0 {
		due, err := r.logsAreDue(ctx, dir)
		if err != nil {
			return nil, err
		}
		if !due {
			chosen = slices.Delete(chosen, at, at+1)
		}
	}
	cells := sortedCells(r.study)
	var users []string
	for _, e := range chosen {
		users = append(users, usersAmong(dir, e.ours, r.filesOf(e, cells)...)...)
	}
	if err := refuseToReplace(dir, users); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, badinput.Wrap(err)
	}
	out := newOutputFolder(dir)
	var paths []string
	for _, e := range chosen {
		if err := e.write(r, ctx, out, e.name, cells); err != nil {
			return paths, errors.Join(err, out.heldError())
		}
		if !out.isHeld(e.name) {
			paths = append(paths, filepath.Join(dir, e.name))
		}
	}
	return paths, out.heldError()
}

// filesOf names the files that an exporter writes.
func (r *Report) filesOf(e exporter, cells []*study.CellRuns) (names []string) {
	if e.format == "csv" {
		return []string{e.name}
	}
	for n, stem := range r.setStems(e.name, cells) {
		if e.data == "fronts" {
			names = append(names, stem+setExtension)
			continue
		}
		for _, k := range r.tracedIndicators(cells[n]) {
			names = append(names, r.traceSetName(stem, k))
		}
	}
	return names
}

func (o ExportOptions) exporters() ([]exporter, error) {
	data, err := chooseAmong("kind of data", o.Only, []string{"traces", "fronts", "logs", "solutions"})
	if err != nil {
		return nil, err
	}
	formats, err := chooseAmong("format", o.Formats, []string{"csv", "moocore"})
	if err != nil {
		return nil, err
	}
	for _, kind := range []string{"logs", "solutions"} {
		if slices.Contains(data, kind) && formats != nil && !slices.Contains(formats, "csv") {
			return nil, badinput.Errorf("%s are written only as csv", kind)
		}
	}
	all := slices.Clone(exporters)
	if slices.Contains(data, "solutions") {
		all = append(all, o.solutionsExporter())
	}
	return slices.DeleteFunc(all, func(e exporter) bool {
		wanted := data == nil || slices.Contains(data, e.data) || e.data == "" && (slices.Contains(data, "traces") || slices.Contains(data, "fronts"))
		return !wanted || formats != nil && !slices.Contains(formats, e.format)
	}), nil
}

func (r *Report) exportDescription(_ context.Context, out *outputFolder, name string, _ []*study.CellRuns) error {
	text, err := r.study.Describe()
	if err != nil {
		return err
	}
	return out.writeBytes(name, text)
}

func (r *Report) exportTraces(ctx context.Context, out *outputFolder, name string, cells []*study.CellRuns) error {
	return out.write(name, func(w io.Writer) error {
		f := newCSVFile(w, cellHeader+",run,spent", indicatorNames(r.study)...)
		for _, cell := range cells {
			err := cell.EachTrace(ctx, func(run int, trace study.Trace) error {
				for row := range trace.Len() {
					f.cell(r.study, cell)
					f.whole(run)
					f.whole(trace.Evaluations(row))
					for k := range r.study.Indicators {
						f.numbers(trace.Value(row, k))
					}
					f.endRow()
				}
				return f.writer.Error()
			})
			if err != nil {
				return err
			}
		}
		return f.finish()
	})
}

func (r *Report) exportFronts(ctx context.Context, out *outputFolder, name string, cells []*study.CellRuns) error {
	var columns []string
	for _, instance := range r.study.Instances {
		for len(columns) < instance.Objectives {
			columns = append(columns, fmt.Sprintf("f%d", len(columns)+1))
		}
	}
	return out.write(name, func(w io.Writer) error {
		f := newCSVFile(w, cellHeader+",run", columns...)
		for _, cell := range cells {
			err := r.eachFront(ctx, cell, func(run int, front [][]float64) error {
				if len(front) == 0 {
					// A row without objectives keeps an infeasible run in the file.
					front = [][]float64{nil}
				}
				for _, point := range front {
					f.cell(r.study, cell)
					f.whole(run)
					f.numbers(point...)
					f.blanks(len(columns) - len(point))
					f.endRow()
				}
				return f.writer.Error()
			})
			if err != nil {
				return err
			}
		}
		return f.finish()
	})
}

// eachFront visits the non-dominated points of each run's final population, in the user's sign.
func (r *Report) eachFront(ctx context.Context, cell *study.CellRuns, visit func(run int, front [][]float64) error) error {
	for _, run := range cell.Runs {
		points, err := cell.Front(run.Number)
		if err == nil {
			err = visit(run.Number, r.study.Instances[cell.Instance].InUserSign(points))
		}
		if err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}
