package evaluator

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

// running is false for a zombie too, which a container may have no init to collect.
func running(pid int) bool {
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	return err == nil && !strings.Contains(string(stat), ") Z ")
}

func wantGone(t *testing.T, pids ...int) {
	t.Helper()
	for _, pid := range pids {
		eventually(t, fmt.Sprintf("process %d is gone", pid), func() bool { return !running(pid) })
	}
}

func awaitFamily(t *testing.T, path string) (program, child int) {
	t.Helper()
	eventually(t, "the program has a child", func() bool {
		text, _ := os.ReadFile(path)
		_, err := fmt.Sscanf(string(text), "%d %d\n", &program, &child)
		return err == nil
	})
	return program, child
}

func TestNoOrphanAfterTheWorkerIsKilled(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pids")
	worker := exec.Command(os.Args[0], "worker", spec("spawns-and-hangs", path))
	worker.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if err := worker.Start(); err != nil {
		t.Fatal(err)
	}
	program, child := awaitFamily(t, path)
	if !running(program) || !running(child) {
		t.Error("the program and its child should still be running")
	}
	_ = syscall.Kill(-worker.Process.Pid, syscall.SIGKILL)
	_ = worker.Wait()
	wantGone(t, program, child)
}

func TestNoOrphanAfterACrash(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pids")
	_, err := runOnce(t.Context(), startPool(t, spec("spawns-and-crashes", path)), 1)
	wantError(t, err, "exit status 3")
	_, child := awaitFamily(t, path)
	wantGone(t, child)
}

func TestCloseEndsAProgramThatLingers(t *testing.T) {
	t.Parallel()
	pool := startPool(t, spec("lingers"))
	program := int(mustRun(t, pool, 0)[1])
	pool.Close()
	wantGone(t, program, pool.keeper.helper.Process.Pid)
}

func TestProgramThatDiedWhileIdleFailsNoRun(t *testing.T) {
	pool := startPool(t, spec("none"))
	if err := syscall.Kill(int(mustRun(t, pool, 0)[1]), syscall.SIGKILL); err != nil {
		t.Fatal(err)
	}
	mustRun(t, pool, 0)
}

func TestPreemptionThatReachesTheProgramFirstIsNoFailure(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pids")
	pool := startPool(t, spec("spawns-and-hangs", path))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result := make(chan error)
	go func() {
		_, err := runOnce(ctx, pool, 1)
		result <- err
	}()
	program, child := awaitFamily(t, path)
	if err := syscall.Kill(program, syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	wantGone(t, program, child)
	cancel()
	if err := <-result; !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
