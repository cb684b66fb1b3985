package coordinator

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/internal/cell/feature"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Fetch adds a sweep and its stored runs to the store in dir. It asks only for
// what that lacks, so an interrupted fetch continues. An empty name means the
// sweep submitted last. The status is that of just before the runs were read.
func (c *Client) Fetch(ctx context.Context, name, dir string) (result *v1.SweepStatus, err error) {
	if result, err = c.sweepStatus(ctx, name); err != nil {
		return nil, err
	}
	writer, err := store.Open(ctx, dir, store.Options{})
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, writer.Close()) }()
	return result, c.call(ctx, func(service v1.CoordinatorServiceClient) error {
		return c.fetchInto(ctx, service, &v1.FetchRequest{Name: result.GetName()}, writer, dir)
	})
}

func (c *Client) fetchInto(ctx context.Context, service v1.CoordinatorServiceClient, request *v1.FetchRequest, writer *store.Writer, dir string) error {
	histories, err := writer.Histories(request.GetName())
	if err != nil {
		return err
	}
	request.SkipThrough, request.Features = map[string]uint32{}, feature.Offered()
	for key, history := range histories {
		request.SkipThrough[key] = uint32(history.Stored.FirstMissing() - 1)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	if err := checkSupported(ctx, service, request); err != nil {
		return err
	}
	stream, err := service.Fetch(ctx, request)
	if err != nil {
		return err
	}
	in := &fetchReceiver{writer: writer, dir: dir}
	defer in.close()
	for {
		response, err := stream.Recv()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		c.missingSince = time.Time{}
		if err := in.store(response); err != nil {
			return err
		}
	}
}

// fetchReceiver puts fetched runs together and stores them.
type fetchReceiver struct {
	writer *store.Writer
	dir    string
	// partial is the run that the next part continues, and partialCheckpoint the same for checkpoints.
	partial, partialCheckpoint *store.Run
}

func (f *fetchReceiver) close() {
	for _, run := range []*store.Run{f.partial, f.partialCheckpoint} {
		if run != nil {
			run.Close()
		}
	}
}

func (f *fetchReceiver) store(response *v1.FetchResponse) error {
	if sweep := response.GetSweep(); sweep != nil {
		if err := feature.CheckSweep(sweep); err != nil {
			return err
		}
		return errors.Join(f.writer.AddSweep(sweep), f.writer.ClearFailures(sweep.GetName()))
	}
	if err := f.storeCheckpoints(response.GetCheckpoints()); err != nil {
		return err
	}
	runs := f.join(&f.partial, response.GetRuns())
	var failures []store.Failure
	for _, failure := range response.GetFailures() {
		failures = append(failures, store.Failure{
			Cell: failure.GetCellKey(), Run: int(failure.GetRun()), Worker: failure.GetWorker(), Message: failure.GetMessage(),
		})
	}
	outcomes, err := f.writer.Commit(runs, failures)
	for i, run := range runs {
		run.Close()
		if err == nil && outcomes[i] == store.Mismatch {
			err = errors.New("a run in " + f.dir + " differs from the coordinator's copy, so a worker or a problem is not repeatable: fetch into a new folder")
		}
	}
	return err
}

func (f *fetchReceiver) storeCheckpoints(parts []*v1.StoredRun) error {
	runs := f.join(&f.partialCheckpoint, parts)
	if len(runs) == 0 {
		return nil
	}
	err := f.writer.Checkpoint(runs)
	for _, run := range runs {
		run.Close()
	}
	return err
}

// join returns the runs that some parts complete, and leaves in partial one that has more to come.
func (f *fetchReceiver) join(partial **store.Run, parts []*v1.StoredRun) (complete []*store.Run) {
	for _, part := range parts {
		run := *partial
		if run == nil {
			run = &store.Run{Cell: part.GetCellKey(), Final: store.Final{
				Run: int(part.GetRun()), Seed: part.GetSeed(), Values: part.GetValues(),
				Evaluations: part.GetEvaluations(), Rejected: part.GetRejected(),
				Worker: part.GetWorker(), Seconds: part.GetSeconds(), Finished: time.Unix(part.GetFinishedUnixSeconds(), 0),
			}}
			run.Trace.Dir, run.Objectives.Dir, run.Record.Dir = f.dir, f.dir, f.dir
		}
		run.Trace.AddTrace(part.GetTrace())
		run.Objectives.AddValues(part.GetObjectives())
		run.Record.AddBytes(part.GetRecord())
		if *partial = run; !part.GetMore() {
			*partial, complete = nil, append(complete, run)
		}
	}
	return complete
}
