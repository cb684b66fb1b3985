// Package progress shows the state of sweeps and workers to people.
package progress

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"time"
	"unicode"

	"github.com/mattn/go-runewidth"

	"github.com/paretogrid/paretogrid/internal/cell/feature"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// shownWorkers is the most workers that WriteStatus lists.
const shownWorkers = 30

// State is a sweep's state in a word.
func State(s *v1.SweepStatus) string {
	return strings.ToLower(strings.TrimPrefix(s.GetState().String(), "SWEEP_STATE_"))
}

// Notes returns what the user should do something about, other than failed runs.
func Notes(s *v1.SweepStatus) []string {
	var notes, features []string
	if paused := s.GetPaused(); paused != "" {
		notes = append(notes, harmless(paused))
	}
	for _, doubt := range s.GetDoubts() {
		notes = append(notes, harmless(doubt))
	}
	for _, needs := range s.GetUnoffered() {
		if feature.IsPart(needs) {
			notes = append(notes, "no connected worker offers "+needs+", so those runs wait")
		} else {
			features = append(features, needs)
		}
	}
	if len(features) > 0 {
		notes = append(notes, fmt.Sprintf("the connected workers are too old for %s, so %d runs wait: start a worker of the coordinator's release",
			feature.List(features), s.GetUnofferedRuns()))
	}
	for _, warning := range s.GetRunWarnings() {
		notes = append(notes, harmless(warning))
	}
	for _, worker := range s.GetBarredWorkers() {
		notes = append(notes, Barred(worker))
	}
	if n := s.GetMismatches(); n > 0 {
		notes = append(notes, fmt.Sprintf("second copies that differed from the stored run: %d; a worker, a problem or an algorithm is not repeatable (see the coordinator's log)", n))
	}
	return notes
}

// Stopped says why the coordinator has cancelled a sweep, and the ways on.
func Stopped(s *v1.SweepStatus) string { return harmless(s.GetStopped()) }

// Barred says why a worker is kept from some runs.
func Barred(worker *v1.BarredWorker) string {
	return fmt.Sprintf("the worker %s keeps failing runs of %s that others finish, and is kept from them for now; it says: %s",
		worker.GetName(), strings.Join(worker.GetParts(), " and "), Gist(worker.GetMessage()))
}

// RetryAdvice says how a sweep's failed runs can be tried again.
func RetryAdvice(s *v1.SweepStatus) string {
	if hint := s.GetRetryHint(); hint != "" {
		return "to try them again, " + harmless(hint)
	}
	return "'submit --retry-failed' tries them again"
}

// Gist is the start of a failure's message, as one short line.
func Gist(message string) string { return cut(firstLine(message), 200) }

func firstLine(message string) string {
	line, _, _ := strings.Cut(strings.TrimSpace(message), "\n")
	return strings.Join(strings.Fields(harmless(line)), " ")
}

// cut shortens a line to so many columns of a terminal.
func cut(line string, width int) string { return runewidth.Truncate(line, width, "...") }

// Summary is a sweep's state in a line.
func Summary(s *v1.SweepStatus) string {
	line := fmt.Sprintf("%s: %s, %d of %d runs stored", s.GetName(), State(s), s.GetStoredRuns(), s.GetTotalRuns())
	if s.GetFailedRuns() > 0 {
		line += fmt.Sprintf(", %d failed", s.GetFailedRuns())
	}
	return line
}

// Failures names a sweep's failed runs, one after another.
func Failures(s *v1.SweepStatus) string {
	var text strings.Builder
	previous := ""
	for _, f := range s.GetFailures() {
		if f.GetMessage() == previous {
			fmt.Fprintf(&text, "  %s: the same\n", failedRun(f))
		} else {
			text.WriteString(wholeFailure(f))
		}
		previous = f.GetMessage()
	}
	if more := int(s.GetFailedRuns()) - len(s.GetFailures()); more > 0 {
		fmt.Fprintf(&text, "  and %d more, which the table 'failures' of the result folder's results.db lists\n", more)
	}
	return text.String()
}

func failedRun(f *v1.Failure) string {
	name := fmt.Sprintf("%s on %s (%d objectives, %d variables), run %d", f.GetVariant(), f.GetProblem(), f.GetObjectives(), f.GetDimension(), f.GetRun())
	if f.GetWorker() == "" {
		return name
	}
	return name + ", on " + f.GetWorker()
}

func wholeFailure(f *v1.Failure) string {
	return fmt.Sprintf("  %s:\n    %s\n", failedRun(f), strings.ReplaceAll(harmless(strings.TrimSpace(f.GetMessage())), "\n", "\n    "))
}

// harmless keeps text that a worker sent from steering the terminal.
func harmless(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return ' '
		}
		return r
	}, text)
}

// percentOf is the share of a sweep that so many runs make, with the evaluations of those under way.
func percentOf(s *v1.SweepStatus, runs uint32) int {
	return int(100 * (float64(runs) + s.GetPartialRuns()) / float64(max(1, s.GetTotalRuns())))
}

func percent(s *v1.SweepStatus) int { return percentOf(s, s.GetStoredRuns()+s.GetFailedRuns()) }

func timeLeft(s *v1.SweepStatus) string {
	if s.GetEstimate() == nil {
		return "-"
	}
	const longest = 1e9
	left := time.Duration(min(s.GetSecondsLeft(), longest) * float64(time.Second))
	if left > time.Hour {
		return strings.TrimSuffix(left.Round(time.Minute).String(), "0s")
	}
	return max(left, time.Second).Round(time.Second).String()
}

// WriteStatus writes tables of sweeps and workers, and then what has gone wrong.
func WriteStatus(w io.Writer, status *v1.GetStatusResponse) error {
	sweeps, workers := tables(status)
	var text strings.Builder
	fmt.Fprintf(&text, "%s\n\n%s\n", strings.Join(sweeps, "\n"), strings.Join(workers, "\n"))
	for _, note := range allNotes(status.GetSweeps()) {
		fmt.Fprintf(&text, "\n%s\n", note)
	}
	for _, s := range status.GetSweeps() {
		if s.GetFailedRuns() > 0 {
			fmt.Fprintf(&text, "\n%s\n%s", failuresHeading(s), Failures(s))
		}
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// tables returns the lines of the two tables.
func tables(status *v1.GetStatusResponse) (sweeps, workers []string) {
	align := func(write func(io.Writer)) []string {
		var text strings.Builder
		table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
		write(table)
		_ = table.Flush() // A Builder takes everything.
		return strings.Split(strings.TrimSuffix(text.String(), "\n"), "\n")
	}
	return align(func(w io.Writer) { writeSweeps(w, status.GetSweeps()) }),
		align(func(w io.Writer) { writeWorkers(w, status.GetWorkers(), status.GetToolVersion()) })
}

// allNotes gives a note that several sweeps share under the first of them only.
func allNotes(sweeps []*v1.SweepStatus) (notes []string) {
	given := map[string]bool{}
	for _, s := range sweeps {
		for _, note := range Notes(s) {
			if !given[note] {
				given[note], notes = true, append(notes, s.GetName()+": "+note)
			}
		}
		if n := s.GetDisputedRuns(); n > 0 {
			notes = append(notes, fmt.Sprintf("%s: runs that failed on one worker and wait for another: %d", s.GetName(), n))
		}
	}
	return notes
}

func failuresHeading(s *v1.SweepStatus) string {
	return fmt.Sprintf("Failed runs of %s (%s):", s.GetName(), RetryAdvice(s))
}

func writeSweeps(w io.Writer, sweeps []*v1.SweepStatus) {
	if len(sweeps) == 0 {
		fmt.Fprintln(w, "No sweep has been submitted.")
		return
	}
	fmt.Fprintln(w, "SWEEP\tSTATE\tSTORED\tLEASED\tFAILED\tTIME LEFT")
	for _, s := range sweeps {
		fmt.Fprintf(w, "%s\t%s\t%d/%d (%d%%)\t%d\t%d\t%s\n",
			s.GetName(), State(s), s.GetStoredRuns(), s.GetTotalRuns(), percentOf(s, s.GetStoredRuns()), s.GetLeasedRuns(), s.GetFailedRuns(), timeLeft(s))
	}
}

func writeWorkers(w io.Writer, workers []*v1.WorkerStatus, release string) {
	if len(workers) == 0 {
		fmt.Fprintln(w, "No worker is connected.")
		return
	}
	fmt.Fprintln(w, "WORKER\tSLOTS\tLEASED\tFINISHED\tLAST HEARD\tOFFERS")
	var slots uint32
	for i, worker := range workers {
		slots += worker.GetSlots()
		if i >= shownWorkers {
			continue
		}
		offers := "-"
		if len(worker.GetOffers()) > 0 {
			offers = strings.Join(worker.GetOffers(), ", ")
		}
		if other := worker.GetToolVersion(); other != release {
			offers += " (release " + other + ")"
		}
		fmt.Fprintf(w, "%s\t%d\t%d\t%d\t%.0fs ago\t%s\n",
			worker.GetName(), worker.GetSlots(), worker.GetLeasedRuns(), worker.GetFinishedRuns(), worker.GetSilentSeconds(), offers)
	}
	if len(workers) > shownWorkers {
		fmt.Fprintf(w, "and %d more, with %d slots in all; --json lists every worker\n", len(workers)-shownWorkers, slots)
	}
}
