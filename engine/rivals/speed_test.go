package rivals_test

import (
	"fmt"
	"testing"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/rivals"
)

// BenchmarkRun is the search alone, for profiles. benchmarks/cmd/speed times whole processes.
func BenchmarkRun(b *testing.B) {
	dtlz2, _ := benchmarks.NewCatalog().Problem("dtlz2")
	for _, size := range [][3]int{{3, 12, 91}, {3, 1000, 91}, {3, 12, 903}, {5, 14, 126}} {
		problem := dtlz2.New(benchmarks.Size{Objectives: size[0], Dimension: size[1]})
		for _, algorithm := range rivals.All() {
			b.Run(fmt.Sprintf("M=%d,d=%d,N=%d/%s", size[0], size[1], size[2], algorithm.Name), func(b *testing.B) {
				host, config := new(engine.Host), engine.HostConfig{Population: size[2], Evaluations: 10_000}
				for ; b.Loop(); config.Seed++ {
					err := host.Reset(algorithm, problem, config)
					for err == nil && !host.Done() {
						err = host.Step()
					}
					if err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
