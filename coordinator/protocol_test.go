package coordinator_test

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/paretogrid/paretogrid/coordinator"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/wire/transport"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
	"github.com/paretogrid/paretogrid/worker"
)

var oneRun = strings.Replace(ownSweep, "runs: 3", "runs: 1", 1)

// puppet is a worker whose every message the test writes.
type puppet struct {
	t      *testing.T
	stream v1.WorkerService_WorkClient
	drop   func() error
}

func hello(id string) *v1.Hello {
	return &v1.Hello{Id: id, Name: id, Slots: 1, EngineRevision: engine.Revision, Offers: []string{"line@1"}}
}

func (c *cluster) puppet(greeting *v1.Hello) *puppet {
	c.t.Helper()
	conn, err := c.joinFile("worker.join").Dial()
	check(c.t, err)
	c.t.Cleanup(func() { conn.Close() })
	stream, err := v1.NewWorkerServiceClient(conn).Work(patience(c.t))
	check(c.t, err)
	check(c.t, stream.Send(&v1.WorkRequest{Hello: greeting}))
	return &puppet{c.t, stream, conn.Close}
}

// lease waits for a grant, and sends heartbeats meanwhile as a worker must.
func (p *puppet) lease() *v1.Lease {
	p.t.Helper()
	granted, quiet := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(quiet)
		for {
			select {
			case <-granted:
				return
			case <-time.After(20 * time.Millisecond):
				_ = p.stream.Send(&v1.WorkRequest{Heartbeat: &v1.Heartbeat{}})
			}
		}
	}()
	defer func() { close(granted); <-quiet }()
	for {
		response, err := p.stream.Recv()
		check(p.t, err)
		if grants := response.GetGrants(); len(grants) > 0 {
			return &v1.Lease{Token: grants[0].GetToken(), CellKey: grants[0].GetCell().GetKey(), Run: grants[0].GetRun()}
		}
	}
}

// report sends one, and returns nil once its lease is closed.
func (p *puppet) report(report *v1.Report) error {
	_ = p.stream.Send(&v1.WorkRequest{Reports: []*v1.Report{report}}) // If this fails, Recv says why.
	for {
		response, err := p.stream.Recv()
		if err != nil || len(response.GetClosed()) > 0 {
			return err
		}
	}
}

func validReport(lease *v1.Lease) *v1.Report {
	return &v1.Report{
		Lease: lease, Trace: &v1.Trace{Evaluations: []uint64{10, 50}, Values: []float64{4, 3, 2, 1}},
		Objectives: []float64{0, 1}, End: &v1.Report_Seconds{Seconds: 1},
	}
}

func TestWorkerOfAnotherRevisionIsToldWhatToDo(t *testing.T) {
	t.Parallel()
	greeting := hello("old")
	greeting.EngineRevision++
	_, err := startCluster(t, coordinator.Options{}).puppet(greeting).stream.Recv()
	if status.Code(err) != codes.FailedPrecondition || !strings.Contains(err.Error(), "install paretogrid") {
		t.Errorf("got %v", err)
	}
}

func TestBadMessagesAreRefusedAndTheSweepGoesOn(t *testing.T) {
	t.Parallel()
	c := startCluster(t, coordinator.Options{})
	c.submit(ownSweep)
	for name, spoil := range map[string]func(*v1.Hello){
		"no slots":        func(h *v1.Hello) { h.Slots = 0 },
		"too many slots":  func(h *v1.Hello) { h.Slots = math.MaxUint32 },
		"no id":           func(h *v1.Hello) { h.Id = "" },
		"escapes in name": func(h *v1.Hello) { h.Name = "a\x1b[2J" },
		"long offer":      func(h *v1.Hello) { h.Offers = []string{strings.Repeat("x", 1<<20)} },
	} {
		greeting := hello("bad")
		spoil(greeting)
		if _, err := c.puppet(greeting).stream.Recv(); status.Code(err) != codes.InvalidArgument {
			t.Errorf("%s: got %v", name, err)
		}
	}
	for name, spoil := range map[string]func(*v1.Report){
		"NaN":                 func(r *v1.Report) { r.Trace.Values[0] = math.NaN() },
		"a value missing":     func(r *v1.Report) { r.Trace.Values = r.Trace.Values[1:] },
		"falling evaluations": func(r *v1.Report) { r.Trace.Evaluations[0] = 50 },
		"short of the budget": func(r *v1.Report) { r.Trace.Evaluations[1] = 49 },
		"too many generations": func(r *v1.Report) {
			r.Trace = &v1.Trace{Evaluations: []uint64{1, 2, 3, 4, 5, 6, 7, 8, 50}, Values: make([]float64, 18)}
		},
		"no trace":        func(r *v1.Report) { r.Trace = nil },
		"half a point":    func(r *v1.Report) { r.Objectives = r.Objectives[1:] },
		"too many points": func(r *v1.Report) { r.Objectives = make([]float64, 22) },
		"negative time":   func(r *v1.Report) { r.End = &v1.Report_Seconds{Seconds: -1} },
		"a part missing":  func(r *v1.Report) { r.Part = 1 },
		"endless failure": func(r *v1.Report) { r.End = &v1.Report_Failure{Failure: strings.Repeat("x", 1<<20)} },
		"oversized":       func(r *v1.Report) { r.Objectives = make([]float64, transport.MaxRequestBytes/8) },
	} {
		p, want := c.puppet(hello("bad")), codes.InvalidArgument
		if name == "oversized" {
			want = codes.ResourceExhausted
		}
		report := validReport(p.lease())
		spoil(report)
		if err := p.report(report); status.Code(err) != want {
			t.Errorf("%s: got %v", name, err)
		}
	}
	p := c.puppet(hello("bad"))
	beyond := p.lease()
	beyond.Run = 4
	check(t, p.report(validReport(beyond)))
	check(t, p.stream.Send(&v1.WorkRequest{Goodbye: true}))
	c.startWorker(worker.Options{Catalog: new(line).catalog(t)})
	c.wantEnd(3, 0)
	c.wantSameAsRun(t.TempDir(), ownSweep)
}

func TestLateResultCountsOnceAndAMismatchIsLoud(t *testing.T) {
	t.Parallel()
	c := startCluster(t, coordinator.Options{LeaseTime: 600 * time.Millisecond})
	c.submit(oneRun)
	slow := c.puppet(hello("slow"))
	first := slow.lease()
	other := c.puppet(hello("other"))
	second := other.lease()
	check(t, slow.report(validReport(first)))
	different := validReport(second)
	different.Trace.Values[3] = 0.5
	check(t, other.report(different))
	eventually(t, "the mismatch is counted", func() bool { return c.status().GetMismatches() == 1 })
	c.wantEnd(1, 0)
	if got := resultsIn(t, c.options.Dir); len(got) != 1 || got[0].Finals[1] != 1 || !strings.Contains(c.log.String(), "[ERROR] two copies") {
		t.Errorf("stored %v, log:\n%s", got, &c.log)
	}
}

func TestRunThatKillsEveryWorkerFailsByName(t *testing.T) {
	t.Parallel()
	c := startCluster(t, coordinator.Options{LeaseTime: 1200 * time.Millisecond})
	c.submit(oneRun)
	for i := range 5 {
		p := c.puppet(hello(fmt.Sprint("victim", i)))
		p.lease()
		check(t, p.drop())
	}
	failure := c.wantEnd(0, 1).GetFailures()[0]
	if failure.GetProblem() != "line" || failure.GetRun() != 1 || failure.GetWorker() != "victim4" || !strings.Contains(failure.GetMessage(), "5 workers died") {
		t.Errorf("failure %v", failure)
	}
}

func TestPopulationOverFourMebibytes(t *testing.T) {
	t.Parallel()
	// No valid sweep has one today, but the limits are not part of the protocol.
	large := resolve(t, oneRun)
	large.Instances[0].Population, large.Scoring.Every = 300_000, 0
	c, fetched := startCluster(t, coordinator.Options{Sweep: large}), t.TempDir()
	p := c.puppet(hello("large"))
	report := validReport(p.lease())
	report.Trace = &v1.Trace{Evaluations: []uint64{50}, Values: []float64{2, 1}}
	report.Objectives = make([]float64, 600_000)
	report.Objectives[599_999] = 7
	check(t, p.report(report))
	_, err := c.client.Fetch(patience(t), "", fetched)
	check(t, err)
	if points := resultsIn(t, fetched)[0].Objectives; len(points) != 300_000 || points[299_999][1] != 7 {
		t.Errorf("fetched %d points", len(points))
	}
}
