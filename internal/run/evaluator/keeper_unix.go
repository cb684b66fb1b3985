//go:build unix

package evaluator

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"syscall"

	"github.com/paretogrid/paretogrid/internal/run/reaper"
)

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
	helper := &exec.Cmd{Path: self, Args: []string{reaper.Name}, SysProcAttr: &syscall.SysProcAttr{Setpgid: true}}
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
		reaper.KillGroup(group)
		// The program itself may have moved to another group.
		_ = cmd.Process.Kill()
		fmt.Fprintln(k.groups, -group)
	}, nil
}

func (k *keeper) close() {
	k.groups.Close()
	_ = k.helper.Wait()
}

// askForStack signals a program's whole group, since a wrapper may have started it. Those that do not expect SIGURG ignore it.
func askForStack(group int) { _ = syscall.Kill(-group, syscall.SIGURG) }
