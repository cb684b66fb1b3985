// Package packed holds traces and final objectives as they are stored:
// little-endian float64 values, row after row. A trace's row is the evaluations
// spent, then a value per indicator.
package packed

import (
	"encoding/binary"
	"math"
	"slices"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// ValueSize is the number of bytes in a value.
const ValueSize = 8

// RowSize is the number of bytes in a trace's row.
func RowSize(indicators int) int { return (1 + indicators) * ValueSize }

// AppendValues packs values onto data.
func AppendValues(data []byte, values ...float64) []byte {
	data = slices.Grow(data, len(values)*ValueSize)
	for _, value := range values {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(value))
	}
	return data
}

// AppendRow packs one scored generation onto data.
func AppendRow(data []byte, evaluations uint64, values []float64) []byte {
	return AppendValues(AppendValues(data, float64(evaluations)), values...)
}

// AppendTrace packs a trace onto data.
func AppendTrace(data []byte, trace *v1.Trace) []byte {
	rows, values := trace.GetEvaluations(), trace.GetValues()
	data = slices.Grow(data, (len(rows)+len(values))*ValueSize)
	for i, evaluations := range rows {
		indicators := len(values) / len(rows)
		data = AppendRow(data, evaluations, values[i*indicators:(i+1)*indicators])
	}
	return data
}

// Values unpacks data.
func Values(data []byte) []float64 {
	values := make([]float64, len(data)/ValueSize)
	for i := range values {
		values[i] = valueAt(data, i)
	}
	return values
}

// ExtendTrace unpacks the whole rows of data onto a trace.
func ExtendTrace(trace *v1.Trace, data []byte, indicators int) {
	rows := len(data) / RowSize(indicators)
	trace.Evaluations = slices.Grow(trace.Evaluations, rows)
	trace.Values = slices.Grow(trace.Values, rows*indicators)
	for row := range rows {
		first := row * (1 + indicators)
		trace.Evaluations = append(trace.Evaluations, uint64(valueAt(data, first)))
		for i := range indicators {
			trace.Values = append(trace.Values, valueAt(data, first+1+i))
		}
	}
}

func valueAt(data []byte, index int) float64 {
	return math.Float64frombits(binary.LittleEndian.Uint64(data[index*ValueSize:]))
}
