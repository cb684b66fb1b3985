package progress

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// logInterval is the time between lines where there is no terminal.
const logInterval = 10 * time.Second

// Meter follows one sweep: as a bar on a terminal, and as occasional log lines elsewhere.
type Meter struct {
	out    io.Writer
	logger hclog.Logger
	bar    *progressbar.ProgressBar
	notes  []string
	// toldFailure is set once the first failure has been shown.
	toldFailure bool

	started, logged time.Time
	storedAtStart   uint32
}

// NewMeter returns a meter that draws on out, or else writes to logger.
func NewMeter(out io.Writer, logger hclog.Logger) *Meter {
	return &Meter{out: out, logger: logger}
}

// IsTerminal reports whether w is a terminal that can redraw a line.
func IsTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

// Update shows the latest status.
func (m *Meter) Update(s *v1.SweepStatus) {
	if m.started.IsZero() {
		m.start(s)
	}
	m.tell(s)
	switch {
	case m.bar != nil:
		m.draw(s)
	case time.Since(m.logged) >= logInterval:
		m.logged = time.Now()
		m.logger.Info("progress", "stored", s.GetStoredRuns(), "of", s.GetTotalRuns(), "failed", s.GetFailedRuns(),
			"done", fmt.Sprintf("%d%%", percent(s)), "left", timeLeft(s))
	}
}

// tell says what is new and cannot wait for the end.
func (m *Meter) tell(s *v1.SweepStatus) {
	first := s.GetFirstFailure()
	if first == nil && len(s.GetFailures()) > 0 {
		first = s.GetFailures()[0]
	}
	if first != nil && !m.toldFailure && s.GetState() == v1.SweepState_SWEEP_STATE_RUNNING {
		m.toldFailure = true
		m.clear()
		m.logger.Warn("a run has failed; the others go on", "failure", strings.TrimSpace(wholeFailure(first)))
	}
	for _, note := range Notes(s) {
		if !slices.Contains(m.notes, note) {
			m.notes = append(m.notes, note)
			m.clear()
			m.logger.Warn(note)
		}
	}
}

func (m *Meter) start(s *v1.SweepStatus) {
	m.started, m.logged, m.storedAtStart = time.Now(), time.Now(), s.GetStoredRuns()
	m.logger.Info("running", "sweep", s.GetName(), "runs", s.GetTotalRuns(), "already_stored", s.GetStoredRuns())
	if IsTerminal(m.out) {
		// Runs differ in length, so the time left is the scheduler's and not the bar's.
		m.bar = progressbar.NewOptions(100,
			progressbar.OptionSetWriter(m.out), progressbar.OptionSetWidth(25),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionShowDescriptionAtLineEnd())
	}
}

func (m *Meter) draw(s *v1.SweepStatus) {
	description := fmt.Sprintf("(%d/%d) runs", s.GetStoredRuns()+s.GetFailedRuns(), s.GetTotalRuns())
	if s.GetFailedRuns() > 0 {
		description += fmt.Sprintf(", %d failed", s.GetFailedRuns())
	}
	if s.GetEstimate() != nil {
		description += ", " + timeLeft(s) + " left"
	}
	m.bar.Describe(description)
	_ = m.bar.Set(percent(s)) // A broken terminal must not stop a sweep.
}

func (m *Meter) clear() {
	if m.bar != nil {
		_ = m.bar.Clear()
	}
}

// End removes the bar and logs the last status, which may be nil.
func (m *Meter) End(s *v1.SweepStatus) {
	m.clear()
	if s == nil || m.started.IsZero() {
		return
	}
	m.tell(s)
	message := State(s)
	if s.GetState() == v1.SweepState_SWEEP_STATE_RUNNING {
		message = "stopped; the same command continues"
	}
	m.logger.Info(message, "stored", s.GetStoredRuns(), "of", s.GetTotalRuns(), "new", int(s.GetStoredRuns())-int(m.storedAtStart),
		"failed", s.GetFailedRuns(), "took", time.Since(m.started).Round(time.Millisecond))
}
