package store

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/internal/cell/indicator"
)

//go:embed schema.sql
var schema string

// layout must come before the first table. Incremental vacuuming lets Delete free disk space.
var layout = fmt.Sprintf(`PRAGMA page_size = %d; PRAGMA auto_vacuum = INCREMENTAL;`, pageSize)

const resultsView = `DROP VIEW IF EXISTS results;
CREATE VIEW results AS
SELECT sweep, variant, problem, objectives, dimension, population, evaluations, run, seed,
  igd_plus, igd, hv, worker, seconds, datetime(finished, 'unixepoch') AS finished, runs.id AS run_id, spent, rejected,
  nullif(search_seconds, 0) AS search_seconds, iif(search_seconds > 0, evaluation_seconds, NULL) AS evaluation_seconds,
  iif(search_seconds > 0, scoring_seconds, NULL) AS scoring_seconds%s
FROM sweeps
JOIN sweep_cells ON sweep = sweeps.name
JOIN cells ON cells.id = sweep_cells.cell
JOIN runs ON runs.cell = cells.id AND run <= sweeps.runs;`

// recordsView keeps the queries working that users wrote for format 2's table.
const recordsView = `CREATE VIEW records AS
SELECT cells.id AS cell, a.run, start, a.checksum, data
FROM attachments a
JOIN cells ON a.search = iif(cells.search = '', key, cells.search)
LEFT JOIN runs ON runs.cell = cells.id AND runs.run = a.run
WHERE kind = 'record' AND iif(runs.id IS NULL, copy = 0, instr(attached, 'record:' || copy || ':'));`

// create makes the tables of an empty file.
func (t *transaction) create() error {
	if err := t.completeTables(); err != nil {
		return err
	}
	return t.script(recordsView)
}

// completeTables adds the tables and columns that the file lacks.
func (t *transaction) completeTables() error {
	var changes strings.Builder
	for _, definition := range strings.Split(schema, "\nCREATE TABLE ")[1:] {
		table := strings.Fields(definition)[0]
		has, err := t.columns(table)
		if err != nil {
			return err
		}
		if len(has) == 0 {
			changes.WriteString("CREATE TABLE " + definition + "\n")
			continue
		}
		for line := range strings.Lines(definition) {
			column, _, _ := strings.Cut(strings.NewReplacer(" --", ",").Replace(line), ",")
			if strings.Contains(column, " DEFAULT ") && !slices.Contains(has, strings.Fields(column)[0]) {
				fmt.Fprintf(&changes, "ALTER TABLE %s ADD COLUMN %s;\n", table, strings.TrimSpace(column))
			}
		}
	}
	err := t.script(changes.String() + fmt.Sprintf(`PRAGMA application_id = %d; PRAGMA user_version = %d;
		INSERT INTO contents SELECT 0, 0, 0, 0, 0, %d WHERE NOT EXISTS (SELECT 1 FROM contents); `+resultsView,
		applicationID, format, contents{}.checksum(), ""))
	if err != nil {
		return err
	}
	return t.addIndicatorColumns()
}

// addIndicatorColumns gives every indicator that can be measured a column for its
// final values, so that a new one needs no new format.
func (t *transaction) addIndicatorColumns() error {
	columns, err := t.columns("runs")
	if err != nil {
		return err
	}
	missing := slices.DeleteFunc(indicator.Names(), func(name string) bool { return slices.Contains(columns, name) })
	if len(missing) == 0 {
		return nil
	}
	var changes strings.Builder
	for _, name := range missing {
		fmt.Fprintf(&changes, "ALTER TABLE runs ADD COLUMN %s REAL; ", quoted(name))
	}
	further := slices.Concat(columns[slices.Index(columns, "programs")+1:], missing)
	return t.script(changes.String() + fmt.Sprintf(resultsView, moreColumns(further)))
}

func (t *transaction) columns(table string) (names []string, err error) {
	var name string
	err = t.each(`SELECT name FROM pragma_table_info(?)`, row{table}, row{&name}, func() error {
		names = append(names, name)
		return nil
	})
	return names, err
}

func quoted(column string) string { return "`" + strings.ReplaceAll(column, "`", "``") + "`" }

// moreColumns continues a list of columns.
func moreColumns(names []string) string {
	var list strings.Builder
	for _, name := range names {
		list.WriteString(", " + quoted(name))
	}
	return list.String()
}
