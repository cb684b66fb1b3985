//go:build !linux

package store

func lockHolders(string) string { return "" }
