package runfile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
)

// heldBytes is how much a spool keeps in memory.
const heldBytes = 4 << 20

// spool keeps numbers: in memory while they are few, and then in a temporary file.
type spool struct {
	file    *os.File
	written int64
	pending []byte
	// removed is unset on Windows, where an open file keeps its name.
	removed bool
}

// extent is a range of a spool's bytes.
type extent struct{ start, end int64 }

// add appends the values, and returns the extents with theirs.
func (s *spool) add(extents []extent, values []float64) ([]extent, error) {
	start := s.written + int64(len(s.pending))
	for _, value := range values {
		s.pending = binary.LittleEndian.AppendUint64(s.pending, math.Float64bits(value))
	}
	if len(extents) == 0 || extents[len(extents)-1].end != start {
		extents = append(extents, extent{start: start})
	}
	extents[len(extents)-1].end = s.written + int64(len(s.pending))
	if len(s.pending) < heldBytes {
		return extents, nil
	}
	return extents, s.flush()
}

func (s *spool) flush() (err error) {
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "paretogrid-runs-"); err != nil {
			return fmt.Errorf("a large file of runs needs room in the temporary folder: %w", err)
		}
		s.removed = os.Remove(s.file.Name()) == nil
	}
	n, err := s.file.Write(s.pending)
	s.written, s.pending = s.written+int64(n), s.pending[:0]
	return err
}

// finish leaves all numbers in one place: memory or the file.
func (s *spool) finish() error {
	if s.file == nil {
		return nil
	}
	err := s.flush()
	s.pending = nil
	return err
}

func (s *spool) read(extents []extent) ([]float64, error) {
	var values []float64
	for _, e := range extents {
		var data []byte
		if s.file == nil {
			data = s.pending[e.start:e.end]
		} else {
			data = make([]byte, e.end-e.start)
			if _, err := s.file.ReadAt(data, e.start); err != nil {
				return nil, err
			}
		}
		for ; len(data) > 0; data = data[8:] {
			values = append(values, math.Float64frombits(binary.LittleEndian.Uint64(data)))
		}
	}
	return values, nil
}

func (s *spool) close() error {
	if s.file == nil {
		return nil
	}
	err := s.file.Close()
	if !s.removed {
		err = errors.Join(err, os.Remove(s.file.Name()))
	}
	return err
}
