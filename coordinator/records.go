package coordinator

import (
	"slices"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/paretogrid/paretogrid/coordinator/internal/scheduler"
	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/internal/cell"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// checkpoint is the records of some runs that have not finished, on their way to the store.
type checkpoint struct {
	runs []*store.Run
	// stored is told whether they are.
	stored chan bool
}

func (u *upload) addRecord(data []byte) error {
	if len(data) == 0 {
		return nil
	}
	if limit := cell.MaxRecordBytes(u.work.GetInstance()); u.run.Record.Len()+len(data) > limit {
		return invalid("this run's record has at most %d bytes", limit)
	}
	u.run.Record.AddBytes(data)
	return nil
}

// noteProgress remembers a report on a run that is under way or has failed, for saveProgress.
func (s *session) noteProgress(u *upload, report *v1.Report) {
	if _, finished := report.GetEnd().(*v1.Report_Seconds); finished {
		delete(s.advanced, u)
		return
	}
	if len(report.GetRecord()) > 0 || report.GetEvaluations() > 0 {
		s.advanced[u] = s.advanced[u] || len(report.GetRecord()) > 0
		u.spent = min(report.GetEvaluations(), u.work.GetInstance().GetEvaluations())
	}
}

// saveProgress stores the records that have grown, and waits for that. So a run that
// is handed back, or fails, is given to its next worker with all that was reported.
func (c *coordinator) saveProgress(s *session) error {
	if len(s.advanced) == 0 {
		return nil
	}
	defer clear(s.advanced)
	pending := checkpoint{stored: make(chan bool, 1)}
	var receipts []*v1.RecordReceipt
	for u, recorded := range s.advanced {
		if recorded {
			pending.runs = append(pending.runs, &u.run)
			receipts = append(receipts, &v1.RecordReceipt{Token: u.lease.Token, Bytes: uint64(u.run.Record.Len())})
		}
	}
	if len(pending.runs) > 0 {
		c.batches <- batch{checkpoints: []checkpoint{pending}}
		if !<-pending.stored {
			return status.Error(codes.Unavailable, "the coordinator is stopping: it cannot write its store")
		}
		defer s.wakeSender()
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	for u := range s.advanced {
		c.scheduler.Progress(c.clock.Now(), s.ID, u.lease, float64(u.spent)/float64(u.work.GetInstance().GetEvaluations()))
	}
	if s.outbox.RecordReceipts = append(s.outbox.RecordReceipts, receipts...); len(s.outbox.RecordReceipts) > maxUnread {
		return status.Error(codes.ResourceExhausted, "the worker does not read its orders")
	}
	return nil
}

func (c *coordinator) storeCheckpoints(checkpoints []checkpoint) error {
	var runs []*store.Run
	for _, pending := range checkpoints {
		runs = append(runs, pending.runs...)
	}
	if len(runs) == 0 {
		return nil
	}
	return c.store.Checkpoint(runs)
}

// catchesUp reports whether the worker can use what earlier tries have recorded of the cell's runs.
func (s *session) catchesUp(planned *plannedCell) bool {
	return cell.MaxRecordBytes(planned.instance()) > 0 && slices.Contains(s.hello.GetFeatures(), "field WorkResponse.record_parts")
}

// send sends a response, after the records of the runs that it grants.
func (c *coordinator) send(stream v1.WorkerService_WorkServer, response *v1.WorkResponse, granted []scheduler.Lease) error {
	for _, lease := range granted {
		err := c.store.EachCheckpointPart(lease.Cell, lease.Run, func(data []byte) error {
			// What belongs in a stream's first message moves to this one.
			part := &v1.WorkResponse{
				HeartbeatMilliseconds: response.GetHeartbeatMilliseconds(), Features: response.GetFeatures(),
				RecordParts: []*v1.RecordPart{{Token: lease.Token, Data: data}},
			}
			response.HeartbeatMilliseconds, response.Features = 0, nil
			return stream.Send(part)
		})
		if err != nil {
			return err
		}
	}
	return stream.Send(response)
}
