package store_test

import (
	"bytes"
	"database/sql"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"google.golang.org/protobuf/proto"

	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/coordinator/internal/store/storetest"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func sweepOf(key string, runs uint32) *v1.Sweep {
	return &v1.Sweep{
		Name: "study", Runs: runs,
		Scoring:   &v1.Scoring{Indicators: []string{"igd", "igd_plus"}},
		Variants:  []*v1.Variant{{Name: "it's; --", Base: "moead"}},
		Instances: []*v1.Instance{{Problem: "dtlz2", Objectives: 2, Dimension: 5, Population: 10, Evaluations: 20}},
		Cells:     []*v1.CellRef{{Key: key}},
	}
}

func shortRun(t *testing.T, key string, run int, igd float64) *store.Run {
	trace := &v1.Trace{Evaluations: []uint64{10, 20}, Values: []float64{9, 8, igd, 0.1}}
	return storetest.Run(t, key, run, uint64(100+run), trace, [][]float64{{1, 2}, {3, 4}})
}

func openReader(t *testing.T, path string) *store.Reader {
	t.Helper()
	reader, err := store.OpenReader(path)
	check(t, err)
	t.Cleanup(func() { reader.Close() })
	return reader
}

func openWriter(t *testing.T, dir string) *store.Writer {
	t.Helper()
	writer, err := store.Open(t.Context(), dir, store.Options{})
	check(t, err)
	t.Cleanup(func() { writer.Close() })
	return writer
}

func runNumbers(t *testing.T, reader *store.Reader, key string, runs int) []int {
	t.Helper()
	finals, err := storetest.Finals(reader, key, runs)
	check(t, err)
	var numbers []int
	for _, final := range finals {
		numbers = append(numbers, final.Run)
	}
	return numbers
}

func TestRunsComeBackInOrderFromAnAwkwardFolder(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "a?b#c%20 变体")
	runs := []*store.Run{shortRun(t, "k", 3, 0.3), shortRun(t, "k", 1, 1.0/3), shortRun(t, "k", 2, 0.2)}
	reader := openReader(t, storetest.Fill(t, dir, sweepOf("k", 2), runs))
	finals, err := storetest.Finals(reader, "k", 2)
	check(t, err)
	if diff := cmp.Diff([]store.Final{runs[1].Final, runs[2].Final}, finals); diff != "" {
		t.Error(diff)
	}
	if sweep, err := reader.Sweep(); err != nil || !proto.Equal(sweep, sweepOf("k", 2)) {
		t.Errorf("Sweep() = %v, %v", sweep, err)
	}
	if _, err := os.Stat(filepath.Join(dir, store.FileName+"-wal")); err == nil {
		t.Error("a closed store is not one file")
	}
}

func TestTraceAndPopulationOverFourMebibytes(t *testing.T) {
	trace := &v1.Trace{}
	var objectives [][]float64
	for i := range 300_000 {
		trace.Evaluations = append(trace.Evaluations, uint64(i+1))
		trace.Values = append(trace.Values, 1/float64(i+1), float64(i))
		objectives = append(objectives, []float64{float64(i), -1})
	}
	runs := []*store.Run{storetest.Run(t, "k", 1, 1, trace, objectives)}
	reader := openReader(t, storetest.Fill(t, t.TempDir(), sweepOf("k", 1), runs))
	var got *v1.Trace
	check(t, reader.EachTrace("k", 1, func(_ int, trace *v1.Trace) error { got = trace; return nil }))
	if !slices.Equal(got.GetEvaluations(), trace.Evaluations) || !slices.Equal(got.GetValues(), trace.Values) {
		t.Error("the trace changed")
	}
	points, err := reader.Objectives("k", 1)
	check(t, err)
	if !slices.EqualFunc(points, objectives, slices.Equal) {
		t.Error("the objectives changed")
	}
}

func TestSecondCopyIsComparedAndDropped(t *testing.T) {
	writer := openWriter(t, t.TempDir())
	check(t, writer.Add(storetest.Adding(sweepOf("k", 1))))
	outcomes, err := writer.Commit([]*store.Run{shortRun(t, "k", 1, 0.5), shortRun(t, "k", 1, 0.5), shortRun(t, "k", 1, 0.6)}, nil)
	check(t, err)
	if want := []store.Outcome{store.Added, store.Duplicate, store.Mismatch}; !slices.Equal(outcomes, want) {
		t.Errorf("outcomes %v, want %v", outcomes, want)
	}
	finals, err := storetest.Finals(openReader(t, writer.Path()), "k", 1)
	if err != nil || len(finals) != 1 || finals[0].Values[0] != 0.5 {
		t.Errorf("stored %v, %v", finals, err)
	}
}

func TestCommitIsAllOrNothing(t *testing.T) {
	writer := openWriter(t, t.TempDir())
	check(t, writer.Add(storetest.Adding(sweepOf("k", 1))))
	if _, err := writer.Commit([]*store.Run{shortRun(t, "k", 1, 0.5), shortRun(t, "unknown", 1, 0.5)}, nil); err == nil {
		t.Fatal("a run of an unknown cell was taken")
	}
	if got := runNumbers(t, openReader(t, writer.Path()), "k", 1); got != nil {
		t.Errorf("stored %v", got)
	}
}

func TestResultTakesThePlaceOfAFailure(t *testing.T) {
	writer := openWriter(t, t.TempDir())
	check(t, writer.Add(storetest.Adding(sweepOf("k", 3))))
	failures := []store.Failure{{Cell: "k", Run: 1}, {Cell: "k", Run: 2}, {Cell: "k", Run: 3, Worker: "w", Message: "NaN"}}
	_, err := writer.Commit([]*store.Run{shortRun(t, "k", 1, 0.5)}, failures)
	check(t, err)
	_, err = writer.Commit([]*store.Run{shortRun(t, "k", 2, 0.5)}, nil)
	check(t, err)
	got, err := openReader(t, writer.Path()).Failures()
	if err != nil || !slices.Equal(got, failures[2:]) {
		t.Errorf("failures %v, %v", got, err)
	}
	histories, err := writer.Histories("study")
	check(t, err)
	if h := histories["k"]; h.Stored.CountTo(3) != 2 || !h.Failed.Has(3) || h.Seconds != 0.25 {
		t.Errorf("history %+v", h)
	}
}

func TestReaderDoesNotSeeLaterRuns(t *testing.T) {
	writer := openWriter(t, t.TempDir())
	check(t, writer.Add(storetest.Adding(sweepOf("k", 2))))
	_, err := writer.Commit([]*store.Run{shortRun(t, "k", 2, 0.5)}, nil)
	check(t, err)
	reader := openReader(t, writer.Path())
	_, err = writer.Commit([]*store.Run{shortRun(t, "k", 1, 0.5)}, nil)
	check(t, err)
	var traced []int
	check(t, reader.EachTrace("k", 2, func(run int, _ *v1.Trace) error { traced = append(traced, run); return nil }))
	if finals := runNumbers(t, reader, "k", 2); !slices.Equal(finals, []int{2}) || !slices.Equal(traced, finals) {
		t.Errorf("finals of %v, traces of %v, want run 2 alone", finals, traced)
	}
}

func TestChangedSweepKeepsOldRunsOutOfItsResults(t *testing.T) {
	dir := t.TempDir()
	storetest.Fill(t, dir, sweepOf("old", 1), []*store.Run{shortRun(t, "old", 1, 0.5)})
	path := storetest.Fill(t, dir, sweepOf("new", 1), []*store.Run{shortRun(t, "new", 1, 0.75)})
	if got := runNumbers(t, openReader(t, path), "old", 1); len(got) != 1 {
		t.Error("the old run is gone")
	}
	db, err := sql.Open("sqlite", path)
	check(t, err)
	defer db.Close()
	var rows string
	check(t, db.QueryRow(`SELECT group_concat(concat_ws('|', variant, problem, run, igd, igd_plus, worker, seconds)) FROM results`).Scan(&rows))
	if want := "it's; --|dtlz2|1|0.75|0.1|test|0.25"; rows != want {
		t.Errorf("results has %q, want %q", rows, want)
	}
}

func TestOneWriterPerFolder(t *testing.T) {
	dir := t.TempDir()
	openWriter(t, dir)
	if _, err := store.Open(t.Context(), dir, store.Options{}); !errors.Is(err, store.ErrLocked) {
		t.Errorf("second Open: %v", err)
	}
}

func TestForeignFilesAreRefusedUntouched(t *testing.T) {
	for want, change := range map[string]string{
		"use a newer release":    "PRAGMA user_version = 4",
		"not a paretogrid store": "PRAGMA application_id = 0",
	} {
		dir := t.TempDir()
		path := storetest.Fill(t, dir, sweepOf("k", 1), nil)
		db, err := sql.Open("sqlite", path)
		check(t, err)
		_, err = db.Exec(change)
		check(t, errors.Join(err, db.Close()))
		before, _ := os.ReadFile(path)
		_, writeErr := store.Open(t.Context(), dir, store.Options{})
		_, readErr := store.OpenReader(path)
		for _, err := range []error{writeErr, readErr} {
			if !badinput.Is(err) || !strings.Contains(err.Error(), want) {
				t.Errorf("after %s: %v", change, err)
			}
		}
		if after, _ := os.ReadFile(path); !bytes.Equal(before, after) {
			t.Errorf("after %s, the file was changed", change)
		}
	}
}
