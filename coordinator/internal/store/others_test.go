package store_test

import (
	"context"
	"database/sql"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/internal/userfile/notice"
)

// connect opens a store as another program would.
func connect(t *testing.T, path string) *sql.DB {
	t.Helper()
	db, err := sql.Open("sqlite", path)
	check(t, err)
	db.SetMaxOpenConns(1)
	t.Cleanup(func() { db.Close() })
	return db
}

func execute(t *testing.T, path, statements string) {
	t.Helper()
	db := connect(t, path)
	_, err := db.Exec(statements)
	check(t, errors.Join(err, db.Close()))
}

func filesIn(t *testing.T, dir string) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(dir)
	check(t, err)
	files := map[string]string{}
	for _, entry := range entries {
		if !entry.IsDir() {
			data, err := os.ReadFile(filepath.Join(dir, entry.Name()))
			check(t, err)
			files[entry.Name()] = string(data)
		}
	}
	return files
}

// onWait returns a context that acts when it is told of a wait.
func onWait(t *testing.T, act func(cancel func())) context.Context {
	ctx, cancel := context.WithCancel(t.Context())
	t.Cleanup(cancel)
	return notice.To(ctx, func(text string) {
		if strings.Contains(text, "to let go of") {
			act(cancel)
		}
	})
}

func TestAWaitForAnotherProgramIsAnnouncedAndCanBeStopped(t *testing.T) {
	t.Parallel()
	file, _ := variedFile(t)
	dir, path := folderWith(t, file)
	stop := func(cancel func()) { cancel() }
	notebook := connect(t, path)
	cursor, err := notebook.Query(`SELECT * FROM results`)
	check(t, err)
	defer cursor.Close()
	cursor.Next()
	if _, err := store.Open(onWait(t, stop), dir, store.Options{}); !errors.Is(err, context.Canceled) {
		t.Fatalf("opening under a cursor: %v", err)
	}

	writer, err := store.Open(onWait(t, func(func()) { cursor.Close() }), dir, store.Options{})
	check(t, err)
	check(t, errors.Join(cursor.Err(), notebook.Close(), writer.Close()))

	writer, err = store.Open(onWait(t, stop), dir, store.Options{})
	check(t, err)
	notebook = connect(t, path)
	_, err = notebook.Exec(`BEGIN IMMEDIATE`)
	check(t, err)
	if err := writer.Cancel("study"); !errors.Is(err, context.Canceled) {
		t.Errorf("writing under another's transaction: %v", err)
	}
	check(t, errors.Join(notebook.Close(), writer.Close()))

	_, err = connect(t, path).Exec(`PRAGMA journal_mode = DELETE; BEGIN EXCLUSIVE`)
	check(t, err)
	if _, err := store.OpenReaderContext(onWait(t, stop), path); !errors.Is(err, context.Canceled) {
		t.Errorf("reading under an exclusive lock: %v", err)
	}
}

func TestAFolderLeftInTheMiddleOfAWriteIsReadAndNotChanged(t *testing.T) {
	file, want := variedFile(t)
	for name, write := range map[string]string{
		"-journal": `PRAGMA cache_size = 1; BEGIN; UPDATE run_data SET trace = zeroblob(30000)`,
		"-wal": `CREATE TABLE held AS SELECT * FROM run_data; DELETE FROM run_data; PRAGMA journal_mode = WAL;
			INSERT INTO run_data SELECT * FROM held`,
	} {
		source, path := folderWith(t, file)
		_, err := connect(t, path).Exec(write)
		check(t, err)
		left := filesIn(t, source)
		dir, path := folderWith(t, []byte(left[store.FileName]))
		if left[store.FileName] == string(file) || left[store.FileName+name] == "" {
			t.Fatalf("there is no %s to take in", name)
		}
		check(t, os.WriteFile(path+name, []byte(left[store.FileName+name]), 0o600))
		// As in a read-only folder, which permissions cannot make for root, SQLite can have no shared memory.
		check(t, os.Mkdir(path+"-shm", 0o700))
		before := filesIn(t, dir)
		if got, err := everything(path); got != want {
			t.Errorf("with a %s: %v", name, err)
		}
		if !maps.Equal(filesIn(t, dir), before) {
			t.Errorf("with a %s, reading changed the folder", name)
		}
	}
}
