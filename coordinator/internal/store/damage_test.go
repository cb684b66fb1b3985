package store_test

import (
	"bytes"
	"cmp"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/coordinator/internal/store/storetest"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/dev/testenv"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

var flips = flag.Int("flips", 40, "how many bits TestDamageIsNamedAndRepaired flips")

const variedRuns = 60

// fillVaried adds to a folder whatever it lacks of a store with every kind of row. It
// returns how many runs that was.
func fillVaried(t *testing.T, dir string) (added int) {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 2))
	numbers := func(n int) (values []float64) {
		for range n {
			values = append(values, random.Float64())
		}
		return values
	}
	writer, err := store.Open(t.Context(), dir, store.Options{})
	check(t, err)
	defer writer.Close()
	pooled := sweepOf("pooled", 2)
	pooled.Name, pooled.Instances[0].Pooled = "other", true
	check(t, writer.Add(storetest.Adding(pooled)))
	rejecting := sweepOf("k", variedRuns+1)
	rejecting.Instances[0].RejectFailures = true
	check(t, writer.Add(storetest.Adding(rejecting)))
	runs := []*store.Run{pooledRun(t, 1)}
	program, err := store.NewProgram(&v1.Program{Offer: "beam@1", Sources: map[string][]byte{"beam.py": []byte("pass")}})
	check(t, err)
	for number := 1; number <= variedRuns; number++ {
		trace := &v1.Trace{Evaluations: []uint64{10, 15}, Values: numbers(4)}
		objectives := slices.Collect(slices.Chunk(numbers(40), 2))
		switch number {
		case 7:
			trace.Values[2], trace.Values[3], objectives = math.Inf(1), math.Inf(-1), nil
		case 9:
			objectives = slices.Collect(slices.Chunk(numbers(2500), 2))
		}
		run := storetest.Run(t, "k", number, uint64(number), trace, objectives)
		run.Rejected, run.Worker = uint64(number%3), strings.Repeat("w", 250)
		run.Record.AddValues(numbers(number % 4 * 10))
		run.Attachment(cell.FinalMembers).AddValues(numbers(number % 3 * 40))
		run.Times, run.Programs = store.Times{Search: 1, Scoring: 0.5}, []store.Program{program}
		runs = append(runs, run)
	}
	outcomes, err := writer.Commit(runs, []store.Failure{{Cell: "k", Run: variedRuns + 1, Worker: "w", Message: "no licence"}})
	check(t, err)
	for _, outcome := range outcomes {
		switch outcome {
		case store.Mismatch:
			t.Fatal("a run that was kept is not what was stored")
		case store.Added:
			added++
		}
	}
	return added
}

func pooledRun(t *testing.T, number int) *store.Run {
	return storetest.Run(t, "pooled", number, 1, &v1.Trace{Evaluations: []uint64{10, 20}}, [][]float64{{1, 2}})
}

// everything reads all that a Reader can.
func everything(path string) (string, error) {
	reader, err := store.OpenReader(path)
	if err != nil {
		return "", err
	}
	defer reader.Close()
	sweeps, err := reader.Sweeps()
	if err != nil {
		return "", err
	}
	var all strings.Builder
	for _, sweep := range sweeps {
		for _, ref := range sweep.GetCells() {
			if err := writeCell(&all, reader, ref.GetKey(), int(sweep.GetRuns())); err != nil {
				return "", err
			}
		}
	}
	failures, err := reader.Failures()
	return fmt.Sprint(sweeps, failures, all.String()), err
}

func writeCell(all *strings.Builder, reader *store.Reader, key string, runs int) error {
	err := reader.EachRun(key, 1, runs, func(run store.Stored) error {
		fmt.Fprintln(all, run.Final)
		err := reader.EachPart(run, func(trace, objectives []byte, _ bool) error {
			all.Write(slices.Concat(trace, objectives))
			return nil
		})
		for kind := range run.Attached {
			err = cmp.Or(err, reader.EachAttachmentPart(run, kind, func(data []byte) error {
				all.Write(data)
				return nil
			}))
		}
		for _, digest := range run.Programs() {
			program, programErr := reader.Program(digest)
			fmt.Fprintln(all, program.GetSources())
			err = cmp.Or(err, programErr)
		}
		return err
	})
	if err != nil {
		return err
	}
	return reader.EachTrace(key, runs, func(run int, trace *v1.Trace) error {
		fmt.Fprintln(all, run, trace.GetEvaluations(), trace.GetValues())
		return nil
	})
}

func verify(t *testing.T, path string) (damaged []string) {
	t.Helper()
	if _, err := store.Verify(t.Context(), path, func(what string) { damaged = append(damaged, what) }); err != nil {
		damaged = append(damaged, err.Error())
	}
	return damaged
}

func folderWith(t *testing.T, file []byte) (dir, path string) {
	dir = t.TempDir()
	path = filepath.Join(dir, store.FileName)
	check(t, os.WriteFile(path, file, 0o600))
	return dir, path
}

func variedFile(t *testing.T) (file []byte, content string) {
	dir := t.TempDir()
	fillVaried(t, dir)
	file, err := os.ReadFile(filepath.Join(dir, store.FileName))
	check(t, err)
	content, err = everything(filepath.Join(dir, store.FileName))
	check(t, err)
	return file, content
}

func TestDamageIsNamedAndRepaired(t *testing.T) {
	testenv.Sequential(t)
	sound, want := variedFile(t)
	noticed, recomputed := 0, 0
	for name, file := range testenv.Damaged(sound, *flips) {
		dir, path := folderWith(t, file)
		got, err := everything(path)
		if err == nil && got != want {
			t.Errorf("with %s, other data was read", name)
		}
		damaged := verify(t, path)
		if err != nil && len(damaged) == 0 {
			t.Errorf("with %s, a reader says %q, and Verify nothing", name, err)
		}
		if len(damaged) == 0 || badinput.Is(err) {
			continue
		}
		if err != nil && !store.IsDamage(err) {
			t.Errorf("with %s, the damage is not named: %v", name, err)
		}
		t.Run(name, func(t *testing.T) {
			noticed, recomputed = noticed+1, recomputed+fillVaried(t, dir)
			if got, err := everything(path); got != want || len(verify(t, path)) > 0 {
				t.Errorf("the repair left %v, %q", err, verify(t, path))
			}
			if kept, _ := os.ReadFile(path + ".damaged"); !bytes.Equal(kept, file) {
				t.Error("the damaged file was not kept as it was")
			}
		})
	}
	if t.Logf("%d kinds of damage cost %d runs", noticed, recomputed); noticed < 20 || recomputed > noticed*variedRuns/3 {
		t.Error("too little damage was noticed, or too few runs were salvaged")
	}
}

func TestADamagedIndexIsNoticedAndCostsNoRun(t *testing.T) {
	sound, want := variedFile(t)
	_, path := folderWith(t, sound)
	roots := column(t, path, `SELECT rootpage FROM sqlite_schema WHERE type = 'index' AND tbl_name IN ('cells', 'runs', 'attachments')`)
	if len(roots) < 3 {
		t.Fatalf("the indexes are on the pages %q", roots)
	}
	for _, root := range roots {
		page, err := strconv.Atoi(root)
		check(t, err)
		// A page ends with the end of an entry, so its structure stays sound.
		file := slices.Clone(sound)
		file[page*16384-1] ^= 0x40
		dir, path := folderWith(t, file)
		if len(verify(t, path)) == 0 {
			t.Errorf("a changed entry on page %d is not noticed", page)
		}
		lost := fillVaried(t, dir)
		if got, err := everything(path); got != want || lost > 0 {
			t.Errorf("a changed entry on page %d cost %d runs, and left %v", page, lost, err)
		}
	}
}

func TestARepairLosesOnlyWhatIsDamaged(t *testing.T) {
	sound, _ := variedFile(t)
	page := func(at int) func([]byte) []byte {
		return func(file []byte) []byte {
			clear(file[at/16384*16384:][:16384])
			return file
		}
	}
	for name, test := range map[string]struct {
		damage func([]byte) []byte
		most   int
	}{
		"the first page":   {page(0), 0},
		"the sweeps":       {page(bytes.Index(sound, []byte("study"))), 0},
		"the cells":        {page(bytes.Index(sound, []byte("moead{}"))), 0},
		"a copy cut short": {func(file []byte) []byte { return file[:len(file)-16384] }, variedRuns - 1},
		"one worker's name": {func(file []byte) []byte {
			file[bytes.LastIndex(file, []byte("wwwwwwww"))] = 'v'
			return file
		}, 1},
	} {
		dir, path := folderWith(t, test.damage(slices.Clone(sound)))
		if len(verify(t, path)) == 0 {
			t.Errorf("damage to %s is not noticed", name)
		}
		if lost := fillVaried(t, dir); lost > test.most {
			t.Errorf("damage to %s cost %d runs, want at most %d", name, lost, test.most)
		}
	}
}

func TestVerifyNamesEachRunThatIsChangedOrGone(t *testing.T) {
	sound, _ := variedFile(t)
	_, path := folderWith(t, sound)
	execute(t, path, `DELETE FROM runs WHERE run = 3; UPDATE runs SET igd = 0.5 WHERE run = 4; DELETE FROM failures;
		UPDATE run_data SET trace = zeroblob(48) WHERE run_id = (SELECT id FROM runs WHERE run = 5);
		UPDATE run_data SET objectives = NULL WHERE run_id = (SELECT id FROM runs WHERE run = 6); DELETE FROM attachments WHERE run = 10 AND kind = 'record'`)
	const cell = ` of "it's; --" on dtlz2 (M=2, d=5)`
	want := []string{
		"the list of failed runs is not what was stored",
		"run 3" + cell + " is missing",
		"the final values of run 4" + cell + " do not match their checksum",
		"the trace of run 5" + cell + " is not what was stored",
		"the final population of run 6" + cell + " is not what was stored",
		"the record of run 10" + cell + " is not whole",
	}
	if got := verify(t, path); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
