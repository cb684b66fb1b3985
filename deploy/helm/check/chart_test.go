package check

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/util/validation"
)

func TestLint(t *testing.T) {
	for _, values := range []string{minimal, full, standing} {
		if _, err := helm(t, "lint", "--strict", chart, values); err != nil {
			t.Error(err)
		}
	}
}

func TestDecodingIsStrict(t *testing.T) {
	manifests, err := helm(t, "template", "study", chart, minimal)
	if err != nil {
		t.Fatal(err)
	}
	for _, mistake := range []string{"paralelism: 2", "parallelism: two", "parallelism: 2\n  parallelism: 2"} {
		if _, err := decode(bytes.Replace(manifests, []byte("parallelism: 2"), []byte(mistake), 1)); err == nil {
			t.Errorf("%q was decoded", mistake)
		}
	}
}

func TestEveryReleaseNameGivesValidNames(t *testing.T) {
	for _, release := range []string{"study", "no", "2024", "v1.2", strings.Repeat("a", 42), strings.Repeat("a", 53)} {
		for _, object := range render(t, release, minimal) {
			name := object.(metav1.Object).GetName()
			if faults := validation.IsDNS1035Label(name); len(faults) > 0 {
				t.Errorf("%s: %v", name, faults)
			}
		}
	}
}

func TestValuesReachTheWorkers(t *testing.T) {
	job := find[*batchv1.Job](t, render(t, "study", full), "worker")
	pod := job.Spec.Template.Spec
	worker := pod.Containers[0]
	if *job.Spec.Parallelism != 200 {
		t.Errorf("want 200 workers, got %+v", job.Spec)
	}
	if worker.Resources.Requests.Cpu().String() != "4" || worker.Resources.Limits.Memory().String() != "6Gi" {
		t.Errorf("resources: %v", worker.Resources)
	}
	// Kubernetes turns $$ into $.
	for _, want := range []string{"--slots=4", `--problem=beam=python3 "/app/a: b.py" $$(HOME)`, "--algorithm=my-de=python3 /app/de.py"} {
		if !slices.Contains(worker.Args, want) {
			t.Errorf("want %s in %q", want, worker.Args)
		}
	}
	if !slices.Contains(worker.Env, corev1.EnvVar{Name: "STEPS", Value: "1000000"}) {
		t.Errorf("environment: %v", worker.Env)
	}
	if pod.NodeSelector["pool"] != "spot" || len(pod.Tolerations) != 1 || pod.SecurityContext.RunAsUser != nil {
		t.Errorf("placement: %+v", pod)
	}
}

func TestSweepFilesArriveByteForByte(t *testing.T) {
	for _, text := range []string{"\ufeffname: x\r\n\t# {{ fail }} \r\n", "\xff\xfea\x00:\x00"} {
		path := filepath.Join(t.TempDir(), "sweep")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		objects := render(t, "study", "--set=image=x", "--set-file=sweep.file="+path, `--set-file=sweep.fronts.a\.csv=`+path)
		files := find[*corev1.ConfigMap](t, objects, "sweep").BinaryData
		if string(files["sweep.yaml"]) != text || string(files["a.csv"]) != text {
			t.Errorf("got %q, want %q in both", files, text)
		}
	}
}

func TestJobIsRenamedExactlyWhenItsPodsChange(t *testing.T) {
	name := func(change string) string {
		return find[*batchv1.Job](t, render(t, "study", minimal, "--set=credentials.create=false,"+change), "worker").Name
	}
	first := name("workers.count=2")
	for change, renamed := range map[string]bool{
		"workers.count=9": false, "workers.backoffLimit=1": false, "persistence.keep=false": false,
		"sweep.runs=51": true, "sweep.retry=1": true, "sweep.builtIn=paper": true, "workers.cpus=2": true, "image=other": true,
	} {
		if got := name(change) != first; got != renamed {
			t.Errorf("%s: renamed is %v", change, got)
		}
	}
}

func TestResultsAreKeptUnlessAsked(t *testing.T) {
	for change, want := range map[string]string{"workers.count=2": "keep", "persistence.keep=false": ""} {
		claim := find[*corev1.PersistentVolumeClaim](t, render(t, "study", minimal, "--set="+change), "coordinator")
		if got := claim.Annotations["helm.sh/resource-policy"]; got != want {
			t.Errorf("%s: the policy is %q", change, got)
		}
	}
}

func TestBadValuesAreRefused(t *testing.T) {
	large := filepath.Join(t.TempDir(), "large")
	if err := os.WriteFile(large, make([]byte, 300_000), 0o600); err != nil {
		t.Fatal(err)
	}
	for mistake, want := range map[string]string{
		"--set=image=":                       "name the image",
		"--set=sweep.builtIn=,sweep.runs=3":  "name a sweep",
		"--set=sweep.file=x":                 "not both",
		"--set=sweep.builtIn=--help":         "builtIn",
		"--set=workers.cuont=3":              "cuont",
		"--set=workers.count=-1":             "count",
		"--set=workers.cpus=0":               "cpus",
		"--set=workers.memory=512m":          "memory",
		"--set=sweep.fronts.a/b=1 2":         "a/b",
		`--set=sweep.fronts.sweep\.yaml=1 2`: "named sweep.yaml",
		"--set-file=sweep.fronts.a=" + large: "at most 262144",
	} {
		if _, err := helm(t, "template", "study", chart, minimal, mistake); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: want %q, got %v", mistake, want, err)
		}
	}
}
