package canvas

import (
	"encoding/binary"
	"math/bits"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// trueTypeSubset returns a font whose glyph 0 is blank and whose others are
// those given. It has the six tables that a PDF reader needs of an unhinted font.
func trueTypeSubset(subset []*glyph) []byte {
	var outlines, offsets, metrics []byte
	mostPoints, mostContours := 0, 0
	for _, g := range append([]*glyph{{}}, subset...) {
		offsets = binary.BigEndian.AppendUint32(offsets, uint32(len(outlines)))
		metrics = appendWords(metrics, g.advance, int(g.outline.Bounds().Min.X))
		points, ends := contours(g.outline)
		outlines = padded(appendOutline(outlines, g.outline.Bounds(), points, ends))
		mostPoints, mostContours = max(mostPoints, len(points)), max(mostContours, len(ends))
	}
	offsets = binary.BigEndian.AppendUint32(offsets, uint32(len(outlines)))
	const left, bottom, right, top, ascent, descent = -1114, -621, 2666, 2007, 1854, -434
	count := len(subset) + 1
	return trueTypeFile([]trueTypeTable{
		{"glyf", outlines},
		{"head", appendWords(nil,
			1, 0, 1, 0, 0, 0, 0x5f0f, 0x3cf5, // versions, checksum, magic number
			1, unitsPerEm, 0, 0, 0, 0, 0, 0, 0, 0, // flags, grid, two dates
			left, bottom, right, top, 0, 8, 2, 1, 0)}, // box, style, least size, direction, long offsets, format
		{"hhea", appendWords(nil, 1, 0, ascent, descent, 0, right, left, left, right, 1, 0, 0, 0, 0, 0, 0, 0, count)},
		{"hmtx", metrics},
		{"loca", offsets},
		{"maxp", appendWords(nil, 1, 0, count, mostPoints, mostContours, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0)},
	})
}

type outlinePoint struct {
	fixed.Point26_6
	onCurve byte
}

// contours returns an outline's points, and the index of each contour's last.
func contours(outline sfnt.Segments) (points []outlinePoint, ends []int) {
	for i, segment := range outline {
		if segment.Op == sfnt.SegmentOpQuadTo {
			points = append(points, outlinePoint{segment.Args[0], 0}, outlinePoint{segment.Args[1], 1})
		} else {
			points = append(points, outlinePoint{segment.Args[0], 1})
		}
		if i+1 == len(outline) || outline[i+1].Op == sfnt.SegmentOpMoveTo {
			ends = append(ends, len(points)-1)
		}
	}
	return points, ends
}

// appendOutline writes an entry of the glyf table, where y points up.
func appendOutline(out []byte, box fixed.Rectangle26_6, points []outlinePoint, ends []int) []byte {
	if len(points) == 0 {
		return out
	}
	out = appendWords(out, len(ends), int(box.Min.X), int(-box.Max.Y), int(box.Max.X), int(-box.Min.Y))
	out = appendWords(appendWords(out, ends...), 0) // no instructions
	var xSteps, ySteps []byte
	var previous fixed.Point26_6
	for _, p := range points {
		out = append(out, p.onCurve)
		xSteps, ySteps = appendWords(xSteps, int(p.X-previous.X)), appendWords(ySteps, int(previous.Y-p.Y))
		previous = p.Point26_6
	}
	return append(append(out, xSteps...), ySteps...)
}

type trueTypeTable struct {
	tag  string
	data []byte
}

// trueTypeFile joins tables that are sorted by tag.
func trueTypeFile(tables []trueTypeTable) []byte {
	const headerBytes, entryBytes, fileChecksum = 12, 16, 0xb1b0afba
	depth := bits.Len(uint(len(tables))) - 1
	directory := appendWords(nil, 1, 0, len(tables), entryBytes<<depth, depth, entryBytes*len(tables)-entryBytes<<depth)
	var body []byte
	checksumAt := 0
	for _, table := range tables {
		offset := headerBytes + entryBytes*len(tables) + len(body)
		if table.tag == "head" {
			checksumAt = offset + 8
		}
		data := padded(table.data)
		directory = append(directory, table.tag...)
		for _, field := range []uint32{checksum(data), uint32(offset), uint32(len(table.data))} {
			directory = binary.BigEndian.AppendUint32(directory, field)
		}
		body = append(body, data...)
	}
	file := append(directory, body...) //nolint:gocritic // The directory is not used again.
	binary.BigEndian.PutUint32(file[checksumAt:], fileChecksum-checksum(file))
	return file
}

func appendWords(out []byte, words ...int) []byte {
	for _, word := range words {
		out = binary.BigEndian.AppendUint16(out, uint16(word))
	}
	return out
}

func padded(data []byte) []byte { return append(data, make([]byte, -len(data)&3)...) }

func checksum(data []byte) (sum uint32) {
	for ; len(data) > 0; data = data[4:] {
		sum += binary.BigEndian.Uint32(data)
	}
	return sum
}
