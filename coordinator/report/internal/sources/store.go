package sources

import (
	"cmp"
	"context"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/importer"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/phrase"
	"github.com/paretogrid/paretogrid/internal/cell/feature"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

const storeFile = store.FileName

// IsDamage reports whether an error comes from a damaged store.
func IsDamage(err error) bool { return store.IsDamage(err) }

// openStore adds a source for each of the sweeps that the store has, or else for its latest.
func (s *Set) openStore(ctx context.Context, path string, options Options) error {
	reader, err := store.OpenReaderContext(ctx, path)
	if err != nil {
		return err
	}
	s.closers = append(s.closers, reader)
	all, err := reader.Sweeps()
	if err != nil {
		return err
	}
	var names []string
	for _, sweep := range all {
		names = append(names, sweep.GetName())
	}
	var chosen []*v1.Sweep
	for _, wanted := range options.Sweeps {
		if name, ok := spelling.Find(wanted, names); ok {
			chosen = phrase.AppendNew(chosen, all[slices.Index(names, name)])
		}
	}
	if chosen == nil {
		chosen = []*v1.Sweep{cmp.Or(options.AsOf, all[len(all)-1])}
	}
	others := slices.DeleteFunc(names, func(name string) bool {
		return slices.ContainsFunc(chosen, func(sweep *v1.Sweep) bool { return sweep.GetName() == name })
	})
	for _, sweep := range chosen {
		if err := feature.CheckSweep(sweep); err != nil {
			return badinput.Errorf("%s: %v", path, err)
		}
		source := &Source{
			Reader: storeReader{reader, sweep}, Kind: Store, Path: path, Sweep: sweep, Others: others,
			Layout: importer.Paretogrid, Measured: sweep.GetScoring().GetIndicators(),
		}
		if source.Findings, err = reader.Findings(sweep); err != nil {
			return err
		}
		source.listSweep()
		s.Sources = append(s.Sources, source)
	}
	return nil
}

// storeReader is the Reader of one sweep of a store.
type storeReader struct {
	store *store.Reader
	sweep *v1.Sweep
}

func (r storeReader) EachFinal(cell Cell, visit func(Final)) error {
	return r.store.EachRun(cell.Ref.GetKey(), 1, int(r.sweep.GetRuns()), func(run store.Stored) error {
		if run.Serves(cell.Spec) {
			visit(Final{Run: run.Run, Seed: run.Seed, Seeded: true, Spent: int(run.Evaluations), Rejected: int(run.Rejected), Values: run.Values})
		}
		return nil
	})
}

func (r storeReader) EachTrace(cell Cell, visit func(run int, trace *v1.Trace) error) error {
	return r.store.EachTrace(cell.Ref.GetKey(), int(r.sweep.GetRuns()), visit)
}

func (r storeReader) Objectives(cell Cell, run int) ([][]float64, error) {
	return r.store.Objectives(cell.Ref.GetKey(), run)
}

func (r storeReader) Attachment(cell Cell, run int, kind string) ([]byte, error) {
	return r.store.Attachment(cell.Ref.GetKey(), run, kind)
}

func (r storeReader) Earlier(cells []Cell) ([][]Cell, error) {
	twins, err := r.store.Twins(r.sweep)
	if err != nil {
		return nil, err
	}
	earlier := make([][]Cell, len(cells))
	for n, cell := range cells {
		for _, twin := range slices.Backward(twins[cell.Ref.GetKey()]) {
			other := cell
			other.Ref = proto.CloneOf(cell.Ref)
			other.Ref.Key, other.Measured, other.Unscored = twin.Key, twin.Indicators, true
			earlier[n] = append(earlier[n], other)
		}
	}
	return earlier, nil
}

func (r storeReader) Failures() ([]Failure, error) {
	stored, err := r.store.Failures()
	failures := make([]Failure, len(stored))
	for n, failure := range stored {
		failures[n] = Failure{failure.Cell, failure.Run, failure.Message}
	}
	return failures, err
}
