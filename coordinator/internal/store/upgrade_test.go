package store_test

import (
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

func formatOneFolder(t *testing.T) (dir, path string) {
	file, err := os.ReadFile("testdata/format1.db")
	check(t, err)
	return folderWith(t, file)
}

func verified(t *testing.T, path string) store.Verified {
	t.Helper()
	found, err := store.Verify(t.Context(), path, func(what string) { t.Errorf("damaged: %s", what) })
	check(t, err)
	return found
}

func TestAnUpgradedStoreIsLikeANewOne(t *testing.T) {
	dir, path := formatOneFolder(t)
	execute(t, path, `CREATE TABLE notes AS SELECT 'mine'`)
	before := filesIn(t, dir)
	want, err := everything(path)
	check(t, err)
	if found := verified(t, path); found.Format != 1 || !maps.Equal(filesIn(t, dir), before) {
		t.Fatalf("reading changed the folder: %+v", found)
	}
	check(t, openWriter(t, dir).Close())
	if got, err := everything(path); got != want || verified(t, path) != (store.Verified{Format: 2, Sweeps: 1, Runs: 4}) {
		t.Errorf("the upgrade changed the runs: %v", err)
	}
	execute(t, path, `DROP TABLE notes`)
	columns := func(path string) (all string) {
		check(t, connect(t, path).QueryRow(`SELECT group_concat(concat_ws(' ', s.name, c.name, c.type, c."notnull", c.pk) ORDER BY s.name, cid)
			FROM sqlite_schema s, pragma_table_info(s.name) c`).Scan(&all))
		return all
	}
	if got, want := columns(path), columns(openWriter(t, t.TempDir()).Path()); got != want {
		t.Errorf("upgraded:\n%s\nnew:\n%s", got, want)
	}
}

func TestAnUpgradeDoesNotVouchForDamage(t *testing.T) {
	dir, path := formatOneFolder(t)
	execute(t, path, `UPDATE run_data SET trace = zeroblob(length(trace)) WHERE run_id = 2`)
	if _, err := everything(path); !store.IsDamage(err) || !strings.Contains(err.Error(), "the trace of run") {
		t.Errorf("reading a zeroed trace of format 1: %v", err)
	}
	check(t, openWriter(t, dir).Close())
	if found := verified(t, path); found != (store.Verified{Format: 2, Sweeps: 1, Runs: 3}) {
		t.Errorf("left %+v", found)
	}
}

func TestAnUpgradeSurvivesBeingKilled(t *testing.T) {
	const folderVariable, runs = "PARETOGRID_TEST_UPGRADE", 3004
	if dir := os.Getenv(folderVariable); dir != "" {
		openWriter(t, dir)
		return
	}
	source, path := formatOneFolder(t)
	execute(t, path, `WITH RECURSIVE more(n) AS (SELECT 5 UNION ALL SELECT n + 1 FROM more WHERE n < 3004)
		INSERT INTO runs SELECT n, cell, n, seed, igd_plus, igd, hv, worker, seconds, finished FROM more, runs WHERE id = 1;
		INSERT INTO run_data SELECT id, 0, trace, objectives FROM runs, run_data WHERE id > 4 AND run_id = 1`)
	var formats []int
	for delay := time.Duration(0); len(formats) < 3 || !slices.Contains(formats, 1); delay = (delay + 30*time.Millisecond) % (90 * time.Millisecond) {
		dir, path := folderWith(t, []byte(filesIn(t, source)[store.FileName]))
		upgrade := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		upgrade.Env = append(os.Environ(), folderVariable+"="+dir)
		check(t, upgrade.Start())
		// The header tells when the log is turned on, just before the upgrade, and when all is over.
		testenv.Eventually(t, "the upgrade starts", func() bool {
			file, _ := os.ReadFile(path)
			return file[18] == 2 || file[63] == 2
		})
		time.Sleep(delay)
		_ = upgrade.Process.Kill()
		_ = upgrade.Wait()
		found := verified(t, path)
		check(t, openWriter(t, dir).Close())
		if after := verified(t, path); found.Runs != runs || after.Runs != runs || after.Format != 2 {
			t.Fatalf("after the kill %+v, and after the next start %+v", found, after)
		}
		if formats = append(formats, found.Format); len(formats) > 20 {
			t.Fatal("no kill came in time")
		}
	}
	t.Log("formats after the kills:", formats)
}
