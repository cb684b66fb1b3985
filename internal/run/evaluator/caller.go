package evaluator

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
)

// Caller is the process that started this one, when it is itself a problem's program, an
// algorithm's, or both. The two conversations share one pair of streams, in frames: a line
// with a channel's name and a number of bytes, and then those bytes.
type Caller struct {
	// mutex keeps frames whole.
	mutex   sync.Mutex
	output  io.Writer
	answers map[kind]*io.PipeReader
}

// NewCaller reads the caller's frames. It calls gone once there are no more.
func NewCaller(input io.Reader, output io.Writer, gone func()) *Caller {
	c := &Caller{output: output, answers: map[kind]*io.PipeReader{}}
	channels := map[kind]*io.PipeWriter{}
	for _, k := range []kind{problemKind, algorithmKind} {
		c.answers[k], channels[k] = io.Pipe()
	}
	go func() {
		dealFrames(bufio.NewReader(input), channels)
		gone()
		for _, channel := range channels {
			channel.Close()
		}
	}()
	return c
}

func dealFrames(input *bufio.Reader, channels map[kind]*io.PipeWriter) {
	for {
		var name string
		var size int64
		if _, err := fmt.Fscanln(input, &name, &size); err != nil || channels[kind(name)] == nil {
			return
		}
		frame := io.LimitReader(input, size)
		if _, err := io.Copy(channels[kind(name)], frame); err != nil {
			_, _ = io.Copy(io.Discard, frame) // That conversation is over.
		}
	}
}

// Send writes one frame.
func (c *Caller) Send(channel string, data []byte) error {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	_, err := c.output.Write(append(fmt.Appendf(nil, "%s %d\n", channel, len(data)), data...))
	return err
}

// requests is the stdin of a program in the caller.
type requests struct {
	caller  *Caller
	kind    kind
	answers io.Closer
}

func (r requests) Write(data []byte) (int, error) {
	return len(data), r.caller.Send(string(r.kind), data)
}

func (r requests) Close() error { return r.answers.Close() }

// connect returns the program as a process with no time-out, since it may be stopped in a debugger.
func (c *Caller) connect(k kind) (*process, error) {
	c.mutex.Lock()
	answers := c.answers[k]
	delete(c.answers, k)
	c.mutex.Unlock()
	if answers == nil {
		return nil, errors.New("a program in the calling process cannot be started again")
	}
	p := &process{kind: k, stdin: requests{c, k, answers}, answers: make(chan answer, 1), exited: make(chan struct{})}
	p.killed, p.kill = context.WithCancelCause(context.Background())
	context.AfterFunc(p.killed, func() { answers.Close() })
	go func() {
		defer close(p.exited)
		p.readAnswers(answers)
	}()
	return p, nil
}
