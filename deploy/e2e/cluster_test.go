//go:build e2e

package e2e

import (
	"fmt"
	"testing"
)

// The addresses are repeated in testdata/kubernetes.
const (
	subnet       = "10.213.0.0/16"
	controlPlane = "10.213.0.10"
)

// Without inlining and debug data the build takes much less time.
const buildTools = `cd deploy/e2e/tools
version=$(go list -m -f '{{.Version}}' k8s.io/kubernetes)
stamp=k8s.io/component-base/version
CGO_ENABLED=0 nice -n 19 go build -gcflags='all=-l -dwarf=false' -o "$out/" \
  -ldflags="-s -w -X $stamp.gitVersion=$version -X $stamp.gitMajor=1 -X $stamp.gitMinor=$(cut -d. -f2 <<<"$version")" \
  tool ./coredns ./pause
mv "$out/server" "$out/etcd"`

// nodeRights let a container run containers. They are fewer than --privileged asks for,
// which fails where Docker itself lacks a capability.
const nodeRights = "--cap-add SYS_ADMIN --cap-add NET_ADMIN --cap-add SYS_PTRACE --cgroupns private " +
	"--security-opt seccomp=unconfined --security-opt apparmor=unconfined"

// A cluster is Kubernetes in three containers on a network with no way out: the control plane,
// which also serves DNS and images, and two nodes with a kubelet, containerd and kube-proxy each.
type cluster struct {
	*shell
	nodes  []string
	debian string // the image of all three
}

// startCluster leaves helm and kubectl on the shell's path, set up for the cluster.
func startCluster(s *shell) *cluster {
	s.t.Helper()
	tools := s.cached("kubernetes", s.run("cd deploy/e2e/tools; cat go.mod */*.go"), buildTools)
	s.need("openssl", "openssl")
	config := s.t.TempDir()
	s.run("cp deploy/e2e/testdata/kubernetes/* %[1]q; (cd %[1]q; bash certificate.sh)", config)
	s.run(`PATH=%q:$PATH KUBECONFIG=%[2]q/kubeconfig KUBECACHEDIR=%[2]q/cache`, tools, config)
	s.run(`HELM_CACHE_HOME=%[1]q/helm HELM_CONFIG_HOME=%[1]q/helm HELM_DATA_HOME=%[1]q/helm`, config)

	image, network := s.hostImage(), s.privateNetwork(subnet)
	common := fmt.Sprintf("--network %s -v %q:/usr/local/bin:ro -v %q:/config:ro --tmpfs /run:exec", network, tools, config)
	s.startHost("control-plane", fmt.Sprintf("%s --ip %s --cap-add NET_ADMIN --tmpfs /etcd %s bash /config/control-plane.sh",
		common, controlPlane, image))
	c := &cluster{shell: s, debian: image}
	for n := 1; n <= 2; n++ {
		c.nodes = append(c.nodes, s.startHost(fmt.Sprint("node", n), fmt.Sprintf(
			"%s --ip 10.213.0.1%d %s -v /var/lib/containerd -v /var/lib/kubelet -v /volumes -v /var/log %s bash /config/node.sh %[2]d",
			common, n, nodeRights, image)))
	}
	c.explainFailure()
	s.await("kubectl wait node/node1 node/node2 --for condition=Ready --timeout 10s")
	s.run("kubectl apply -f deploy/e2e/testdata/kubernetes/storage.yaml")
	return c
}

// limitPods lets each node's pods use a share of one CPU between them, or all that they want if percent is 0.
func (c *cluster) limitPods(percent int) {
	c.t.Helper()
	for _, node := range c.nodes {
		// Version 1 of cgroups refuses while a pod with a higher limit of its own is still ending.
		c.await("docker exec %s bash /config/limit-pods.sh %d", node, percent)
	}
}

func (c *cluster) explainFailure() {
	c.explain(`kubectl get nodes,pv,all -A -o wide; kubectl get events -A | tail -n 60
		kubectl get pods -A --no-headers | while read -r namespace pod _; do
			echo "== $pod"; kubectl -n "$namespace" logs --all-containers --tail 20 "$pod"
		done
		docker exec ` + c.nodes[0] + ` tail -n 10 /var/log/kubelet.log`)
}

// subtest runs a part of a test on the cluster, in the same folder and with the same variables.
func (c *cluster) subtest(name string, test func(*cluster)) {
	c.t.Run(name, func(t *testing.T) {
		own, inner := *c.shell, *c
		own.t, inner.shell = t, &own
		defer inner.limitPods(0)
		test(&inner)
	})
}
