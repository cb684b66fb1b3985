package capacity

import (
	"math"
	"runtime/debug"
	"testing"
	"testing/fstest"
)

func TestFreeMemory(t *testing.T) {
	type text = map[string]string
	const (
		mounts, own = "proc/self/mountinfo", "proc/self/cgroup"
		unified     = "35 24 0:30 / /cg rw shared:9 - cgroup2 cgroup2 rw\n"
		machine     = "MemTotal: 8388608 kB\nMemFree: 1024 kB\nMemAvailable: 4194304 kB\n"
		job         = "the container's or job's limit"
	)
	for name, c := range map[string]struct {
		files text
		want  Memory
	}{
		"no limit": {text{mounts: unified, own: "0::/a\n", "cg/a/memory.max": "max\n"}, Memory{4080 * mebibyte, "the machine"}},
		"parent, with a full cache": {text{
			mounts: unified, own: "0::/a/b\n", "cg/a/b/memory.max": "2147483648\n",
			"cg/a/memory.max": "1073741824\n", "cg/a/memory.stat": "anon_thp 5\nanon 104857600\nfile 900000000\n",
		}, Memory{908 * mebibyte, job}},
		"version 1": {text{
			mounts: "2 0 0:2 / /cg/memory ro - cgroup cgroup rw,memory\n", own: "3:cpu:/other\n2:memory:/job\n",
			"cg/memory/memory.limit_in_bytes":     "9223372036854771712\n",
			"cg/memory/job/memory.limit_in_bytes": "536870912\n", "cg/memory/job/memory.stat": "rss 1\ntotal_rss 1048576\n",
		}, Memory{495 * mebibyte, job}},
		"used up": {text{mounts: unified, own: "0::/\n", "cg/memory.max": "1000\n", "cg/memory.stat": "anon 999\n"}, Memory{0, job}},
		"addresses": {text{
			"proc/self/limits": "Max data size   unlimited   unlimited   bytes\nMax address space   2147483648   unlimited   bytes\n",
			"proc/self/status": "VmSize:\t 1048576 kB\nVmData:\t 1024 kB\n",
		}, Memory{880 * mebibyte, "ulimit -v"}},
	} {
		root := fstest.MapFS{"proc/meminfo": {Data: []byte(machine)}}
		for path, content := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(content)}
		}
		if got := freeMemory(root); got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
	if slots := (Memory{}).Slots(2, 2*mebibyte); slots != 2 {
		t.Errorf("small runs get %d of 2 slots", slots)
	}
	if slots := freeMemory(fstest.MapFS{}).Slots(64, 1000*gibibyte); slots != 64 {
		t.Errorf("with no known limit, %d of 64 slots are left", slots)
	}
}

func TestOnlyScarceMemoryIsConfined(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(math.MaxInt64))
	for inUse, want := range map[Bytes]bool{gibibyte: false, 3 * gibibyte: true} {
		undo := Memory{Free: 4 * gibibyte}.Confine(inUse)
		if limit := Bytes(debug.SetMemoryLimit(-1)); limit < inUse || limit < 4*gibibyte != want {
			t.Errorf("with %v in use, the limit is %v", inUse, limit)
		}
		if undo(); debug.SetMemoryLimit(-1) != math.MaxInt64 {
			t.Error("the limit was left in place")
		}
	}
}
