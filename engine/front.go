package engine

import (
	"errors"
	"fmt"
	"math"

	"github.com/paretogrid/paretogrid/engine/internal/kernel"
)

// Front is a reference front, arranged for scoring. It never changes, so any
// number of runs may share it.
//
// Its points are sorted into tiles of 64 near neighbours. Those are the leaves
// of a tree of bounding boxes in which a node has eight children.
type Front struct {
	size, objectives int
	tiles            []float64
	// starts are the initial nearest distances of a full tile and of the last one.
	starts [2][kernel.Tile]float64
	// levels[0] has a node for each tile, and the last has the root alone.
	levels []level
}

// level is the boxes of the nodes at one depth, in blocks of siblings.
type level struct {
	nodes int
	boxes kernel.Boxes
}

// NewFront copies finite points that all have the same number of objectives.
func NewFront(points [][]float64) (*Front, error) {
	if len(points) == 0 || len(points[0]) == 0 {
		return nil, errors.New("a reference front needs at least one point")
	}
	f := &Front{size: len(points), objectives: len(points[0])}
	order := make([]uint64, len(points))
	for i, point := range points {
		if len(point) != f.objectives {
			return nil, fmt.Errorf("reference point %d has %d objectives, but the first has %d", i+1, len(point), f.objectives)
		}
		for k, value := range point {
			if !finite(value) {
				return nil, fmt.Errorf("reference point %d: objective %d is %v", i+1, k+1, value)
			}
		}
		order[i] = uint64(i)
	}
	arrange(points, order)
	f.fillTiles(points, order)
	for span := kernel.Tile; len(f.levels) == 0 || span/kernel.Block < f.size; span *= kernel.Block {
		f.addLevel(points, order, span)
	}
	return f, nil
}

// Len is the number of points.
func (f *Front) Len() int { return f.size }

// arrange orders points as a k-d tree does, splitting only between nodes. The
// low 32 bits of each entry are a point's index, and the high ones scratch.
func arrange(points [][]float64, order []uint64) {
	if len(order) <= kernel.Tile {
		return
	}
	widest, low, width := 0, 0.0, 0.0
	for k := range points[0] {
		if least, most := extent(points, order, k); most-least > width {
			widest, low, width = k, least, most-least
		}
	}
	for i, entry := range order {
		order[i] = uint64(uint32(entry))
		if share := (points[uint32(entry)][widest] - low) / width; finite(share) {
			order[i] |= uint64(int64(share*math.MaxInt32)) << 32
		}
	}
	span := kernel.Tile
	for span*kernel.Block < len(order) {
		span *= kernel.Block
	}
	half := (len(order) + span - 1) / span / 2 * span
	moveSmallestFirst(order, half)
	arrange(points, order[:half])
	arrange(points, order[half:])
}

func extent(points [][]float64, order []uint64, k int) (least, most float64) {
	least, most = math.Inf(1), math.Inf(-1)
	for _, entry := range order {
		value := points[uint32(entry)][k]
		if value < least {
			least = value
		}
		if value > most {
			most = value
		}
	}
	return least, most
}

func (f *Front) fillTiles(points [][]float64, order []uint64) {
	count := (f.size + kernel.Tile - 1) / kernel.Tile
	f.tiles = kernel.Aligned(count * kernel.Tile * f.objectives)
	for i, entry := range order {
		tile, _ := f.tile(i / kernel.Tile)
		for k, value := range points[uint32(entry)] {
			tile[k*kernel.Tile+i%kernel.Tile] = value
		}
	}
	for i := range kernel.Tile {
		f.starts[0][i] = math.Inf(1)
		if (count-1)*kernel.Tile+i < f.size {
			f.starts[1][i] = math.Inf(1)
		}
	}
}

func (f *Front) tile(i int) (tile, start []float64) {
	start = f.starts[0][:]
	if (i+1)*kernel.Tile >= f.size {
		start = f.starts[1][:]
	}
	return f.tiles[i*kernel.Tile*f.objectives:], start
}

// addLevel bounds each run of span points.
func (f *Front) addLevel(points [][]float64, order []uint64, span int) {
	nodes := (f.size + span - 1) / span
	f.levels = append(f.levels, level{nodes, kernel.Aligned(kernel.InBlocks(nodes) / kernel.Block * f.boxesLength())})
	for node := range nodes {
		siblings := f.siblings(len(f.levels)-1, node/kernel.Block)
		for k := range f.objectives {
			least, most := extent(points, order[node*span:min((node+1)*span, f.size)], k)
			siblings.Set(node%kernel.Block, k, least, most)
		}
	}
}

func (f *Front) boxesLength() int { return kernel.BoxSpan * f.objectives }

// siblings returns the boxes at one depth that have the same parent.
func (f *Front) siblings(depth, parent int) kernel.Boxes {
	return f.levels[depth].boxes[parent*f.boxesLength():]
}
