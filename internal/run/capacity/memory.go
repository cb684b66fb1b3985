package capacity

import (
	"fmt"
	"io/fs"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"
)

// Bytes is an amount of memory.
type Bytes float64

const (
	mebibyte = 1 << 20
	gibibyte = 1 << 30
)

func (b Bytes) String() string {
	if b >= 10*gibibyte {
		return fmt.Sprintf("%.1f GiB", float64(b/gibibyte))
	}
	return fmt.Sprintf("%.0f MiB", math.Ceil(float64(b/mebibyte)))
}

// Memory is how much more this process may take for its runs.
type Memory struct {
	// Free is infinite if no limit is known, as outside Linux.
	Free Bytes
	// Limit names what allows no more.
	Limit string
}

// reserve is for the connections, the store and the garbage that awaits collection.
const reserve = 16 * mebibyte

// FreeMemory returns the least of what the machine, the cgroups and ulimit leave.
func FreeMemory() Memory { return freeMemory(os.DirFS("/")) }

func freeMemory(root fs.FS) Memory {
	status, limits := read(root, "/proc/self/status"), read(root, "/proc/self/limits")
	least := Memory{Free: Bytes(math.Inf(1))}
	for _, m := range []Memory{
		{1024 * Bytes(limitAfter(read(root, "/proc/meminfo"), "MemAvailable:")), "the machine"},
		{Bytes(cgroupLimit(root, "memory", leftInCgroup)), "the container's or job's limit"},
		{Bytes(limitAfter(limits, "Max address space") - 1024*useAfter(status, "VmSize:") - addressReserve), "ulimit -v"},
		{Bytes(limitAfter(limits, "Max data size") - 1024*useAfter(status, "VmData:") - addressReserve), "ulimit -d"},
	} {
		if m.Free = max(0, m.Free-reserve); m.Free < least.Free {
			least = m
		}
	}
	return least
}

// addressReserve is for what takes addresses and little memory: Go's heap grows by 64 MiB, and threads have stacks.
const addressReserve = 128 * mebibyte

// leftInCgroup does not count the files' cache as used, since the kernel gives that back.
func leftInCgroup(root fs.FS, folder string, unified bool) float64 {
	limit, used := "/memory.max", "anon "
	if !unified {
		limit, used = "/memory.limit_in_bytes", "total_rss "
	}
	return limitAfter(read(root, folder+limit), "") - useAfter(read(root, folder+"/memory.stat"), used)
}

// limitAfter is infinite if the label is missing, or followed by a word such as "max".
func limitAfter(text, label string) float64 { return numberAfter(text, label, math.Inf(1)) }

func useAfter(text, label string) float64 { return numberAfter(text, label, 0) }

func numberAfter(text, label string, otherwise float64) float64 {
	for line := range strings.Lines(text) {
		rest, found := strings.CutPrefix(line, label)
		if words := strings.Fields(rest); found && len(words) > 0 {
			if number, err := strconv.ParseUint(words[0], 10, 64); err == nil {
				return float64(number)
			}
		}
	}
	return otherwise
}

// usable is never less than the reserve, since the figures are too rough to refuse small runs by.
func (m Memory) usable() Bytes { return max(m.Free, reserve) }

// Slots returns how many of the wanted slots fit, which may be none.
func (m Memory) Slots(wanted int, need Bytes) int {
	return int(min(float64(wanted), math.Floor(float64(m.usable()/need))))
}

// Confine has Go collect garbage before the free memory is gone, until undo is called.
// Left alone, it lets the heap grow to twice what is in use, which Need does not count.
func (m Memory) Confine(inUse Bytes) (undo func()) {
	if 3*inUse < m.usable() {
		return func() {}
	}
	var held runtime.MemStats
	runtime.ReadMemStats(&held)
	// The collector takes a while, so it is aimed short of the end.
	aim := int64(held.Sys-held.HeapReleased) + int64(inUse+(m.usable()-inUse)/2)
	before := debug.SetMemoryLimit(-1)
	debug.SetMemoryLimit(min(before, aim))
	return func() { debug.SetMemoryLimit(before) }
}
