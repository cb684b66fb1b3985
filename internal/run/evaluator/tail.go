package evaluator

import (
	"regexp"
	"strings"
	"sync"
	"time"
)

const (
	// tailBytes are kept. Of those, lastBytes and lastLines are quoted, unless they end a traceback.
	tailBytes = 64 << 10
	lastBytes = 2048
	lastLines = 12
)

// tail keeps the end of what a program printed.
type tail struct {
	mutex  sync.Mutex
	text   []byte
	writes int
	echo   *echo
}

func (t *tail) Write(p []byte) (int, error) {
	t.echo.write(p)
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.text = keepEnd(append(t.text, p...))
	t.writes++
	return len(p), nil
}

// keepEnd sheds the start of a text, seldom enough that little is copied.
func keepEnd(text []byte) []byte {
	if len(text) < 2*tailBytes {
		return text
	}
	return append(text[:0], text[len(text)-tailBytes:]...)
}

// awaitWords waits, for two seconds at most, until the program has printed something after the prompt and paused.
func (t *tail) awaitWords(prompt func()) {
	count := func() int {
		t.mutex.Lock()
		defer t.mutex.Unlock()
		return t.writes
	}
	before := count()
	prompt()
	for last, rounds := before, 0; rounds < 20; rounds++ {
		time.Sleep(100 * time.Millisecond)
		now := count()
		if now == last && now > before {
			return
		}
		last = now
	}
}

// quote returns the last lines under a heading, or nothing if there are none.
func (t *tail) quote(stream string) string {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	lines := splitLines(t.text[max(0, len(t.text)-lastBytes):])
	lines = lines[max(0, len(lines)-lastLines):]
	if whole := lastTraceback(splitLines(t.text)); len(whole) >= len(lines) {
		lines = whole
	}
	return indented("\nits last lines on "+stream+":", lines)
}

func quoteTrace(trace []byte) string { return indented("", splitLines(trace)) }

func splitLines(text []byte) []string {
	return strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
}

func indented(heading string, lines []string) string {
	if len(lines) == 0 {
		return ""
	}
	var quoted strings.Builder
	quoted.WriteString(heading)
	for _, line := range lines {
		quoted.WriteString("\n  " + printable(line))
	}
	return quoted.String()
}

// Python starts a traceback, or the stack of a thread, with the first, and joins two tracebacks with the second.
var (
	tracebackStart = regexp.MustCompile(`\(most recent call (last|first)\):$`)
	tracebackJoint = regexp.MustCompile(`^(During handling of the above exception|The above exception was the direct cause)`)
)

// lastTraceback returns the lines from the start of the traceback that they end in, if any.
// It is how a program dies before it can speak the protocol, and how it shows a hang.
func lastTraceback(lines []string) (whole []string) {
	// An exception's message comes after its frames, and may have several lines.
	allowed := lastLines
	for i := len(lines) - 1; i >= 0 && allowed >= 0; i-- {
		switch line := lines[i]; {
		case tracebackStart.MatchString(line):
			whole, allowed = lines[i:], 0
		case tracebackJoint.MatchString(line):
			allowed = lastLines
		case !strings.HasPrefix(line, " "):
			allowed--
		}
	}
	return whole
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
