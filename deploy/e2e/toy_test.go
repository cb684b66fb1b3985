//go:build e2e

package e2e

// The sweeps of testdata/toy, as `paretogrid run` takes them from the top of the clone.
const (
	toyFolder    = "deploy/e2e/testdata/toy/"
	toyProgram   = "env PYTHONPATH=worker/python python3 -B " + toyFolder + "toy.py"
	toyFlags     = " --problem 'toy=" + toyProgram + " problem' --algorithm 'guess=" + toyProgram + " algorithm'"
	toyArguments = toyFolder + "toy.yaml" + toyFlags
	toyRuns      = 8
)
