package cell

import (
	"context"
	"slices"
	"strings"
	"sync"
)

// Limits of a run's warnings. Further ones are dropped, and a longer one is cut.
const (
	maxWarnings     = 8
	maxWarningBytes = 1000
)

type warningsKey struct{}

// RunWarnings gathers what may make one run's result misleading.
type RunWarnings struct {
	mutex sync.Mutex
	texts []string
}

// WithWarnings returns a context in which Warn adds to the returned warnings.
func WithWarnings(ctx context.Context) (context.Context, *RunWarnings) {
	warnings := &RunWarnings{}
	return context.WithValue(ctx, warningsKey{}, warnings), warnings
}

// Warn gives a warning to the run that ctx belongs to, if any. It is stored with the run, and said once
// for all runs of a variant that have the same text, on the terminal and atop the report. So the text should be
// a whole sentence or two, with nothing that differs from run to run. It need not name the variant.
func Warn(ctx context.Context, text string) {
	w, ok := ctx.Value(warningsKey{}).(*RunWarnings)
	if text = oneLine(text); !ok || text == "" {
		return
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if len(w.texts) < maxWarnings && !slices.Contains(w.texts, text) {
		w.texts = append(w.texts, text)
	}
}

// Texts returns the warnings so far, in the order given.
func (w *RunWarnings) Texts() []string {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return slices.Clone(w.texts)
}

// Attachment returns the warnings so far as the attachment Warnings.
func (w *RunWarnings) Attachment() []byte { return []byte(strings.Join(w.Texts(), "\n")) }

// ReadWarnings returns the texts of an attachment, fit to be shown whoever wrote it.
func ReadWarnings(attachment []byte) (texts []string) {
	for line := range strings.Lines(string(attachment)) {
		if line = oneLine(line); line != "" && len(texts) < maxWarnings {
			texts = append(texts, line)
		}
	}
	return texts
}

// oneLine makes a program's text fit for a terminal: short, valid, and without control characters.
func oneLine(text string) string {
	text = strings.Join(strings.FieldsFunc(text, func(r rune) bool { return r <= ' ' || (r >= 0x7f && r < 0xa0) }), " ")
	return strings.ToValidUTF8(text[:min(len(text), maxWarningBytes)], "")
}
