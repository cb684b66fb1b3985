package store_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/coordinator/internal/store/storetest"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

func TestFormatOneStillOpens(t *testing.T) {
	data, err := os.ReadFile("testdata/format1.db")
	check(t, err)
	dir := t.TempDir()
	check(t, os.WriteFile(filepath.Join(dir, store.FileName), data, 0o600))
	wantFormatOneRuns(t, filepath.Join(dir, store.FileName))

	writer := openWriter(t, dir)
	histories, err := writer.Histories("format1")
	if err != nil || len(histories) != 2 {
		t.Errorf("histories %v, %v", histories, err)
	}
	wantFormatOneRuns(t, writer.Path())
}

func wantFormatOneRuns(t *testing.T, path string) {
	t.Helper()
	const lastValue = 473.04179435784044
	reader := openReader(t, path)
	sweep, err := reader.Sweep()
	check(t, err)
	if sweep.GetName() != "format1" || len(sweep.GetCells()) != 2 || sweep.GetVariants()[0].GetName() != "type1-2" {
		t.Fatalf("sweep %v", sweep)
	}
	key := sweep.GetCells()[0].GetKey()
	finals, err := storetest.Finals(reader, key, 2)
	if err != nil || len(finals) != 2 || finals[1].Seed != 259375599237914 || !slices.Equal(finals[1].Values, []float64{lastValue, lastValue}) {
		t.Errorf("finals %v, %v", finals, err)
	}
	var last *v1.Trace
	check(t, reader.EachTrace(key, 2, func(_ int, trace *v1.Trace) error { last = trace; return nil }))
	if len(last.GetValues()) != 6 || last.GetEvaluations()[2] != 30 || last.GetValues()[5] != lastValue {
		t.Errorf("trace %v", last)
	}
	if points, err := reader.Objectives(key, 2); err != nil || len(points) != 10 || len(points[0]) != 4 {
		t.Errorf("objectives %v, %v", points, err)
	}
}
