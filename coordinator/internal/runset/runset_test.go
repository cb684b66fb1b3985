package runset

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSetAgreesWithAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var set Set
	want := map[int]bool{}
	for range 20_000 {
		run := 1 + random.IntN(24)
		if set.Has(run) != want[run] {
			t.Fatalf("Has(%d) is wrong for %v", run, set.spans)
		}
		if random.IntN(4) > 0 {
			set.Add(run)
			want[run] = true
		} else {
			set.Remove(run)
			delete(want, run)
		}
		members := slices.Sorted(maps.Keys(want))
		missing := 1
		for want[missing] {
			missing++
		}
		upToRun, _ := slices.BinarySearch(members, run+1)
		if !slices.Equal(slices.Collect(set.All), members) || set.FirstMissing() != missing || set.CountTo(run) != upToRun {
			t.Fatalf("%v does not stand for %v", set.spans, members)
		}
	}
}
