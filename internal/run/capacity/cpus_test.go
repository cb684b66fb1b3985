package capacity

import (
	"testing"
	"testing/fstest"
)

func TestAllowed(t *testing.T) {
	type text = map[string]string
	const (
		mounts, own = "proc/self/mountinfo", "proc/self/cgroup"
		unified     = "35 24 0:30 / /sys/fs/cgroup rw shared:9 - cgroup2 cgroup2 rw\n"
	)
	for name, c := range map[string]struct {
		files, environment text
		want               int
	}{
		"no cgroups": {want: 8},
		"no limit":   {files: text{mounts: unified, own: "0::/a\n", "sys/fs/cgroup/a/cpu.max": "max 100000\n"}, want: 8},
		"container":  {files: text{mounts: unified, own: "0::/\n", "sys/fs/cgroup/cpu.max": "100000 100000\n"}, want: 1},
		"fraction":   {files: text{mounts: unified, own: "0::/\n", "sys/fs/cgroup/cpu.max": "10000 100000\n"}, want: 1},
		"over Go's":  {files: text{mounts: unified, own: "0::/\n", "sys/fs/cgroup/cpu.max": "6400000 100000\n"}, want: 8},
		"parent": {files: text{
			mounts: unified, own: "0::/a/b:c/d\n", "sys/fs/cgroup/a/cpu.max": "250000 100000\n", "sys/fs/cgroup/a/b:c/d/cpu.max": "600000 100000\n",
		}, want: 3},
		"version 1, in a container without a cgroup namespace": {files: text{
			mounts: "1 0 0:1 /docker/x /cg/cpuset ro - cgroup cgroup rw,cpuset\n2 0 0:2 /docker/x /cg/c\\040pu ro - cgroup cgroup rw,cpu,cpuacct\n",
			own:    "3:cpuset:/other\n2:cpu,cpuacct:/docker/x/job\n",

			"cg/c pu/cpu.cfs_quota_us": "200000\n", "cg/c pu/cpu.cfs_period_us": "100000\n",
			"cg/c pu/job/cpu.cfs_quota_us": "-1\n", "cg/c pu/job/cpu.cfs_period_us": "100000\n",
		}, want: 2},
		"Slurm task":    {environment: text{"SLURM_CPUS_PER_TASK": "1", "SLURM_CPUS_ON_NODE": "4"}, want: 1},
		"Slurm job":     {environment: text{"SLURM_CPUS_ON_NODE": "4"}, want: 4},
		"Slurm, spoilt": {environment: text{"SLURM_CPUS_PER_TASK": "0"}, want: 8},
	} {
		root := fstest.MapFS{}
		for path, content := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(content)}
		}
		if got := allowed(8, root, func(key string) string { return c.environment[key] }); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}
