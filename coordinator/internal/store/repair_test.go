package store_test

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/coordinator/internal/store/storetest"
	"github.com/paretogrid/paretogrid/internal/dev/rig"
	"github.com/paretogrid/paretogrid/internal/dev/testenv"
	"github.com/paretogrid/paretogrid/internal/userfile/notice"
)

const pageSize = 16384

func column(t *testing.T, path, query string) (values []string) {
	t.Helper()
	db := connect(t, path)
	defer db.Close()
	rows, err := db.Query(query)
	check(t, err)
	for rows.Next() {
		values = append(values, "")
		check(t, rows.Scan(&values[len(values)-1]))
	}
	check(t, rows.Err())
	return values
}

const (
	runName    = `key || ' ' || run`
	storedRuns = `SELECT ` + runName + ` FROM runs JOIN cells ON cells.id = cell ORDER BY runs.id`
)

// runsByPage asks SQLite which runs have their row, or a row of their data, on each page.
func runsByPage(t *testing.T, path string) map[int][]string {
	pages := map[int][]string{}
	for table, query := range map[string]string{
		"runs":     storedRuns,
		"run_data": `SELECT ` + runName + ` FROM run_data JOIN runs ON runs.id = run_id JOIN cells ON cells.id = cell ORDER BY run_data.rowid`,
	} {
		rest := column(t, path, query)
		var leaf []string
		for _, entry := range column(t, path, `SELECT concat_ws(' ', pageno, pagetype, ncell, path) FROM dbstat WHERE name = '`+table+`' ORDER BY path`) {
			var page, cells int
			var kind, place string
			_, err := fmt.Sscan(entry, &page, &kind, &cells, &place)
			check(t, err)
			switch kind {
			case "leaf":
				leaf, rest = rest[:cells], rest[cells:]
				pages[page] = leaf
			case "overflow":
				at, err := strconv.ParseInt(place[strings.LastIndex(place, "/")+1:strings.Index(place, "+")], 16, 0)
				check(t, err)
				pages[page] = leaf[at : at+1]
			}
		}
	}
	return pages
}

// reopen returns what opening a folder tells the user.
func reopen(t *testing.T, dir string) (told string) {
	t.Helper()
	writer, err := store.Open(notice.To(t.Context(), func(text string) { told += text + "\n" }), dir, store.Options{})
	check(t, err)
	check(t, writer.Close())
	return told
}

func readFile(t *testing.T, path ...string) []byte {
	file, err := os.ReadFile(filepath.Join(path...))
	check(t, err)
	return file
}

// releasedStores has the result folders' stores that releases wrote, by folder.
func releasedStores(t *testing.T) map[string][]byte {
	paths, err := filepath.Glob(filepath.Join(rig.Root(), "internal", "dev", "promises", "testdata", "folders", "*", "results", store.FileName))
	if err != nil || len(paths) < 3 {
		t.Fatalf("found the stores %q, %v", paths, err)
	}
	stores := map[string][]byte{}
	for _, path := range paths {
		stores[filepath.Base(filepath.Dir(filepath.Dir(path)))] = readFile(t, path)
	}
	return stores
}

// replaceSweeps leaves the cells of a folder's sweeps with no definition that describes them.
func replaceSweeps(t *testing.T, dir string) {
	writer := openWriter(t, dir)
	all, err := writer.Submissions()
	check(t, err)
	next := sweepOf("next", 1)
	next.Name = all[0].Sweep.GetName()
	check(t, writer.Add(storetest.Adding(next)))
	check(t, writer.Close())
}

func TestAZeroedPageCostsOnlyTheRunsThatHadDataOnIt(t *testing.T) {
	testenv.Sequential(t)
	stores := releasedStores(t)
	for name, file := range maps.Clone(stores) {
		dir, path := folderWith(t, file)
		replaceSweeps(t, dir)
		stores[name+", upgraded and replaced"] = readFile(t, path)
	}
	dir := t.TempDir()
	fillVaried(t, dir)
	replaceSweeps(t, dir)
	stores["new"] = readFile(t, dir, store.FileName)

	for name, sound := range stores {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			_, path := folderWith(t, sound)
			all, onPage := column(t, path, storedRuns), runsByPage(t, path)
			for page := 1; page*pageSize <= len(sound); page++ {
				file := slices.Clone(sound)
				clear(file[(page-1)*pageSize:][:pageSize])
				dir, path := folderWith(t, file)
				told := reopen(t, dir)
				left := column(t, path, storedRuns)
				lost := slices.DeleteFunc(slices.Clone(all), func(run string) bool { return slices.Contains(left, run) })
				if slices.ContainsFunc(lost, func(run string) bool { return !slices.Contains(onPage[page], run) }) {
					t.Errorf("page %d has data of %q, and cost %q", page, onPage[page], lost)
				}
				if len(lost) > 0 && (strings.Contains(told, "may be deleted") || !strings.Contains(told, "computed again")) {
					t.Errorf("page %d cost %d runs, and the user is told: %s", page, len(lost), told)
				}
				if damaged := verify(t, path); len(damaged) > 0 {
					t.Errorf("the repair of page %d left %q", page, damaged)
				}
			}
		})
	}
}

func TestTheDamagedFileMayGoOnlyIfNothingWasLost(t *testing.T) {
	sound, _ := variedFile(t)
	for change, want := range map[string]string{
		`UPDATE cells SET settings = ''`:                                   "may be deleted",
		`UPDATE attachments SET data = x'00' WHERE run = 1`:                "Not kept: some of what is kept beside runs",
		`UPDATE programs SET description = x''`:                            "Not kept: some of what is kept beside runs",
		`UPDATE sweeps SET runs = 7 WHERE name = 'other'`:                  "Not kept: the definition of a sweep",
		`UPDATE cells SET settings = ''; CREATE TABLE notes AS SELECT 'x'`: `Not kept: your own tables ["notes"]`,
	} {
		dir, path := folderWith(t, sound)
		execute(t, path, change)
		if told := reopen(t, dir); !strings.Contains(told, want) || !strings.Contains(told, fmt.Sprintf("kept: %d runs", variedRuns+1)) {
			t.Errorf("after %s: %s", change, told)
		}
	}
}

func TestARepairReadsTheLogAndNotWhatWasDeleted(t *testing.T) {
	live := t.TempDir()
	fillVaried(t, live)
	writer := openWriter(t, live)
	_, _, err := writer.Delete("study")
	check(t, err)
	_, err = writer.Commit([]*store.Run{pooledRun(t, 2)}, nil)
	check(t, err)
	execute(t, writer.Path(), `UPDATE contents SET checksum = 0`)
	// This is the folder as kill -9 would leave it. SQLite would take its log in on the way to the repair.
	_, path := folderWith(t, readFile(t, writer.Path()))
	check(t, os.WriteFile(path+"-wal", readFile(t, writer.Path()+"-wal"), 0o600))
	check(t, store.Repair(t.Context(), path))
	if runs, sweeps := column(t, path, storedRuns), column(t, path, `SELECT name FROM sweeps`); fmt.Sprint(runs, sweeps) != "[pooled 1 pooled 2] [other]" {
		t.Errorf("left the runs %q of the sweeps %q", runs, sweeps)
	}
}
