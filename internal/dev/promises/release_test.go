package promises

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	// The tests build the command themselves. This import tells go test's cache of its source.
	_ "github.com/paretogrid/paretogrid/cmd/paretogrid/cli"
	"github.com/paretogrid/paretogrid/internal/dev/rig"
	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

// scratch holds the builds, which all tests share.
var scratch string

func TestMain(m *testing.M) {
	var err error
	if scratch, err = os.MkdirTemp("", "paretogrid-"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(scratch)
	m.Run()
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

var buildCurrent = sync.OnceValues(func() (string, error) {
	path := filepath.Join(scratch, "current.exe")
	return path, rig.Build(path, "")
})

// current returns the checkout's command, to be run in dir.
func current(t *testing.T, dir string) testenv.Program {
	t.Helper()
	path, err := buildCurrent()
	check(t, err)
	return testenv.Program{Path: path, Dir: dir}
}

// release is the source and the command of a released commit.
type release struct{ name, source, binary string }

func (r release) in(dir string) testenv.Program { return testenv.Program{Path: r.binary, Dir: dir} }

var (
	building sync.Mutex
	built    = map[string]release{}
)

func forEachRelease(t *testing.T, test func(*testing.T, release)) {
	for line := range strings.Lines(testenv.Read(t, "releases.txt")) {
		name, commit, _ := strings.Cut(strings.TrimSpace(line), " ")
		t.Run(name, func(t *testing.T) { test(t, buildRelease(t, name, commit)) })
	}
}

func buildRelease(t *testing.T, name, commit string) release {
	building.Lock()
	defer building.Unlock()
	if r, ok := built[name]; ok {
		return r
	}
	if git("cat-file", "-e", commit) != nil {
		testenv.Missing(t, "git, and the history back to release "+name)
	}
	// A lasting folder lets Go's build cache serve the next time.
	cache, err := os.UserCacheDir()
	if err != nil {
		cache = scratch
	}
	r := release{name, filepath.Join(cache, "paretogrid-releases", commit), filepath.Join(scratch, name+".exe")}
	if _, err := os.Stat(r.source); err != nil {
		check(t, extract(commit, r.source))
	}
	check(t, rig.BuildFrom(r.source, r.binary, ""))
	built[name] = r
	return r
}

func git(args ...string) error {
	_, _, err := rig.Command{Args: append([]string{"git"}, args...), Dir: rig.Root()}.Run()
	return err
}

// extract gives the folder all of a commit's files or none, also if another test is doing the same.
func extract(commit, folder string) error {
	if err := os.MkdirAll(filepath.Dir(folder), 0o777); err != nil {
		return err
	}
	partial, err := os.MkdirTemp(filepath.Dir(folder), "partial-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(partial)
	archive := filepath.Join(scratch, commit+".tar")
	if err := git("archive", "--output", archive, commit); err != nil {
		return err
	}
	if _, _, err := (rig.Command{Args: []string{"tar", "-xf", archive}, Dir: partial}).Run(); err != nil {
		return err
	}
	if err := os.Rename(partial, folder); !errors.Is(err, os.ErrExist) {
		return err
	}
	return nil
}
