// Package capacity finds how many runs this process can compute at once: the CPUs and
// the memory that it may use, and the memory that a run needs.
package capacity

import (
	"cmp"
	"io/fs"
	"math"
	"os"
	"runtime"
	"strconv"
	"strings"
)

// CPUs returns the least of what Go, the cgroups and Slurm allow, rounded up.
// Go alone would not do: it never goes below two, and reads only the innermost cgroup.
func CPUs() int {
	return allowed(runtime.GOMAXPROCS(0), os.DirFS("/"), os.Getenv)
}

func allowed(byGo int, root fs.FS, getenv func(string) string) int {
	limit := min(float64(byGo), cgroupLimit(root, "cpu", quota))
	// The first is set only if the job asked for it.
	if bySlurm, err := strconv.Atoi(cmp.Or(getenv("SLURM_CPUS_PER_TASK"), getenv("SLURM_CPUS_ON_NODE"))); err == nil && bySlurm > 0 {
		limit = min(limit, float64(bySlurm))
	}
	return int(math.Ceil(limit))
}

// quota returns the CPUs that one cgroup allows. No limit is written as "max" or -1.
func quota(root fs.FS, folder string, unified bool) float64 {
	text := read(root, folder+"/cpu.max")
	if !unified {
		text = read(root, folder+"/cpu.cfs_quota_us") + " " + read(root, folder+"/cpu.cfs_period_us")
	}
	if words := strings.Fields(text); len(words) == 2 {
		share, _ := strconv.ParseUint(words[0], 10, 64)
		period, _ := strconv.ParseUint(words[1], 10, 64)
		if share > 0 && period > 0 {
			return float64(share) / float64(period)
		}
	}
	return math.Inf(1)
}
