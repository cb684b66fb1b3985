// Package designs holds the best known solutions of the problems whose fronts have no formula.
// A front is their objectives, so each of its points can be attained.
//
// A file of data has one design after another. Each variable is a big-endian uint32: the
// number of its step, from 0 at its lower bound to the greatest at its upper.
package designs

import (
	"embed"
	"encoding/binary"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
)

//go:embed data
var files embed.FS

const bytesPerVariable = 4

// FileName is that of a problem's file in the folder data.
func FileName(problem string) string { return problem + ".bin" }

// Of returns a problem's designs, or none if it has no file.
func Of(problem string, shape engine.Shape) (designs [][]float64) {
	data, _ := files.ReadFile("data/" + FileName(problem))
	for row := range slices.Chunk(data, bytesPerVariable*len(shape.Lower)) {
		x := make([]float64, len(shape.Lower))
		for i := range x {
			x[i] = valueAt(binary.BigEndian.Uint32(row[bytesPerVariable*i:]), shape.Lower[i], shape.Upper[i])
		}
		designs = append(designs, x)
	}
	return designs
}

// Append adds a design to the contents of a file.
func Append(data []byte, x []float64, shape engine.Shape) []byte {
	for i, value := range x {
		data = binary.BigEndian.AppendUint32(data, stepOf(value, shape.Lower[i], shape.Upper[i]))
	}
	return data
}

// Snap moves a design to the nearest one that a file can hold.
func Snap(x []float64, shape engine.Shape) {
	for i, value := range x {
		x[i] = valueAt(stepOf(value, shape.Lower[i], shape.Upper[i]), shape.Lower[i], shape.Upper[i])
	}
}

func stepOf(value, lower, upper float64) uint32 {
	return uint32(math.Round(min(max((value-lower)/(upper-lower), 0), 1) * math.MaxUint32))
}

func valueAt(step uint32, lower, upper float64) float64 {
	if step == math.MaxUint32 {
		return upper
	}
	return lower + (upper-lower)*float64(step)/math.MaxUint32
}
