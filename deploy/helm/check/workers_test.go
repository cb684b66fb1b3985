package check

import (
	"slices"
	"strings"
	"testing"

	appsv1 "k8s.io/api/apps/v1"
	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	networkingv1 "k8s.io/api/networking/v1"
	"k8s.io/apimachinery/pkg/util/validation"
)

func TestWithoutASweepWorkersAreAPool(t *testing.T) {
	objects := render(t, "lab", standing, "--set=workers.count=0")
	pool := find[*appsv1.Deployment](t, objects, "worker").Spec
	if *pool.Replicas != 0 || slices.Contains(pool.Template.Spec.Containers[0].Args, "--until-done") {
		t.Errorf("pool: %+v", pool)
	}
	for _, object := range objects {
		switch object.(type) {
		case *batchv1.Job, *corev1.ConfigMap:
			t.Errorf("a standing cluster has %v", object)
		}
	}
	coordinator := find[*appsv1.Deployment](t, objects, "coordinator").Spec.Template.Spec
	if text := coordinator.String() + pool.Template.Spec.String(); strings.Contains(text, "sweep") {
		t.Errorf("the pods expect a sweep: %s", text)
	}
	if scaled := find[*appsv1.Deployment](t, render(t, "lab", standing, "--set=workers.autoscaled=true"), "worker"); scaled.Spec.Replicas != nil {
		t.Error("an upgrade would undo the autoscaler's count")
	}
}

func TestDisruptedWorkersGetANewIndexWhereKubernetesCan(t *testing.T) {
	release := strings.Repeat("a", 42)
	objects := render(t, release, minimal, "--kube-version=1.31.0-gke.1", "--set=workers.backoffLimit=7")
	job := find[*batchv1.Job](t, objects, "worker")
	if job.Spec.SuccessPolicy == nil || job.Spec.BackoffLimit != nil || job.Spec.PodFailurePolicy.Rules[0].Action != batchv1.PodFailurePolicyActionFailIndex {
		t.Errorf("on 1.31: %+v", job.Spec)
	}
	if faults := validation.IsDNS1123Label(job.Name + "-99999"); len(faults) > 0 {
		t.Errorf("the last pod's host name: %v", faults)
	}
	if limit := find[*corev1.ConfigMap](t, objects, "worker").Data["limit"]; limit != "7" {
		t.Errorf("the limit of crashes is %q", limit)
	}

	queue := find[*batchv1.Job](t, render(t, release, minimal, "--kube-version=1.30.9"), "worker").Spec
	if queue.Completions != nil || *queue.BackoffLimit != 20 || queue.PodFailurePolicy.Rules[0].Action != batchv1.PodFailurePolicyActionIgnore {
		t.Errorf("on 1.30: %+v", queue)
	}
}

func TestCPULimitsAreOnEveryContainerOrNone(t *testing.T) {
	for values, want := range map[string]bool{minimal: false, full: true} {
		for component, pod := range pods(t, render(t, "study", values)) {
			for _, container := range slices.Concat(pod.Spec.InitContainers, pod.Spec.Containers) {
				limit, limited := container.Resources.Limits[corev1.ResourceCPU]
				if limited != want || limited && limit.Cmp(*container.Resources.Requests.Cpu()) < 0 {
					t.Errorf("%s, %s, %s: %v", values, component, container.Name, container.Resources)
				}
			}
		}
	}
}

func TestRetryIsAskedOnceAndTheHintNamesTheNext(t *testing.T) {
	environment := pods(t, render(t, "study", full))["coordinator"].Spec.Containers[0].Env
	for _, want := range []corev1.EnvVar{
		{Name: "PARETOGRID_RETRY_ONCE", Value: "2"},
		{Name: "PARETOGRID_RETRY_HINT", Value: "upgrade the Helm release study with --reuse-values --set sweep.retry=3"},
	} {
		if !slices.Contains(environment, want) {
			t.Errorf("want %v in %v", want, environment)
		}
	}
}

// helm upgrade --reuse-values takes the defaults from the installed release, which lacks later values.
func TestLaterValuesMayBeMissing(t *testing.T) {
	const later = "--set=sweep.retry=null,workers.autoscaled=null,workers.algorithms=null,cpuLimits=null,networkPolicy.clientsFrom=null"
	pods(t, render(t, "study", minimal, later))
	find[*appsv1.Deployment](t, render(t, "study", standing, later), "worker")
}

func TestWorkersReachOpenShiftsNameServers(t *testing.T) {
	rules := find[*networkingv1.NetworkPolicy](t, render(t, "study", minimal), "worker").Spec.Egress
	var open []string
	for _, port := range rules[1].Ports {
		open = append(open, string(*port.Protocol)+port.Port.String())
	}
	if want := []string{"UDP53", "TCP53", "UDP5353", "TCP5353"}; !slices.Equal(open, want) {
		t.Errorf("workers may reach %v, want %v", open, want)
	}
}
