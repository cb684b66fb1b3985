// Command image builds paretogrid's container image from scratch. It needs only Go:
// no container engine, no emulator and no registry to pull from.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/google/go-containerregistry/pkg/authn"
	"github.com/google/go-containerregistry/pkg/name"
	v1 "github.com/google/go-containerregistry/pkg/v1"
	"github.com/google/go-containerregistry/pkg/v1/empty"
	"github.com/google/go-containerregistry/pkg/v1/mutate"
	"github.com/google/go-containerregistry/pkg/v1/remote"
	"github.com/google/go-containerregistry/pkg/v1/tarball"
	"golang.org/x/term"
)

const usage = `Usage: go -C deploy/image run . [FLAGS] save|push NAME

  save   writes one architecture's image to standard output, for docker load
  push   sends the images for amd64 and arm64 to a registry, under one name

`

var architectures = []string{"amd64", "arm64"}

func main() {
	arch := flag.String("arch", runtime.GOARCH, "the architecture to save: "+strings.Join(architectures, " or "))
	program := flag.String("main", "../../cmd/paretogrid", "the absolute path of a `folder` with your own main package")
	flag.Usage = func() {
		fmt.Fprint(os.Stderr, usage)
		flag.PrintDefaults()
	}
	flag.Parse()
	action := flag.Arg(0)
	if flag.NArg() != 2 || (action != "save" && action != "push") {
		flag.Usage()
		os.Exit(2)
	}
	tag, err := name.NewTag(flag.Arg(1))
	switch {
	case err != nil:
	case action == "save":
		err = save(tag, *program, *arch)
	default:
		err = push(tag, *program)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "image:", err)
		os.Exit(1)
	}
}

func save(tag name.Tag, program, arch string) error {
	if !slices.Contains(architectures, arch) {
		return fmt.Errorf("--arch must be %s, not %q", strings.Join(architectures, " or "), arch)
	}
	if term.IsTerminal(int(os.Stdout.Fd())) {
		return errors.New("save writes an archive: pipe it to docker load, or send it to a file")
	}
	image, err := build(program, arch)
	if err != nil {
		return err
	}
	return tarball.Write(tag, image, os.Stdout)
}

// push prints the name with its digest. It logs in as `docker login` last did.
func push(tag name.Tag, program string) error {
	var index v1.ImageIndex = empty.Index
	for _, arch := range architectures {
		image, err := build(program, arch)
		if err != nil {
			return err
		}
		platform := v1.Descriptor{Platform: &v1.Platform{OS: "linux", Architecture: arch}}
		index = mutate.AppendManifests(index, mutate.IndexAddendum{Add: image, Descriptor: platform})
	}
	if err := remote.WriteIndex(tag, index, remote.WithAuthFromKeychain(authn.DefaultKeychain)); err != nil {
		return fmt.Errorf("pushing %s: %w", tag, err)
	}
	digest, err := index.Digest()
	if err != nil {
		return err
	}
	fmt.Printf("%s@%s\n", tag, digest)
	return nil
}
