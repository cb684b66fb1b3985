package points

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/paretogrid/paretogrid/engine/internal/simd"
)

func TestResultsWorkedOutByHand(t *testing.T) {
	simd.Each(func(level simd.Level) {
		var table Table
		table.Reset(3, 2, math.Inf(1))
		for place, point := range [][]float64{{4, 6}, {0, 4}, {2, 0}} {
			table.Set(place, point)
		}
		row, point, set := Row(nil).Filled(3, 0), []float64{1, 2}, []uint64{math.MaxUint64}
		table.SquaredDistances(row, point)
		row.AtMost(set, 5)
		got := fmt.Sprint(row[:4], row.LeastAt(), set, fmt.Sprint(row.Split(5)))
		table.SquaredExcesses(row, point)
		got += fmt.Sprint(row[:3])
		table.AddLeastProducts(row, point, -2)
		if got += fmt.Sprint(row[:3]); got != "[25 5 5 +Inf] 1 [6]2 5 25[25 4 1][17 4 1]" {
			t.Errorf("%v: got %s", level, got)
		}
	})
}

func TestEveryLevelGivesTheSameBits(t *testing.T) {
	for _, n := range []int{1, 15, 16, 17, 63, 64, 65, 130, 200} {
		var want []string
		simd.Each(func(level simd.Level) {
			random := rand.New(rand.NewPCG(1, uint64(n)))
			pool := make([][]float64, n/2+1) // So some points are equal.
			for i := range pool {
				pool[i] = []float64{random.Float64(), random.Float64() - 0.5, 9 * random.Float64()}
			}
			var table Table
			table.Reset(n, 3, 100)
			for place := range n {
				table.Set(place, pool[random.IntN(len(pool))])
			}
			var got []string
			row, set := Row(nil).Filled(n, 0), make([]uint64, (n+63)/64)
			for _, point := range pool {
				for _, fill := range []func(Row, []float64){
					table.SquaredDistances, table.SquaredExcesses, func(r Row, p []float64) { table.AddLeastProducts(r, p, -0.3) },
				} {
					fill(row, point)
					limit := row[random.IntN(n)]
					row.AtMost(set, limit)
					got = append(got, fmt.Sprint(row, row.LeastAt(), set, fmt.Sprint(row.Split(limit))))
				}
			}
			if want == nil {
				want = got
			}
			if !slices.Equal(got, want) {
				t.Errorf("%v differs with %d points", level, n)
			}
		})
	}
}
