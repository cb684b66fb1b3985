package evaluator

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTheHelperIsPlacedWhateverIsWritable(t *testing.T) {
	home, temporary := t.TempDir(), t.TempDir()
	setHome := func(path string) {
		for _, name := range []string{"HOME", "XDG_CACHE_HOME", "LocalAppData"} {
			t.Setenv(name, path)
		}
	}
	t.Setenv("TMPDIR", temporary)
	t.Setenv("TMP", temporary)
	setHome(home)
	var placed helperCopy
	wantUnder := func(parent string) string {
		t.Helper()
		folder := placed.place()
		if _, err := os.Stat(filepath.Join(folder, "paretogrid", "__init__.py")); err != nil || !strings.HasPrefix(folder, parent) {
			t.Fatalf("got %q, want a folder under %s: %v", folder, parent, err)
		}
		return folder
	}
	if err := os.RemoveAll(wantUnder(home)); err != nil {
		t.Fatal(err)
	}
	if err := os.Remove(filepath.Join(wantUnder(home), "paretogrid", "__init__.py")); err != nil {
		t.Fatal(err)
	}
	wantUnder(temporary)

	setHome("")
	placed = helperCopy{}
	wantUnder(temporary)
}
