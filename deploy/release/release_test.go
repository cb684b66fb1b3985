package main

import (
	"os"
	"path/filepath"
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
	helper, err := s.read("worker/python", "paretogrid/*.*")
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
	if info, err := os.Stat(filepath.Join(python.Dir, "bin", "paretogrid")); err != nil || info.Mode()&0o111 == 0 {
		t.Errorf("the command is %v, %v", info, err)
	}
}
