package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/internal/cell/indicator"
	"github.com/paretogrid/paretogrid/internal/userfile/notice"
)

// salvagedTables are those that a repair copies. It says of each whether it has row ids.
var salvagedTables = []struct {
	name   string
	rowids bool
}{{"sweeps", true}, {"cells", true}, {"sweep_cells", false}, {"runs", true}, {"run_data", true}, {"failures", false}, {"records", true}}

// repair puts a new file, with all that is sound in a damaged one, in its place. The
// damaged file is kept under another name. A process that is killed meanwhile leaves
// the damaged file in place, for the next to repair.
func repair(ctx context.Context, path string, cause error) error {
	damage, _ := errors.AsType[*Damage](cause)
	notice.Printf(ctx, "%s is damaged: %s. Repairing it", path, damage.What)
	fresh := path + ".repair"
	clean := func() {
		for _, suffix := range []string{"", "-journal", ".source"} {
			_ = os.Remove(fresh + suffix)
		}
	}
	clean()
	defer clean()
	runs, sweeps, err := rebuild(ctx, path, fresh)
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
	notice.Printf(ctx, "repaired %s; sound and kept: %d runs, and the sweeps %q. Lost runs are computed again, and a lost sweep "+
		"must be run or submitted again. The damaged file is now %s, and may be deleted", path, runs, sweeps, kept)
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

// rebuild copies every row that can be read into a new file, and then keeps the sound ones.
func rebuild(ctx context.Context, path, fresh string) (runs int, sweeps []string, err error) {
	target, err := openDatabase(ctx, fresh, "mode=rwc")
	if err != nil {
		return 0, nil, err
	}
	defer func() { err = errors.Join(err, target.pool.Close()) }()
	target.pool.SetMaxOpenConns(1)
	if err := errors.Join(target.pragma(layout), target.transact(nil, (*transaction).create)); err != nil {
		return 0, nil, err
	}
	source, err := openDamaged(ctx, path, target)
	if err != nil {
		return 0, nil, err
	}
	defer source.pool.Close()
	target.format = source.format
	err = target.transact(nil, func(t *transaction) error {
		for _, table := range salvagedTables {
			if err := salvage(source, t, table.name, table.rowids); err != nil {
				return err
			}
		}
		if runs, err = t.seal(); err != nil {
			return err
		}
		rows, err := t.selectSweeps(`ORDER BY submission`)
		for _, s := range rows {
			sweeps = append(sweeps, s.name)
		}
		return err
	})
	return runs, sweeps, err
}

// openDamaged opens a damaged file. If its first page, which says where the tables are,
// is damaged, it opens a copy that has the first page of an empty store instead.
func openDamaged(ctx context.Context, path string, empty *database) (*database, error) {
	// With writable_schema, SQLite reads what there is of a file that was cut short.
	const parameters = "mode=ro&_pragma=writable_schema(on)"
	source, err := openDatabase(ctx, path, parameters)
	if err != nil {
		return nil, err
	}
	if source.readFormat() == nil && (source.format == 1 || source.format == format && hasColumnsOf(source, empty)) {
		return source, nil
	}
	_ = source.pool.Close()
	copied := empty.path + ".source"
	if err := errors.Join(copyFile(ctx, path, copied), graftFirstPage(empty.path, copied)); err != nil {
		return nil, err
	}
	return openDatabase(ctx, copied, parameters+"&immutable=1")
}

func hasColumnsOf(source, empty *database) bool {
	for _, table := range salvagedTables {
		has := source.tableColumns(table.name)
		for _, column := range empty.tableColumns(table.name) {
			if !slices.Contains(has, column) && !slices.Contains(indicator.Names(), column) {
				return false
			}
		}
	}
	return true
}

// tableColumns returns nothing for a table that cannot be read.
func (d *database) tableColumns(table string) (columns []string) {
	_ = d.read(func(t *transaction) (err error) {
		columns, err = t.columns(table)
		return err
	})
	return columns
}

func graftFirstPage(from, to string) error {
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer source.Close()
	page := make([]byte, pageSize)
	if _, err := io.ReadFull(source, page); err != nil {
		return err
	}
	clear(page[28:32]) // Without a count of pages, SQLite goes by the file's size.
	target, err := os.OpenFile(to, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	_, err = target.Write(page)
	return errors.Join(err, target.Close())
}

// salvage copies the rows of a table that can be read.
func salvage(source *database, target *transaction, table string, rowids bool) error {
	wanted, err := target.columns(table)
	if err != nil {
		return err
	}
	columns := slices.DeleteFunc(source.tableColumns(table), func(name string) bool { return !slices.Contains(wanted, name) })
	if len(columns) == 0 {
		return nil
	}
	var rowid int64
	values, targets := make(row, len(columns)), row{&rowid}
	for i := range values {
		targets = append(targets, &values[i])
	}
	list := moreColumns(columns)
	insert := func() error {
		return target.exec(`INSERT OR IGNORE INTO `+table+` (`+list[1:]+`) VALUES (?`+strings.Repeat(", ?", len(columns)-1)+`)`, values...)
	}
	err = source.read(func(t *transaction) error {
		if !rowids {
			return t.each(`SELECT 0`+list+` FROM `+table, nil, targets, insert)
		}
		query := `SELECT rowid` + list + ` FROM ` + table + ` WHERE rowid >= ? ORDER BY rowid LIMIT 1`
		return t.eachReadable(func(from int64) (int64, bool, error) {
			found, err := t.one(query, row{from}, targets)
			return rowid, found, err
		}, insert)
	})
	if IsDamage(err) {
		return nil
	}
	return err
}

// eachReadable seeks every row by its id, since a scan would end at the first damaged page.
func (t *transaction) eachReadable(seek func(from int64) (rowid int64, found bool, err error), visit func() error) error {
	// A gap in the ids is believed only after some tries, as the id beyond it may be damaged.
	const triesInGap, smallestRow = 16, 16
	mostMisses := 1 << 20
	if file, err := os.Stat(t.path); err == nil {
		mostMisses = min(mostMisses, int(file.Size()/smallestRow))
	}
	for next, misses := int64(1), 0; next > 0 && misses <= mostMisses; next++ {
		rowid, found, err := seek(next)
		if err := t.ctx.Err(); err != nil {
			return err
		}
		switch {
		case IsDamage(err):
			misses++
		case err != nil || !found:
			return err
		case rowid == next || rowid > next && misses >= triesInGap:
			if err := visit(); err != nil {
				return err
			}
			next, misses = rowid, 0
		default:
			misses++
		}
	}
	return nil
}
