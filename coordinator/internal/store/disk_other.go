//go:build !linux

package store

import "errors"

// Only on Linux is anything known of the disk.

func onNetwork(string) bool { return false }

func diskBytes(string) (free, total int64, known bool) { return 0, 0, false }

func allocate(string, int64) error { return errors.ErrUnsupported }
