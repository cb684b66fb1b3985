package capacity

import (
	"io/fs"
	"math"
	"path"
	"slices"
	"strings"
)

// cgroupLimit returns the least limit of a controller, from the process's cgroup up to the top one that it can see.
func cgroupLimit(root fs.FS, controller string, limitOf func(root fs.FS, folder string, unified bool) float64) float64 {
	limit := math.Inf(1)
	for _, m := range mountsOf(root, controller) {
		for folder := m.folderOf(ownCgroup(root, controller, m.unified)); ; folder = path.Dir(folder) {
			limit = min(limit, limitOf(root, folder, m.unified))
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

func mountsOf(root fs.FS, controller string) (mounts []mount) {
	for line := range strings.Lines(read(root, "/proc/self/mountinfo")) {
		before, after, _ := strings.Cut(line, " - ")
		place, system := strings.Fields(before), strings.Fields(after)
		if len(place) < 5 || len(system) < 3 {
			continue
		}
		if unified := system[0] == "cgroup2"; unified || system[0] == "cgroup" && has(system[2], controller) {
			mounts = append(mounts, mount{unescape.Replace(place[3]), unescape.Replace(place[4]), unified})
		}
	}
	return mounts
}

func has(controllers, controller string) bool {
	return slices.Contains(strings.Split(controllers, ","), controller)
}

func ownCgroup(root fs.FS, controller string, unified bool) string {
	for line := range strings.Lines(read(root, "/proc/self/cgroup")) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) == 3 && (unified && fields[0] == "0" || !unified && has(fields[1], controller)) {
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

// read returns nothing for a file that is missing, as all are outside Linux.
func read(root fs.FS, name string) string {
	text, _ := fs.ReadFile(root, strings.TrimLeft(name, "/"))
	return string(text)
}
