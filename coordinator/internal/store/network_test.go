package store

import (
	"path/filepath"
	"testing"
)

func TestNetworkFolderGetsNoWriteAheadLog(t *testing.T) {
	path := filepath.Join(t.TempDir(), FileName)
	// The same file, as if it had been moved from a local disk.
	for _, test := range []struct {
		network bool
		journal string
	}{{false, "wal"}, {true, "delete"}} {
		w := &Writer{path: path}
		if err := w.connect(t.Context(), Options{}, test.network); err != nil {
			t.Fatal(err)
		}
		var journal string
		if err := w.db.pool.QueryRow("PRAGMA journal_mode").Scan(&journal); err != nil || journal != test.journal {
			t.Errorf("with network %t, the journal is %q, %v", test.network, journal, err)
		}
		w.db.pool.Close()
	}
}
