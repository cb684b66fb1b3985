package hypervolume

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

type pagmoSet struct {
	Kind      string
	Volume    float64
	Reference []float64
	Points    [][]float64
}

func pagmoSets(t *testing.T) []pagmoSet {
	t.Helper()
	file, err := os.Open("testdata/pagmo.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	var sets []pagmoSet
	for decoder := json.NewDecoder(file); decoder.More(); {
		var set pagmoSet
		if err := decoder.Decode(&set); err != nil {
			t.Fatal(err)
		}
		sets = append(sets, set)
	}
	if len(sets) != 72 {
		t.Fatalf("read %d sets, want 72", len(sets))
	}
	return sets
}

func meterFor(t testing.TB, reference []float64) *Meter {
	t.Helper()
	meter, err := New(Config{Reference: reference, Samples: DefaultSamples(len(reference))})
	if err != nil {
		t.Fatal(err)
	}
	return meter
}

func TestMatchesPagmo(t *testing.T) {
	worst := map[int]float64{}
	for _, set := range pagmoSets(t) {
		objectives, tolerance := len(set.Reference), 1e-13
		if objectives > maxExactObjectives {
			tolerance = 0.02
		}
		got := meterFor(t, set.Reference).Measure(set.Points)
		if !(math.Abs(got-set.Volume) <= tolerance*set.Volume) {
			t.Errorf("%s, %d objectives, %d points: got %v, want %v", set.Kind, objectives, len(set.Points), got, set.Volume)
		}
		if set.Volume > 0 {
			worst[objectives] = max(worst[objectives], math.Abs(got/set.Volume-1))
		}
	}
	t.Logf("largest relative error by objectives: %v", worst)
}

func TestOrderDuplicatesAndDominatedPointsChangeNoBit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, set := range pagmoSets(t) {
		meter := meterFor(t, set.Reference)
		want := meter.Measure(set.Points)
		padded := slices.Concat(set.Points, set.Points)
		for _, point := range set.Points {
			worse := slices.Clone(point)
			worse[random.IntN(len(worse))] += random.Float64() / 4
			padded = append(padded, worse)
		}
		random.Shuffle(len(padded), func(i, j int) { padded[i], padded[j] = padded[j], padded[i] })
		if got := meter.Measure(padded); got != want {
			t.Errorf("%s, %d objectives, %d points: got %v, want %v", set.Kind, len(set.Reference), len(set.Points), got, want)
		}
	}
}

// On whole numbers the volume is a count of unit cells.
func TestExactValueCountsTheDominatedCells(t *testing.T) {
	const side = 5
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range 1500 {
		objectives := 2 + trial%3
		points := make([][]float64, random.IntN(25))
		for i := range points {
			for range objectives {
				points[i] = append(points[i], float64(random.IntN(side+2)))
			}
		}
		want := 0.0
		for cell := range int(math.Pow(side, float64(objectives))) {
			if slices.ContainsFunc(points, func(point []float64) bool { return dominatesCell(point, cell, side) }) {
				want++
			}
		}
		if got := meterFor(t, slices.Repeat([]float64{side}, objectives)).Measure(points); got != want {
			t.Fatalf("got %v, want %v for %v", got, want, points)
		}
	}
}

func dominatesCell(point []float64, cell, side int) bool {
	for _, value := range point {
		if value > float64(cell%side) {
			return false
		}
		cell /= side
	}
	return true
}

func TestForFrontNormalises(t *testing.T) {
	config := ForFront([][]float64{{2, 30, 7}, {4, 10, 7}})
	want := Config{Ideal: []float64{2, 10, 7}, Nadir: []float64{4, 30, 8}, Reference: []float64{1.1, 1.1, 1.1}}
	if diff := cmp.Diff(want, config); diff != "" {
		t.Fatal(diff)
	}
	meter, err := New(config)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := meter.Measure([][]float64{{3, 20, 7}}), 0.6*0.6*1.1; math.Abs(got-want) > 1e-15 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRefusesBadConfigs(t *testing.T) {
	ones := []float64{1, 1}
	for want, config := range map[string]Config{
		"at least 2 objectives":       ForFront(nil),
		"got 2 and 0":                 {Reference: ones, Ideal: ones},
		"got 1 and 1 for objective 2": {Reference: ones, Ideal: []float64{0, 1}, Nadir: ones},
		"got NaN for objective 1":     {Reference: []float64{math.NaN(), 1}},
		"samples must be":             {Reference: ones, Samples: maxSamples + 1},
		"5 need a number of samples":  {Reference: make([]float64, 5)},
	} {
		if _, err := New(config); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestMeasureAllocatesOnlyOnce(t *testing.T) {
	for objectives := 2; objectives <= 5; objectives++ {
		meter, points := meterFor(t, slices.Repeat([]float64{1.1}, objectives)), spherePoints(objectives, 60)
		if allocations := testing.AllocsPerRun(2, func() { meter.Measure(points) }); allocations > 0 {
			t.Errorf("%d objectives: %v allocations", objectives, allocations)
		}
	}
}

func spherePoints(objectives, count int) [][]float64 {
	random := rand.New(rand.NewPCG(5, 6))
	points := make([][]float64, count)
	for i := range points {
		length := 0.0
		for k := range objectives {
			points[i] = append(points[i], math.Abs(random.NormFloat64()))
			length = math.Hypot(length, points[i][k])
		}
		for k := range objectives {
			points[i][k] /= length
		}
	}
	return points
}

func BenchmarkMeasure(b *testing.B) {
	for _, objectives := range []int{2, 3, 4, 5, 10} {
		for _, count := range []int{100, 1000} {
			b.Run(fmt.Sprintf("objectives=%d/points=%d", objectives, count), func(b *testing.B) {
				meter, points := meterFor(b, slices.Repeat([]float64{1.1}, objectives)), spherePoints(objectives, count)
				for b.Loop() {
					meter.Measure(points)
				}
			})
		}
	}
}
