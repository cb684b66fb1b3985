package column

import (
	"fmt"

	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// MayPool refuses a column whose rows may not all belong to one final population.
func MayPool(name Name) string {
	return fmt.Sprintf(`column %s changes within a set, which may then be several; call it "generation" to take the last, `+
		"or name the objectives with --columns to take every row", textfile.Quote(name.Title))
}

// FallsBack refuses generations that are out of order: they may be several runs', or say when each point was found.
func FallsBack(name Name) string {
	return fmt.Sprintf("column %s goes down within a run; sort each run's rows by it to take the last generation, or remove it to take every row", textfile.Quote(name.Title))
}

// OnlyLast is the note on rows of earlier generations.
func OnlyLast(name Name, earlier int) string {
	return fmt.Sprintf("only the last %s of each run counts (earlier rows: %d); remove the column to take every row", textfile.Quote(name.Title), earlier)
}
