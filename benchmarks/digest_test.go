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

	"github.com/paretogrid/paretogrid/engine/hypervolume"
)

var update = flag.Bool("update", false, "add the lines of new problems to testdata/digests.txt, and write the manual's tables")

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

// Every build on every machine must pass. A line, once written, never changes.
func TestSameBitsEverywhere(t *testing.T) {
	const path = "testdata/digests.txt"
	pinned, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for _, definition := range builtIn() {
		var objectives, fronts, volumes [][]float64
		for _, size := range sizesOf(definition) {
			problem := definition.New(size)
			for _, x := range samplesOf(problem.Shape(), 40) {
				objectives = append(objectives, valuesAt(t, problem, size.Objectives, x), constraintsAt(t, problem, x))
			}
		}
		for _, count := range objectiveCounts(definition, 2, 3, 4, 6) {
			front := definition.Front(count)
			fronts, volumes = append(fronts, front...), append(volumes, []float64{volumeOfSome(t, front)})
		}
		line := strings.Join([]string{definition.Name, digestOf(objectives), digestOf(fronts), digestOf(volumes)}, " ") + "\n"
		switch {
		case *update && !strings.Contains(string(pinned), "\n"+definition.Name+" "):
			pinned = append(pinned, line...)
			if err := os.WriteFile(path, pinned, 0o644); err != nil {
				t.Fatal(err)
			}
		case !strings.Contains(string(pinned), "\n"+line):
			t.Errorf("%s lacks the line %sFor a new problem, run go generate ./benchmarks", path, line)
		}
	}
}

func volumeOfSome(t *testing.T, front [][]float64) float64 {
	config := hypervolume.ForFront(front)
	if len(config.Reference) > 4 {
		config.Samples = 1000
	}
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
