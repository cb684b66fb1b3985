package coordinator

import (
	"context"
	"errors"
	"io"
	"strings"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/internal/cell/feature"
	"github.com/paretogrid/paretogrid/internal/userfile/notice"
	"github.com/paretogrid/paretogrid/internal/wire/transport"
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

// fetchInto asks again if runs have been removed, there or here, since it asked. If the sweep has, it returns NOT_FOUND.
func (c *Client) fetchInto(ctx context.Context, service v1.CoordinatorServiceClient, request *v1.FetchRequest, writer *store.Writer, dir string) error {
	for {
		err := c.fetchOnce(ctx, service, request, writer, dir)
		// Release 0.2.0 says so in words alone.
		if status.Code(err) != codes.Aborted && !strings.Contains(status.Convert(err).Message(), "while it was being read") {
			return err
		}
		if err := transport.Pause(ctx, pollInterval); err != nil {
			return err
		}
	}
}

func (c *Client) fetchOnce(ctx context.Context, service v1.CoordinatorServiceClient, request *v1.FetchRequest, writer *store.Writer, dir string) error {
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
	in := &fetchReceiver{writer: writer, dir: dir, programs: map[string]store.Program{}}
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
		if err := in.store(ctx, response); err != nil {
			return err
		}
	}
}

// fetchReceiver puts fetched runs together and stores them.
type fetchReceiver struct {
	writer *store.Writer
	dir    string
	// programs has those that have come, by the coordinator's digest.
	programs map[string]store.Program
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

func (f *fetchReceiver) takeIn(ctx context.Context, first *v1.FetchResponse) error {
	sweep := first.GetSweep()
	if err := feature.CheckSweep(sweep); err != nil {
		return err
	}
	standing := &store.Standing{KeptEstimates: store.FirstEstimates(sweep), Claimed: first.GetClaimedRuns()}
	for _, key := range first.GetKeptEstimates() {
		standing.KeptEstimates[key] = true
	}
	// The coordinator sends the failures that still stand.
	result, err := takeIn(ctx, f.writer, intake{sweep: sweep, retryFailed: true, copied: standing, findings: first.GetFindings()})
	for _, note := range result.notes {
		notice.Printf(ctx, "%s", note)
	}
	if err == nil && len(result.emptied) > 0 {
		return status.Error(codes.Aborted, "runs that the request left out have been made again")
	}
	return err
}

func (f *fetchReceiver) store(ctx context.Context, response *v1.FetchResponse) (err error) {
	if response.GetSweep() != nil {
		return f.takeIn(ctx, response)
	}
	for digest, described := range response.GetPrograms() {
		if f.programs[digest], err = store.NewProgram(described); err != nil {
			return err
		}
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
				Times: timesOf(part.GetTimes()),
			}}
			for _, digest := range part.GetPrograms() {
				if program, sent := f.programs[digest]; sent {
					run.Programs = append(run.Programs, program)
				}
			}
			run.Trace.Dir, run.Objectives.Dir, run.Record.Dir = f.dir, f.dir, f.dir
		}
		run.Trace.AddTrace(part.GetTrace())
		run.Objectives.AddValues(part.GetObjectives())
		run.Record.AddBytes(part.GetRecord())
		for _, attachment := range part.GetAttachments() {
			run.Attachment(attachment.GetKind()).AddBytes(attachment.GetData())
		}
		if *partial = run; !part.GetMore() {
			*partial, complete = nil, append(complete, run)
		}
	}
	return complete
}
