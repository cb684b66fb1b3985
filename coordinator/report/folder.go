package report

import (
	"bufio"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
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

// WriteFolder writes every report file into dir, which it makes if need be. Each
// file is replaced whole or not at all. Once one is, those of an earlier report
// that are not replaced are removed, even if this one fails.
func (r *Report) WriteFolder(ctx context.Context, dir string) error {
	if err := r.prepareFolder(dir, slices.Concat([]string{"runs.csv", "tables.xlsx"}, slices.Sorted(maps.Keys(signatures)))...); err != nil {
		return err
	}
	out := &outputFolder{dir: dir, fresh: map[string]bool{}}
	files, figures := out.earlierFiles()
	err := r.writeFiles(ctx, out)
	if len(out.fresh) == 0 {
		return err
	}
	notice, removal := out.removeStale(files, figures)
	if notice != "" && r.options.Notify != nil {
		r.options.Notify(notice)
	}
	return errors.Join(err, removal)
}

func (r *Report) writeFiles(ctx context.Context, out *outputFolder) error {
	// One file that cannot be made does not cost the others.
	var group errgroup.Group
	write := func(name string, content func(io.Writer) error) {
		group.Go(func() error { return out.write(name, content) })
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
	if slices.Contains(r.look.curves, display.ByGenerations) {
		write("generations.csv", r.writeGenerations)
	}
	write("tables.md", func(w io.Writer) error { return table.Markdown(w, doc) })
	if !r.options.TablesOnly {
		write("tables.tex", func(w io.Writer) error { return table.LaTeX(w, doc) })
		write("tables.xlsx", func(w io.Writer) error { return table.XLSX(w, doc) })
		group.Go(func() error { return r.writeFigures(ctx, out, doc) })
	}
	return group.Wait()
}

// prepareFolder makes dir, unless one of the named files in it is an input.
func (r *Report) prepareFolder(dir string, names ...string) error {
	for _, name := range names {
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
	return badinput.Wrap(os.MkdirAll(dir, 0o777))
}

func writeBytes(path string, data []byte) error { return writeFile(path, bytesContent(data)) }

func bytesContent(data []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}
}

// writeFile replaces the file at path only once all of its content is written.
func writeFile(path string, content func(io.Writer) error) error {
	const bufferSize = 64 << 10
	draft := filepath.Join(filepath.Dir(path), ".draft-"+rand.Text())
	file, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return fmt.Errorf("writing %s: %w", path, errors.Unwrap(err))
	}
	buffered := bufio.NewWriterSize(file, bufferSize)
	if err = content(buffered); err == nil {
		err = buffered.Flush()
	}
	if err = errors.Join(err, file.Close()); err == nil {
		err = os.Rename(draft, path)
	}
	if err != nil {
		return errors.Join(fmt.Errorf("writing %s: %w", path, err), os.Remove(draft))
	}
	return nil
}
