package coordinator

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/paretogrid/paretogrid/coordinator/internal/scheduler"
	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/packed"
	"github.com/paretogrid/paretogrid/internal/wire/transport"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// maxRunSeconds is far beyond any run, and keeps sums of times finite.
const maxRunSeconds = 1e9

// upload is a delivery that is still arriving.
type upload struct {
	*delivery
	work  *v1.Cell
	parts uint32
	// evaluations is where its trace has come to, and spent where the run has.
	evaluations, spent uint64
	// shown is set once the dashboard has some of its trace.
	shown bool
}

// assemble adds reports to a session's uploads. It returns those that are now
// complete, even with an error, and the tokens of runs that no sweep has.
func (c *coordinator) assemble(s *session, reports []*v1.Report) (complete []*delivery, unwanted []uint64, err error) {
	for _, report := range reports {
		token := report.GetLease().GetToken()
		u := s.uploads[token]
		if u == nil {
			if u = c.newUpload(s, leaseOf(report.GetLease())); u == nil {
				unwanted = append(unwanted, token)
				continue
			}
			s.uploads[token] = u
		}
		if err := u.add(report); err != nil {
			return complete, unwanted, err
		}
		s.noteProgress(u, report)
		if report.GetEnd() != nil {
			c.forgetUpload(s, u)
			complete = append(complete, u.delivery)
			continue
		}
		// Some may belong to leases that the worker has dropped since its last heartbeat.
		if limit := 4*s.Slots + 16; len(s.uploads) > limit {
			return complete, unwanted, invalid("a worker with %d slots reports on at most %d runs at once", s.Slots, limit)
		}
		if len(report.GetTrace().GetEvaluations()) > 0 {
			c.live.Append(u.lease.Cell, u.lease.Run, report.GetTrace())
			u.shown = true
		}
	}
	return complete, unwanted, nil
}

func (c *coordinator) newUpload(s *session, lease scheduler.Lease) *upload {
	c.mu.Lock()
	planned := c.cells[lease.Cell]
	c.mu.Unlock()
	if planned == nil || lease.Run < 1 || lease.Run > int(planned.sweep.GetRuns()) {
		return nil
	}
	d := &delivery{session: s, lease: lease}
	d.run.Cell, d.run.Run, d.run.Worker = lease.Cell, lease.Run, s.Name
	d.run.Seed = sweep.Seed(planned.ref, lease.Run)
	d.run.Trace.Dir, d.run.Objectives.Dir, d.run.Record.Dir = c.dir, c.dir, c.dir
	u := &upload{delivery: d, work: planned.work()}
	for _, offer := range cell.Requirements(u.work) {
		if program, described := s.programs[offer]; described {
			d.run.Programs = append(d.run.Programs, program)
		}
	}
	return u
}

func (c *coordinator) forgetUpload(s *session, u *upload) {
	delete(s.uploads, u.lease.Token)
	if u.shown {
		c.live.Forget(u.lease.Cell, u.lease.Run)
	}
}

// keepUploads drops the uploads of all leases but these.
func (c *coordinator) keepUploads(s *session, held []scheduler.Lease) {
	if len(s.uploads) == 0 {
		return
	}
	keep := map[uint64]bool{}
	for _, lease := range held {
		keep[lease.Token] = true
	}
	for token, u := range s.uploads {
		if !keep[token] {
			c.forgetUpload(s, u)
			u.run.Close()
		}
	}
}

func (u *upload) add(report *v1.Report) error {
	if report.GetPart() != u.parts || leaseOf(report.GetLease()) != u.lease {
		return invalid("report %d on run %d does not continue the one before", report.GetPart(), u.lease.Run)
	}
	u.parts++
	if err := u.addTrace(report.GetTrace()); err != nil {
		return err
	}
	if err := u.addObjectives(report.GetObjectives()); err != nil {
		return err
	}
	if err := u.addRecord(report.GetRecord()); err != nil {
		return err
	}
	if err := u.addAttachments(report.GetAttachments()); err != nil {
		return err
	}
	switch end := report.GetEnd().(type) {
	case *v1.Report_Seconds:
		return u.finish(report)
	case *v1.Report_Failure:
		if end.Failure == "" || len(end.Failure) > transport.MaxFailureBytes {
			return invalid("a failure's message has 1 to %d bytes", transport.MaxFailureBytes)
		}
		u.failure = end.Failure
	}
	return nil
}

func (u *upload) addTrace(trace *v1.Trace) error {
	instance, indicators := u.work.GetInstance(), len(u.work.GetScoring().GetIndicators())
	rows, values := trace.GetEvaluations(), trace.GetValues()
	if len(values) != len(rows)*indicators || slices.ContainsFunc(values, math.IsNaN) {
		return invalid("a trace has a number for each of %d indicators in each generation", indicators)
	}
	for _, evaluations := range rows {
		if evaluations <= u.evaluations || evaluations > instance.GetEvaluations() {
			return invalid("a trace's evaluations rise to at most %d, got %d after %d", instance.GetEvaluations(), evaluations, u.evaluations)
		}
		u.evaluations = evaluations
	}
	if limit := cell.MaxTraceRows(u.work); u.run.Trace.Len()/packed.RowSize(indicators)+len(rows) > limit {
		return invalid("this run scores at most %d generations", limit)
	}
	if len(rows) > 0 {
		u.run.Values = slices.Clone(values[len(values)-indicators:])
		u.run.Trace.AddTrace(trace)
	}
	return nil
}

func (u *upload) addObjectives(values []float64) error {
	instance := u.work.GetInstance()
	limit := cell.MaxMembers(u.work) * int(instance.GetObjectives())
	notFinite := func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }
	if u.run.Objectives.Len()/packed.ValueSize+len(values) > limit || slices.ContainsFunc(values, notFinite) {
		return invalid("a run's final objectives are at most %d finite numbers", limit)
	}
	u.run.Objectives.AddValues(values)
	return nil
}

func (u *upload) addAttachments(parts []*v1.Attachment) error {
	for _, part := range parts {
		limit := cell.MaxAttachmentBytes(u.work, part.GetKind())
		if limit == 0 {
			continue
		}
		data := u.run.Attachment(part.GetKind())
		if data.Len()+len(part.GetData()) > limit {
			return invalid("a run's attachment %q has at most %d bytes", part.GetKind(), limit)
		}
		if data.AddBytes(part.GetData()); part.GetKind() == cell.Warnings {
			u.warnings = append(u.warnings, part.GetData()...)
		}
	}
	return nil
}

func timesOf(times *v1.Times) store.Times {
	return store.Times{Search: times.GetSearchSeconds(), Evaluation: times.GetEvaluationSeconds(), Scoring: times.GetScoringSeconds()}
}

func (u *upload) finish(report *v1.Report) error {
	instance, seconds := u.work.GetInstance(), report.GetSeconds()
	spent := cmp.Or(report.GetEvaluations(), instance.GetEvaluations())
	mayBeInfeasible := instance.GetConstraints() > 0 || instance.GetRejectFailures()
	values := u.run.Objectives.Len() / packed.ValueSize
	switch {
	case u.evaluations != spent:
		return invalid("a finished run's trace ends at %d evaluations, got %d", spent, u.evaluations)
	case spent < instance.GetEvaluations() && !cell.Algorithm(u.work).Own():
		return invalid("a built-in algorithm spends its budget of %d evaluations, got %d", instance.GetEvaluations(), spent)
	case report.GetRejected() > spent:
		return invalid("a run cannot reject %d of %d evaluations", report.GetRejected(), spent)
	case values == 0 && !mayBeInfeasible || values%int(instance.GetObjectives()) != 0:
		return invalid("a finished run has points of %d objectives, got %d numbers", instance.GetObjectives(), values)
	case mayBeInfeasible && slices.ContainsFunc(u.run.Values, func(v float64) bool { return math.IsInf(v, 0) != (values == 0) }):
		return invalid("a run's final values are infinite exactly if it has no feasible solution")
	}
	u.run.Times = timesOf(report.GetTimes())
	for _, took := range []float64{seconds, u.run.Times.Search, u.run.Times.Evaluation, u.run.Times.Scoring} {
		if math.IsNaN(took) || took < 0 || took > maxRunSeconds {
			return invalid("a run cannot take %g seconds", took)
		}
	}
	u.run.Evaluations, u.run.Rejected = spent, report.GetRejected()
	u.run.Seconds, u.run.Finished = seconds, time.Now()
	return nil
}
