package store

import (
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/internal/cell"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Twins returns, by the key of a sweep's cell, the other cells that have runs of the
// same search, oldest first. Stored.Serves says which of those runs count.
func (r *Reader) Twins(of *v1.Sweep) (map[string][]*Cell, error) {
	bySearch := map[string][]*Cell{}
	err := r.read(func(t *transaction) error {
		cells, err := t.selectCells(`WHERE id IN (SELECT cell FROM runs) ORDER BY id`)
		if err != nil {
			return within(err, "the list of cells")
		}
		older, err := t.recognise(of, cells)
		clear(bySearch)
		for _, c := range cells {
			bySearch[c.search+older[c]] = append(bySearch[c.search+older[c]], c)
		}
		return err
	})
	twins := map[string][]*Cell{}
	for _, ref := range of.GetCells() {
		if len(bySearch) == 0 || twins[ref.GetKey()] != nil {
			continue
		}
		for _, c := range bySearch[sweep.SearchKey(of, ref)] {
			if c.Key != ref.GetKey() {
				twins[ref.GetKey()] = append(twins[ref.GetKey()], c)
			}
		}
	}
	return twins, err
}

// Serves reports whether the run is also what its search gives on an instance with
// another scoring. One that rejected an evaluation would fail where none may be rejected,
// and likewise for a crash.
func (s *Stored) Serves(instance *v1.Instance) bool {
	return SearchRuns{s.Rejected > 0, s.attachment(cell.Crashes).bytes > 0}.Serve(instance)
}

// SearchRuns says what the cells of a search have stored.
type SearchRuns struct {
	// Rejected is set if some run rejected an evaluation, and Crashed if that was a crash.
	Rejected, Crashed bool
}

// Serve reports whether the instance rejects all that the runs did.
func (s SearchRuns) Serve(instance *v1.Instance) bool {
	return (!s.Rejected || instance.GetRejectFailures()) && (!s.Crashed || instance.GetRejectCrashes())
}

// Searched returns, by search key, the searches that have a run.
func (w *Writer) Searched() (map[string]SearchRuns, error) {
	all := map[string]SearchRuns{}
	var search string
	var runs SearchRuns
	return all, w.db.read(func(t *transaction) error {
		const query = `SELECT search, max(rejected) > 0, max(instr(attached, ?)) > 0 FROM runs JOIN cells ON cells.id = cell GROUP BY search`
		return t.each(query, row{cell.Crashes + ":"}, row{&search, &runs.Rejected, &runs.Crashed}, func() error {
			all[search] = runs
			return nil
		})
	})
}
