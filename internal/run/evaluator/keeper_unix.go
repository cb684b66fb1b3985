//go:build unix

package evaluator

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"strconv"
	"syscall"
)

// keeperName is the argv[0] that turns this executable into the keeper.
const keeperName = "evaluator-keeper"

// The keeper must take over before main, which may be a user's own.
func init() {
	if len(os.Args) == 1 && os.Args[0] == keeperName {
		keep(os.Stdin)
		os.Exit(0)
	}
}

// keeper leaves no orphans. Each program gets a process group, and a helper
// process kills the groups that are left when its input ends. The system ends
// that input however the worker dies.
type keeper struct {
	helper *exec.Cmd
	groups io.WriteCloser
}

func newKeeper() (*keeper, error) {
	self, err := ownExecutable()
	if err != nil {
		return nil, err
	}
	// In a group of its own, the helper outlives a signal to the worker's group.
	helper := &exec.Cmd{Path: self, Args: []string{keeperName}, SysProcAttr: &syscall.SysProcAttr{Setpgid: true}}
	groups, err := helper.StdinPipe()
	if err != nil {
		return nil, err
	}
	return &keeper{helper, groups}, helper.Start()
}

func ownExecutable() (string, error) {
	if runtime.GOOS == "linux" {
		// By this name, the helper also outlives `killall paretogrid`.
		return "/proc/self/exe", nil
	}
	return os.Executable()
}

// start starts cmd, and returns what kills it with its descendants.
func (k *keeper) start(cmd *exec.Cmd) (kill func(), err error) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	group := cmd.Process.Pid
	fmt.Fprintln(k.groups, group)
	return func() {
		killGroup(group)
		// The program itself may have moved to another group.
		_ = cmd.Process.Kill()
		fmt.Fprintln(k.groups, -group)
	}, nil
}

func (k *keeper) close() {
	k.groups.Close()
	_ = k.helper.Wait()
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
		killGroup(group)
	}
}

// askForStack signals a program's whole group, since a wrapper may have started it. Those that do not expect SIGURG ignore it.
func askForStack(group int) { _ = syscall.Kill(-group, syscall.SIGURG) }

func killGroup(group int) {
	_ = syscall.Kill(-group, syscall.SIGKILL) // It fails if the group is gone already.
}
