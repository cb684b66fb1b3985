package coordinator

import (
	"context"
	"os"
	"path/filepath"

	"github.com/paretogrid/paretogrid/coordinator/internal/store"
)

// Verification is what Verify found.
type Verification struct {
	// Format is the store's. Format 1 has no checksums, so less can be checked in it.
	Format int
	// Runs counts the sound runs, and Damaged the parts that are not sound.
	Runs, Damaged int
}

// Verify reads all that a result folder or a data folder has stored, and tells damaged
// of each part that is. It changes nothing, and a coordinator may be at work on the folder.
func Verify(ctx context.Context, dir string, damaged func(what string)) (Verification, error) {
	path := filepath.Join(dir, store.FileName)
	if file, err := os.Stat(dir); err == nil && !file.IsDir() {
		path = dir
	}
	var found Verification
	verified, err := store.Verify(ctx, path, func(what string) {
		found.Damaged++
		damaged(what)
	})
	found.Format, found.Runs = verified.Format, verified.Runs
	return found, err
}
