//go:build e2e

package e2e

import (
	"strconv"
	"strings"
	"testing"
	"time"
)

const (
	kubectl     = "kubectl -n sweeps"
	workers     = "-l app.kubernetes.io/instance=study,app.kubernetes.io/component=worker"
	coordinator = "-l app.kubernetes.io/instance=study,app.kubernetes.io/component=coordinator"
	podStatus   = kubectl + " exec deployment/study -- paretogrid status --join /data/admin.join"
	credentials = kubectl + " get secret study-coordinator study-worker study-admin -o jsonpath='{.items[*].data}' | sha256sum"
)

func TestKubernetes(t *testing.T) {
	s := newShell(t)
	s.installParetogrid()
	c := startCluster(s)
	s.run("IMAGE=%[1]s:5000/paretogrid:1 BEAM_IMAGE=%[1]s:5000/beam:1", controlPlane)
	s.runWithin(buildTime, readPage(t, "image.md").next("Push it to your registry"))
	c.addBeamImage()

	c.subtest("standing", (*cluster).keepStanding)
	c.subtest("quota", (*cluster).sufferUnderQuota)
	c.subtest("manual", (*cluster).followManual)
}

func (c *cluster) followManual() {
	docs := readPage(c.t, "kubernetes.md")
	c.follow(docs, "Install")
	c.await(kubectl + " get serviceaccount default")
	wantText(c.t, c.fail(kubectl+` run unconfined --image "$IMAGE"`), `violates PodSecurity "restricted`)

	c.limitPods(10)
	notes := c.follow(docs, "Install")
	firstCredentials := c.run(credentials)
	c.causeFaults(docs)
	c.limitPods(0)
	c.finishByNotes(notes)
	c.refuseInvalidUpgrade(docs)
	c.grow(docs)
	c.follow(docs, "Try failed runs again")
	c.fetch(docs, "sweep.yaml")
	c.wantComputed(0)
	wantEqual(c.t, "the credentials after upgrades", c.run(credentials), firstCredentials)
	c.reinstall(docs)
	c.runOwnProblem(docs)
	c.applyWithoutRelease(docs)
	docs.wantAllRun()
}

func (c *cluster) causeFaults(docs *page) {
	c.awaitMidSweep(podStatus, 2)
	job := c.run("%s get job %s -o jsonpath='{.items[*].metadata.uid}'", kubectl, workers)
	running := kubectl + " get pods " + workers + " --field-selector status.phase=Running -o jsonpath='{.items[%d].metadata.name}'"

	c.t.Log("evicting a worker, and deleting the other")
	evicted, deleted := c.run(running, 0), c.run(running, 1)
	c.evict("sweeps", evicted)
	c.run("%[1]s delete pod %[2]s; %[1]s wait pod/%[3]s --for delete --timeout 5m", kubectl, deleted, evicted)
	c.awaitMidSweep(podStatus, 2)

	c.t.Log("deleting the coordinator's pod")
	c.run("%s delete pod %s", kubectl, coordinator)
	c.awaitMidSweep(podStatus, 2)

	c.follow(docs, "Change the number of workers")
	c.awaitMidSweep(podStatus, 3)
	wantEqual(c.t, "the Job after scaling", c.run("%s get job %s -o jsonpath='{.items[*].metadata.uid}'", kubectl, workers), job)
}

// finishByNotes runs the three groups of commands that helm install printed.
func (c *cluster) finishByNotes(notes string) {
	var groups []string
	for paragraph := range strings.SplitSeq(notes, "\n\n") {
		if strings.HasPrefix(paragraph, "  ") {
			groups = append(groups, paragraph)
		}
	}
	wantEqual(c.t, "groups of commands in the notes", len(groups), 3)
	c.runWithin(patience, groups[0])
	wantText(c.t, c.runWithin(patience, groups[1]), "Type3-2")
	c.wantRunsOf("sweep.yaml", "results")
	c.wantDashboard(groups[2])
	given := c.run("%s get job %s -o jsonpath='{.items[0].status.failedIndexes}'", kubectl, workers)
	wantEqual(c.t, "the indexes that disrupted workers gave up", given, "0,1")
}

func (c *cluster) wantDashboard(forward string) {
	c.need("curl", "curl")
	defer c.start(forward)()
	wantText(c.t, c.await("curl --silent --show-error --fail http://127.0.0.1:8080"), "paretogrid")
}

func (c *cluster) refuseInvalidUpgrade(docs *page) {
	list := kubectl + " get pods " + coordinator + " -o name"
	before := c.run("%s", list)
	c.run("sed -i s/dtlz2/dtlz22/ sweep.yaml")
	started := time.Now()
	wantText(c.t, c.fail(docs.next("Grow the sweep")), "sweep.yaml:5", "dtlz22")
	c.t.Logf("Helm refused an invalid sweep in %.0f s", time.Since(started).Seconds())
	wantText(c.t, c.follow(docs, "When something fails"), "sweep.yaml:5")
	wantEqual(c.t, "the coordinator after a refused upgrade", c.run("%s", list), before)
	c.run("sed -i s/dtlz22/dtlz2/ sweep.yaml")
}

func (c *cluster) grow(docs *page) {
	c.growSweep()
	c.follow(docs, "Grow the sweep")
	c.follow(docs, "Watch")
	c.wantDashboard(docs.next("Watch"))
	c.fetch(docs, "sweep.yaml")
	c.wantComputed(addedRuns)
}

// fetch follows the docs into a new folder, so that nothing in it is from an earlier fetch.
func (c *cluster) fetch(docs *page, sweep string) {
	c.run("rm -rf results")
	c.follow(docs, "Fetch the tables")
	c.wantRunsOf(sweep, "results")
}

// wantComputed checks how many runs the present coordinator has had from workers. It lets a
// worker with nothing else to do copy one of the last runs, but no more than that.
func (c *cluster) wantComputed(want int) {
	c.t.Helper()
	metrics := c.run("kubectl get --raw /api/v1/namespaces/sweeps/services/study:metrics/proxy/metrics")
	counter := func(name string) int {
		_, rest, _ := strings.Cut(metrics, "\nparetogrid_runs_"+name+"_total ")
		line, _, _ := strings.Cut(rest, "\n")
		count, err := strconv.Atoi(line)
		check(c.t, err)
		return count
	}
	stored, copies := counter("stored"), counter("duplicate")
	c.t.Logf("the coordinator has had %d new runs and %d second copies", stored, copies)
	wantEqual(c.t, "new runs", stored, want)
	if copies > min(want, 3) {
		c.t.Fatalf("%d runs were computed again", copies)
	}
}

func (c *cluster) reinstall(docs *page) {
	c.follow(docs, "Uninstall")
	c.run("%s wait pods %s --for delete --timeout 5m", kubectl, coordinator)
	docs.next("Install") // the namespace is there
	c.follow(docs, "Install")
	c.fetch(docs, "sweep.yaml")
	c.wantComputed(0)

	c.run("helm -n sweeps uninstall study")
	c.follow(docs, "Uninstall")
}

func (c *cluster) runOwnProblem(docs *page) {
	notes := c.follow(docs, "Your own problems")
	_, fetch, _ := strings.Cut(notes, "is over:\n\n")
	fetch, _, _ = strings.Cut(fetch, "\n\n")
	c.run("rm -rf results\n%s", fetch)
	c.wantRunsOf(beamArguments, "results")

	c.run("helm -n sweeps upgrade beam deploy/helm/paretogrid --reuse-values --set persistence.keep=false")
	c.run("helm -n sweeps uninstall beam; %s wait pvc/beam-data --for delete --timeout 5m", kubectl)
}

func (c *cluster) applyWithoutRelease(docs *page) {
	apply := docs.next("Without a Helm release")
	c.run("%s", strings.Replace(apply, "builtIn=quick", "builtIn=quikc", 1))
	c.run("%s wait job %s --for condition=Failed --timeout 5m", kubectl, workers)
	wantText(c.t, c.follow(docs, "When something fails"), "quikc")

	c.t.Log("more workers than the nodes have CPUs")
	c.run("%s", strings.Replace(apply, "builtIn=quick", "builtIn=quick,sweep.runs=2,workers.count=$((2 * $(nproc) + 1))", 1))
	c.fetch(docs, "quick --runs 2")
	c.run("%s", apply)
	c.fetch(docs, "quick")

	before := c.run(credentials)
	c.run("%s", strings.Replace(apply, "builtIn=quick", "builtIn=quick,sweep.runs=12,credentials.create=false", 1))
	c.fetch(docs, "quick --runs 12")
	wantEqual(c.t, "the credentials", c.run(credentials), before)
}
