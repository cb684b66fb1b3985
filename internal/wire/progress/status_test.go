package progress

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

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
  and 2 more, which the table 'failures' of results.db lists
`
	var got strings.Builder
	if err := WriteStatus(&got, status); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(want, got.String()); diff != "" {
		t.Error(diff)
	}
}
