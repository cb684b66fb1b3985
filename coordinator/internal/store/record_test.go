package store_test

import (
	"os"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/coordinator/internal/store/storetest"
	"github.com/paretogrid/paretogrid/internal/cell"
)

func checkpointOf(t *testing.T, writer *store.Writer, key string, run int) string {
	t.Helper()
	var record strings.Builder
	check(t, writer.EachCheckpointPart(key, run, func(data []byte) error {
		record.Write(data)
		return nil
	}))
	return record.String()
}

func TestTwoCopiesOfARunNeverMixTheirRecords(t *testing.T) {
	writer := openWriter(t, t.TempDir())
	check(t, writer.Add(storetest.Adding(sweepOf("k", 2))))
	a, b := shortRun(t, "k", 1, 0.5), shortRun(t, "k", 1, 0.6)
	long := strings.Repeat("a", 600_000)
	for _, step := range []struct {
		copy      *store.Run
		add, want string
	}{
		{a, "same", "same"}, {b, "same", "same"}, {a, "aa", "sameaa"}, {b, "b", "sameaa"}, {b, "bb", "samebbb"},
		{a, "a", "samebbb"}, {a, long, "sameaaa" + long}, {a, "z", "sameaaa" + long + "z"},
	} {
		step.copy.Record.AddBytes([]byte(step.add))
		check(t, writer.Checkpoint([]*store.Run{step.copy}))
		if got := checkpointOf(t, writer, "k", 1); got != step.want {
			t.Fatalf("the checkpoint is %.20q, want %.20q", got, step.want)
		}
	}
	// The copy that finishes first keeps its own record, though the other's is longer.
	_, err := writer.Commit([]*store.Run{b, a}, nil)
	check(t, err)
	check(t, writer.Checkpoint([]*store.Run{a}))
	if record, err := openReader(t, writer.Path()).Attachment("k", 1, cell.Record); string(record) != "samebbb" {
		t.Errorf("the finished run's record is %.20q, %v", record, err)
	}

	// So does one from a worker that keeps none.
	check(t, writer.Checkpoint([]*store.Run{shortRecorded(t, 2, "other")}))
	_, err = writer.Commit([]*store.Run{shortRun(t, "k", 2, 0.5)}, nil)
	check(t, err)
	if got := checkpointOf(t, writer, "k", 2); got != "" {
		t.Errorf("a run without a record has %q", got)
	}
}

func shortRecorded(t *testing.T, number int, record string) *store.Run {
	run := shortRun(t, "k", number, 0.5)
	run.Record.AddBytes([]byte(record))
	return run
}

func TestADamagedRunKeepsItsRecordToBeComputedFrom(t *testing.T) {
	dir := t.TempDir()
	writer := openWriter(t, dir)
	check(t, writer.Add(storetest.Adding(sweepOf("k", 1))))
	_, err := writer.Commit([]*store.Run{shortRecorded(t, 1, "paid for")}, nil)
	check(t, err)
	check(t, writer.Close())
	execute(t, writer.Path(), `UPDATE runs SET igd = 0`)
	writer = openWriter(t, dir)
	if runs, err := writer.Checkpointed("k"); len(runs) != 1 || checkpointOf(t, writer, "k", 1) != "paid for" {
		t.Errorf("unfinished runs with a record: %v, %v", runs, err)
	}
}

func TestDeleteFreesDiskAndKeepsWhatOthersShare(t *testing.T) {
	formatOne, err := os.ReadFile("testdata/format1.db")
	check(t, err)
	upgraded, _ := folderWith(t, formatOne)
	for _, dir := range []string{t.TempDir(), upgraded} {
		writer := openWriter(t, dir)
		other := sweepOf("k", 1)
		other.Name = "other"
		check(t, writer.Add(storetest.Adding(sweepOf("past", 1))))
		check(t, writer.Add(storetest.Adding(other)))
		check(t, writer.Add(storetest.Adding(sweepOf("k", 3))))
		runs := []*store.Run{shortRun(t, "past", 1, 0.5), shortRecorded(t, 1, "kept"), shortRecorded(t, 2, strings.Repeat("x", 3<<20))}
		_, err := writer.Commit(runs, []store.Failure{{Cell: "k", Run: 3}})
		check(t, err)
		reader := openReader(t, writer.Path())
		if deleted, kept, err := writer.Delete("study"); deleted != 2 || len(kept) != 1 || kept["k"] != 1 {
			t.Fatalf("deleted %d runs and kept %v, %v", deleted, kept, err)
		}
		if _, err := reader.Objectives("past", 1); err == nil || store.IsDamage(err) {
			t.Errorf("reading what has been deleted: %v", err)
		}
		if outcomes, err := writer.Commit(runs[:1], nil); err != nil || outcomes[0] != store.Unwanted {
			t.Errorf("a late result is %v, %v", outcomes, err)
		}
		check(t, writer.Shrink())
		if file, err := os.Stat(writer.Path()); err != nil || file.Size() > 1<<20 {
			t.Errorf("the file still has %d bytes, %v", file.Size(), err)
		}
		if record, err := reader.Attachment("k", 1, cell.Record); string(record) != "kept" || len(verify(t, writer.Path())) > 0 {
			t.Errorf("the shared run has %q, %v; damage %q", record, err, verify(t, writer.Path()))
		}
	}
}
