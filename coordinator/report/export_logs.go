package report

import (
	"context"
	"io"
	"path/filepath"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/engine"
)

const (
	logsFile   = "logs.csv"
	logsHeader = cellHeader + ",run,spent,name,value"
)

var isOurLogsFile = startsWith(logsHeader)

// logsAreDue reports whether an export that does not name logs writes them: if
// there are any, or if an earlier export's would otherwise pass for current.
func (r *Report) logsAreDue(ctx context.Context, dir string) (bool, error) {
	if path := filepath.Join(dir, logsFile); isRegular(path) && isOurLogsFile(path) {
		return true, nil
	}
	return r.study.HasLogs(ctx)
}

func (r *Report) exportLogs(ctx context.Context, out *outputFolder, name string, cells []*study.CellRuns) error {
	return out.write(name, func(w io.Writer) error {
		f := newCSVFile(w, logsHeader)
		for _, cell := range cells {
			err := cell.EachLog(ctx, func(run int, log []engine.Series) error {
				for _, series := range log {
					for _, point := range series.Points {
						f.cell(r.study, cell)
						f.whole(run)
						f.whole(point.Evaluations)
						f.names(series.Name)
						f.numbers(point.Value)
						f.endRow()
					}
				}
				return f.writer.Error()
			})
			if err != nil {
				return err
			}
		}
		return f.finish()
	})
}
