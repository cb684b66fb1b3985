package main

import (
	"os"
	"strings"
	"syscall"
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

func TestAFullDiskCanBeFreed(t *testing.T) {
	p := processes{&rig.Rig{Binary: testenv.Binary(t), Dir: t.TempDir()}, t, t.Context()}
	p.check(os.Mkdir(p.Path("data"), 0o700))
	if err := syscall.Mount("tmpfs", p.Path("data"), "tmpfs", 0, "size=12m"); err != nil {
		testenv.Missing(t, "the right to mount a small file system")
	}
	defer func() { p.check(syscall.Unmount(p.Path("data"), syscall.MNT_DETACH)) }()
	defer p.Close()
	for name, runs := range map[string]string{"large": "5000", "small": "40"} {
		testenv.Write(t, p.Dir, name+".yaml", `{runs: `+runs+`, variants: [moead, type1-1], problems: [{name: zdt1, dimensions: `+runs[:1]+`, population: 100, evaluations: 200}]}`)
	}
	client := func(arguments string) *rig.Process { return p.Start(arguments + " --join data/admin.join") }
	paused := func() bool {
		status := client("status")
		p.check(status.Wait(p.ctx))
		return strings.Contains(status.Stdout()+status.Stderr(), "disk is full")
	}

	first := p.Start(coordinator + " --sweep large.yaml")
	worker := p.Start("worker --join data/worker.join --slots 1")
	testenv.Eventually(t, "the coordinator says that its disk is full", paused)
	first.Kill()
	p.Start(coordinator + " --sweep large.yaml")
	testenv.Eventually(t, "the next one says so too", paused)
	p.wantExit(client("submit small.yaml"), 1, "disk is full")
	p.wantExit(client("fetch large --tables-only --out saved"), 0, "")
	p.wantExit(client("delete large"), 0, "deleted with")
	testenv.Eventually(t, "it takes work again", func() bool { return client("submit small.yaml").Wait(p.ctx) == nil })
	p.wantExit(client("fetch small --tables-only --wait --out small"), 0, "stored=80")

	// Where something else fills the disk, nothing that workers hold is lost.
	_ = os.WriteFile(p.Path("data/filler"), make([]byte, 12<<20), 0o600) // It is written as far as it fits.
	_ = client("submit small.yaml --runs 400").Wait(p.ctx)
	testenv.Eventually(t, "the disk is full again", paused)
	p.check(os.Remove(p.Path("data/filler")))
	testenv.Eventually(t, "work goes on", func() bool { return client("submit small.yaml --runs 400 --wait").Wait(p.ctx) == nil })
	p.wantExit(p.Start("verify data"), 0, "Runs checked: 800")
	if worker.Exited() {
		t.Error(worker.Stderr())
	}
}
