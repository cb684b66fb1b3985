package main

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/paretogrid/paretogrid/internal/dev/testenv"
	"github.com/paretogrid/paretogrid/internal/version"
)

func checkout(t *testing.T) *source {
	s := &source{folder: testenv.Root(), time: time.Unix(1_800_000_000, 0).UTC()}
	if err := s.readProject(); err != nil {
		t.Fatal(err)
	}
	return s
}

func TestEveryPartHasTheReleasesVersion(t *testing.T) {
	if got := checkout(t).project["version"]; got != version.Release {
		t.Errorf("pyproject.toml has %q, and the command %q", got, version.Release)
	}
	if chart := testenv.Read(t, testenv.Root(), "deploy", "helm", "paretogrid", "Chart.yaml"); !strings.Contains(chart, "\nversion: "+version.Release) {
		t.Errorf("Chart.yaml lacks the version %s", version.Release)
	}
}

// The end-to-end tests do the same with a real binary, which takes minutes to build.
func TestPipInstallsTheWheel(t *testing.T) {
	s, python := checkout(t), testenv.Program{Path: testenv.Python(t, "pip"), Dir: t.TempDir()}
	helper, err := s.pythonPackage()
	if err != nil {
		t.Fatal(err)
	}
	wheel, err := s.wheel(targets[3], file{"paretogrid", []byte("binary"), true}, helper, nil)
	if err != nil {
		t.Fatal(err)
	}
	testenv.Write(t, python.Dir, wheel.name, string(wheel.data))
	python.Must(t, "-m", "pip", "install", "--no-index", "--target", ".", "--platform", "macosx_14_0_arm64", "--only-binary", ":all:", wheel.name)
	python.Must(t, "-c", "import paretogrid; paretogrid.serve, paretogrid.serve_algorithm")
	const requirements = `import importlib.metadata as m; print(m.metadata("paretogrid")["Provides-Extra"], *m.requires("paretogrid"), sep="\n")`
	want := "study\n"
	for _, name := range []string{"numpy", "pandas", "matplotlib", "cloudpickle"} {
		want += name + "; extra == \"study\"\n"
	}
	if got := python.Must(t, "-c", requirements); got != want {
		t.Errorf("the wheel requires\n%s", got)
	}
	if info, err := os.Stat(filepath.Join(python.Dir, "bin", "paretogrid")); err != nil || info.Mode()&0o111 == 0 {
		t.Errorf("the command is %v, %v", info, err)
	}
}

func TestTheWheelHasEveryFileAndNoDataDescriptor(t *testing.T) {
	s := checkout(t)
	s.folder = t.TempDir()
	want := []string{"paretogrid/__init__.py", "paretogrid/__main__.py", "paretogrid/_deep/_deeper/page.css", "paretogrid/py.typed"}
	for _, name := range append([]string{"paretogrid/_deep/__pycache__/a.pyc", "embed.go"}, want...) {
		path := filepath.Join(s.folder, "worker", "python", name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		testenv.Write(t, filepath.Dir(path), filepath.Base(path), strings.TrimSuffix(name, "paretogrid/py.typed"))
	}
	helper, err := s.pythonPackage()
	if err != nil {
		t.Fatal(err)
	}
	wheel, err := s.wheel(targets[0], file{"paretogrid", []byte("binary"), true}, helper, nil)
	if err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(wheel.data), int64(len(wheel.data)))
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	// Each local header must say all of its entry, and the next must follow its data at once.
	rest, number := wheel.data, binary.LittleEndian
	for _, entry := range archive.File {
		if strings.HasPrefix(entry.Name, "paretogrid/") {
			got = append(got, entry.Name)
		}
		content, err := entry.Open()
		if err != nil {
			t.Fatal(err)
		}
		data, err := io.ReadAll(content)
		if err != nil || string(rest[:4]) != "PK\x03\x04" || (number.Uint16(rest[6:])|entry.Flags)&0x8 != 0 ||
			number.Uint32(rest[14:]) != crc32.ChecksumIEEE(data) || int(number.Uint32(rest[22:])) != len(data) || !entry.Modified.Equal(s.time) {
			t.Fatalf("%s has the header % x, %v", entry.Name, rest[:30], err)
		}
		rest = rest[30+int(number.Uint16(rest[26:]))+int(number.Uint16(rest[28:]))+int(number.Uint32(rest[18:])):]
	}
	if !slices.Equal(got, want) || string(rest[:4]) != "PK\x01\x02" {
		t.Errorf("got %q, and then % x", got, rest[:4])
	}
}
