package worker_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"time"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/coordinator"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/worker"
)

func ExampleWorker_Join() {
	ctx := context.Background()
	data, err := os.MkdirTemp("", "cluster")
	if err != nil {
		log.Panic(err)
	}
	defer os.RemoveAll(data)

	// The coordinator is usually a process on another machine.
	text := `{runs: 5, variants: [moead], problems: [{name: zdt1, population: 20, evaluations: 400}]}`
	resolved, _, err := sweep.Resolve(sweep.Source{Text: []byte(text)}, benchmarks.NewCatalog(), sweep.Options{})
	if err != nil {
		log.Panic(err)
	}
	served := make(chan error)
	go func() {
		served <- coordinator.Serve(ctx, coordinator.Options{
			Dir: data, Listen: "127.0.0.1:0", Sweep: resolved, UntilDone: true, LeaseTime: 6 * time.Second,
		})
	}()

	w, err := worker.New(ctx, worker.Options{Slots: 2, UntilDone: true})
	if err != nil {
		log.Panic(err)
	}
	defer w.Close()
	fmt.Println("the worker's error:", w.Join(ctx, filepath.Join(data, "worker.join"), ""))
	fmt.Println("the coordinator's error:", <-served)
	// Output:
	// the worker's error: <nil>
	// the coordinator's error: <nil>
}
