package store

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/internal/sqlitefile"
)

// salvagedTable says how to know a table's rows among all that a damaged file has.
type salvagedTable struct {
	name string
	// shape matches sqlitefile.Row.Types, after a "k" for a row that is keyed.
	shape *regexp.Regexp
	// inFormat1 is how many columns it had there, if it has more since.
	inFormat1 int
	// conflict chooses between two rows with one key, of which one may be from a page that is in truth free.
	conflict string
}

const longerPart = `DO UPDATE SET checksum = excluded.checksum, data = excluded.data WHERE length(excluded.data) > length(data)`

func salvagedTables() []salvagedTable {
	shape := regexp.MustCompile
	return []salvagedTable{
		{"sweeps", shape(`^tiiibi?$`), 5, `DO UPDATE SET (submission, runs, cancelled, definition, checksum) =
			(excluded.submission, excluded.runs, excluded.cancelled, excluded.definition, excluded.checksum) WHERE excluded.submission > submission`},
		// A spare cell has its id where a cell has none.
		{"cells", shape(`^[ni]tttiiiittti(tttti(tti)?)?$`), 12, `DO NOTHING`},
		{"sweep_cells", shape(`^ktiti$`), 0, `DO NOTHING`},
		{"runs", shape(`^niii[nif]{3}t[if]i(i{6}([if]{3}tt[nif]*)?)?$`), 10, `DO NOTHING`},
		{"run_data", shape(`^ii[bn][bn]$`), 0, `DO NOTHING`},
		{"failures", shape(`^kiitti?$`), 4, `DO NOTHING`},
		{"attachments", shape(`^titiiib$`), 0, longerPart},
		{"programs", shape(`^ttttb$`), 0, `DO NOTHING`},
		{"findings", shape(`^tttiti$`), 0, `DO NOTHING`},
		{"records", shape(`^iiiib$`), 0, longerPart},
	}
}

// recordsOfFormat2 takes that format's rows until they are upgraded.
const recordsOfFormat2 = `CREATE TABLE records (cell INTEGER, run INTEGER, start INTEGER, checksum INTEGER, data BLOB, PRIMARY KEY (cell, run, start))`

// survey is what a first look at all the rows of a damaged file finds.
type survey struct {
	format         int
	beganInFormat1 bool
	// ownTables are those that the user added.
	ownTables []string
	// recordParts is how many rows the indexes of attachments, findings and format 2's records list.
	recordParts int
}

// salvager copies the rows of a damaged file into empty tables.
type salvager struct {
	*transaction
	file   *sqlitefile.File
	tables []salvagedTable
	known  map[string]*salvagedTable
}

func (s *salvager) tableOf(r sqlitefile.Row) *salvagedTable {
	types := r.Types
	if r.Keyed {
		types = "k" + types
	}
	table, known := s.known[types]
	if !known {
		if at := slices.IndexFunc(s.tables, func(table salvagedTable) bool { return table.shape.MatchString(types) }); at >= 0 {
			table = &s.tables[at]
		}
		s.known[types] = table
	}
	return table
}

// survey tells the format from the rows, since the header may be what is damaged.
func (s *salvager) survey() (found survey, err error) {
	found.format = 1
	err = s.file.EachRow(s.ctx, func(r sqlitefile.Row) error {
		switch table := s.tableOf(r); {
		case r.Keyed && (r.Types == "titiii" || r.Types == "iiii" || r.Types == "ttti"):
			found.recordParts++
		case r.Types == "tttit" && r.Values[0] == "table":
			name, _ := r.Values[1].(string)
			definition, _ := r.Values[4].(string)
			found.beganInFormat1 = found.beganInFormat1 || name == "cells" && beganInFormat1(definition)
			if !strings.Contains(schema+recordsOfFormat2, "CREATE TABLE "+name+" ") && !strings.HasPrefix(name, "sqlite_") {
				found.ownTables = append(found.ownTables, name)
			}
		case table == nil:
		case table.name == "attachments" || table.name == "cells" && len(r.Values) > 17:
			found.format = 3
		case table.inFormat1 > 0 && len(r.Values) > table.inFormat1:
			found.format = max(found.format, 2)
		}
		return nil
	})
	found.beganInFormat1 = found.beganInFormat1 || found.format == 1
	return found, err
}

// copyRows returns how many rows of attachments, findings and records it found.
func (s *salvager) copyRows(from int) (recordParts int, err error) {
	if from == 2 {
		err = s.script(recordsOfFormat2)
	}
	columns := map[string][]string{}
	for _, table := range s.tables {
		names, columnsErr := s.columns(table.name)
		columns[table.name], err = names, cmp.Or(err, columnsErr)
	}
	if err != nil {
		return 0, err
	}
	err = s.file.EachRow(s.ctx, func(r sqlitefile.Row) error {
		table := s.tableOf(r)
		// An upgrade has rewritten every row of format 1, so one that is left is from a free page.
		if table == nil || from > 1 && len(r.Values) == table.inFormat1 || len(r.Values) > len(columns[table.name]) {
			return nil
		}
		if r.Values[0] == nil {
			r.Values[0] = r.ID
		}
		if table.conflict == longerPart || table.name == "findings" {
			recordParts++
		}
		return s.exec(`INSERT INTO `+table.name+` (`+moreColumns(columns[table.name][:len(r.Values)])[1:]+`) VALUES (?`+
			strings.Repeat(", ?", len(r.Values)-1)+`) ON CONFLICT `+table.conflict, r.Values...)
	})
	return recordParts, err
}
