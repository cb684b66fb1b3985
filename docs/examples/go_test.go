// Package examples_test runs the examples with the real command, as their users would.
package examples_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

func TestGoExampleAsASeparateModule(t *testing.T) {
	study := testenv.OutsideModule(t, "go")
	if listed := study.Must(t, "list"); !strings.Contains(listed, "bowls") || !strings.Contains(listed, "blend") || !strings.Contains(listed, "crowded-de") {
		t.Errorf("the additions are not listed:\n%s", listed)
	}

	study.Must(t, "run", "sweep.yaml", "--out", "results")
	local := testenv.Read(t, study.Dir, "results", "runs.csv")
	runs := testenv.Records(t, local)
	if len(runs) != 5*2*11 {
		t.Fatalf("got %d runs", len(runs))
	}
	for _, run := range runs {
		// The front, √f₁ + √f₂ = √10, leaves 100/6 of the 20 × 20 box undominated.
		volume, _ := strconv.ParseFloat(run["hv"], 64)
		if run["problem"] == "bowls" && !(volume > 200 && volume < 400-100.0/6) {
			t.Errorf("implausible run: %v", run)
		}
	}

	study.Must(t, "export", "results", "--out", "exported", "--only", "logs")
	// Two variants log each generation of 50 evaluations.
	if logs := testenv.Records(t, testenv.Read(t, study.Dir, "exported", "logs.csv")); len(logs) != 2*11*(2000+10000)/50 || logs[0]["name"] != "non-dominated" {
		t.Errorf("got %d logged values", len(logs))
	}

	workerJoin, adminJoin := study.Cluster(t, "sweep.yaml")
	study.Must(t, "worker", "--join", workerJoin, "--until-done")
	if fetched := study.Fetch(t, "bowls", adminJoin); fetched != local {
		t.Errorf("the cluster gave\n%s\nand run gave\n%s", fetched, local)
	}
}
