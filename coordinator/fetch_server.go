package coordinator

import (
	"errors"
	"maps"
	"slices"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/paretogrid/paretogrid/coordinator/internal/runset"
	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/internal/cell"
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
	standing, err := c.store.Standing(p.sweep.GetName())
	if err != nil {
		return status.Error(codes.Internal, err.Error())
	}
	findings, err := reader.Findings(p.sweep)
	if err != nil {
		return status.Error(codes.Internal, err.Error())
	}
	if !request.GetCheckpoints() {
		standing.Claimed = nil
	}
	first := &v1.FetchResponse{Sweep: p.sweep, KeptEstimates: slices.Sorted(maps.Keys(standing.KeptEstimates)), ClaimedRuns: standing.Claimed, Findings: findings}
	if err := stream.Send(first); err != nil {
		return err
	}
	out := &fetchSender{stream: stream, reader: reader, request: request, next: &v1.FetchResponse{}, sentPrograms: map[string]bool{}}
	for _, planned := range p.cells {
		runs := max(p.sweep.GetRuns(), standing.Claimed[planned.ref.GetKey()])
		sent, err := out.sendCell(planned, int(runs))
		if err == nil && request.GetCheckpoints() {
			err = out.sendCheckpoints(c.store, planned.ref.GetKey(), sent)
		}
		if err != nil {
			return c.unlessDeleted(p, err)
		}
	}
	return stream.Send(out.next)
}

// unlessDeleted tells a client whose fetch has failed whether a deletion is why.
func (c *coordinator) unlessDeleted(p *plan, err error) error {
	if store.IsDamage(err) || errors.Is(err, store.ErrDeleted) {
		c.changing.Lock()
		defer c.changing.Unlock()
		if _, gone := c.findPlan(p.sweep.GetName()); gone != nil {
			return gone
		}
	}
	if errors.Is(err, store.ErrDeleted) {
		return status.Error(codes.Aborted, err.Error())
	}
	return err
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
	// sentPrograms has their digests.
	sentPrograms map[string]bool
}

// sendCell returns the runs that the caller then has.
func (f *fetchSender) sendCell(planned *plannedCell, runs int) (has func(run int) bool, err error) {
	key := planned.ref.GetKey()
	skipped := int(f.request.GetSkipThrough()[key])
	var sent runset.Set
	err = f.reader.EachRun(key, skipped+1, runs, func(run store.Stored) error {
		sent.Add(run.Run)
		return f.sendRun(key, run)
	})
	if err == nil {
		err = f.reader.EachFailure(key, int(planned.sweep.GetRuns()), func(failure store.Failure) error {
			f.next.Failures = append(f.next.Failures, planned.describe(failure))
			return f.grow(len(failure.Message))
		})
	}
	return func(run int) bool { return run <= skipped || sent.Has(run) }, err
}

func (f *fetchSender) understands(field string) bool {
	return !f.request.GetFinalsOnly() && slices.Contains(f.request.GetFeatures(), "field StoredRun."+field)
}

func (f *fetchSender) sendRun(key string, run store.Stored) error {
	programs := run.Programs()
	if len(programs) > 0 && !f.understands("attachments") {
		programs = nil
	}
	if err := f.sendPrograms(programs); err != nil {
		return err
	}
	var times *v1.Times
	if run.Times != (store.Times{}) {
		times = &v1.Times{SearchSeconds: run.Times.Search, EvaluationSeconds: run.Times.Evaluation, ScoringSeconds: run.Times.Scoring}
	}
	newPart := func(more bool) *v1.StoredRun {
		part := &v1.StoredRun{
			CellKey: key, Run: uint32(run.Run), Seed: run.Seed, Values: run.Values,
			Evaluations: run.Evaluations, Rejected: run.Rejected, Times: times, Programs: programs,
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
	kinds, unsent := f.attachmentsOf(run)
	err := f.reader.EachPart(run, func(trace, objectives []byte, last bool) error {
		part := newPart(!last || unsent > 0)
		part.Objectives = packed.Values(objectives)
		packed.ExtendTrace(part.Trace, trace, len(run.Values))
		return f.grow(len(trace) + len(objectives))
	})
	for _, kind := range kinds {
		if err != nil {
			return err
		}
		err = f.reader.EachAttachmentPart(run, kind, func(data []byte) error {
			unsent -= len(data)
			if part := newPart(unsent > 0); kind == cell.Record {
				part.Record = data
			} else {
				part.Attachments = []*v1.Attachment{{Kind: kind, Data: data}}
			}
			return f.grow(len(data))
		})
	}
	return err
}

// attachmentsOf returns the kinds to send of a run, and their bytes in all.
func (f *fetchSender) attachmentsOf(run store.Stored) (kinds []string, total int) {
	for kind, bytes := range run.Attached {
		if kind == cell.Record && f.understands("record") || f.understands("attachments") {
			kinds, total = append(kinds, kind), total+bytes
		}
	}
	return kinds, total
}

func (f *fetchSender) sendPrograms(digests []string) error {
	for _, digest := range digests {
		if f.sentPrograms[digest] {
			continue
		}
		program, err := f.reader.Program(digest)
		if err != nil {
			return err
		}
		f.sentPrograms[digest] = true
		if err := f.stream.Send(&v1.FetchResponse{Programs: map[string]*v1.Program{digest: program}}); err != nil {
			return err
		}
	}
	return nil
}

// sendCheckpoints sends what any scoring has recorded of the cell's other runs.
func (f *fetchSender) sendCheckpoints(from *store.Writer, key string, sent func(run int) bool) error {
	runs, err := from.Checkpointed(key)
	if err != nil {
		return err
	}
	for _, run := range slices.DeleteFunc(runs, sent) {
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
