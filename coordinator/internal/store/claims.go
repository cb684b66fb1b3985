package store

import (
	"cmp"
	"fmt"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/internal/cell/indicator"
)

// A sweep claims the runs that it asks for, and a later version of it gives up none of
// them. Delete takes away only what no other sweep has claimed.

// Addition is a sweep to be stored.
type Addition struct {
	Submission
	// Renames, unless empty, is the sweep of which this is the earlier version. It takes over that one's claims on its cells.
	Renames string
	Standing
}

// Standing is what a store knows of a sweep's cells that the sweep does not say.
type Standing struct {
	// KeptEstimates has the keys of those that go on with an earlier release's default estimate of the hypervolume.
	KeptEstimates map[string]bool
	// Claimed has, by key, the runs that an earlier version of the sweep asked for, where those are more.
	Claimed map[string]uint32
}

// Add stores all the sweeps or none, each in place of any with its name. The last
// becomes the latest. No run is removed.
func (w *Writer) Add(additions ...Addition) error {
	return w.write(func(u *update) error {
		clear(w.cells)
		for _, addition := range additions {
			if err := u.addSweep(addition); err != nil {
				return err
			}
		}
		return cmp.Or(u.copySpareCells(), u.recount(&u.held))
	})
}

func (t *transaction) addSweep(a Addition) (err error) {
	for _, name := range a.Sweep.GetScoring().GetIndicators() {
		if !slices.Contains(indicator.Names(), name) {
			return fmt.Errorf("the store has no column for the indicator %q", name)
		}
	}
	if !wellFormed(a.Sweep) {
		return fmt.Errorf("the sweep %q has a cell of no variant or no instance", a.Sweep.GetName())
	}
	s := sweepRow{name: a.Sweep.GetName(), runs: int64(a.Sweep.GetRuns())}
	if a.Cancelled {
		s.cancelled = 1
	}
	if s.definition, err = (proto.MarshalOptions{Deterministic: true}).Marshal(a.Sweep); err != nil {
		return err
	}
	if _, err := t.one(`SELECT coalesce(max(submission), 0) + 1 FROM sweeps`, nil, row{&s.submission}); err != nil {
		return err
	}
	if err := cmp.Or(t.saveSweep(s), t.linkCells(a, nil)); err != nil {
		return err
	}
	return t.adoptOlderCells(a.Sweep)
}

// linkCells fills sweep_cells for a sweep, adds the cells that are new, and claims the runs of all. A
// new cell takes the id that former has for its position, or else one that no run refers to.
func (t *transaction) linkCells(a Addition, former map[int]int64) error {
	name := a.Sweep.GetName()
	var lastID int64
	_, err := t.one(`SELECT max(coalesce((SELECT max(id) FROM cells), 0), coalesce((SELECT max(cell) FROM runs), 0),
		coalesce((SELECT max(cell) FROM sweep_cells WHERE ?), 0))`, row{former != nil}, row{&lastID})
	if err := cmp.Or(err, t.exec(`DELETE FROM sweep_cells WHERE sweep = ?`, name)); err != nil {
		return err
	}
	for position, ref := range a.Sweep.GetCells() {
		c, err := findCell(t, "key", ref.GetKey())
		if err != nil {
			return err
		}
		save := t.saveCell
		if c == nil {
			c, save = newCell(a.Sweep, ref), t.insertCell
			if c.id, err = t.unusedID(former[position], &lastID); err != nil {
				return err
			}
		}
		if c.search == "" {
			if err := t.identify(c, sweep.SearchKey(a.Sweep, ref)); err != nil {
				return err
			}
		}
		if err := t.dropMisplacedRuns(c, a.Sweep.GetInstances()[ref.GetInstance()]); err != nil {
			return err
		}
		a.claim(c)
		err = cmp.Or(save(c), t.exec(`INSERT INTO sweep_cells (sweep, position, variant, cell) VALUES (?, ?, ?, ?)`,
			name, position, a.Sweep.GetVariants()[ref.GetVariant()].GetName(), c.id))
		if err != nil {
			return err
		}
	}
	return nil
}

func (a Addition) claim(c *Cell) {
	name, claims := a.Sweep.GetName(), c.claimed()
	runs := max(claims[name], claims[a.Renames], int(a.Sweep.GetRuns()), int(a.Claimed[c.Key]))
	delete(claims, a.Renames)
	claims[name] = runs
	c.setClaims(claims)
	c.lastSweep, c.keptEstimate = name, c.keptEstimate || a.KeptEstimates[c.Key]
}

// unusedID returns wanted if that is positive and free, and otherwise the one after last.
func (t *transaction) unusedID(wanted int64, last *int64) (int64, error) {
	if wanted > 0 {
		if taken, err := t.one(`SELECT 1 FROM cells WHERE id = ?`, row{wanted}, row{new(int)}); err != nil || !taken {
			return wanted, err
		}
	}
	*last++
	return *last, nil
}

// Standing returns what the store knows of the named sweep's cells.
func (w *Writer) Standing(name string) (Standing, error) {
	s := Standing{KeptEstimates: map[string]bool{}, Claimed: map[string]uint32{}}
	var c Cell
	var runs int
	return s, w.db.read(func(t *transaction) error {
		return t.each(`SELECT key, kept_estimate, claims, runs FROM sweeps JOIN sweep_cells ON sweep = name JOIN cells ON cells.id = cell WHERE name = ?`,
			row{name}, row{&c.Key, &c.keptEstimate, &c.claims, &runs}, func() error {
				if c.keptEstimate {
					s.KeptEstimates[c.Key] = true
				}
				if claimed := c.claimed()[name]; claimed > runs {
					s.Claimed[c.Key] = uint32(claimed)
				}
				return nil
			})
	})
}

// KeptEstimates returns, for the key of every cell but those of some searches, whether it goes on with an earlier release's estimate.
func (w *Writer) KeptEstimates(except map[string]bool) (map[string]bool, error) {
	cells := map[string]bool{}
	var key, search string
	var kept bool
	return cells, w.db.read(func(t *transaction) error {
		// A cell that --redo has emptied has nothing left to go on with.
		const query = `SELECT key, search, kept_estimate FROM cells WHERE indicators LIKE '%hv%'
			AND (stored != '' OR search NOT IN (SELECT subject FROM findings WHERE kind = ?))`
		return t.each(query, row{Redone}, row{&key, &search, &kept}, func() error {
			if !except[search] {
				cells[key] = kept
			}
			return nil
		})
	})
}
