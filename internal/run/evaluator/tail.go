package evaluator

import (
	"strings"
	"sync"
)

const (
	tailBytes = 2048
	tailLines = 12
)

// tail keeps the end of what a program printed.
type tail struct {
	mutex sync.Mutex
	text  []byte
}

func (t *tail) Write(p []byte) (int, error) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.text = append(t.text, p[max(0, len(p)-tailBytes):]...)
	if excess := len(t.text) - tailBytes; excess > 0 {
		t.text = append(t.text[:0], t.text[excess:]...)
	}
	return len(p), nil
}

// quote returns the last lines under a heading, or nothing if there are none.
func (t *tail) quote(stream string) string {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	lines := strings.FieldsFunc(string(t.text), func(r rune) bool { return r == '\n' || r == '\r' })
	if len(lines) == 0 {
		return ""
	}
	quoted := "\nits last lines on " + stream + ":"
	for _, line := range lines[max(0, len(lines)-tailLines):] {
		quoted += "\n  " + printable(line)
	}
	return quoted
}

// printable makes a program's text valid UTF-8 that cannot steer a terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' && r != '\t' || r >= 0x7f && r < 0xa0 {
			return '\uFFFD'
		}
		return r
	}, text)
}
