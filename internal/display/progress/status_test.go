package progress

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/mattn/go-runewidth"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

func TestWriteStatus(t *testing.T) {
	status := &v1.GetStatusResponse{
		Sweeps: []*v1.SweepStatus{
			{
				Name: "paper", State: v1.SweepState_SWEEP_STATE_RUNNING, TotalRuns: 3224, StoredRuns: 3223, LeasedRuns: 1,
				Estimate: &v1.SweepStatus_SecondsLeft{SecondsLeft: 7321},
			},
			{
				Name: "own", State: v1.SweepState_SWEEP_STATE_RUNNING, TotalRuns: 10, FailedRuns: 3, Unoffered: []string{"beam@2"},
				Failures: []*v1.Failure{{Variant: "moead", Problem: "beam", Objectives: 2, Dimension: 4, Run: 7, Worker: "a:1", Message: "crashed\n\x1b[2Jbye\n"}},
			},
		},
		Workers: []*v1.WorkerStatus{{Name: "a:1", Slots: 8, LeasedRuns: 1, FinishedRuns: 12, SilentSeconds: 2.2, Offers: []string{"beam@1"}}},
	}
	const want = `SWEEP  STATE    STORED           LEASED  FAILED  TIME LEFT
paper  running  3223/3224 (99%)  1       0       2h2m
own    running  0/10 (0%)        0       3       -

WORKER  SLOTS  LEASED  FINISHED  LAST HEARD  OFFERS
a:1     8      1       12        2s ago      beam@1

own: no connected worker offers beam@2, so those runs wait

Failed runs of own ('submit --retry-failed' tries them again):
  moead on beam (2 objectives, 4 variables), run 7, on a:1:
    crashed
     [2Jbye
  and 2 more, which the table 'failures' of the result folder's results.db lists
`
	var got strings.Builder
	if err := WriteStatus(&got, status); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(want, got.String()); diff != "" {
		t.Error(diff)
	}
}

func TestScreenKeepsProgressInView(t *testing.T) {
	live := &v1.SweepStatus{
		Name: "live", State: v1.SweepState_SWEEP_STATE_RUNNING, TotalRuns: 40, StoredRuns: 10, FailedRuns: 5, RetryHint: "submit the jobs again",
		BarredWorkers: []*v1.BarredWorker{{Name: "node7:1", Parts: []string{"beam@1"}, Message: "no licence"}},
	}
	for run := range uint32(5) {
		message := "网格 did not converge at " + strings.Repeat("0.123456789 ", 100) + strings.Repeat("\ntraceback", 20)
		live.Failures = append(live.Failures, &v1.Failure{Variant: "moead", Problem: "beam", Run: run + 1, Message: message})
	}
	status := &v1.GetStatusResponse{Sweeps: []*v1.SweepStatus{live}}
	for range 50 {
		status.Sweeps = append(status.Sweeps, &v1.SweepStatus{Name: "old", State: v1.SweepState_SWEEP_STATE_FINISHED})
		status.Workers = append(status.Workers, &v1.WorkerStatus{Name: "node:1", Offers: []string{strings.Repeat("long", 30)}})
	}
	screen := Screen(status, 80, 30)
	lines := strings.Split(screen, "\n")
	if len(lines) != 30 || !strings.Contains(lines[1], "10/40") {
		t.Errorf("want 30 lines, with the running sweep first:\n%s", screen)
	}
	for _, line := range lines {
		if runewidth.StringWidth(line) > 80 {
			t.Errorf("too wide: %s", line)
		}
	}
	for _, want := range []string{"node7:1", "no licence", "run 5: 网格", "submit the jobs again", "WORKER"} {
		if !strings.Contains(screen, want) {
			t.Errorf("no %q in:\n%s", want, screen)
		}
	}
	if tiny := Screen(status, 2, 1); tiny == "" {
		t.Error("nothing on a tiny screen")
	}
}
