package evaluator

import (
	"bytes"
	"io"
	"sync"
)

// echo passes on what one stream of a program prints, in whole lines that say whose they are. A nil one does nothing.
type echo struct {
	output  io.Writer
	label   string
	partial []byte
}

func newEcho(output io.Writer, label string) *echo {
	if output == nil {
		return nil
	}
	return &echo{output: output, label: label}
}

func (e *echo) write(text []byte) {
	if e == nil {
		return
	}
	e.partial = append(e.partial, text...)
	end := bytes.LastIndexAny(e.partial, "\r\n") + 1
	if len(e.partial) > maxAnswer {
		end = len(e.partial)
	}
	for _, line := range splitLines(e.partial[:end]) {
		_, _ = io.WriteString(e.output, e.label+printable(line)+"\n") // A closed terminal is no fault of the run.
	}
	e.partial = append(e.partial[:0], e.partial[end:]...)
}

func (e *echo) flush() { e.write([]byte{'\n'}) }

// oneAtATime keeps apart the lines of programs that run side by side.
type oneAtATime struct {
	mutex  sync.Mutex
	writer io.Writer
}

func (o *oneAtATime) Write(p []byte) (int, error) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	return o.writer.Write(p)
}
