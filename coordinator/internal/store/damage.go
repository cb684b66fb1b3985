package store

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"unicode"

	"modernc.org/sqlite"
	sqlitelib "modernc.org/sqlite/lib"
)

// Damage says that a store does not hold what was written to it.
type Damage struct {
	// What names the part that is damaged.
	What  string
	path  string
	cause error
}

func (d *Damage) Error() string {
	return fmt.Sprintf("%s is damaged: %s. `paretogrid verify %s` lists all damage. Running or fetching the sweep "+
		"into the folder again, or restarting its coordinator, repairs it and computes what was lost", d.path, d.What, filepath.Dir(d.path))
}

func (d *Damage) Unwrap() error { return d.cause }

// IsDamage reports whether err is or wraps a Damage.
func IsDamage(err error) bool {
	_, ok := errors.AsType[*Damage](err)
	return ok
}

func damagef(format string, args ...any) error {
	// What comes from a damaged file may hold anything.
	printable := func(r rune) rune {
		if unicode.IsPrint(r) {
			return r
		}
		return '?'
	}
	return &Damage{What: strings.Map(printable, fmt.Sprintf(format, args...))}
}

// suspect takes the error of a query as damage, unless it lies with the disk, a
// lock or the memory. The queries are right for every file that is whole.
func suspect(err error) error {
	_, fromSQLite := errors.AsType[*sqlite.Error](err)
	if err == nil || fromSQLite && !hasCode(err, sqlitelib.SQLITE_CORRUPT, sqlitelib.SQLITE_NOTADB, sqlitelib.SQLITE_ERROR, sqlitelib.SQLITE_TOOBIG) {
		return err
	}
	damage, _ := errors.AsType[*Damage](damagef("%.100s", err))
	damage.cause = err
	return damage
}

// within says what was being read when a query met damage. Other errors, and damage
// that has been named, stay as they are.
func within(err error, part string) error {
	if damage, ok := errors.AsType[*Damage](err); ok && damage.cause != nil {
		return damagef("%s cannot be read (%s)", part, damage.What)
	}
	return err
}

// named adds the file's name to damage.
func (d *database) named(err error) error {
	if damage, ok := errors.AsType[*Damage](err); ok && damage.path == "" {
		damage.path = d.path
	}
	return err
}
