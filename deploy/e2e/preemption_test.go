//go:build e2e

package e2e

import (
	"fmt"
	"strings"
	"time"
)

// sufferUnderQuota runs an own problem and algorithm as a Job in a namespace with a CPU quota:
// first with a broken simulator, then through ten evictions, and last with workers that crash.
func (c *cluster) sufferUnderQuota() {
	docs := readPage(c.t, "kubernetes.md")
	inQuota := func(heading string) string {
		return strings.TrimSpace(strings.ReplaceAll(docs.next(heading), "-n sweeps", "-n quota"))
	}
	c.run("kubectl create namespace quota; kubectl -n quota create quota cpus --hard limits.cpu=3,requests.cpu=3")
	c.await("kubectl -n quota get serviceaccount default; kubectl -n quota get quota cpus -o jsonpath='{.status.used}' | grep cpu")
	wantText(c.t, c.fail(`kubectl -n quota run unlimited --image "$IMAGE"`), "must specify limits.cpu")
	c.cleanup("helm -n quota uninstall study --ignore-not-found")
	c.explainFailure()
	c.run(`helm -n quota install study deploy/helm/paretogrid --set image="$BEAM_IMAGE",cpuLimits=true,workers.backoffLimit=1 \
		--set-file sweep.file=%stoy.yaml --set-string workers.env.TOY_DOWN=1,workers.env.TOY_SECONDS=5,workers.env.TOY_HURRY=/tmp/hurry \
		--set 'workers.problems.toy=python3 /app/toy.py problem,workers.algorithms.guess=python3 /app/toy.py algorithm'`, toyFolder)
	wantText(c.t, c.fail(inQuota("Fetch the tables")), "Job: Complete", "8 of 8 runs failed", "--set sweep.retry=1")

	c.run("%s --set workers.env.TOY_DOWN=", inQuota("Try failed runs again"))
	c.evictTenTimes()
	c.run("for pod in $(kubectl -n quota get pods %s -o name); do kubectl -n quota exec $pod -c worker -- touch /tmp/hurry; done", runningWorkers)
	c.run("rm -rf results\n%s", inQuota("Fetch the tables"))
	c.wantRunsOf(toyArguments, "results")

	c.t.Log("workers that crash")
	c.run("helm -n quota upgrade study deploy/helm/paretogrid --reuse-values --set sweep.runs=5,workers.problems.toy=/bin/false")
	wantText(c.t, c.run("%s", inQuota("Fetch the tables")), "Job: Failed")
	wantText(c.t, c.run("%s", inQuota("When something fails")), "too many crashes: 2")
}

const runningWorkers = workers + " --field-selector status.phase=Running"

// evictTenTimes always takes the newest worker, the worst case for a wait that grows with each loss.
func (c *cluster) evictTenTimes() {
	const status = "kubectl -n quota exec deployment/study -- paretogrid status --join /data/admin.join"
	c.await("%s | grep -E '^toy +running +0/%d [^ ]+ +2 '", status, toyRuns)
	running := fmt.Sprintf("kubectl -n quota get pods %s --sort-by .metadata.creationTimestamp -o name", runningWorkers)
	for i := 1; i <= 10; i++ {
		victim := c.run("%s | tail -n 1 | cut -d/ -f2", running)
		started := time.Now()
		c.evict("quota", victim)
		c.await("test $(%s | grep -cv %s) = 2", running, victim)
		wait := time.Since(started)
		c.t.Logf("eviction %d: the replacement ran after %.0f s", i, wait.Seconds())
		if wait > time.Minute {
			c.t.Error("that is over a minute")
		}
	}
}

func (c *cluster) evict(namespace, pod string) {
	c.run(`echo '{"apiVersion": "policy/v1", "kind": "Eviction", "metadata": {"name": %q}}' |
		kubectl create --raw /api/v1/namespaces/%s/pods/%[1]s/eviction -f -`, pod, namespace)
}
