// Package cpus finds how many CPUs this process may keep busy.
package cpus

import (
	"cmp"
	"io/fs"
	"math"
	"os"
	"path"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

// Allowed returns the least of what Go, the cgroups and Slurm allow, rounded up.
// Go alone would not do: it never goes below two, and reads only the innermost cgroup.
func Allowed() int {
	return allowed(runtime.GOMAXPROCS(0), os.DirFS("/"), os.Getenv)
}

func allowed(byGo int, root fs.FS, getenv func(string) string) int {
	limit := min(float64(byGo), cgroupLimit(root))
	// The first is set only if the job asked for it.
	if bySlurm, err := strconv.Atoi(cmp.Or(getenv("SLURM_CPUS_PER_TASK"), getenv("SLURM_CPUS_ON_NODE"))); err == nil && bySlurm > 0 {
		limit = min(limit, float64(bySlurm))
	}
	return int(math.Ceil(limit))
}

// cgroupLimit returns the least quota from the process's cgroup up to the top one that it can see.
func cgroupLimit(root fs.FS) float64 {
	limit := math.Inf(1)
	for _, m := range cpuMounts(root) {
		for folder := m.folderOf(ownCgroup(root, m.unified)); ; folder = path.Dir(folder) {
			limit = min(limit, quota(root, folder, m.unified))
			if len(folder) <= len(m.point) {
				break
			}
		}
	}
	return limit
}

// mount shows the cgroup top, and those below it, at point.
type mount struct {
	top, point string
	// unified is set for version 2 of cgroups.
	unified bool
}

var unescape = strings.NewReplacer(`\040`, " ", `\134`, `\`)

func cpuMounts(root fs.FS) (mounts []mount) {
	for line := range strings.Lines(read(root, "/proc/self/mountinfo")) {
		before, after, _ := strings.Cut(line, " - ")
		place, system := strings.Fields(before), strings.Fields(after)
		if len(place) < 5 || len(system) < 3 {
			continue
		}
		if unified := system[0] == "cgroup2"; unified || system[0] == "cgroup" && hasCPU(system[2]) {
			mounts = append(mounts, mount{unescape.Replace(place[3]), unescape.Replace(place[4]), unified})
		}
	}
	return mounts
}

func hasCPU(controllers string) bool { return slices.Contains(strings.Split(controllers, ","), "cpu") }

func ownCgroup(root fs.FS, unified bool) string {
	for line := range strings.Lines(read(root, "/proc/self/cgroup")) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) == 3 && (unified && fields[0] == "0" || !unified && hasCPU(fields[1])) {
			return fields[2]
		}
	}
	return "/"
}

// folderOf returns the mount point itself for a cgroup that the mount does not show.
func (m mount) folderOf(cgroup string) string {
	below, shown := strings.CutPrefix(cgroup+"/", strings.TrimSuffix(m.top, "/")+"/")
	if !shown {
		return m.point
	}
	return path.Join(m.point, path.Clean("/"+below))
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

// read returns nothing for a file that is missing, as all are outside Linux.
func read(root fs.FS, name string) string {
	text, _ := fs.ReadFile(root, strings.TrimLeft(name, "/"))
	return string(text)
}
