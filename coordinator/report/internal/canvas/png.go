package canvas

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"hash/crc32"
	"math"
	"sync"
)

const dotsPerInch = 300

// PNG returns the canvas as an image of 300 dots per inch.
//
// It does without image/png, which cannot state a resolution and spends most
// of its time choosing row filters that flat colours gain nothing from.
func (s *Canvas) PNG() []byte {
	r := newRaster(s.width, s.height)
	defer r.release()
	for _, drawn := range s.shapes {
		drawn.paint(r)
	}
	const bitsPerChannel, trueColor, perMetre = 8, 2, 1
	dotsPerMetre := int(math.Round(dotsPerInch / 0.0254))
	out := []byte("\x89PNG\r\n\x1a\n")
	out = appendChunk(out, "IHDR", append(pair(r.width, r.height), bitsPerChannel, trueColor, 0, 0, 0))
	out = appendChunk(out, "pHYs", append(pair(dotsPerMetre, dotsPerMetre), perMetre))
	out = appendChunk(out, "IDAT", deflate(r.rows))
	return appendChunk(out, "IEND", nil)
}

func pair(a, b int) []byte {
	return binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, uint32(a)), uint32(b))
}

func appendChunk(out []byte, kind string, data []byte) []byte {
	out = binary.BigEndian.AppendUint32(out, uint32(len(data)))
	start := len(out)
	out = append(append(out, kind...), data...)
	return binary.BigEndian.AppendUint32(out, crc32.ChecksumIEEE(out[start:]))
}

// compressors are reused because each has a megabyte of tables.
var compressors = sync.Pool{New: func() any {
	writer, _ := zlib.NewWriterLevel(nil, zlib.BestSpeed) // The level is valid.
	return writer
}}

func deflate(data []byte) []byte {
	var packed bytes.Buffer
	writer := compressors.Get().(*zlib.Writer)
	defer compressors.Put(writer)
	writer.Reset(&packed)
	// Writing to memory does not fail.
	_, _ = writer.Write(data)
	_ = writer.Close()
	return packed.Bytes()
}
