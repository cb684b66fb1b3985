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
	if len(sets) != 84 {
		t.Fatalf("read %d sets, want 84", len(sets))
	}
	return sets
}

func meterFor(t testing.TB, reference []float64) *Meter {
	t.Helper()
	return mustNew(t, Config{Reference: reference, Samples: DefaultSamples(len(reference)), Corrected: true})
}

func mustNew(t testing.TB, config Config) *Meter {
	t.Helper()
	meter, err := New(config)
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

func TestEstimateOnRequest(t *testing.T) {
	for _, set := range pagmoSets(t) {
		for _, corrected := range []bool{false, true} {
			meter := mustNew(t, Config{Reference: set.Reference, Samples: defaultSamples, Corrected: corrected})
			if got := meter.Measure(set.Points); !(math.Abs(got-set.Volume) <= 0.02*set.Volume) {
				t.Errorf("%s, %d objectives, %d points: got %v, want %v", set.Kind, len(set.Reference), len(set.Points), got, set.Volume)
			}
		}
	}
}

// plainVolume4 is what stored runs were scored by: for each box, a sweep down all earlier bases from nothing.
func plainVolume4(boxes [][]float64) (total float64) {
	type base struct{ x, y, z float64 }
	var bases []base
boxes:
	for _, box := range boxes {
		var stairs staircase
		next := base{x: box[0], y: box[1], z: box[2]}
		volume, area, top := 0.0, float64(next.x*next.y), next.z
		for _, other := range bases {
			if other.z < top {
				volume += float64(area * (top - other.z))
				top = other.z
			}
			if other.x >= next.x && other.y >= next.y {
				if top = 0; other.z >= next.z {
					continue boxes
				}
				break
			}
			area -= stairs.add(corner{min(other.x, next.x), min(other.y, next.y)})
		}
		total += float64((volume + float64(area*top)) * box[3])
		bases = slices.DeleteFunc(bases, func(b base) bool { return b.x <= next.x && b.y <= next.y && b.z <= next.z })
		at := 0
		for at < len(bases) && bases[at].z > next.z {
			at++
		}
		bases = slices.Insert(bases, at, next)
	}
	return total
}

func TestFourObjectivesKeepTheBitsOfThePlainSweep(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	reference := []float64{1.1, 1.2, 1.3, 1.4}
	meter, plain, sphere := meterFor(t, reference), meterFor(t, reference), spherePoints(4, 2000)
	plain.volume = plainVolume4
	for trial := range 1500 {
		points, grid := make([][]float64, 1+random.IntN(150)), []float64{3, 7, 30, 1e15}[trial%4]
		for i := range points {
			for _, value := range sphere[random.IntN(len(sphere))] {
				value = []float64{value, 1 - value, value * random.Float64()}[trial%3]
				points[i] = append(points[i], math.Round(value*grid)/grid)
			}
		}
		if got, want := meter.Measure(points), plain.Measure(points); got != want {
			t.Fatalf("got %v, want %v for %v", got, want, points)
		}
	}
}

// So many points' ranks do not fit a key. Objectives that are constant multiply the volume by 1.
func TestManyPointsOfSixObjectives(t *testing.T) {
	points := spherePoints(4, 5000)
	want := meterFor(t, []float64{1, 1, 1, 1}).Measure(points)
	for i, point := range points {
		points[i] = append([]float64{0, 0}, point...)
	}
	if got := meterFor(t, slices.Repeat([]float64{1}, 6)).Measure(points); math.Abs(got-want) > 1e-13 {
		t.Errorf("got %v, want %v", got, want)
	}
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
		if trial%10 == 0 {
			objectives = 5 + trial/10%2
		}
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
		"7 need a number of samples":  {Reference: make([]float64, 7)},
	} {
		if _, err := New(config); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestMeasureAllocatesOnlyOnce(t *testing.T) {
	for objectives := 2; objectives <= 7; objectives++ {
		meter, points := meterFor(t, slices.Repeat([]float64{1.1}, objectives)), spherePoints(objectives, 60)
		if allocations := testing.AllocsPerRun(2, func() { meter.Measure(points); meter.Measure(points[1:]) }); allocations > 0 {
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
	for _, objectives := range []int{2, 3, 4, 5, 6, 10} {
		for _, count := range []int{100, 1000} {
			b.Run(fmt.Sprintf("objectives=%d/points=%d", objectives, count), func(b *testing.B) {
				meter, points := meterFor(b, slices.Repeat([]float64{1.1}, objectives)), spherePoints(objectives, count)
				for b.Loop() {
					points[0], points[1] = points[1], points[0] // The same points again would not be measured.
					meter.Measure(points)
				}
			})
		}
	}
}
