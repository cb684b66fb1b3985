//go:build !linux

package store

// onNetwork can tell only on Linux.
func onNetwork(string) bool { return false }
