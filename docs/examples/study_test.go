package examples_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

func TestStudiesInPython(t *testing.T) {
	python, binary := testenv.Python(t, "pandas", "matplotlib", "cloudpickle", "nbclient", "ipykernel"), testenv.Binary(t)
	commands := t.TempDir()
	if err := os.Symlink(binary, filepath.Join(commands, "paretogrid")); err != nil {
		t.Skip(err)
	}
	t.Setenv("PATH", strings.Join([]string{commands, filepath.Dir(python), os.Getenv("PATH")}, string(os.PathListSeparator)))
	t.Setenv("PYTHONPATH", filepath.Join(testenv.Root(), "worker", "python"))
	cases := func(class string) func(*testing.T, testenv.Program, testenv.Program) {
		return func(t *testing.T, python, _ testenv.Program) { python.Must(t, "cases.py", class) }
	}
	for name, test := range map[string]func(t *testing.T, python, paretogrid testenv.Program){
		"solve": cases("Solve"), "edits": cases("Edits"), "troubles": cases("Troubles"),
		"the README": testPythonOfTheReadme, "the notebook": testNotebook, "every way": testScriptEverywhere,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			folder := filepath.Join(t.TempDir(), "it's a study")
			if err := os.CopyFS(folder, os.DirFS("testdata/study")); err != nil {
				t.Fatal(err)
			}
			test(t, testenv.Program{Path: python, Dir: folder}, testenv.Program{Path: binary, Dir: folder})
		})
	}
}

func testPythonOfTheReadme(t *testing.T, python, _ testenv.Program) {
	code := regexp.MustCompile("(?s)```python\n(.*?)```").FindStringSubmatch(testenv.Read(t, testenv.Root(), "README.md"))[1]
	testenv.Write(t, python.Dir, "readme.py", code)
	if result := python.Start(t, "readme.py")().Want(t, 0, "<search on zdt1, run 1: ", "MOEA/D-TCH", "ZDT3"); result.Stderr != "" {
		t.Errorf("a sound study got %s", result.Stderr)
	}
}

func testNotebook(t *testing.T, python, _ testenv.Program) {
	python.Must(t, "execute.py", filepath.Join(testenv.Root(), "docs", "examples", "notebook", "study.ipynb"))
}

// The script itself checks that solve gives the runs of compare.
func testScriptEverywhere(t *testing.T, python, paretogrid testenv.Program) {
	python.Must(t, "script.py")
	compared := testenv.Read(t, python.Dir, "results", "runs.csv")
	serve := func(algorithm, problem string) []string {
		return []string{"--algorithm=search=python3 -m paretogrid serve " + algorithm, "--problem=beam=python3 -m paretogrid serve " + problem}
	}
	saved := serve("results/programs/algorithm-search.pickle", "results/programs/problem-beam.pickle")

	workerJoin, adminJoin := paretogrid.Coordinator(t, t.TempDir())
	paretogrid.Must(t, append([]string{"submit", "results/sweep.yaml", "--join", adminJoin}, saved...)...)
	worker := []string{"worker", "--join", workerJoin, "--slots", "1", "--until-done"}
	first := paretogrid.Start(t, append(worker, saved...)...)
	paretogrid.Must(t, append(worker, serve("script.py:search", "script.py:problem")...)...)
	first().Want(t, 0)
	if fetched := paretogrid.Fetch(t, "it-s-a-study-results", adminJoin); fetched != compared {
		t.Errorf("the cluster gave\n%s\nand compare gave\n%s", fetched, compared)
	}

	paretogrid.Dir = filepath.Join(t.TempDir(), "moved")
	if err := os.Rename(python.Dir, paretogrid.Dir); err != nil {
		t.Fatal(err)
	}
	run := func(out, want string) string {
		t.Helper()
		args := append([]string{"run", "results/sweep.yaml", "--out", out, "--slots=1", "--tables-only"}, serve("script.py:search", "script.py:beam")...)
		paretogrid.Start(t, args...)().Want(t, 0, want)
		return testenv.Read(t, paretogrid.Dir, out, "runs.csv")
	}
	helper := testenv.Read(t, paretogrid.Dir, "helper.py")
	testenv.Write(t, paretogrid.Dir, "helper.py", "# A comment.\n"+helper)
	if fresh := run("fresh", "new=24"); fresh != compared || run("results", "new=0") != compared {
		t.Errorf("run gave\n%s\nand compare gave\n%s", fresh, compared)
	}
	testenv.Write(t, paretogrid.Dir, "helper.py", strings.Replace(helper, "0.1", "0.25", 1))
	run("results", "new=16")
}
