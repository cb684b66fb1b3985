package benchmarks_test

import (
	"crypto/sha256"
	"fmt"
	"testing"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
)

// digests pins each engine revision's results, in process and so on every build that runs the tests.
var digests = map[int]string{
	1: "682be5e4bad28225756b405a",
}

func TestResultsAreThoseOfTheEngineRevision(t *testing.T) {
	hash := sha256.New()
	for _, name := range []string{"dtlz1", "dtlz4", "mdmp"} {
		definition, _ := benchmarks.NewCatalog().Problem(name)
		problem := definition.New(benchmarks.Size{Objectives: definition.Objectives, Dimension: 70})
		front, err := engine.NewFront(definition.Front(definition.Objectives))
		if err != nil {
			t.Fatal(err)
		}
		for _, variant := range engine.Variants()[:9] { // Later ones have pins of their own.
			run, err := engine.New(problem, engine.Config{Settings: variant.Settings, Population: 120, Evaluations: 1500, Seed: 1})
			for err == nil && !run.Done() {
				err = run.Step()
			}
			if err != nil {
				t.Fatal(err)
			}
			fmt.Fprintln(hash, run.Objectives(), front.NewScorer().Score(run.Objectives()))
		}
	}
	if got := fmt.Sprintf("%x", hash.Sum(nil)[:12]); got != digests[engine.Revision] {
		t.Errorf("revision %d gives %s, want %s", engine.Revision, got, digests[engine.Revision])
	}
}
