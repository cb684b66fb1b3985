package check

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"os/exec"
	"strings"
	"sync"
	"testing"

	appsv1 "k8s.io/api/apps/v1"
	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	networkingv1 "k8s.io/api/networking/v1"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/runtime/serializer"
	"k8s.io/apimachinery/pkg/util/yaml"
)

const (
	chart    = "../paretogrid"
	minimal  = "--set=image=example.org/paretogrid:1,sweep.builtIn=quick"
	standing = "--set=image=example.org/paretogrid:1"
	full     = "--values=testdata/every-value.yaml"
)

// helmPath builds the Helm release that go.mod pins.
var helmPath = sync.OnceValues(func() (string, error) {
	path, err := exec.Command("go", "tool", "-n", "helm").Output()
	return strings.TrimSpace(string(path)), err
})

// helm returns the standard output, or an error that holds all output.
func helm(t *testing.T, args ...string) ([]byte, error) {
	t.Helper()
	path, err := helmPath()
	if err != nil {
		t.Fatalf("go tool helm: %v", err)
	}
	var stderr bytes.Buffer
	command := exec.Command(path, args...)
	command.Stderr = &stderr
	output, err := command.Output()
	if err != nil {
		return nil, errors.New(string(output) + stderr.String())
	}
	return output, nil
}

// decode refuses unknown kinds, unknown or doubled fields, and values of the wrong type.
func decode(manifests []byte) ([]runtime.Object, error) {
	scheme := runtime.NewScheme()
	groups := runtime.NewSchemeBuilder(appsv1.AddToScheme, batchv1.AddToScheme, corev1.AddToScheme, networkingv1.AddToScheme)
	if err := groups.AddToScheme(scheme); err != nil {
		return nil, err
	}
	decoder := serializer.NewCodecFactory(scheme, serializer.EnableStrict).UniversalDeserializer()
	documents := yaml.NewYAMLReader(bufio.NewReader(bytes.NewReader(manifests)))
	var objects []runtime.Object
	for {
		document, err := documents.Read()
		if errors.Is(err, io.EOF) {
			return objects, nil
		}
		if err != nil {
			return nil, err
		}
		object, _, err := decoder.Decode(document, nil, nil)
		if err != nil {
			return nil, errors.Join(err, errors.New(string(document)))
		}
		objects = append(objects, object)
	}
}

func render(t *testing.T, release string, args ...string) []runtime.Object {
	t.Helper()
	manifests, err := helm(t, append([]string{"template", release, chart}, args...)...)
	if err != nil {
		t.Fatal(err)
	}
	objects, err := decode(manifests)
	if err != nil {
		t.Fatal(err)
	}
	return objects
}

type labelled interface {
	GetLabels() map[string]string
}

// find returns the one object of type T that belongs to a component.
func find[T labelled](t *testing.T, objects []runtime.Object, component string) T {
	t.Helper()
	var found []T
	for _, object := range objects {
		if typed, ok := object.(T); ok && typed.GetLabels()["app.kubernetes.io/component"] == component {
			found = append(found, typed)
		}
	}
	if len(found) != 1 {
		t.Fatalf("want one %T for the %s, got %d", *new(T), component, len(found))
	}
	return found[0]
}

// pods returns the pod templates by component.
func pods(t *testing.T, objects []runtime.Object) map[string]corev1.PodTemplateSpec {
	t.Helper()
	return map[string]corev1.PodTemplateSpec{
		"coordinator": find[*appsv1.Deployment](t, objects, "coordinator").Spec.Template,
		"worker":      find[*batchv1.Job](t, objects, "worker").Spec.Template,
		"check":       find[*batchv1.Job](t, objects, "check").Spec.Template,
	}
}
