package check

import (
	"bytes"
	"crypto/tls"
	"crypto/x509"
	"encoding/json"
	"slices"
	"testing"

	corev1 "k8s.io/api/core/v1"
	networkingv1 "k8s.io/api/networking/v1"
	"k8s.io/apimachinery/pkg/labels"
	"k8s.io/pod-security-admission/api"
	"k8s.io/pod-security-admission/policy"
)

func TestPodsAreRestricted(t *testing.T) {
	evaluator, err := policy.NewEvaluator(policy.DefaultChecks(), nil)
	if err != nil {
		t.Fatal(err)
	}
	restricted := api.LevelVersion{Level: api.LevelRestricted, Version: api.LatestVersion()}
	for _, values := range []string{minimal, full} {
		for component, pod := range pods(t, render(t, "study", values)) {
			result := policy.AggregateCheckResults(evaluator.EvaluatePod(restricted, &pod.ObjectMeta, &pod.Spec))
			if !result.Allowed {
				t.Errorf("%s: %s", component, result.ForbiddenDetail())
			}
			if mount := pod.Spec.AutomountServiceAccountToken; mount == nil || *mount {
				t.Errorf("%s gets an API token", component)
			}
		}
	}
}

func TestJoinFilesFitTheCoordinator(t *testing.T) {
	objects := render(t, "study", minimal)
	server := find[*corev1.Secret](t, objects, "coordinator").Data
	pair, err := tls.X509KeyPair(server["tls.crt"], server["tls.key"])
	if err != nil {
		t.Fatal(err)
	}
	for _, role := range []string{"worker", "admin"} {
		var join struct{ ServerName, Certificate, Token string }
		if err := json.Unmarshal(find[*corev1.Secret](t, objects, role).Data["join"], &join); err != nil {
			t.Fatal(err)
		}
		roots := x509.NewCertPool()
		roots.AppendCertsFromPEM([]byte(join.Certificate))
		if _, err := pair.Leaf.Verify(x509.VerifyOptions{Roots: roots, DNSName: join.ServerName}); err != nil {
			t.Errorf("%s: %v", role, err)
		}
		if len(join.Token) < 32 || join.Token != string(server[role+".token"]) {
			t.Errorf("%s: the token is not the coordinator's", role)
		}
	}
}

func TestWorkersNeverGetTheAdminToken(t *testing.T) {
	objects := render(t, "study", minimal)
	secret := find[*corev1.Secret](t, objects, "worker")
	for name, content := range secret.Data {
		if bytes.Contains(content, find[*corev1.Secret](t, objects, "coordinator").Data["admin.token"]) {
			t.Errorf("%s holds it", name)
		}
	}
	for _, volume := range pods(t, objects)["worker"].Spec.Volumes {
		own := volume.Secret != nil && volume.Secret.SecretName == secret.Name
		if !own && volume.ConfigMap == nil && volume.EmptyDir == nil {
			t.Errorf("workers mount %v", volume)
		}
	}
}

func TestNetworkPoliciesJoinOnlyWorkersToTheirCoordinator(t *testing.T) {
	objects := render(t, "study", minimal)
	candidates := pods(t, objects)
	for component, pod := range pods(t, render(t, "other", minimal)) {
		candidates["other "+component] = pod
	}
	wantSelects := func(selector map[string]string, want string) {
		t.Helper()
		for component, pod := range candidates {
			if got := labels.SelectorFromSet(selector).Matches(labels.Set(pod.Labels)); got != (component == want) {
				t.Errorf("%v selects %s: %v", selector, component, got)
			}
		}
	}
	in := find[*networkingv1.NetworkPolicy](t, objects, "coordinator").Spec
	out := find[*networkingv1.NetworkPolicy](t, objects, "worker").Spec
	wantSelects(in.PodSelector.MatchLabels, "coordinator")
	wantSelects(in.Ingress[0].From[0].PodSelector.MatchLabels, "worker")
	wantSelects(out.PodSelector.MatchLabels, "worker")
	wantSelects(out.Egress[0].To[0].PodSelector.MatchLabels, "coordinator")
	listen := candidates["coordinator"].Spec.Containers[0].Args
	for _, port := range slices.Concat(in.Ingress[0].Ports, out.Egress[0].Ports) {
		if !slices.Contains(listen, "--listen=:"+port.Port.String()) {
			t.Errorf("the coordinator does not serve workers on %s", port.Port)
		}
	}
	if len(in.Ingress) != 1 || len(in.Egress) != 0 || len(out.Ingress) != 0 || len(in.PolicyTypes)+len(out.PolicyTypes) != 4 {
		t.Errorf("more is allowed than needed:\n%v\n%v", in, out)
	}
}

func TestNewWorkersCannotReachTheOldCoordinator(t *testing.T) {
	before := render(t, "study", minimal, "--set=credentials.create=false")
	after := render(t, "study", minimal, "--set=credentials.create=false,sweep.runs=51")
	service := find[*corev1.Service](t, after, "worker")
	if args := pods(t, after)["worker"].Spec.Containers[0].Args; !slices.Contains(args, "--address="+service.Name+":7437") {
		t.Errorf("workers do not use %s: %q", service.Name, args)
	}
	if service.Name == find[*corev1.Service](t, before, "worker").Name {
		t.Error("the Service kept its name, so its old endpoints may linger")
	}
	selector := labels.SelectorFromSet(service.Spec.Selector)
	if selector.Matches(labels.Set(pods(t, before)["coordinator"].Labels)) || !selector.Matches(labels.Set(pods(t, after)["coordinator"].Labels)) {
		t.Errorf("%v does not select the new coordinator alone", selector)
	}
}
