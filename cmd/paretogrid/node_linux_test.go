package main

import (
	"os"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

const (
	ownSweepText = `{name: own, runs: 2, variants: [moead], indicators: [hv], problems: [{name: toy, version: "1", objectives: 2,
  dimensions: 1, bounds: [0, 1], hypervolume: {reference: [1, 1]}, population: 4, evaluations: 8}]}`

	// toyScript answers only while the file "go" exists, and notes its process id when it has to wait.
	toyScript = `echo "@paretogrid hello 1 toy 1"
while read -r request number _; do
  if [ "$request" = open ]; then echo "@paretogrid ready 2 1"; continue; fi
  if [ "$1" = broken ]; then echo "@paretogrid error no licence"; continue; fi
  until [ -e go ]; do echo $$ >waiting; sleep 0.05; done
  echo "@paretogrid $number 0.5 0.5"
done`
)

func TestNodes(t *testing.T) {
	binary := testenv.Binary(t)
	for name, test := range map[string]func(processes){"suspended": suspendedRunGoesOn, "broken": brokenNodeIsNamed, "crashing": crashesAreLimited} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p := processes{&rig.Rig{Binary: binary, Dir: t.TempDir()}, t, t.Context()}
			defer p.Close()
			p.check(os.WriteFile(p.Path("sweep.yaml"), []byte(ownSweepText), 0o600))
			p.check(os.WriteFile(p.Path("toy.sh"), []byte(toyScript), 0o600))
			test(p)
		})
	}
}

// withToy starts paretogrid as in a Slurm job of one CPU.
func (p processes) withToy(arguments, mode string) *rig.Process {
	return p.StartUnder([]string{"env", "SLURM_CPUS_PER_TASK=1", "sh", "-c", `exec "$0" "$@" --problem "toy=sh toy.sh ` + mode + `"`}, arguments)
}

func suspendedRunGoesOn(p processes) {
	const timeout = 3 * time.Second
	run := p.withToy("run sweep.yaml --out results --tables-only --problem-timeout "+timeout.String(), "sound")
	var program int
	testenv.Eventually(p.t, "an evaluation is under way", func() bool {
		text, _ := os.ReadFile(p.Path("waiting"))
		program, _ = strconv.Atoi(strings.TrimSpace(string(text)))
		return program > 0 || run.Exited()
	})
	if run.Exited() {
		p.t.Fatal(run.Stderr())
	}
	run.Signal(syscall.SIGSTOP)
	p.check(syscall.Kill(program, syscall.SIGSTOP))
	time.Sleep(timeout + time.Second)
	run.Signal(syscall.SIGCONT)
	time.Sleep(timeout / 10)
	p.check(os.WriteFile(p.Path("go"), nil, 0o600))
	p.check(syscall.Kill(program, syscall.SIGCONT))
	p.wantExit(run, 0, "failed=0")
}

func brokenNodeIsNamed(p processes) {
	p.check(os.WriteFile(p.Path("go"), nil, 0o600))
	p.Start(coordinator + " --sweep sweep.yaml --runs 40")
	broken := p.withToy("worker --join data/worker.join", "broken")
	status := func() string {
		process := p.Start("status --join data/admin.join")
		p.check(process.Wait(p.ctx))
		return process.Stdout()
	}
	testenv.Eventually(p.t, "runs have failed there", func() bool { return strings.Contains(status(), "wait for another: 17") })
	p.withToy("worker --join data/worker.join", "sound")
	p.wantExit(p.Start("fetch --join data/admin.join --out results --tables-only --wait"), 0, "stored=40")
	if want := ":" + strconv.Itoa(broken.Pid()) + " keeps failing runs of toy@1"; !strings.Contains(status(), want) {
		p.t.Errorf("no %q in:\n%s", want, status())
	}
	broken.Signal(syscall.SIGTERM)
	p.wantExit(broken, 130, "run failed: variant=moead problem=toy objectives=2 dimension=1 run=17")
	p.wantExit(broken, 130, "slots=1")
}

func crashesAreLimited(p processes) {
	p.wantExit(p.Start("worker --join toy.sh --crashes 3 --crash-limit 2"), 3, "too many crashes: 3")
	p.wantExit(p.Start("worker --join toy.sh --crashes 2 --crash-limit 2"), 2, "not a join file")
}
