package examples_test

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

func buildGoExample(t *testing.T) program {
	const module = "github.com/paretogrid/paretogrid"
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS("go")); err != nil {
		t.Fatal(err)
	}
	// Starting from the checkout's requirements spares `go mod tidy` and the network.
	write(t, folder, "go.mod", read(t, testenv.Root(), "go.mod"))
	write(t, folder, "go.sum", read(t, testenv.Root(), "go.sum"))
	tool := program{"go", folder}
	tool.must(t, "mod", "edit", "-module", "example.com/study", "-require", module+"@v0.0.0", "-replace", module+"="+testenv.Root())
	tool.must(t, "build", "-ldflags=-s -w", "-o", "study.exe", ".")
	return program{filepath.Join(folder, "study.exe"), folder}
}

func TestGoExampleAsASeparateModule(t *testing.T) {
	study := buildGoExample(t)
	if listed := study.must(t, "list"); !strings.Contains(listed, "bowls") || !strings.Contains(listed, "blend") {
		t.Errorf("the additions are not listed:\n%s", listed)
	}

	study.must(t, "run", "sweep.yaml", "--out", "results")
	local := read(t, study.folder, "results", "runs.csv")
	runs := records(t, local)
	if len(runs) != 3*2*11 {
		t.Fatalf("got %d runs", len(runs))
	}
	for _, run := range runs {
		// The front, √f₁ + √f₂ = √10, leaves 100/6 of the 20 × 20 box undominated.
		volume, _ := strconv.ParseFloat(run["hv"], 64)
		if run["problem"] == "bowls" && !(volume > 200 && volume < 400-100.0/6) {
			t.Errorf("implausible run: %v", run)
		}
	}

	workerJoin, adminJoin := study.cluster(t, "sweep.yaml")
	study.must(t, "worker", "--join", workerJoin, "--until-done")
	if fetched := study.fetch(t, "bowls", adminJoin); fetched != local {
		t.Errorf("the cluster gave\n%s\nand run gave\n%s", fetched, local)
	}
}
