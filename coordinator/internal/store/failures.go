package store

func (f Failure) checksum() int64 {
	return fields{}.text(f.Cell, f.Worker, f.Message).whole(int64(f.Run)).checksum()
}

// selectFailures visits the failures that some clauses choose, and says whether each is sound.
func (t *transaction) selectFailures(clauses string, arguments row, visit func(f Failure, sound bool) error) error {
	var f Failure
	var checksum int64
	err := t.each(`SELECT key, run, worker, message, `+t.since(2, `failures.checksum`, `0`)+` FROM failures CROSS JOIN cells ON cells.id = cell `+clauses,
		arguments, row{&f.Cell, &f.Run, &f.Worker, &f.Message, &checksum}, func() error { return visit(f, t.matches(checksum, f.checksum())) })
	return within(err, "the list of failed runs")
}

func errFailures() error { return damagef("the list of failed runs is not what was stored") }

func (t *transaction) failures(clauses string, arguments ...any) (chosen []Failure, err error) {
	err = t.selectFailures(clauses, arguments, func(f Failure, sound bool) error {
		if chosen = append(chosen, f); !sound {
			return errFailures()
		}
		return nil
	})
	return chosen, err
}

// eachFailure visits every failure, by cell and run, and then checks that none is missing.
func (t *transaction) eachFailure(visit func(Failure)) error {
	held, err := t.contents()
	if err != nil {
		return err
	}
	err = t.selectFailures(`ORDER BY cell, run`, nil, func(f Failure, sound bool) error {
		if !sound {
			return errFailures()
		}
		visit(f)
		held.failures--
		return nil
	})
	if err == nil && held.failures != 0 {
		return errFailures()
	}
	return err
}

// Failures returns the failed runs of every sweep in the store, by cell and run.
func (r *Reader) Failures() (all []Failure, err error) {
	err = r.read(func(t *transaction) error { return t.eachFailure(func(f Failure) { all = append(all, f) }) })
	return all, err
}

// EachFailure visits the failed runs of a cell that are numbered up to runs, in order.
func (r *Reader) EachFailure(cellKey string, runs int, visit func(Failure) error) error {
	if err := r.checkFailures(); err != nil {
		return err
	}
	for first := 1; ; {
		var page []Failure
		err := r.read(func(t *transaction) (err error) {
			page, err = t.failures(`WHERE cell = (SELECT id FROM cells WHERE key = ?) AND run BETWEEN ? AND ? ORDER BY run LIMIT ?`,
				cellKey, first, runs, pageRuns)
			return err
		})
		if err != nil {
			return err
		}
		for _, failure := range page {
			if err := visit(failure); err != nil {
				return err
			}
			first = failure.Run + 1
		}
		if len(page) < pageRuns {
			return nil
		}
	}
}

const failuresOfSweep = `WHERE cell IN (SELECT cell FROM sweep_cells WHERE sweep = ?1) AND run <= (SELECT runs FROM sweeps WHERE name = ?1)`

// Failures returns up to limit failed runs of the named sweep.
func (w *Writer) Failures(name string, limit int) (first []Failure, err error) {
	err = w.db.read(func(t *transaction) (err error) {
		first, err = t.failures(failuresOfSweep+` ORDER BY cell, run LIMIT ?2`, name, limit)
		return err
	})
	return first, err
}

// ClearFailures forgets which runs of the named sweep have failed.
func (w *Writer) ClearFailures(name string) error {
	return w.write(func(u *update) error { return u.removeFailures(failuresOfSweep, name) })
}

func (u *update) removeFailures(condition string, arguments ...any) error {
	if u.held.failures == 0 {
		return nil
	}
	removed, err := u.change(`DELETE FROM failures `+condition, arguments...)
	u.held.failures -= removed
	return err
}

func (u *update) addFailure(f Failure) error {
	c, err := u.writtenCell(f.Cell)
	if err != nil || c == nil || c.stored.Has(f.Run) {
		return err
	}
	if err := u.removeFailures(`WHERE cell = ? AND run = ?`, c.id, f.Run); err != nil {
		return err
	}
	u.held.failures++
	return u.exec(`INSERT INTO failures (cell, run, worker, message, checksum) VALUES (?, ?, ?, ?, ?)`, c.id, f.Run, f.Worker, f.Message, f.checksum())
}
