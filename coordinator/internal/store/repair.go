package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/internal/sqlitefile"
	"github.com/paretogrid/paretogrid/internal/userfile/notice"
)

// repair puts a new file, with all that is sound in a damaged one, in its place. The
// damaged file is kept under another name. A process that is killed meanwhile leaves
// the damaged file in place, for the next to repair.
func repair(ctx context.Context, path string, cause error) error {
	damage, _ := errors.AsType[*Damage](cause)
	notice.Printf(ctx, "%s is damaged: %s. Repairing it", path, damage.What)
	fresh := path + ".repair"
	clean := func() {
		for _, suffix := range []string{"", "-journal"} {
			_ = os.Remove(fresh + suffix)
		}
	}
	clean()
	defer clean()
	result, err := rebuild(ctx, path, fresh)
	if err != nil {
		return fmt.Errorf("repairing %s, which is unchanged: %w", path, err)
	}
	kept := path + ".damaged"
	for n := 2; exists(kept); n++ {
		kept = fmt.Sprintf("%s.damaged-%d", path, n)
	}
	if err := replace(path, fresh, kept); err != nil {
		return fmt.Errorf("repairing %s: %w", path, err)
	}
	notice.Printf(ctx, "repaired %s; sound and kept: %d runs, and the sweeps %q. %s", path, result.runs, result.sweeps, result.advice(kept))
	return nil
}

func replace(path, fresh, kept string) error {
	if err := os.Link(path, kept); err != nil {
		if err := os.Rename(path, kept); err != nil {
			return err
		}
	}
	for _, suffix := range append([]string{"-shm"}, logSuffixes...) {
		if err := os.Rename(path+suffix, kept+suffix); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return os.Rename(fresh, path)
}

// repaired is what a repair kept, and what it did not.
type repaired struct {
	runs      int
	sweeps    []string
	lost      losses
	ownTables []string
}

func (r repaired) advice(damagedFile string) string {
	var lost []string
	if r.lost.runs > 0 {
		lost = append(lost, fmt.Sprintf("%d runs, which are computed again", r.lost.runs))
	}
	if r.lost.records > 0 {
		lost = append(lost, "some of what is kept beside runs, such as their records of evaluations")
	}
	if r.lost.sweeps > 0 || len(r.sweeps) == 0 {
		lost = append(lost, "the definition of a sweep, which finds its runs when it is run or submitted again")
	}
	if len(r.ownTables) > 0 {
		lost = append(lost, fmt.Sprintf("your own tables %.40q", r.ownTables))
	}
	if len(lost) == 0 {
		return "Nothing was lost. The damaged file is now " + damagedFile + ", and may be deleted"
	}
	return "Not kept: " + strings.Join(lost, "; ") + ". The damaged file is now " + damagedFile
}

// rebuild copies every row that can be read into a new file, and then keeps the sound ones.
func rebuild(ctx context.Context, path, fresh string) (result repaired, err error) {
	source, err := sqlitefile.Open(path, pageSize)
	if err != nil {
		return result, err
	}
	defer source.Close()
	target, err := openDatabase(ctx, fresh, "mode=rwc")
	if err != nil {
		return result, err
	}
	defer func() { err = errors.Join(err, target.pool.Close()) }()
	target.pool.SetMaxOpenConns(1)
	err = cmp.Or(target.pragma(layout), target.transact(nil, func(t *transaction) (err error) {
		result, err = t.refill(source)
		return err
	}))
	return result, err
}

func (t *transaction) refill(source *sqlitefile.File) (repaired, error) {
	rows := &salvager{transaction: t, file: source, tables: salvagedTables(), known: map[string]*salvagedTable{}}
	found, err := rows.survey()
	if err := cmp.Or(err, t.completeTables()); err != nil {
		return repaired{}, err
	}
	recordParts, err := rows.copyRows(found.format)
	if err != nil {
		return repaired{}, err
	}
	t.unchecked = found.format == 1
	s := &sealer{transaction: t, from: found.format, beganInFormat1: found.beganInFormat1}
	s.lost.records = max(0, found.recordParts-recordParts)
	if err := s.seal(); err != nil {
		return repaired{}, err
	}
	result := repaired{runs: s.runs, lost: s.lost, ownTables: found.ownTables}
	sweeps, err := t.selectSweeps(`ORDER BY submission`)
	for _, sweep := range sweeps {
		result.sweeps = append(result.sweeps, sweep.name)
	}
	return result, err
}
