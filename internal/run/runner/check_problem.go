package runner

import (
	"context"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/packed"
	"github.com/paretogrid/paretogrid/internal/cell/sign"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// recordRows reads the whole rows of a record.
func recordRows(instance *v1.Instance, record []byte) (digests []uint32, values [][]float64) {
	for size := cell.RecordRowSize(instance); len(record) >= size; record = record[size:] {
		digests, values = append(digests, binary.LittleEndian.Uint32(record)), append(values, packed.Values(record[cell.RecordRowHeader:size]))
	}
	return digests, values
}

// echoProblem stands in for a declared problem. It gives a record's values in their order, whatever it is asked.
type echoProblem struct {
	absentProblem
	values [][]float64
	// asked has the variables of the last call, and digests the CRC-32 of each call's.
	asked   []float64
	digests []uint32
}

func (p *echoProblem) Constraints() int { return int(p.instance.GetConstraints()) }

func (p *echoProblem) Evaluate(x, f []float64) error { return p.EvaluateConstrained(x, f, nil) }

func (p *echoProblem) EvaluateConstrained(x, f, g []float64) error {
	if len(p.digests) == len(p.values) {
		return engine.Fatal(errEnough)
	}
	values := p.values[len(p.digests)]
	if !allFinite(values) && !p.instance.GetRejectFailures() {
		return engine.Fatal(errEnough)
	}
	copy(g, values[copy(f, values):])
	p.asked, p.digests = append(p.asked[:0], x...), append(p.digests, crc32.ChecksumIEEE(packed.AppendValues(nil, x...)))
	return nil
}

// problemTrial makes again the first evaluation of a record that was not rejected.
func (r *Runner) problemTrial(ctx context.Context, check *v1.Check) (trial, error) {
	instance := check.GetCell().GetInstance()
	digests, values := recordRows(instance, check.GetRecord())
	row := slices.IndexFunc(values, allFinite)
	if row < 0 {
		return trial{}, errNothingToCompare
	}
	x := r.variablesOf(ctx, check, row, values[:row+1])
	if crc32.ChecksumIEEE(packed.AppendValues(nil, x...)) != digests[row] {
		return trial{}, errNothingToCompare
	}
	objectives := int(instance.GetObjectives())
	repeat := func() ([]float64, error) {
		problem, release, err := r.problem(ctx, instance, &stopwatch{})
		if err != nil {
			return nil, err
		}
		defer release()
		now := make([]float64, len(values[row]))
		return now, evaluate(problem, x, now[:objectives], now[objectives:])
	}
	differs := func(before, now []float64) string {
		largest := max(slices.Max(before), -slices.Min(before))
		for k, value := range before {
			// A value near zero may be the difference of two large ones.
			if near(value, now[k], max(math.Abs(value), rounding*largest)) {
				continue
			}
			if k >= objectives {
				return fmt.Sprintf("constraint %d of evaluation %d was %v, and is now %v", k-objectives+1, row+1, value, now[k])
			}
			shown := sign.Flipped([][]float64{before[:objectives], now[:objectives]}, instance.GetMaximise())
			return fmt.Sprintf("objective %d of evaluation %d was %v, and is now %v", k+1, row+1, shown[0][k], shown[1][k])
		}
		return ""
	}
	return trial{values[row], repeat, differs}, nil
}

// variablesOf returns those of a record's row. Where they were not stored, the search is started to ask for them.
func (r *Runner) variablesOf(ctx context.Context, check *v1.Check, row int, values [][]float64) []float64 {
	instance := check.GetCell().GetInstance()
	if size := packed.ValueSize * int(instance.GetDimension()); len(check.GetVariables()) >= (row+1)*size {
		return packed.Values(check.GetVariables()[row*size:][:size])
	}
	echo := &echoProblem{absentProblem: absentProblem{instance}, values: values}
	// It ends with the record, or for a fault of the algorithm's, which is not what is being checked.
	_ = r.search(ctx, check.GetCell(), check.GetSeed(), echo, &stopwatch{}, func(engine.Search) error { return nil })
	return echo.asked
}
