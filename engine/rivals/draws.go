package rivals

import (
	"math"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/numeric"
)

// uniform draws a number between two others, which may be in either order.
func uniform(random *engine.Random, from, to float64) float64 {
	return from + float64(random.Float64()*(to-from))
}

// normal draws from the standard normal distribution, by the method of Box and Muller.
func normal(random *engine.Random) float64 {
	radius := math.Sqrt(-2 * numeric.Log(1-random.Float64()))
	_, cos := numeric.SinCosPi(float64(2 * random.Float64()))
	return float64(radius * cos)
}

// drawAt is one step of a shuffle. It swaps a random item from a place on into that place, and returns it.
func drawAt[T any](random *engine.Random, items []T, place int) T {
	other := place + random.IntN(len(items)-place)
	items[place], items[other] = items[other], items[place]
	return items[place]
}

// drawSome returns n different random items, which it moves to the front.
func drawSome[T any](random *engine.Random, items []T, n int) []T {
	for place := range n {
		drawAt(random, items, place)
	}
	return items[:n]
}
