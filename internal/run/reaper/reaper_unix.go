//go:build unix

package reaper

import (
	"bufio"
	"io"
	"os"
	"os/signal"
	"strconv"
	"syscall"
)

// Name is the argv[0] that turns this executable into the helper.
const Name = "evaluator-keeper"

// It must take over before main, which may be a user's own.
func init() {
	if len(os.Args) == 1 && os.Args[0] == Name {
		keep(os.Stdin)
		os.Exit(0)
	}
}

// keep reads the number of each new group, and its negative once that is gone.
func keep(input io.Reader) {
	// Schedulers signal every process of a job, and the worker must go first.
	signal.Ignore(syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP)
	groups := map[int]bool{}
	for lines := bufio.NewScanner(input); lines.Scan(); {
		if group, _ := strconv.Atoi(lines.Text()); group > 1 {
			groups[group] = true
		} else {
			delete(groups, -group)
		}
	}
	for group := range groups {
		KillGroup(group)
	}
}

// KillGroup kills a process group, if it is still there.
func KillGroup(group int) { _ = syscall.Kill(-group, syscall.SIGKILL) }
