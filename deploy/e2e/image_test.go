//go:build e2e

package e2e

import (
	"fmt"
	"testing"
)

const beamArguments = `docs/examples/python/sweep.yaml --problem 'beam=env PYTHONPATH=worker/python python3 -B docs/examples/python/beam.py'`

func TestImage(t *testing.T) {
	s := newShell(t)
	s.installParetogrid()
	docs := readPage(t, "image.md")
	follow := func(heading string) string { return s.runWithin(buildTime, docs.next(heading)) }
	s.claimImages("paretogrid", "paretogrid-beam", "paretogrid-own")

	tables := follow("Build it for this machine")
	wantText(t, tables, s.run("paretogrid run quick --out native"))
	wantEqual(t, "user and layers", s.run("docker inspect --format '{{.Config.User}} {{len .RootFS.Layers}}' paretogrid"), "65532:65532 1")

	for _, allowance := range []string{"--cpus 1", "--env SLURM_CPUS_PER_TASK=1"} {
		wantText(t, s.run("docker run --rm --network none %s paretogrid run quick --runs 1 --out results --tables-only --log-level debug 2>&1", allowance), "slots=1")
	}

	follow("Build it for this machine")
	s.need("qemu-aarch64", "qemu-user")
	s.run("mkdir arm64; tar -xf paretogrid-arm64.tar -C arm64; tar -xf arm64/*.tar.gz -C arm64")
	wantText(t, s.run("cat arm64/sha256:*"), `"architecture":"arm64"`)
	s.run("qemu-aarch64 arm64/usr/local/bin/paretogrid run quick --runs 1 --out emulated")
	s.wantRunsOf("quick --runs 1", "emulated")

	debian := s.hostImage()
	s.startHost("registry", fmt.Sprintf(`--network %s --ip %s -v "$PWD/deploy/e2e/testdata/kubernetes:/config:ro" %s docker-registry serve /config/registry.yaml`,
		s.privateNetwork(subnet), controlPlane, debian))
	s.need("curl", "curl")
	s.await("curl --silent --show-error --fail http://%s:5000/v2/", controlPlane)
	s.run("IMAGE=%s:5000/paretogrid:1 PYTHON=%s", controlPlane, debian)
	wantEqual(t, "the digest of a second build", follow("Push it to your registry"), follow("Push it to your registry"))
	index := s.run("curl --silent --fail -H 'Accept: application/vnd.oci.image.index.v1+json' http://%s:5000/v2/paretogrid/manifests/1", controlPlane)
	wantText(t, index, `"architecture":"amd64"`, `"architecture":"arm64"`)

	s.cleanup("docker image rm --force paretogrid-beam") // before the image that it stands on
	wantText(t, follow("Add your own evaluator"), s.run("paretogrid run %s --out beam", beamArguments))
	wantText(t, follow("Add problems written in Go"), "blend-and-move")
	docs.wantAllRun()
}

// claimImages frees the image names that the docs use, and leaves them as it found them.
func (s *shell) claimImages(names ...string) {
	for _, name := range names {
		if _, err := s.try(patience, "docker image inspect "+name); err == nil {
			s.run("docker tag %s %s", name, unique(name))
			s.cleanup("docker tag %[1]s %[2]s; docker image rm %[1]s", unique(name), name)
		}
		s.cleanup("docker image rm --force %s", name)
	}
}

// addBeamImage builds the image with the example evaluator and the toy, and gives it to the nodes as $BEAM_IMAGE.
// Docker itself would push only to a registry with TLS.
func (c *cluster) addBeamImage() {
	base := unique("base")
	c.runWithin(buildTime, fmt.Sprintf("go -C deploy/image run . save %s | docker load", base))
	c.cleanup("docker image rm %s", base)
	c.run(`docker build -f deploy/image/evaluator.Dockerfile --build-arg PARETOGRID=%s --build-arg PYTHON=%s -t "$BEAM_IMAGE" .`, base, c.debian)
	c.run(`printf 'FROM %%s\nCOPY toy.py /app/\n' "$BEAM_IMAGE" | docker build -f - -t "$BEAM_IMAGE" %s`, toyFolder)
	c.cleanup(`docker image rm "$BEAM_IMAGE"`)
	c.run(`docker save "$BEAM_IMAGE" > beam.tar`)
	for _, node := range c.nodes {
		c.run("docker exec -i %s ctr --namespace k8s.io images import - < beam.tar", node)
	}
}
