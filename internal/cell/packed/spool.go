package packed

import (
	"fmt"
	"os"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// memoryLimit is about the most bytes that a Spool keeps in memory.
const memoryLimit = 64 << 10

// Spool is packed data that moves to a temporary file as it grows, so that a
// long run takes no more memory than a short one. Where no file can be written,
// it stays in memory. The zero value is empty and uses the system's temporary folder.
type Spool struct {
	// Dir is the folder for the temporary file.
	Dir string

	file    *os.File
	spilled int
	tail    []byte
	noDisk  bool
}

// Len is the number of bytes held.
func (s *Spool) Len() int { return s.spilled + len(s.tail) }

// AddValues appends plain values.
func (s *Spool) AddValues(values []float64) {
	s.tail = AppendValues(s.tail, values...)
	s.spillIfFull()
}

// AddRow appends one scored generation.
func (s *Spool) AddRow(evaluations uint64, values []float64) {
	s.tail = AppendRow(s.tail, evaluations, values)
	s.spillIfFull()
}

// AddTrace appends scored generations.
func (s *Spool) AddTrace(trace *v1.Trace) {
	s.tail = AppendTrace(s.tail, trace)
	s.spillIfFull()
}

func (s *Spool) spillIfFull() {
	if len(s.tail) >= memoryLimit && !s.noDisk {
		s.noDisk = s.spill() != nil
	}
}

func (s *Spool) spill() error {
	if s.file == nil {
		file, err := os.CreateTemp(s.Dir, ".paretogrid-spool-")
		if err != nil {
			return err
		}
		// Without a name, the file goes when the process does, even on kill -9.
		// Windows refuses this, and Close tries again.
		_ = os.Remove(file.Name())
		s.file = file
	}
	if _, err := s.file.WriteAt(s.tail, int64(s.spilled)); err != nil {
		return err
	}
	s.spilled += len(s.tail)
	s.tail = nil
	return nil
}

// Slice returns up to size bytes from offset on. They must not be changed.
func (s *Spool) Slice(offset, size int) ([]byte, error) {
	end := min(offset+size, s.Len())
	if offset >= end {
		return nil, nil
	}
	if offset >= s.spilled {
		return s.tail[offset-s.spilled : end-s.spilled], nil
	}
	data := make([]byte, end-offset)
	fromFile := min(end, s.spilled) - offset
	if _, err := s.file.ReadAt(data[:fromFile], int64(offset)); err != nil {
		return nil, fmt.Errorf("reading back a long run's data: %w", err)
	}
	copy(data[fromFile:], s.tail)
	return data, nil
}

// Close empties the spool and frees its file.
func (s *Spool) Close() {
	if s.file != nil {
		_ = s.file.Close()
		_ = os.Remove(s.file.Name())
	}
	*s = Spool{Dir: s.Dir}
}
