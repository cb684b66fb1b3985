package promises

import (
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	_ "modernc.org/sqlite" // The driver with which the tests read stores.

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
	testenv.DependOnSource()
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
	releases, err := rig.Releases()
	check(t, err)
	for _, r := range releases {
		t.Run(r.Name, func(t *testing.T) { test(t, buildRelease(t, r)) })
	}
}

func releaseList(t *testing.T, r release) (all []rig.Release, place int) {
	all, err := rig.Releases()
	check(t, err)
	return all, slices.IndexFunc(all, func(other rig.Release) bool { return other.Name == r.name })
}

// releasesFrom builds a release and all later ones.
func releasesFrom(t *testing.T, r release) (builds []release) {
	all, place := releaseList(t, r)
	for _, later := range all[place:] {
		builds = append(builds, buildRelease(t, later))
	}
	return builds
}

// namesUpTo names a release and all earlier ones.
func namesUpTo(t *testing.T, r release) (names []string) {
	all, place := releaseList(t, r)
	for _, earlier := range all[:place+1] {
		names = append(names, earlier.Name)
	}
	return names
}

func buildRelease(t *testing.T, r rig.Release) release {
	building.Lock()
	defer building.Unlock()
	if _, ok := built[r.Name]; !ok {
		if !r.InHistory() {
			testenv.Missing(t, "git, and the history back to release "+r.Name)
		}
		binary := filepath.Join(scratch, r.Name+".exe")
		source, err := r.Build(binary)
		check(t, err)
		built[r.Name] = release{r.Name, source, binary}
	}
	return built[r.Name]
}
