//go:build linux

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
)

const python = "/usr/bin/python3"

// timeSolve prints how much of a process's first solve is not the algorithm's own time. Evaluating counts as solve's.
const timeSolve = `
import time, paretogrid, my_de
own = 0

def untimed(call):
    def timed(xs):
        global own
        own += time.perf_counter()
        result = call(xs)
        own -= time.perf_counter()
        return result
    return timed

def search(run):
    global own
    run.evaluate, run.report = untimed(run.evaluate), untimed(run.report)
    own -= time.perf_counter()
    my_de.search(run)
    own += time.perf_counter()

start = time.perf_counter()
paretogrid.solve(search, "dtlz2", evaluations=5000)
print(time.perf_counter() - start - own)
`

func pythonSuite(b *bench) error {
	commands := b.Path("commands")
	if err := os.Mkdir(commands, 0o777); err != nil {
		return err
	}
	if err := os.Symlink(b.Binary, filepath.Join(commands, "paretogrid")); err != nil {
		return err
	}
	modules := filepath.Join(rig.Root(), "worker", "python") + ":" + filepath.Join(rig.Root(), "docs", "examples", "algorithm")
	inPython := func(code string) rig.Command {
		return rig.Command{Args: []string{"env", "PATH=" + commands, "PYTHONPATH=" + modules, python, "-c", code}}
	}
	added, err := b.medianPrinted(inPython(timeSolve))
	if err != nil {
		return err
	}
	b.AtMost("seconds that solve adds to 5,000 evaluations", added, 0.15)
	importing, err := b.medianPrinted(inPython("import time; start = time.perf_counter(); import paretogrid; print(time.perf_counter() - start)"))
	if err != nil {
		return err
	}
	b.AtMost("milliseconds to import the package", 1000*importing, 50)

	compare := &job{name: "compare", command: inPython(fmt.Sprintf(`import paretogrid, my_de
paretogrid.compare(["nsga2", "moead-tch", my_de.search], ["zdt1", "dtlz2", "wfg4"], slots=2, out=%q)`, b.results()))}
	run := b.run("run, on the same sweep", "{variants: [nsga2, moead-tch, {algorithm: search}], problems: [zdt1, dtlz2, wfg4]}", 2,
		"--algorithm", fmt.Sprintf(`search=env 'PYTHONPATH=%s' %s -c 'import paretogrid, my_de; paretogrid.serve_algorithm(my_de.search, name="search")'`, modules, python))
	if err := b.measure(compare, run); err != nil {
		return err
	}
	b.AtMost("time of compare over run", compare.time()/run.time(), 1.15)
	return nil
}

// medianPrinted returns the median of the number that a command prints in each round.
func (b *bench) medianPrinted(command rig.Command) (float64, error) {
	values := make([]float64, b.rounds)
	for i := range values {
		printed, _, err := command.Run()
		if err != nil {
			return 0, err
		}
		if values[i], err = strconv.ParseFloat(strings.TrimSpace(string(printed)), 64); err != nil {
			return 0, err
		}
	}
	return median(values), nil
}
