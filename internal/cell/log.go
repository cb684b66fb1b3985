package cell

import (
	"encoding/binary"
	"errors"
	"unicode/utf8"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell/packed"
)

// In a Log, each series is the bytes of its name and the number of its points, as
// little-endian 32-bit integers; its name; and each point's evaluations and value, packed.
const (
	seriesHeaderSize = 8
	logPointSize     = 2 * packed.ValueSize
)

var errLogForm = errors.New("its log is not a list of named series")

// PackLog returns the attachment Log.
func PackLog(log []engine.Series) (data []byte) {
	for _, series := range log {
		data = binary.LittleEndian.AppendUint32(data, uint32(len(series.Name)))
		data = binary.LittleEndian.AppendUint32(data, uint32(len(series.Points)))
		data = append(data, series.Name...)
		for _, point := range series.Points {
			data = packed.AppendValues(data, float64(point.Evaluations), point.Value)
		}
	}
	return data
}

// ReadLog undoes PackLog. Each series that it returns has a point.
func ReadLog(data []byte) (log []engine.Series, err error) {
	for len(data) > 0 {
		if len(data) < seriesHeaderSize {
			return nil, errLogForm
		}
		nameSize, points := int64(binary.LittleEndian.Uint32(data)), int64(binary.LittleEndian.Uint32(data[4:]))
		data = data[seriesHeaderSize:]
		end := nameSize + points*logPointSize
		if points == 0 || end > int64(len(data)) || !utf8.Valid(data[:nameSize]) {
			return nil, errLogForm
		}
		series := engine.Series{Name: string(data[:nameSize]), Points: make([]engine.LogPoint, points)}
		values := packed.Values(data[nameSize:end])
		for i := range series.Points {
			series.Points[i] = engine.LogPoint{Evaluations: int(values[2*i]), Value: values[2*i+1]}
		}
		log, data = append(log, series), data[end:]
	}
	return log, nil
}
