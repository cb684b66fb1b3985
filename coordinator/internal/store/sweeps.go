package store

import (
	"database/sql"
	"encoding/json"
	"maps"
	"strings"

	"google.golang.org/protobuf/proto"

	"github.com/paretogrid/paretogrid/coordinator/internal/runset"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// AddSweep makes sweep the latest one, in place of any with its name. No run is removed.
func (w *Writer) AddSweep(sweep *v1.Sweep) error {
	if _, err := columnsOf(sweep.GetScoring().GetIndicators()); err != nil {
		return err
	}
	definition, err := proto.MarshalOptions{Deterministic: true}.Marshal(sweep)
	if err != nil {
		return err
	}
	return w.write(func(tx *sql.Tx) error {
		_, err := tx.Exec(`REPLACE INTO sweeps (name, submission, runs, cancelled, definition)
			VALUES (?, (SELECT coalesce(max(submission), 0) + 1 FROM sweeps), ?, 0, ?)`, sweep.GetName(), sweep.GetRuns(), definition)
		if err != nil {
			return err
		}
		if _, err := tx.Exec(`DELETE FROM sweep_cells WHERE sweep = ?`, sweep.GetName()); err != nil {
			return err
		}
		return addCells(tx, sweep)
	})
}

func addCells(tx *sql.Tx, sweep *v1.Sweep) error {
	insert, err := tx.Prepare(`INSERT INTO cells (key, problem, problem_version, objectives, dimension, population, evaluations,
		base, settings, indicators, engine_revision) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING`)
	if err != nil {
		return err
	}
	defer insert.Close()
	link, err := tx.Prepare(`INSERT INTO sweep_cells (sweep, position, variant, cell) SELECT ?, ?, ?, id FROM cells WHERE key = ?`)
	if err != nil {
		return err
	}
	defer link.Close()
	indicators := strings.Join(sweep.GetScoring().GetIndicators(), ",")
	for position, ref := range sweep.GetCells() {
		instance, variant := sweep.GetInstances()[ref.GetInstance()], sweep.GetVariants()[ref.GetVariant()]
		_, err := insert.Exec(ref.GetKey(), instance.GetProblem(), instance.GetVersion(), instance.GetObjectives(), instance.GetDimension(),
			instance.GetPopulation(), instance.GetEvaluations(), variant.GetBase(), settingsJSON(variant), indicators, sweep.GetEngineRevision())
		if err != nil {
			return err
		}
		if _, err := link.Exec(sweep.GetName(), position, variant.GetName(), ref.GetKey()); err != nil {
			return err
		}
	}
	return nil
}

func settingsJSON(variant *v1.Variant) string {
	settings := map[string]string{}
	maps.Copy(settings, variant.GetSettings())
	text, _ := json.Marshal(settings) // A map of strings always encodes.
	return string(text)
}

// Cancel marks a sweep as not to be continued.
func (w *Writer) Cancel(name string) error {
	return w.write(func(tx *sql.Tx) error {
		_, err := tx.Exec(`UPDATE sweeps SET cancelled = 1 WHERE name = ?`, name)
		return err
	})
}

// ClearFailures forgets which runs of the named sweep have failed.
func (w *Writer) ClearFailures(name string) error {
	return w.write(func(tx *sql.Tx) error {
		_, err := tx.Exec(`DELETE FROM failures WHERE cell IN (SELECT cell FROM sweep_cells WHERE sweep = ?1)
			AND run <= (SELECT runs FROM sweeps WHERE name = ?1)`, name)
		return err
	})
}

// Failures returns up to limit failed runs of the named sweep.
func (w *Writer) Failures(name string, limit int) ([]Failure, error) {
	return failures(w.db, `WHERE cell IN (SELECT cell FROM sweep_cells WHERE sweep = ?1)
		AND run <= (SELECT runs FROM sweeps WHERE name = ?1) ORDER BY cell, run LIMIT ?2`, name, limit)
}

// Submissions returns the sweeps, oldest first.
func (w *Writer) Submissions() ([]Submission, error) { return submissions(w.db) }

// History is what has become of a cell's runs.
type History struct {
	Stored, Failed runset.Set
	// Seconds is the mean time of the stored runs.
	Seconds float64
}

// Histories returns the history of each cell of the named sweep that has one, by key.
func (w *Writer) Histories(name string) (map[string]*History, error) {
	histories, counts := map[string]*History{}, map[string]float64{}
	err := eachRow(w.db, func(rows *sql.Rows) error {
		var key string
		var run int
		var seconds sql.NullFloat64
		if err := rows.Scan(&key, &run, &seconds); err != nil {
			return err
		}
		if histories[key] == nil {
			histories[key] = &History{}
		}
		history := histories[key]
		if !seconds.Valid {
			history.Failed.Add(run)
			return nil
		}
		history.Stored.Add(run)
		counts[key]++
		history.Seconds += (seconds.Float64 - history.Seconds) / counts[key]
		return nil
	}, `WITH wanted AS (SELECT id, key FROM cells WHERE id IN (SELECT cell FROM sweep_cells WHERE sweep = ?))
		SELECT key, run, seconds FROM wanted CROSS JOIN runs ON cell = wanted.id
		UNION ALL SELECT key, run, NULL FROM wanted CROSS JOIN failures ON cell = wanted.id`, name)
	return histories, err
}
