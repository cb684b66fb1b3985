//go:build linux

package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	_ "modernc.org/sqlite"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
)

const storeFile = "results.db"

// storedRun is a row of a store's view results.
type storedRun struct {
	sweep, problem string
	runID
	trace string
}

func (r storedRun) String() string {
	return fmt.Sprintf("%s on %s with seed %d has the trace %x", r.variant, r.problem, r.seed, r.trace)
}

// storedRuns queries a folder as the manual says. No trace here is long enough for a second part.
func storedRuns(dir string) (runs []storedRun, err error) {
	db, err := sql.Open("sqlite", "file:"+filepath.Join(dir, storeFile)+"?mode=ro&_pragma=busy_timeout(10000)")
	if err != nil {
		return nil, err
	}
	defer db.Close()
	rows, err := db.Query(`SELECT sweep, problem, variant, seed, coalesce(trace, ''),
			(SELECT problem_version FROM runs JOIN cells ON cells.id = cell WHERE runs.id = results.run_id)
		FROM results LEFT JOIN run_data ON run_data.run_id = results.run_id AND part = 0 ORDER BY sweep, problem, variant, run`)
	if err != nil {
		return nil, fmt.Errorf("querying %s: %w", filepath.Base(dir), err)
	}
	defer rows.Close()
	for rows.Next() {
		var r storedRun
		if err := rows.Scan(&r.sweep, &r.problem, &r.variant, &r.seed, &r.trace, &r.version); err != nil {
			return nil, err
		}
		runs = append(runs, r)
	}
	return runs, rows.Err()
}

// outcome is what a user has after run or fetch. The runs that failed are those that it lacks.
type outcome struct {
	code int
	// lines has the count of failed runs, the stored traces, and the report's files.
	lines []string
	// output is all that was printed.
	output string
}

var (
	failedCount = regexp.MustCompile(`\d+ of \d+ runs failed`)
	// saysEstimate matches the note on hv, but not other uses of the word.
	saysEstimate = regexp.MustCompile(`(?is)\bhv\b.*\bestimate`)
)

// awaitOutcome takes any exit code, since that is part of the outcome.
func awaitOutcome(ctx context.Context, p *rig.Process) error {
	if err := p.Wait(ctx); p.State() == nil || !p.State().Exited() {
		return err
	}
	return nil
}

// outcomeOf is given a command that has exited.
func outcomeOf(p *rig.Process, dir, name string) (outcome, error) {
	o := outcome{code: p.State().ExitCode(), output: p.Stdout() + p.Stderr()}
	o.lines = failedCount.FindAllString(p.Stderr(), 1)
	runs, err := storedRuns(dir)
	if err != nil {
		return o, fmt.Errorf("%w, after exit code %d:\n%s", err, o.code, p.Stderr())
	}
	for _, r := range runs {
		if r.sweep == name {
			o.lines = append(o.lines, r.String())
		}
	}
	for _, file := range []string{"runs.csv", "convergence.csv"} {
		text, err := os.ReadFile(filepath.Join(dir, file))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return o, err
		}
		for line := range strings.Lines(string(text)) {
			o.lines = append(o.lines, file+": "+strings.TrimSpace(line))
		}
	}
	return o, nil
}

// differenceFrom returns nil if the outcome is a fresh folder's.
func (o outcome) differenceFrom(fresh outcome) error {
	if o.code == fresh.code && slices.Equal(o.lines, fresh.lines) {
		return nil
	}
	only := func(these, others []string) string {
		lines := slices.DeleteFunc(slices.Clone(these), func(line string) bool { return slices.Contains(others, line) })
		return strings.Join(append([]string{fmt.Sprint(len(lines), " lines")}, lines[:min(3, len(lines))]...), "\n    ")
	}
	const quoted = 800
	return fmt.Errorf("the results are not a fresh folder's: exit code %d for %d\n  only here: %s\n  only in a fresh folder: %s\n  the output ends: %s",
		o.code, fresh.code, only(o.lines, fresh.lines), only(fresh.lines, o.lines), o.output[max(0, len(o.output)-quoted):])
}
