package coordinator

import (
	"slices"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/internal/cell/feature"
	"github.com/paretogrid/paretogrid/internal/cell/packed"
	"github.com/paretogrid/paretogrid/internal/version"
	"github.com/paretogrid/paretogrid/internal/wire/transport"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Fetch implements v1.CoordinatorServiceServer.
func (c *coordinator) Fetch(request *v1.FetchRequest, stream v1.CoordinatorService_FetchServer) error {
	p, err := c.findPlan(request.GetName())
	if err != nil {
		return err
	}
	if err := checkUnderstood(p, request); err != nil {
		return err
	}
	c.countFetch(1)
	defer c.countFetch(-1)
	reader, err := store.OpenReaderContext(stream.Context(), c.store.Path())
	if err != nil {
		return status.Error(codes.Internal, err.Error())
	}
	defer reader.Close()
	if err := stream.Send(&v1.FetchResponse{Sweep: p.sweep}); err != nil {
		return err
	}
	out := &fetchSender{stream: stream, reader: reader, request: request, next: &v1.FetchResponse{}}
	for _, planned := range p.cells {
		err := out.sendCell(planned)
		if err == nil && request.GetCheckpoints() {
			err = out.sendCheckpoints(c.store, planned)
		}
		if err != nil {
			return err
		}
	}
	return stream.Send(out.next)
}

// checkUnderstood keeps a sweep from a client that would misread it. Final values
// mean the same whichever problem or setting made them.
func checkUnderstood(p *plan, request *v1.FetchRequest) error {
	lacking := feature.Lacking(p.features, request.GetFeatures())
	if request.GetFinalsOnly() {
		lacking = slices.DeleteFunc(lacking, func(name string) bool { return !feature.IsField(name) })
	}
	if len(lacking) == 0 {
		return nil
	}
	return status.Errorf(codes.FailedPrecondition,
		"the sweep %s uses %s, which this client is too old to read: fetch it with paretogrid %s or later, or list them in FetchRequest.features",
		p.sweep.GetName(), feature.List(lacking), version.Release)
}

func (c *coordinator) countFetch(change int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.fetching += change
}

// fetchSender packs runs into messages of a moderate size.
type fetchSender struct {
	stream  v1.CoordinatorService_FetchServer
	reader  *store.Reader
	request *v1.FetchRequest
	next    *v1.FetchResponse
	size    int
}

func (f *fetchSender) sendCell(planned *plannedCell) error {
	key, runs := planned.ref.GetKey(), int(planned.sweep.GetRuns())
	first := int(f.request.GetSkipThrough()[key]) + 1
	if err := f.reader.EachRun(key, first, runs, func(run store.Stored) error { return f.sendRun(planned, run) }); err != nil {
		return err
	}
	return f.reader.EachFailure(key, runs, func(failure store.Failure) error {
		f.next.Failures = append(f.next.Failures, planned.describe(failure))
		return f.grow(len(failure.Message))
	})
}

func (f *fetchSender) sendRun(planned *plannedCell, run store.Stored) error {
	newPart := func(more bool) *v1.StoredRun {
		part := &v1.StoredRun{
			CellKey: planned.ref.GetKey(), Run: uint32(run.Run), Seed: run.Seed, Values: run.Values,
			Evaluations: run.Evaluations, Rejected: run.Rejected,
			Worker: run.Worker, Seconds: run.Seconds, FinishedUnixSeconds: run.Finished.Unix(),
			Trace: &v1.Trace{}, More: more,
		}
		f.next.Runs = append(f.next.Runs, part)
		return part
	}
	if f.request.GetFinalsOnly() {
		newPart(false)
		return f.grow(0)
	}
	unsent := run.RecordBytes
	if unsent > 0 && !slices.Contains(f.request.GetFeatures(), "field StoredRun.record") {
		unsent = 0
	}
	err := f.reader.EachPart(run, func(trace, objectives []byte, last bool) error {
		part := newPart(!last || unsent > 0)
		part.Objectives = packed.Values(objectives)
		packed.ExtendTrace(part.Trace, trace, planned.indicators())
		return f.grow(len(trace) + len(objectives))
	})
	if err != nil || unsent == 0 {
		return err
	}
	return f.reader.EachRecordPart(run, func(data []byte) error {
		unsent -= len(data)
		newPart(unsent > 0).Record = data
		return f.grow(len(data))
	})
}

func (f *fetchSender) sendCheckpoints(from *store.Writer, planned *plannedCell) error {
	key := planned.ref.GetKey()
	runs, err := from.Checkpointed(key, int(planned.sweep.GetRuns()))
	if err != nil {
		return err
	}
	for _, run := range runs {
		send := func(data []byte) error {
			f.next.Checkpoints = append(f.next.Checkpoints, &v1.StoredRun{CellKey: key, Run: uint32(run), Record: data, More: data != nil})
			return f.grow(len(data))
		}
		if err := from.EachCheckpointPart(key, run, send); err != nil {
			return err
		}
		if err := send(nil); err != nil {
			return err
		}
	}
	return nil
}

// grow counts an entry with this much data, and sends the message if it is full.
func (f *fetchSender) grow(data int) error {
	const otherFields = 512
	if f.size += data + otherFields; f.size < transport.MessageBytes {
		return nil
	}
	full := f.next
	f.next, f.size = &v1.FetchResponse{}, 0
	return f.stream.Send(full)
}
