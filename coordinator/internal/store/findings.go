package store

import (
	"cmp"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/internal/cell"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Redone is the kind of finding that says that a search's runs were removed, to be made
// again. Its detail is new each time, so a copy of the store can tell whether it has followed.
const Redone = "redone"

func findingChecksum(f *v1.Finding) int64 {
	return fields{}.text(f.GetSubject(), f.GetKind(), f.GetDetail(), f.GetWarning()).whole(f.GetUnixSeconds()).checksum()
}

func (t *transaction) selectFindings(clauses string, arguments ...any) (all []*v1.Finding, err error) {
	if t.format < 3 {
		return nil, nil
	}
	var subject, kind, detail, warning string
	var noted, checksum int64
	err = t.each(`SELECT subject, kind, detail, noted, warning, checksum FROM findings `+clauses, arguments,
		row{&subject, &kind, &detail, &noted, &warning, &checksum}, func() error {
			f := &v1.Finding{Subject: subject, Kind: kind, Detail: detail, UnixSeconds: noted, Warning: warning}
			if all = append(all, f); findingChecksum(f) != checksum {
				return damagef("what was found of %.100q is not what was stored", subject)
			}
			return nil
		})
	return all, within(err, "the list of findings")
}

// Subjects returns what findings may be about in a sweep: the offers that it needs, and its searches.
func Subjects(of *v1.Sweep) map[string]bool {
	subjects := map[string]bool{}
	for _, variant := range of.GetVariants() {
		subjects[cell.Algorithm(variant).Offer()] = true
	}
	for _, instance := range of.GetInstances() {
		subjects[cell.Problem(instance).Offer()] = true
	}
	for _, ref := range of.GetCells() {
		subjects[sweep.SearchKey(of, ref)] = true
	}
	return subjects
}

func (d *database) findings(of *v1.Sweep) (found []*v1.Finding, err error) {
	err = d.read(func(t *transaction) (err error) {
		found, err = t.selectFindings(`ORDER BY subject, kind, detail`)
		return err
	})
	if len(found) == 0 {
		return nil, err
	}
	subjects := Subjects(of)
	return slices.DeleteFunc(found, func(f *v1.Finding) bool { return !subjects[f.GetSubject()] }), err
}

// Findings returns those on a sweep's programs and searches.
func (r *Reader) Findings(of *v1.Sweep) ([]*v1.Finding, error) { return r.db.findings(of) }

// Findings returns those on a sweep's programs and searches.
func (w *Writer) Findings(of *v1.Sweep) ([]*v1.Finding, error) { return w.db.findings(of) }

// Revise removes some findings and adds others. A search that is newly Redone loses its runs
// and attachments first, in every scoring. It returns the keys of the cells that this emptied.
func (w *Writer) Revise(removed, added []*v1.Finding) (emptied []string, err error) {
	var steps []step
	err = w.db.read(func(t *transaction) (err error) {
		steps, emptied, err = t.planRedoing(added)
		return err
	})
	if err := cmp.Or(w.failed(err), w.inSteps(steps)); err != nil || len(removed)+len(added) == 0 {
		return emptied, err
	}
	return emptied, w.write(func(u *update) (err error) {
		for _, f := range removed {
			err = cmp.Or(err, u.exec(`DELETE FROM findings WHERE subject = ? AND kind = ? AND detail = ?`, f.GetSubject(), f.GetKind(), f.GetDetail()))
		}
		for _, f := range added {
			err = cmp.Or(err, u.exec(`REPLACE INTO findings (subject, kind, detail, noted, warning, checksum) VALUES (?, ?, ?, ?, ?, ?)`,
				f.GetSubject(), f.GetKind(), f.GetDetail(), f.GetUnixSeconds(), f.GetWarning(), findingChecksum(f)))
		}
		return err
	})
}

func (t *transaction) planRedoing(added []*v1.Finding) (steps []step, emptied []string, err error) {
	searches := map[string]bool{}
	for _, f := range added {
		if f.GetKind() != Redone {
			continue
		}
		known, err := t.selectFindings(`WHERE subject = ? AND kind = ? AND detail = ?`, f.GetSubject(), Redone, f.GetDetail())
		if err != nil {
			return nil, nil, err
		}
		if len(known) == 0 {
			searches[f.GetSubject()], steps = true, append(steps, cutSearch(f.GetSubject(), 0))
		}
	}
	if len(searches) == 0 {
		return nil, nil, nil
	}
	cells, err := t.selectCells(`WHERE stored != '' OR id IN (SELECT cell FROM failures)`)
	var cuts []step
	for _, c := range cells {
		if searches[c.search] {
			cuts, emptied = append(cuts, cutCell(c.id, 0)), append(emptied, c.Key)
		}
	}
	// Runs go before what they name, so that a kill between the steps leaves no damage.
	return slices.Concat(cuts, steps, []step{tidy}), emptied, err
}
