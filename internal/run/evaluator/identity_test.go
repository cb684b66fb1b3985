package evaluator

import (
	"encoding/base64"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/dev/testenv"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// writeRemarks sets what the program with the quirk "says" remarks before its greeting.
func writeRemarks(t *testing.T, path string, remarks ...string) string {
	t.Helper()
	if err := os.WriteFile(path, []byte(remarkMarker+strings.Join(remarks, "\n"+remarkMarker)+"\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func source(path, text string) string {
	return "source " + base64.StdEncoding.EncodeToString([]byte(text)) + " " + path
}

func openAs(t *testing.T, pool *Pool, version string) error {
	instance := toy(1)
	instance.Version = version
	_, release, err := pool.Open(t.Context(), instance)
	if err == nil {
		t.Cleanup(release)
	}
	return err
}

func TestAProgramDescribesItself(t *testing.T) {
	path := writeRemarks(t, filepath.Join(t.TempDir(), "said"), "fingerprint a.1", "language R 4.3", "package mco 1.17",
		source("lib/my toy.R", "one "), source("lib/my toy.R", "two"), source("../up", "x"), source("/root", "x"),
		source("torn", "x"), "source ? torn", source("torn", "y"))
	pool := startPool(t, spec("says", path, "7"))
	if got := pool.Offers(); !slices.Equal(got, []string{"toy@7", "toy@#a.1"}) {
		t.Fatalf("offers %q", got)
	}
	for i, version := range []string{"7", "#a.1"} {
		want := &v1.Program{
			Offer: "toy@" + version, Fingerprint: "a.1", Language: "R 4.3",
			Packages: map[string]string{"mco": "1.17"}, Sources: map[string][]byte{"lib/my toy.R": []byte("one two")},
		}
		if got, err := pool.Programs()[i], openAs(t, pool, version); err != nil || !proto.Equal(got, want) {
			t.Errorf("got %v, %v", got, err)
		}
	}
	wantError(t, openAs(t, pool, "#b"), `declares version "#b"`)
	if got := startPool(t, spec("none")).Programs(); len(got) != 1 || !proto.Equal(got[0], &v1.Program{Offer: "toy@1.0 beta"}) {
		t.Errorf("a program without remarks is %v", got)
	}
	_, err := Start(t.Context(), []string{spec("says", writeRemarks(t, path, "fingerprint a b"))}, Options{})
	wantError(t, err, `a fingerprint is 1 to 64 of`, `"a b"`)
}

func TestSourcesGiveWayToTheLimit(t *testing.T) {
	for chunks, want := range map[int][]int{20: {1, 1}, 40: {1, 0}, 68: {0, 0}, 100: {0, 0}} {
		remarks := append(slices.Repeat([]string{source("big", strings.Repeat("x", 30_000))}, chunks), "fingerprint f")
		size, files := 0, []int{}
		for _, entry := range startPool(t, spec("says", writeRemarks(t, filepath.Join(t.TempDir(), "said"), remarks...), "1")).Programs() {
			size, files = size+proto.Size(entry), append(files, len(entry.GetSources()))
		}
		if size > cell.MaxProgramsBytes || !slices.Equal(files, want) {
			t.Errorf("%d chunks: %d bytes, with %v files", chunks, size, files)
		}
	}
}

func TestALaterCopyMustBeTheSameProgram(t *testing.T) {
	for _, c := range []struct{ version, fingerprint, text, want string }{
		{"", "a", "a comment", ""},
		{"", "b", "edited", `was edited: its fingerprint changed from "a" to "b"`},
		{"1", "b", "edited", "was edited"},
		{"", "b", "code", "new in each process"},
		{"1", "b", "code", ""},
	} {
		path := writeRemarks(t, filepath.Join(t.TempDir(), "said"), "fingerprint a", source("toy", "code"))
		pool := startPool(t, spec("says", path, c.version))
		version := pool.programs[0].versions()[0]
		if err := openAs(t, pool, version); err != nil {
			t.Fatal(err)
		}
		writeRemarks(t, path, "fingerprint "+c.fingerprint, source("toy", c.text))
		if err := openAs(t, pool, version); c.want != "" {
			wantError(t, err, c.want)
		} else if err != nil {
			t.Errorf("%v: %v", c, err)
		}
	}
}

func TestAPythonProgramNeedsNoVersion(t *testing.T) {
	python, folder := testenv.Python(t, "numpy"), t.TempDir()
	t.Setenv("PYTHONDONTWRITEBYTECODE", "1")
	for name, text := range map[string]string{
		"toy.py":   "import paretogrid\ndef f(x):\n  import model\n  return model.f(x)\nparetogrid.serve(f, name='toy')\n",
		"model.py": "import numpy\ndef f(x): return x[0], 0\n",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	pool := startPool(t, fmt.Sprintf(`toy="%s" "%s"`, python, filepath.Join(folder, "toy.py")))
	got := pool.Programs()
	if len(got) != 1 || got[0].GetOffer() != "toy@#"+got[0].GetFingerprint() || !strings.HasPrefix(got[0].GetLanguage(), "Python 3.") ||
		got[0].GetPackages()["numpy"] == "" || !slices.Equal(slices.Sorted(maps.Keys(got[0].GetSources())), []string{"model.py", "toy.py"}) {
		t.Fatalf("got %v", got)
	}
	for range 2 {
		if err := openAs(t, pool, "#"+got[0].GetFingerprint()); err != nil {
			t.Error(err)
		}
	}
}

func TestPythonFingerprints(t *testing.T) {
	command := exec.Command(testenv.Python(t, "numpy"), "testdata/fingerprints.py")
	command.Env = append(os.Environ(), "PYTHONDONTWRITEBYTECODE=1", "PYTHONPATH="+filepath.Join(testenv.Root(), "worker", "python"))
	if out, err := command.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}
