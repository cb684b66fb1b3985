package worker

import (
	"context"
	"errors"
	"io"
	"path"
	"slices"
	"time"

	"google.golang.org/grpc"

	"github.com/paretogrid/paretogrid/internal/cell/packed"
	"github.com/paretogrid/paretogrid/internal/wire/transport"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// reportInterval is the longest that scored generations wait to be sent.
const reportInterval = 500 * time.Millisecond

// session is one stream to the coordinator. Its goroutine sends, and another receives.
type session struct {
	worker *Worker
	held   *holdings
	stream v1.WorkerService_WorkClient

	welcomed          bool
	heartbeatInterval time.Duration
	lastHeartbeat     time.Time
	next              *v1.WorkRequest
	nextSize          int

	// keepsRecords is false for a coordinator of release 0.1.0.
	keepsRecords bool

	// These belong to the goroutine that receives. earlier has, by token, the records
	// that have come ahead of their grants.
	earlier     map[uint64]*packed.Spool
	lastCell    *v1.Cell
	lastVariant string
	// over is signalled when the worker's work is over, and ended closed with the stream.
	over, ended chan struct{}
	endedBy     error
}

// run returns nil after a goodbye, said because ctx has ended or the work is over.
func (s *session) run(ctx context.Context, conn *grpc.ClientConn) error {
	// The stream outlives ctx for long enough to say goodbye.
	streamCtx, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(stopTime, cancel) })()
	stopAborting := context.AfterFunc(ctx, cancel)
	stream, err := v1.NewWorkerServiceClient(conn).Work(streamCtx)
	stopAborting()
	if err != nil {
		return err
	}
	s.stream, s.next = stream, &v1.WorkRequest{}
	s.over, s.ended = make(chan struct{}, 1), make(chan struct{})
	if err := s.greet(); err != nil {
		return err
	}
	s.worker.logger.Info("connected", "coordinator", path.Base(conn.Target()), "slots", s.worker.hello.GetSlots())
	go s.receive()

	err = s.sendUntilStopped(ctx)
	if err == nil {
		s.sayGoodbye()
	} else if errors.Is(err, io.EOF) {
		// The stream is broken, and only the receiving side learns why.
		<-s.ended
		err = s.endedBy
	}
	cancel()
	<-s.ended
	if len(s.over) > 0 {
		return nil
	}
	return err
}

func (s *session) greet() error {
	s.held.rewind()
	s.lastHeartbeat = time.Now()
	// If this fails, Recv says why.
	_ = s.stream.Send(&v1.WorkRequest{Hello: s.worker.hello, Heartbeat: s.held.heartbeat(true)})
	welcome, err := s.stream.Recv()
	if err != nil {
		return err
	}
	s.welcomed = true
	s.heartbeatInterval = max(time.Duration(welcome.GetHeartbeatMilliseconds())*time.Millisecond, 10*time.Millisecond)
	s.keepsRecords, s.earlier = slices.Contains(welcome.GetFeatures(), "field Report.record"), map[uint64]*packed.Spool{}
	s.held.rewindRecords(s.keepsRecords)
	s.obey(welcome)
	return nil
}

func (s *session) receive() {
	defer close(s.ended)
	for {
		response, err := s.stream.Recv()
		if err != nil {
			s.endedBy = err
			for _, record := range s.earlier {
				record.Close()
			}
			return
		}
		s.obey(response)
	}
}

func (s *session) obey(response *v1.WorkResponse) {
	for _, part := range response.GetRecordParts() {
		if s.earlier[part.GetToken()] == nil {
			s.earlier[part.GetToken()] = &packed.Spool{}
		}
		s.earlier[part.GetToken()].AddBytes(part.GetData())
	}
	s.held.acknowledge(response.GetRecordReceipts())
	jobs := make([]*job, len(response.GetGrants()))
	for i, grant := range response.GetGrants() {
		if grant.GetCell() != nil {
			s.lastCell, s.lastVariant = grant.GetCell(), grant.GetVariant()
		}
		lease := &v1.Lease{Token: grant.GetToken(), CellKey: s.lastCell.GetKey(), Run: grant.GetRun()}
		jobs[i] = &job{lease: lease, cell: s.lastCell, seed: grant.GetSeed(), variant: s.lastVariant}
		jobs[i].record.wanted = s.keepsRecords
		if earlier := s.earlier[grant.GetToken()]; earlier != nil {
			jobs[i].record.earlier = *earlier
			delete(s.earlier, grant.GetToken())
		}
	}
	if check := response.GetCheck(); check != nil {
		s.held.addCheck(check)
	}
	s.held.add(jobs)
	s.held.close(response.GetClosed())
	if response.GetOver() && s.worker.untilDone && len(s.over) == 0 {
		s.over <- struct{}{}
	}
}

func (s *session) sendUntilStopped(ctx context.Context) error {
	ticker := time.NewTicker(min(reportInterval, s.heartbeatInterval/2))
	defer ticker.Stop()
	for jobs := s.held.takeUnsent(); ; {
		if err := s.report(jobs); err != nil {
			return err
		}
		select {
		case <-ctx.Done():
			return nil
		case <-s.over:
			return nil
		case <-s.ended:
			return io.EOF
		case <-s.held.send:
			jobs = s.held.takeUnsent()
		case <-s.held.hurry:
			jobs = s.held.runningFor(0)
		case <-ticker.C:
			jobs = append(s.held.takeUnsent(), s.held.runningFor(reportInterval/2)...)
		}
	}
}

// report sends what is new of these jobs, and a heartbeat if one is due.
func (s *session) report(jobs []*job) error {
	for _, j := range jobs {
		if err := s.addReports(j); err != nil {
			return err
		}
	}
	return s.flush()
}

func (s *session) addReports(j *job) error {
	for {
		report, size, err := j.nextReport()
		if report == nil {
			return err
		}
		s.next.Reports = append(s.next.Reports, report)
		if s.nextSize += size; s.nextSize >= transport.MessageBytes {
			if err := s.flush(); err != nil {
				return err
			}
		}
		// A running job always has more, which can wait for the next time.
		if len(report.GetTrace().GetEvaluations()) < reportRows && len(report.GetObjectives()) < reportRows &&
			len(report.GetRecord()) < reportRecordBytes && len(report.GetAttachments()) == 0 {
			return nil
		}
	}
}

func (s *session) flush() error {
	request := s.next
	request.CheckResults = s.held.takeResults()
	if request.Heartbeat = s.held.heartbeat(time.Since(s.lastHeartbeat) >= s.heartbeatInterval/2); request.Heartbeat != nil {
		s.lastHeartbeat = time.Now()
	} else if len(request.Reports)+len(request.CheckResults) == 0 {
		return nil
	}
	s.next, s.nextSize = &v1.WorkRequest{}, 0
	return s.stream.Send(request)
}

// sayGoodbye delivers what is finished, and the records of what is not, and hands back the rest. If that fails,
// the leases expire instead.
func (s *session) sayGoodbye() {
	if s.report(append(s.held.runningFor(0), s.held.takeUnsent()...)) != nil || s.stream.Send(&v1.WorkRequest{Goodbye: true}) != nil {
		return
	}
	select {
	case <-s.ended:
	case <-time.After(stopTime):
	}
}
