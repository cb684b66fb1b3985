package progress

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"golang.org/x/term"
	"google.golang.org/protobuf/proto"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// ScreenSize returns the size of a terminal that can be redrawn. One that does not say is 80 by 24.
func ScreenSize(w io.Writer) (width, height int, ok bool) {
	file, isFile := w.(*os.File)
	if !isFile || !IsTerminal(w) {
		return 0, 0, false
	}
	width, height, _ = term.GetSize(int(file.Fd()))
	return cmp.Or(max(width, 0), 80), cmp.Or(max(height, 0), 24), true
}

// Screen is WriteStatus for a terminal that is redrawn, where nothing may scroll away.
// Running sweeps come first, a failed run takes one line, and long parts are cut short.
func Screen(status *v1.GetStatusResponse, width, height int) string {
	status = proto.CloneOf(status)
	slices.Reverse(status.Sweeps)
	slices.SortStableFunc(status.Sweeps, func(a, b *v1.SweepStatus) int { return cmp.Compare(a.GetState(), b.GetState()) })
	var notes, failures []string
	for _, note := range allNotes(status.GetSweeps()) {
		notes = append(notes, wrap(note, width)...)
	}
	for _, s := range status.GetSweeps() {
		if s.GetFailedRuns() > 0 {
			failures = append(failures, wrap(failuresHeading(s), width)...)
		}
		for _, f := range s.GetFailures() {
			failures = append(failures, fmt.Sprintf("  %s on %s, run %d: %s", f.GetVariant(), f.GetProblem(), f.GetRun(), firstLine(f.GetMessage())))
		}
	}
	sweeps, workers := tables(status)
	parts := slices.DeleteFunc([][]string{sweeps, workers, notes, failures}, func(part []string) bool { return len(part) == 0 })

	// Each part is followed by an empty line; the last one's holds the cursor.
	var texts []string
	for i, rows := range shareRows(parts, height-len(parts)) {
		lines := parts[i]
		if rows < len(lines) {
			lines = append(lines[:rows-1:rows-1], "  ... 'status' without --watch shows more")
		}
		var text strings.Builder
		for _, line := range lines {
			text.WriteString(cut(line, width) + "\n")
		}
		texts = append(texts, text.String())
	}
	return strings.Join(texts, "\n")
}

// shareRows deals rows to the parts in turn, so that short ones are shown whole. Each gets at least one.
func shareRows(parts [][]string, rows int) []int {
	shares := slices.Repeat([]int{1}, len(parts))
	rows -= len(parts)
	for dealt := true; dealt; {
		dealt = false
		for i, part := range parts {
			if rows > 0 && shares[i] < len(part) {
				shares[i], rows, dealt = shares[i]+1, rows-1, true
			}
		}
	}
	return shares
}

func wrap(text string, width int) (lines []string) {
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+1+len(word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
