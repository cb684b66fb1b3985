package store_test

import (
	"encoding/binary"
	"hash/crc32"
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
	if got, err := everything(path); got != want || verified(t, path) != (store.Verified{Format: 3, Sweeps: 1, Runs: 4}) {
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
	if found := verified(t, path); found != (store.Verified{Format: 3, Sweeps: 1, Runs: 3}) {
		t.Errorf("left %+v", found)
	}
}

func TestAnUpgradeSurvivesBeingKilled(t *testing.T) {
	testenv.Sequential(t)
	if dir := os.Getenv(upgradeVariable); dir != "" {
		openWriter(t, dir)
		return
	}
	_, path := formatOneFolder(t)
	execute(t, path, `WITH RECURSIVE more(n) AS (SELECT 5 UNION ALL SELECT n + 1 FROM more WHERE n < 3004)
		INSERT INTO runs SELECT n, cell, n, seed, igd_plus, igd, hv, worker, seconds, finished FROM more, runs WHERE id = 1;
		INSERT INTO run_data SELECT id, 0, trace, objectives FROM runs, run_data WHERE id > 4 AND run_id = 1`)
	killUpgrades(t, readFile(t, path), 1, 3004)

	// Unfinished records make this upgrade long enough to be caught.
	_, path = folderWith(t, releasedStores(t)["0.2.0"])
	db, key := connect(t, path), column(t, path, `SELECT key FROM cells WHERE id = 1`)[0]
	for run := 100; run < 140; run++ {
		data := make([]byte, 200_000)
		start := binary.LittleEndian.AppendUint64(append(binary.LittleEndian.AppendUint64(nil, uint64(len(key))), key...), uint64(run))
		_, err := db.Exec(`INSERT INTO records VALUES (1, ?, 0, ?, ?)`, run, crc32.ChecksumIEEE(append(start, data...)), data)
		check(t, err)
	}
	check(t, db.Close())
	killUpgrades(t, readFile(t, path), 2, 28)
}

const upgradeVariable = "PARETOGRID_TEST_UPGRADE"

func killUpgrades(t *testing.T, file []byte, from, runs int) {
	const recorded = `SELECT concat(count(*), ' ', sum(length(data))) FROM records`
	var wantRecorded []string
	if _, path := folderWith(t, file); from > 1 {
		wantRecorded = column(t, path, recorded)
	}
	var formats []int
	for delay := time.Duration(0); len(formats) < 3 || !slices.Contains(formats, from); delay = (delay + 30*time.Millisecond) % (90 * time.Millisecond) {
		dir, path := folderWith(t, file)
		upgrade := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		upgrade.Env = append(os.Environ(), upgradeVariable+"="+dir)
		check(t, upgrade.Start())
		// The header tells when the log is turned on, just before the upgrade, and when all is over.
		testenv.Eventually(t, "the upgrade starts", func() bool {
			file, _ := os.ReadFile(path)
			return file[18] == 2 || file[63] == 3
		})
		time.Sleep(delay)
		_ = upgrade.Process.Kill()
		_ = upgrade.Wait()
		found := verified(t, path)
		check(t, openWriter(t, dir).Close())
		if after := verified(t, path); found.Runs != runs || after.Runs != runs || after.Format != 3 {
			t.Fatalf("after the kill %+v, and after the next start %+v", found, after)
		}
		if got := column(t, path, recorded); from > 1 && !slices.Equal(got, wantRecorded) {
			t.Errorf("the records have %q parts and bytes, want %q", got, wantRecorded)
		}
		if formats = append(formats, found.Format); len(formats) > 20 {
			t.Fatal("no kill came in time")
		}
	}
	t.Log("formats after the kills:", formats)
}
