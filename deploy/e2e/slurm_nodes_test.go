//go:build e2e

package e2e

import (
	"fmt"
	"strconv"
	"strings"
	"testing"
	"time"
)

// TestSlurmTrouble keeps the coordinator and the workers on different nodes, whose names do not resolve.
func TestSlurmTrouble(t *testing.T) {
	host := newShell(t)
	host.installParetogrid()
	nodes, user := startSlurm(host)
	user.fail("getent hosts n1")

	t.Log("a run that is longer than its job's time limit")
	user.run("%s", toyJobs("long", "long", "TOY_SECONDS=0.7 TOY_LOG=evaluations", "--time 1 --signal B:USR1@15"))
	user.run("long=$coordinator long_worker=${workers}_1")

	t.Log("a simulator that is down, and a new submission")
	user.run("%s", toyJobs("toy", "retried", "TOY_DOWN=1", ""))
	awaitJob(user, "$coordinator", "FAILED", 0)
	wantText(t, user.run(`cat "paretogrid-$coordinator.log"`), "8 of 8 runs failed", "submit the Slurm jobs again", "the simulator is down")
	wantText(t, user.run(`cat "paretogrid-${workers}_1.log"`), "run failed: variant=guess")
	user.run("%s", toyJobs("toy", "retried", "TOY_DOWN=", ""))
	awaitJob(user, "$coordinator", "COMPLETED", 0)
	host.wantRunsOf(toyArguments, "retried/results")

	t.Log("jobs that are suspended for longer than the time-out and the lease")
	user.run("%s", toyJobs("toy", "suspended", "TOY_SECONDS=2 TOY_HURRY=hurry TOY_LOG=begun PARETOGRID_PROBLEM_TIMEOUT=15s", ""))
	user.await("test -s begun")
	jobs := user.run(`echo "$coordinator,${workers}_1"`)
	host.run("docker exec %s scontrol suspend %s", nodes[0], jobs)
	awaitJob(user, "${workers}_1", "SUSPENDED", 0)
	time.Sleep(40 * time.Second)
	before := host.read("begun")
	host.run("docker exec %s scontrol resume %s", nodes[0], jobs)
	if evaluations := strings.Count(before, "\n"); evaluations > 10 {
		t.Fatalf("the program was not suspended: it made %d evaluations", evaluations)
	}
	user.await("test $(wc -l <begun) -gt %d && touch hurry", strings.Count(before, "\n")+1)
	awaitJob(user, "$coordinator", "COMPLETED", 0)
	user.fail(`grep 'run failed' "paretogrid-${workers}_1.log"`)
	host.wantRunsOf(toyArguments, "suspended/results")

	awaitJob(user, "$long", "COMPLETED", 0)
	host.wantRunsOf(toyFolder+"long.yaml"+toyFlags, "long/results")
	restarts, err := strconv.Atoi(user.run(`scontrol show job "$long_worker" | grep -Po 'Restarts=\K\d+'`))
	check(t, err)
	evaluations := strings.Count(host.read("evaluations"), "\n")
	t.Logf("the long run took %d evaluations for its 100, with %d restarts", evaluations, restarts)
	if restarts == 0 || evaluations > 100+restarts {
		t.Error("want a restart, and at most one evaluation repeated for each")
	}
}

// toyJobs returns a script that submits a sweep of testdata/toy, with variables and options for its one worker.
func toyJobs(sweep, folder, variables, options string) string {
	return fmt.Sprintf(`coordinator=$(sbatch --parsable -w n1 deploy/slurm/coordinator.sbatch %[1]s%[2]s.yaml %[3]s)
workers=$(%[4]s sbatch --parsable -w n2 --array 1 %[5]s deploy/slurm/worker.sbatch %[3]s "$coordinator" %[6]s)`,
		toyFolder, sweep, folder, variables, options, toyFlags)
}
