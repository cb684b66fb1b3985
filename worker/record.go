package worker

import (
	"bufio"
	"context"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"github.com/paretogrid/paretogrid/internal/cell/packed"
)

const (
	// atRisk is the evaluation time that a run may have unacknowledged before it waits for
	// the coordinator. Whatever happens, no more than this and one evaluation is made again.
	atRisk = 5 * time.Second
	// reportRecordBytes is the most of a record in one report.
	reportRecordBytes = 64 << 10
)

// mark is a place in a record, with the time that this worker spent on all before it.
type mark struct {
	bytes int
	spent time.Duration
}

// record is a job's runner.Recorder. It keeps the whole record, earlier tries' rows
// included, so that the coordinator never has to join the parts of two copies.
type record struct {
	// evaluations is how far the run has come.
	evaluations atomic.Uint64

	mu sync.Mutex
	// ctx and hurry are set when the run starts. hurry asks for a report without delay.
	ctx           context.Context
	hurry         chan<- struct{}
	earlier, rows packed.Spool
	read          int
	closed        bool
	// wanted is whether the present coordinator keeps records.
	wanted bool
	// kept is the end of rows.
	kept, stored mark
	// sent is what the present connection has carried, and awaited what is not acknowledged of that.
	sent    int
	awaited []mark
	// changed is closed when stored or wanted does, if the run is waiting.
	changed chan struct{}
}

func (r *record) start(ctx context.Context, hurry chan<- struct{}) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.ctx, r.hurry = ctx, hurry
}

// Earlier implements runner.Recorder.
func (r *record) Earlier() io.Reader {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.earlier.Len() == 0 {
		return nil
	}
	return bufio.NewReader(r)
}

// Read reads the earlier record.
func (r *record) Read(into []byte) (int, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	data, err := r.earlier.Slice(r.read, len(into))
	if r.read += len(data); err == nil && len(data) == 0 {
		err = io.EOF
	}
	return copy(into, data), err
}

// Ready implements runner.Recorder.
func (r *record) Ready() error {
	for {
		changed := r.mustWait()
		if changed == nil {
			return nil
		}
		select {
		case r.hurry <- struct{}{}:
		default:
		}
		select {
		case <-changed:
		case <-r.ctx.Done():
			return r.ctx.Err()
		}
	}
}

func (r *record) mustWait() <-chan struct{} {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !r.wanted || r.kept.spent-r.stored.spent < atRisk {
		return nil
	}
	r.changed = make(chan struct{})
	return r.changed
}

func (r *record) wake() {
	if r.changed != nil {
		close(r.changed)
		r.changed = nil
	}
}

// Keep implements runner.Recorder.
func (r *record) Keep(row []byte, took time.Duration) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.closed {
		return
	}
	r.rows.AddBytes(row)
	r.kept = mark{r.rows.Len(), r.kept.spent + took}
}

// Progress implements runner.Recorder.
func (r *record) Progress(evaluations int) { r.evaluations.Store(uint64(evaluations)) }

// next returns some of what is to be sent, and whether that is the last of it.
func (r *record) next() (data []byte, last bool, err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !r.wanted || r.sent == r.kept.bytes {
		return nil, true, nil
	}
	data, err = r.rows.Slice(r.sent, min(r.kept.bytes-r.sent, reportRecordBytes))
	if r.sent += len(data); r.sent == r.kept.bytes {
		r.awaited = append(r.awaited, r.kept)
	}
	return data, r.sent == r.kept.bytes, err
}

// acknowledge notes that the coordinator has stored so many bytes.
func (r *record) acknowledge(bytes uint64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for len(r.awaited) > 0 && uint64(r.awaited[0].bytes) <= bytes {
		r.stored, r.awaited = r.awaited[0], r.awaited[1:]
	}
	r.wake()
}

// rewind starts over for a coordinator that keeps records, or one that does not.
func (r *record) rewind(wanted bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.wanted, r.sent, r.awaited = wanted, 0, nil
	r.wake()
}

func (r *record) close() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.closed = true
	r.earlier.Close()
	r.rows.Close()
}
