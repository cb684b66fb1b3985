package runner

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"time"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/packed"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// recordedProblem answers from an earlier record while it can, and then calls the problem.
type recordedProblem struct {
	engine.Problem
	instance *v1.Instance
	recorder Recorder
	// earlier is nil once the search has gone past it, or another way.
	earlier io.Reader
	clock   *stopwatch
	// variables has those of the rows that were kept, up to mostVariables bytes.
	variables     []byte
	mostVariables int
	// room is how many more rows may be kept.
	evaluations, room int
	// guard is nil unless failures are rejected. doubted has the rejections that it has not
	// vouched for yet: another worker must never catch up from those of a broken one.
	guard   *guard
	doubted []call
	// trial has the rows of a Go problem that is not yet known to be slow.
	onTrial   bool
	trial     []call
	row, bits []byte
}

// call is an evaluation that is not kept yet.
type call struct {
	row, x []byte
	took   time.Duration
}

// withRecord returns the problem as the search is to see it, and what follows its evaluations.
func withRecord(problem engine.Problem, work *v1.Cell, recorder Recorder, clock *stopwatch) (engine.Problem, *recordedProblem) {
	instance := work.GetInstance()
	limit := cell.MaxRecordBytes(instance)
	if limit == 0 {
		return problem, &recordedProblem{}
	}
	size := cell.RecordRowSize(instance)
	p := &recordedProblem{
		Problem: problem, instance: instance, recorder: recorder, earlier: recorder.Earlier(), guard: guardOf(problem),
		clock: clock, mostVariables: cell.MaxAttachmentBytes(work, cell.EvaluatedVariables),
		room: limit / size, onTrial: cell.Problem(instance).Origin == cell.Go, row: make([]byte, size),
	}
	if batched, ok := problem.(engine.BatchProblem); ok {
		return recordedBatchProblem{p, batched}, p
	}
	return p, p
}

func (p *recordedProblem) Constraints() int { return int(p.instance.GetConstraints()) }

func (p *recordedProblem) Evaluate(x, f []float64) error { return p.EvaluateConstrained(x, f, nil) }

func (p *recordedProblem) EvaluateConstrained(x, f, g []float64) error {
	if p.room == 0 {
		return evaluate(p.Problem, x, f, g)
	}
	if found, err := p.recall(x, f, g); found || err != nil {
		return err
	}
	if err := p.ready(); err != nil {
		return engine.Fatal(err)
	}
	started := time.Now()
	err := evaluate(p.Problem, x, f, g)
	p.record(x, f, g, err, time.Since(started))
	p.keepVouched()
	return err
}

// settle ends a run, which fails unless its last rejections are its designs' fault.
func (p *recordedProblem) settle() error {
	if p.guard == nil || p.guard.doubted == 0 {
		return nil
	}
	err := p.guard.check(true)
	p.keepVouched()
	return err
}

func (p *recordedProblem) ready() error {
	defer count(&p.clock.waits, time.Now())
	return p.recorder.Ready()
}

// digest leaves the packed variables in bits.
func (p *recordedProblem) digest(x []float64) uint32 {
	p.bits = packed.AppendValues(p.bits[:0], x...)
	return crc32.ChecksumIEEE(p.bits)
}

// recall fills f and g from the earlier record, if its next row is of x.
func (p *recordedProblem) recall(x, f, g []float64) (found bool, err error) {
	if p.earlier == nil || p.room == 0 {
		return false, nil
	}
	_, err = io.ReadFull(p.earlier, p.row)
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		return false, engine.Fatal(fmt.Errorf("reading the run's record: %w", err))
	}
	values := packed.Values(p.row[cell.RecordRowHeader:])
	recorded, digest, succeeded := binary.LittleEndian.Uint32(p.row), p.digest(x), allFinite(values)
	crashed := !succeeded && recorded == ^digest && p.instance.GetRejectCrashes()
	// What a run of the same search rejected must fail this one, with the problem's own words.
	if err != nil || recorded != digest && !crashed || !succeeded && !p.instance.GetRejectFailures() {
		p.earlier = nil
		return false, nil
	}
	if crashed && p.guard != nil {
		p.guard.crashes++
	} else if succeeded && p.guard != nil {
		p.guard.succeeds(x)
	}
	copy(g, values[copy(f, values):])
	if seconds := math.Float32frombits(binary.LittleEndian.Uint32(p.row[4:])); seconds > 0 && seconds < 1e7 {
		p.clock.recalled += time.Duration(float64(seconds) * float64(time.Second))
	}
	p.onTrial = false
	p.keep(call{p.row, p.bits, 0})
	return true, nil
}

// record keeps what a call gave, unless it ends the run: another try must make that call again.
func (p *recordedProblem) record(x, f, g []float64, err error, took time.Duration) {
	rejected := err != nil || !allFinite(f) || !allFinite(g)
	if engine.IsFatal(err) || rejected && !p.instance.GetRejectFailures() {
		p.room = 0
	}
	if p.room == 0 {
		return
	}
	digest := p.digest(x)
	if err != nil && errors.As(err, new(rejectedCrash)) {
		digest = ^digest
	}
	row := binary.LittleEndian.AppendUint32(p.row[:0], digest)
	row = binary.LittleEndian.AppendUint32(row, math.Float32bits(float32(took.Seconds())))
	row = packed.AppendValues(packed.AppendValues(row, f...), g...)
	if !rejected {
		p.keepDoubted()
		p.offer(call{row, p.bits, took})
	} else if len(p.doubted) < p.room {
		packed.AppendValues(row[:cell.RecordRowHeader], math.NaN())
		p.doubted = append(p.doubted, call{bytes.Clone(row), p.keptVariables(), took})
	}
}

// keptVariables copies those of the last call, unless there will be no room for them.
func (p *recordedProblem) keptVariables() []byte {
	if len(p.variables)+(len(p.doubted)+1)*len(p.bits) > p.mostVariables {
		return nil
	}
	return bytes.Clone(p.bits)
}

func (p *recordedProblem) keepVouched() {
	if len(p.doubted) > 0 && p.guard != nil && p.guard.doubted == 0 {
		p.keepDoubted()
	}
}

func (p *recordedProblem) keepDoubted() {
	for _, c := range p.doubted {
		p.offer(c)
	}
	p.doubted = p.doubted[:0]
}

func (p *recordedProblem) offer(c call) {
	switch {
	case p.room == 0:
	case p.onTrial:
		p.judge(call{bytes.Clone(c.row), bytes.Clone(c.x), c.took})
	default:
		p.keep(c)
	}
}

// judge decides, as soon as it can, whether a Go problem is slow enough to record.
func (p *recordedProblem) judge(latest call) {
	p.trial = append(p.trial, latest)
	slow := 0
	for _, c := range p.trial {
		if c.took >= slowCall {
			slow++
		}
	}
	switch {
	case slow >= trialCalls/2 || latest.took >= time.Second:
		p.onTrial = false
		for _, c := range p.trial {
			p.keep(c)
		}
	case len(p.trial) == trialCalls:
		p.room = 0
	}
}

func (p *recordedProblem) keep(c call) {
	if len(p.variables)+len(c.x) <= p.mostVariables {
		p.variables = append(p.variables, c.x...)
	}
	p.room--
	p.evaluations++
	p.recorder.Keep(c.row, c.took)
	p.recorder.Progress(p.evaluations)
}

func allFinite(values []float64) bool {
	for _, value := range values {
		if math.IsNaN(value) || math.IsInf(value, 0) {
			return false
		}
	}
	return true
}

type recordedBatchProblem struct {
	*recordedProblem
	batched engine.BatchProblem
}

func (p recordedBatchProblem) EvaluateBatch(x, f, g [][]float64, errs []error) {
	for len(x) > 0 {
		found, err := p.recall(x[0], f[0], g[0])
		if err == nil && !found {
			err = engine.Fatal(p.ready())
		}
		if errs[0] = err; err != nil {
			return
		}
		if !found {
			break
		}
		x, f, g, errs = x[1:], f[1:], g[1:], errs[1:]
	}
	if len(x) == 0 {
		return
	}
	started := time.Now()
	p.batched.EvaluateBatch(x, f, g, errs)
	each := time.Since(started) / time.Duration(len(x))
	for i := 0; i < len(x) && p.room > 0; i++ {
		p.record(x[i], f[i], g[i], errs[i], each)
	}
	p.keepVouched()
}
