package main

import (
	"archive/tar"
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"

	v1 "github.com/google/go-containerregistry/pkg/v1"
	"github.com/google/go-containerregistry/pkg/v1/empty"
	"github.com/google/go-containerregistry/pkg/v1/mutate"
	"github.com/google/go-containerregistry/pkg/v1/tarball"
	"github.com/google/go-containerregistry/pkg/v1/types"
)

// user is a number, because Kubernetes cannot tell from a name that it is not root.
const user = 65532

// build puts one layer on the empty image. Nothing in it carries a date, so the same
// source and Go release give the same digest.
func build(program, arch string) (v1.Image, error) {
	binary, err := compile(program, arch)
	if err != nil {
		return nil, err
	}
	files, err := fileSystem(binary)
	if err != nil {
		return nil, err
	}
	open := func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(files)), nil }
	layer, err := tarball.LayerFromOpener(open, tarball.WithMediaType(types.OCILayer), tarball.WithCompressedCaching)
	if err != nil {
		return nil, err
	}
	scratch := mutate.ConfigMediaType(mutate.MediaType(empty.Image, types.OCIManifestSchema1), types.OCIConfigJSON)
	image, err := mutate.ConfigFile(scratch, configuration(arch))
	if err != nil {
		return nil, err
	}
	return mutate.AppendLayers(image, layer)
}

func configuration(arch string) *v1.ConfigFile {
	return &v1.ConfigFile{
		OS:           "linux",
		Architecture: arch,
		RootFS:       v1.RootFS{Type: "layers"},
		Config: v1.Config{
			User:       fmt.Sprintf("%d:%d", user, user),
			Entrypoint: []string{"paretogrid"},
			Env:        []string{"PATH=/usr/local/bin"},
			WorkingDir: "/data",
			Labels:     map[string]string{"org.opencontainers.image.title": "paretogrid"},
		},
	}
}

// compile returns the static binary of the main package in the folder program.
func compile(program, arch string) ([]byte, error) {
	folder, err := os.MkdirTemp("", "paretogrid-image")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "paretogrid")
	command := exec.Command("go", "build", "-trimpath", "-ldflags=-s -w", "-o", path, ".")
	command.Dir = program
	command.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS=linux", "GOARCH="+arch)
	command.Stderr = os.Stderr
	if err := command.Run(); err != nil {
		return nil, fmt.Errorf("compiling %s for %s: %w", program, arch, err)
	}
	return os.ReadFile(path)
}

// fileSystem returns all of the image's files as a tar archive.
func fileSystem(binary []byte) ([]byte, error) {
	var files bytes.Buffer
	archive := tar.NewWriter(&files)
	headers := []*tar.Header{
		// A new Docker volume takes its owner from the folder that it covers.
		{Typeflag: tar.TypeDir, Name: "data/", Mode: 0o755, Uid: user, Gid: user},
		{Typeflag: tar.TypeDir, Name: "join/", Mode: 0o755, Uid: user, Gid: user},
		{Typeflag: tar.TypeDir, Name: "tmp/", Mode: 0o1777},
		{Typeflag: tar.TypeDir, Name: "usr/", Mode: 0o755},
		{Typeflag: tar.TypeDir, Name: "usr/local/", Mode: 0o755},
		{Typeflag: tar.TypeDir, Name: "usr/local/bin/", Mode: 0o755},
		{Typeflag: tar.TypeReg, Name: "usr/local/bin/paretogrid", Mode: 0o755, Size: int64(len(binary))},
	}
	for _, header := range headers {
		if err := archive.WriteHeader(header); err != nil {
			return nil, err
		}
	}
	if _, err := archive.Write(binary); err != nil {
		return nil, err
	}
	if err := archive.Close(); err != nil {
		return nil, err
	}
	return files.Bytes(), nil
}
