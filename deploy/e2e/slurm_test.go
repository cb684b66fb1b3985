//go:build e2e

package e2e

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

const slurmStatus = "paretogrid status --join study/data/admin.join"

func TestSlurm(t *testing.T) {
	host := newShell(t)
	host.installParetogrid()
	nodes, user := startSlurm(host)
	docs := readPage(t, "slurm.md")
	// limit holds each node to a share of one CPU, or lets it go if quota is -1.
	limit := func(quota int) {
		host.run("docker update --cpu-period 100000 --cpu-quota %d %s", quota, strings.Join(nodes, " "))
	}

	limit(10_000)
	user.follow(docs, "Submit")
	user.awaitMidSweep(slurmStatus, 4)
	wantText(t, user.follow(docs, "Watch"), "study")
	user.follow(docs, "Time limits, preemption and cancelling")
	reachTimeLimit(host, user, nodes[0])
	for _, job := range []string{"${workers}_2", "${workers}_4", "$coordinator"} {
		awaitJob(user, job, "RUNNING", 1)
	}
	user.awaitMidSweep(slurmStatus, 3)
	limit(-1)

	awaitJob(user, "$coordinator", "COMPLETED", 1)
	awaitJob(user, "${workers}_1", "CANCELLED", 0)
	awaitJob(user, "${workers}_2", "COMPLETED", 1)
	awaitJob(user, "${workers}_3", "COMPLETED", 0)
	awaitJob(user, "${workers}_4", "COMPLETED", 1)
	host.wantRunsOf("sweep.yaml", "study/results")

	t.Log("a task that starts late")
	user.run(`late=$(sbatch --parsable deploy/slurm/worker.sbatch study "$coordinator")`)
	awaitJob(user, "$late", "COMPLETED", 0)

	host.growSweep()
	limit(5_000)
	user.follow(docs, "Submit")
	awaitJob(user, "$coordinator", "RUNNING", 0)
	user.follow(docs, "Stop, resume and grow")
	limit(-1)
	awaitJob(user, "$coordinator", "CANCELLED", 0)
	user.run(`late=$(sbatch --parsable deploy/slurm/worker.sbatch study "$coordinator")`)
	awaitJob(user, "$late", "FAILED", 0)
	user.follow(docs, "Submit")
	awaitJob(user, "$coordinator", "COMPLETED", 0)
	host.wantRunsOf("sweep.yaml", "study/results")

	host.run("sed -i s/dtlz2/dtlz22/ sweep.yaml")
	user.follow(docs, "Submit")
	awaitJob(user, "$coordinator", "FAILED", 0)
	awaitJob(user, "${workers}_4", "FAILED", 0)
	wantText(t, user.run(`cat "paretogrid-$coordinator.log"`), "sweep.yaml:5", "dtlz22")
	docs.wantAllRun()
}

// startSlurm returns two nodes that share the host shell's folder, and an ordinary user's shell on the first.
// Their addresses are repeated in testdata/slurm.
func startSlurm(host *shell) (nodes []string, user *shell) {
	t := host.t
	check(t, os.Chmod(host.dir, 0o777))
	network, image := host.privateNetwork("10.215.0.0/24"), host.hostImage()
	for n := 1; n <= 2; n++ {
		nodes = append(nodes, host.startHost(fmt.Sprint("host", n), fmt.Sprintf(`--network %s --ip 10.215.0.1%d `+
			`-v "$bin:/usr/local/bin:ro" -v "$PWD:/home" -v "$PWD/deploy/e2e/testdata/slurm:/config:ro" %s bash /config/start.sh %[2]d`,
			network, n, image)))
	}
	host.run("chmod 755 \"$bin\"; install -m 666 /dev/null .variables")
	user = &shell{t: t, dir: host.dir, variables: ".variables"}
	user.enter = []string{"docker", "exec", "--user", "1000:1000", "--workdir", "/home", nodes[0]}
	host.explain("tail -n 15 paretogrid-*.log; docker exec " + nodes[0] + " tail -n 20 /var/log/slurmctld.log /var/log/slurmd.log")
	user.await("sinfo --noheader --format '%%D %%T' | grep -x '2 idle'")
	return nodes, user
}

// reachTimeLimit leaves the coordinator and the last task, whose ID is also the array's, so
// little time that Slurm warns them. Root gives it back once they have requeued themselves.
func reachTimeLimit(host, user *shell, node string) {
	user.t.Log("bringing the coordinator and a task to their time limits")
	jobs := user.run(`echo "$coordinator" "${workers}_4"`)
	const setLimit = "for job in %s; do docker exec %s scontrol update JobId=$job TimeLimit=%d; done"
	host.run(setLimit, jobs, node, 2)
	for job := range strings.FieldsSeq(jobs) {
		awaitJob(user, job, "[A-Z]*", 1)
	}
	host.run(setLimit, jobs, node, 60)
}

func awaitJob(user *shell, job, state string, restarts int) {
	user.t.Helper()
	user.await(`scontrol --oneliner show job "%s" | tee /dev/stderr | grep 'JobState=%s .* Restarts=%d '`, job, state, restarts)
}
