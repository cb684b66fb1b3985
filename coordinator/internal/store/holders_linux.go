package store

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"syscall"
)

// lockHolders names the other processes of this host that have a lock on a store.
// It reads /proc, since closing the store's own file would drop this process's locks.
func lockHolders(path string) string {
	var inodes, holders []string
	for _, name := range []string{path, path + "-shm"} {
		var file syscall.Stat_t
		if syscall.Stat(name, &file) == nil {
			inodes = append(inodes, strconv.FormatUint(file.Ino, 10))
		}
	}
	locks, _ := os.ReadFile("/proc/locks") // Without it, no one is named.
	for line := range strings.Lines(string(locks)) {
		// Such as "1: POSIX ADVISORY READ 1234 08:01:5678 0 EOF".
		lock := strings.Fields(line)
		if len(lock) < 6 || lock[4] == strconv.Itoa(os.Getpid()) || !slices.Contains(inodes, lock[5][strings.LastIndexByte(lock[5], ':')+1:]) {
			continue
		}
		if command, err := os.ReadFile("/proc/" + lock[4] + "/comm"); err == nil {
			holders = append(holders, fmt.Sprintf("%q (process %s)", strings.TrimSpace(string(command)), lock[4]))
		}
	}
	slices.Sort(holders)
	return strings.Join(slices.Compact(holders), " or ")
}
