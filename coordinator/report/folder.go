package report

import (
	"bufio"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"golang.org/x/sync/errgroup"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/table"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
)

// WriteFolder writes every report file into dir, which it makes if need be. Each
// file is replaced whole or not at all.
func (r *Report) WriteFolder(ctx context.Context, dir string) error {
	if err := r.prepareFolder(dir, "runs.csv", "comparisons.csv", "convergence.csv"); err != nil {
		return err
	}
	// One file that cannot be made does not cost the others.
	var group errgroup.Group
	write := func(name string, content func(io.Writer) error) {
		group.Go(func() error { return writeFile(filepath.Join(dir, name), content) })
	}
	write("runs.csv", r.writeRuns)
	write("comparisons.csv", r.writeComparisons)
	if err := group.Wait(); err != nil {
		return err
	}
	if err := r.study.ReadTraces(ctx); err != nil {
		return err
	}
	doc := r.document()
	write("convergence.csv", r.writeConvergence)
	write("tables.md", func(w io.Writer) error { return table.Markdown(w, doc) })
	if !r.options.TablesOnly {
		write("tables.tex", func(w io.Writer) error { return table.LaTeX(w, doc) })
		write("tables.xlsx", func(w io.Writer) error { return table.XLSX(w, doc) })
		group.Go(func() error { return r.writeFigures(ctx, dir) })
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
		for _, path := range r.study.ImportedFiles() {
			if input, err := os.Stat(path); err == nil && os.SameFile(input, output) {
				return badinput.Errorf("writing to %s would replace the input %s; choose another folder", dir, path)
			}
		}
	}
	return badinput.Wrap(os.MkdirAll(dir, 0o777))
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
