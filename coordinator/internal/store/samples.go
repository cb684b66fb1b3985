package store

import (
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/internal/runset"
	"github.com/paretogrid/paretogrid/internal/cell"
)

// Sample is a stored run that stands for the others of its search that the same code made.
type Sample struct {
	// Cell is the key of the cell that has the run.
	Cell string
	Run  int
	// Finished is in Unix time. It is zero for a run that has only the start of a record.
	Finished int64
	Recorded bool
	// Fingerprints has, by offer, those of its programs that named one.
	Fingerprints map[string]string
}

// SearchSamples is what is stored of a search in which a user's code takes part.
type SearchSamples struct {
	Samples []Sample
	// Recorded has the finished runs whose evaluations need not be made again.
	Recorded runset.Set
}

// Samples returns them by search key, for the searches of the named sweep.
func (w *Writer) Samples(name string) (all map[string]*SearchSamples, err error) {
	const searches = `(SELECT search FROM sweep_cells JOIN cells ON cells.id = cell WHERE sweep = ?1 AND (problem_version != '' OR algorithm_version != ''))`
	err = w.db.read(func(t *transaction) error {
		programs, err := t.programNames()
		if err != nil {
			return err
		}
		all = map[string]*SearchSamples{}
		var search, digests string
		var s Sample
		places := map[[2]string]int{}
		add := func() error {
			if all[search] == nil {
				all[search] = &SearchSamples{}
			}
			if s.Recorded && s.Finished > 0 {
				all[search].Recorded.Add(s.Run)
			}
			kind, samples := [2]string{search, digests}, all[search].Samples
			at, seen := places[kind]
			switch {
			case !seen && (s.Finished > 0 || len(samples) == 0):
				places[kind], s.Fingerprints = len(samples), map[string]string{}
				for digest := range strings.FieldsSeq(digests) {
					s.Fingerprints[programs[digest].offer] = programs[digest].fingerprint
				}
				all[search].Samples = append(all[search].Samples, s)
			case seen && s.Finished > 0 && s.Recorded && !samples[at].Recorded:
				// Only a record lets a problem be checked.
				s.Fingerprints = samples[at].Fingerprints
				samples[at] = s
			}
			return nil
		}
		targets := row{&search, &s.Cell, &s.Run, &s.Finished, &s.Recorded, &digests}
		err = t.each(`SELECT search, key, run, max(finished, 1), record_bytes > 0, programs FROM cells JOIN runs ON cell = cells.id
			WHERE search IN `+searches+` ORDER BY runs.id DESC`, row{name}, targets, add)
		if err != nil {
			return err
		}
		return t.each(`SELECT search, key, run, 0, true, '' FROM sweep_cells JOIN cells ON cells.id = cell JOIN attachments USING (search)
			WHERE sweep = ?1 AND kind = ?2 AND start = 0`, row{name, cell.Record}, targets, add)
	})
	return all, err
}

// programNames returns the programs by digest, without their descriptions.
func (t *transaction) programNames() (map[string]Program, error) {
	programs := map[string]Program{}
	var p Program
	return programs, t.each(`SELECT digest, offer, fingerprint FROM programs`, nil, row{&p.Digest, &p.offer, &p.fingerprint}, func() error {
		programs[p.Digest] = p
		return nil
	})
}
