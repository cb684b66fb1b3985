package store

import "context"

// Repair rebuilds a file whether it is damaged or not.
func Repair(ctx context.Context, path string) error {
	return repair(ctx, path, damagef("a test says so"))
}
