package report

import (
	"context"
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/table"
	"github.com/paretogrid/paretogrid/internal/display"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
)

// WriteFolder writes every report file into dir, which it makes if need be. It refuses,
// before it writes anything, to replace an input or a file that no report wrote. Each
// file is replaced whole or not at all, and one that cannot be does not stop the others.
// Once one is, those of an earlier report that this one does not write are removed, even
// if it fails.
func (r *Report) WriteFolder(ctx context.Context, dir string) error {
	out := newOutputFolder(dir)
	files, figures := out.earlierFiles()
	if err := r.prepareFolder(ctx, dir, figures); err != nil {
		return err
	}
	err := r.writeFiles(ctx, out)
	if len(out.fresh) > 0 {
		notice, listing := out.removeStale(files, figures)
		if notice != "" && r.options.Notify != nil {
			r.options.Notify(notice)
		}
		err = errors.Join(err, listing)
	}
	return errors.Join(err, out.heldError())
}

// writes reports whether a report has one of the reportFiles.
func (l look) writes(name string, tablesOnly bool) bool {
	switch name {
	case "generations.csv":
		return slices.Contains(l.curves, display.ByGenerations)
	case "figures.tex":
		return !tablesOnly && l.style.Journal()
	case "tables.tex", "tables.xlsx", "report.html":
		return !tablesOnly
	}
	return true
}

func (r *Report) writeFiles(ctx context.Context, out *outputFolder) error {
	// One file that cannot be made does not cost the others.
	var group errgroup.Group
	write := func(name string, content func(io.Writer) error) {
		if r.look.writes(name, r.options.TablesOnly) {
			group.Go(func() error { return out.write(name, content) })
		}
	}
	write("runs.csv", r.writeRuns)
	write("comparisons.csv", r.writeComparisons)
	if err := group.Wait(); err != nil {
		return err
	}
	if err := r.study.ReadTraces(ctx); err != nil {
		return err
	}
	doc := r.document(r.kinds)
	write("convergence.csv", r.writeConvergence)
	write("generations.csv", r.writeGenerations)
	write("tables.md", func(w io.Writer) error { return table.Markdown(w, doc) })
	write("tables.tex", func(w io.Writer) error { return table.LaTeX(w, doc) })
	write("tables.xlsx", func(w io.Writer) error { return table.XLSX(w, doc) })
	if !r.options.TablesOnly {
		group.Go(func() error { return r.writeFigures(ctx, out, doc) })
	}
	return group.Wait()
}

// prepareFolder makes dir, unless the report would replace an input or a user's file.
func (r *Report) prepareFolder(ctx context.Context, dir string, earlierFigures []string) error {
	for _, name := range slices.Sorted(maps.Keys(reportFiles)) {
		output, err := os.Stat(filepath.Join(dir, name))
		if err != nil {
			continue
		}
		for _, path := range r.study.Sources.ImportedFiles() {
			if input, err := os.Stat(path); err == nil && os.SameFile(input, output) {
				return badinput.Errorf("writing to %s would replace the input %s; choose another folder", dir, path)
			}
		}
	}
	users := usersReportFiles(dir, r.look, r.options.TablesOnly)
	if !r.options.TablesOnly {
		figures, err := r.usersFigures(ctx, dir, earlierFigures)
		if err != nil {
			return err
		}
		users = append(users, figures...)
	}
	if err := refuseToReplace(dir, users); err != nil {
		return err
	}
	return badinput.Wrap(os.MkdirAll(dir, 0o777))
}
