//go:build e2e

package e2e

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"time"
)

// buildTime bounds a compiler or an installer that starts from nothing.
const buildTime = 100 * time.Minute

const hostPackages = "containerd,runc,iptables,iproute2,containernetworking-plugins,mount,procps," +
	"slurm-wlm,munge,python3,docker-registry"

// cached returns a folder under the user's cache that script has filled. The script gets it as
// $out, and runs again only if it or inputs changes.
func (s *shell) cached(name, inputs, script string) string {
	s.t.Helper()
	cache, err := os.UserCacheDir()
	check(s.t, err)
	digest := sha256.Sum256([]byte(inputs + script))
	folder := filepath.Join(cache, "paretogrid-e2e", fmt.Sprintf("%s-%x", name, digest[:6]))
	if _, err := os.Stat(folder); err != nil {
		s.t.Logf("building %s, once", folder)
		s.runWithin(buildTime, fmt.Sprintf("out=%q\nmkdir -p \"$out\"\n(%s)\nmv \"$out\" %q", folder+".partial", script, folder))
	}
	return folder
}

// unique returns a name for a Docker object that no other process uses.
func unique(name string) string {
	return fmt.Sprintf("paretogrid-e2e-%d-%s", os.Getpid(), name)
}

// hostImage returns the name of a Debian image with containerd, Slurm, Python and a registry.
func (s *shell) hostImage() string {
	s.t.Helper()
	s.need("mmdebstrap", "mmdebstrap")
	folder := s.cached("debian", "", `mmdebstrap --variant=essential --include=`+hostPackages+` bookworm "$out/root.tar"`)
	image := unique("debian")
	s.run("docker import %q/root.tar %s", folder, image)
	s.cleanup("docker image rm %s", image)
	return image
}

// startHost starts a container that is removed, with its volumes, when the test ends.
func (s *shell) startHost(name, arguments string) string {
	s.t.Helper()
	container := unique(name)
	s.run("docker create --init --name %s --hostname %s %s", container, name, arguments)
	s.cleanup("docker rm --force --volumes %s", container)
	s.run("docker start %s", container)
	return container
}

// privateNetwork returns the name of a network with no way out.
func (s *shell) privateNetwork(subnet string) string {
	s.t.Helper()
	network := unique("network")
	s.run("docker network create --internal --subnet %s %s", subnet, network)
	s.cleanup("docker network rm %s", network)
	return network
}
