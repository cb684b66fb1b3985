package coordinator_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/coordinator"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/worker"
)

func ExampleRun() {
	ctx := context.Background()
	folder, err := os.MkdirTemp("", "results")
	if err != nil {
		log.Panic(err)
	}
	defer os.RemoveAll(folder)

	text := `{runs: 5, variants: [type1-2, moead], problems: [{name: zdt1, population: 20, evaluations: 400}]}`
	resolved, _, err := sweep.Resolve(sweep.Source{Text: []byte(text)}, benchmarks.NewCatalog(), sweep.Options{})
	if err != nil {
		log.Panic(err)
	}
	w, err := worker.New(ctx, worker.Options{UntilDone: true})
	if err != nil {
		log.Panic(err)
	}
	defer w.Close()
	status, err := coordinator.Run(ctx, resolved, w, coordinator.RunOptions{Dir: folder})
	if err != nil {
		log.Panic(err)
	}
	fmt.Println(status.GetStoredRuns(), "runs are stored")
	// Output: 10 runs are stored
}
