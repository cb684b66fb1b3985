//go:build e2e

package e2e

import "strings"

// keepStanding follows the docs of a standing cluster.
func (c *cluster) keepStanding() {
	docs := readPage(c.t, "standing-cluster.md")
	const status = "paretogrid status --join lab.join"
	c.limitPods(10)
	c.cleanup("helm -n lab uninstall lab --ignore-not-found")
	c.explainFailure()
	wantText(c.t, c.follow(docs, "Install"), "standing cluster")
	c.follow(docs, "Connect")
	defer c.start(docs.next("Connect"))()
	c.await(status)

	c.follow(docs, "Submit and fetch")
	c.await(`%s | awk '$2 == "running" && $5 > 0 { busy++ } END { exit busy != 2 }'`, status)

	c.follow(docs, "Scale")
	wantText(c.t, c.await("%s | grep -B9 'No worker is connected'", status), "study  running")
	metrics := c.run("kubectl get --raw /api/v1/namespaces/lab/services/lab:metrics/proxy/metrics")
	wantText(c.t, metrics, "\nparetogrid_workers 0\n", "\nparetogrid_runs_open ")
	if strings.Contains(metrics, "\nparetogrid_runs_open 0\n") {
		c.t.Fatal("no run is open, so an autoscaler would start no worker")
	}
	c.limitPods(0)
	c.follow(docs, "Scale")
	c.follow(docs, "Submit and fetch")
	c.wantRunsOf("sweep.yaml", "results")
	c.run("paretogrid fetch paper --join lab.join --out paper --wait --tables-only")
	c.wantRunsOf("paper --runs 5", "paper")

	c.follow(docs, "Back up")
	c.follow(docs, "Delete a sweep")
	wantText(c.t, c.fail(status+" paper"), "there is no sweep")
	c.run("rm -r results; paretogrid fetch study --join lab.join --out results --tables-only")
	c.wantRunsOf("sweep.yaml", "results")
	wantEqual(c.t, "idle workers that stay", c.run("kubectl -n lab get deployment lab-workers -o jsonpath='{.status.readyReplicas}'"), "3")
	docs.wantAllRun()
}
