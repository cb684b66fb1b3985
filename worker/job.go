package worker

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/paretogrid/paretogrid/internal/cell/packed"
	"github.com/paretogrid/paretogrid/internal/run/runner"
	"github.com/paretogrid/paretogrid/internal/wire/transport"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// A report holds at most this many scored generations, and this many objective values.
const reportRows = 8192

// job is a leased run. It keeps all that the run yields until the lease is
// closed, because a new connection needs it all again.
type job struct {
	// check, unless nil, is what to do in place of a run. Such a job has no lease.
	check *v1.Check
	lease *v1.Lease
	cell  *v1.Cell
	seed  uint64
	// variant is for the log. It is empty from a coordinator of release 0.1.0.
	variant string
	// cancel and started are set when a slot takes it, under the holdings' lock.
	cancel  context.CancelFunc
	started time.Time
	record  record

	mu                sync.Mutex
	trace, objectives packed.Spool
	done, closed      bool
	// evaluations is how many are spent, and rejected how many of those failed.
	evaluations, rejected uint64
	seconds               float64
	times                 *v1.Times
	attachments           []attachment
	failure               string
	sent                  position
}

type attachment struct {
	kind string
	data *packed.Spool
}

// position is how much of a job the present connection has carried.
type position struct {
	parts             uint32
	trace, objectives int
	// attachment counts those that are sent whole, and attached the bytes of the next.
	attachment, attached int
	evaluations          uint64
	end                  bool
}

func (j *job) score(evaluations uint64, values []float64) error {
	if slices.ContainsFunc(values, math.IsNaN) {
		return errors.New("an indicator is NaN: the objectives are too large to score")
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	if !j.closed {
		j.trace.AddRow(evaluations, values)
		j.evaluations = evaluations
	}
	return nil
}

func (j *job) finish(outcome runner.Outcome, took time.Duration, failure error) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.closed {
		return
	}
	// A coarse clock may see no time pass, which would teach the scheduler nothing.
	j.done, j.seconds = true, max(took+outcome.Saved, time.Microsecond).Seconds()
	if failure != nil {
		j.failure = failureText(failure)
		j.trace.Close()
		return
	}
	j.rejected, j.times = outcome.Rejected, outcome.Times
	j.objectives.AddValues(slices.Concat(outcome.Objectives...))
	for kind, data := range outcome.Attachments {
		if len(data) > 0 {
			j.attachments = append(j.attachments, attachment{kind, &packed.Spool{}})
			j.attachments[len(j.attachments)-1].data.AddBytes(data)
		}
	}
}

// nextAttached returns some of the attachments that are not sent yet, and its size.
func (j *job) nextAttached() (parts []*v1.Attachment, size int, err error) {
	for j.sent.attachment < len(j.attachments) && size < reportRecordBytes && err == nil {
		next := j.attachments[j.sent.attachment]
		var data []byte
		data, err = next.data.Slice(j.sent.attached, reportRecordBytes-size)
		parts, size = append(parts, &v1.Attachment{Kind: next.kind, Data: data}), size+len(data)
		if j.sent.attached += len(data); j.sent.attached == next.data.Len() {
			j.sent.attachment, j.sent.attached = j.sent.attachment+1, 0
		}
	}
	return parts, size, err
}

// failureText fits an error into a report. It keeps both ends of a long one: the
// cause comes first, and an outside program's last words last.
func failureText(err error) string {
	const cut = "\n[...]\n"
	text := "failed"
	if err.Error() != "" {
		text = strings.ToValidUTF8(err.Error(), "?")
	}
	if len(text) <= transport.MaxFailureBytes {
		return text
	}
	half := (transport.MaxFailureBytes - len(cut)) / 2
	return strings.ToValidUTF8(text[:half]+cut+text[len(text)-half:], "")
}

// close frees the job, and reports whether the coordinator holds a part of it.
func (j *job) close() (partlySent bool) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.closed = true
	j.trace.Close()
	j.objectives.Close()
	j.record.close()
	for _, a := range j.attachments {
		a.data.Close()
	}
	return j.sent.parts > 0 && !j.sent.end
}

// rewind starts over for a new connection, and reports whether the run has ended.
func (j *job) rewind() (done bool) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.sent = position{}
	return j.done
}

// nextReport returns some of what is not sent yet and its size, or nil.
func (j *job) nextReport() (*v1.Report, int, error) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.closed || j.sent.end {
		return nil, 0, nil
	}
	record, wholeRecord, recordErr := j.record.next()
	evaluations := j.evaluations
	if !j.done {
		evaluations = j.record.evaluations.Load()
	}
	if !j.done && j.sent.trace == j.trace.Len() && evaluations == j.sent.evaluations && len(record) == 0 {
		return nil, 0, recordErr
	}
	indicators := len(j.cell.GetScoring().GetIndicators())
	trace, traceErr := j.trace.Slice(j.sent.trace, reportRows*packed.RowSize(indicators))
	objectives, objectivesErr := j.objectives.Slice(j.sent.objectives, reportRows*packed.ValueSize)
	attachments, attached, attachedErr := j.nextAttached()
	if err := errors.Join(traceErr, objectivesErr, recordErr, attachedErr); err != nil {
		return nil, 0, err
	}
	report := &v1.Report{
		Lease: j.lease, Part: j.sent.parts, Trace: &v1.Trace{}, Objectives: packed.Values(objectives),
		Evaluations: evaluations, Rejected: j.rejected, Record: record, Attachments: attachments,
	}
	packed.ExtendTrace(report.Trace, trace, indicators)
	j.sent.parts++
	j.sent.trace += len(trace)
	j.sent.objectives += len(objectives)
	j.sent.evaluations = evaluations
	switch {
	case !wholeRecord:
	case j.failure != "":
		report.End = &v1.Report_Failure{Failure: j.failure}
	case j.done && j.sent.trace == j.trace.Len() && j.sent.objectives == j.objectives.Len() && j.sent.attachment == len(j.attachments):
		report.End, report.Times = &v1.Report_Seconds{Seconds: j.seconds}, j.times
	}
	j.sent.end = report.End != nil
	const otherFields = 128
	return report, len(trace) + len(objectives) + len(record) + attached + len(j.failure) + otherFields, nil
}
