package benchmarks

import (
	"crypto/sha256"
	"encoding/binary"
	"flag"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/paretogrid/paretogrid/engine/hypervolume"
)

var update = flag.Bool("update", false, "rewrite testdata/digests.txt")

func digestOf(rows [][]float64) string {
	hash := sha256.New()
	var bytes []byte
	for _, row := range rows {
		bytes = bytes[:0]
		for _, value := range row {
			bytes = binary.BigEndian.AppendUint64(bytes, math.Float64bits(value))
		}
		hash.Write(bytes)
	}
	return fmt.Sprintf("%.8x", hash.Sum(nil))
}

// Every build on every machine must pass. A change that needs -update changes
// users' results, and so must raise engine.Revision.
func TestSameBitsEverywhere(t *testing.T) {
	const path = "testdata/digests.txt"
	lines := []string{"problem objectives fronts hypervolumes"}
	for _, definition := range builtIn() {
		var objectives, fronts, volumes [][]float64
		for _, size := range sizesOf(definition) {
			problem := definition.New(size)
			for _, x := range samplesOf(problem.Shape(), 40) {
				objectives = append(objectives, valuesAt(t, problem, size.Objectives, x))
			}
		}
		for _, count := range objectiveCounts(definition, 2, 3, 4, 6) {
			front := definition.Front(count)
			fronts, volumes = append(fronts, front...), append(volumes, []float64{volumeOfSome(t, front)})
		}
		lines = append(lines, strings.Join([]string{definition.Name, digestOf(objectives), digestOf(fronts), digestOf(volumes)}, " "))
	}
	if *update {
		if err := os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	pinned, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(strings.Fields(string(pinned)), strings.Fields(strings.Join(lines, "\n"))); diff != "" {
		t.Errorf("digests (-pinned +got):\n%s", diff)
	}
}

func volumeOfSome(t *testing.T, front [][]float64) float64 {
	config := hypervolume.ForFront(front)
	config.Samples /= 10
	meter, err := hypervolume.New(config)
	if err != nil {
		t.Fatal(err)
	}
	var some [][]float64
	for i := 0; i < len(front); i += 97 {
		some = append(some, front[i])
	}
	return meter.Measure(some)
}
