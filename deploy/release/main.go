// Command release builds the archives and Python wheels of the checked-out commit,
// with their checksums. The same commit and Go release give the same bytes.
//
//	go run ./deploy/release [-out FOLDER] [SYSTEM/ARCH ...]
package main

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"log"
	"maps"
	"os"
	"path/filepath"
	"slices"
)

// target is a system and a processor, and what Python's wheels call them.
type target struct {
	system, arch string
	platforms    []string
}

// A static binary needs no C library, so Linux's wheels suit glibc and musl alike.
var targets = []target{
	{"linux", "amd64", []string{"manylinux2014_x86_64", "manylinux_2_17_x86_64", "musllinux_1_1_x86_64"}},
	{"linux", "arm64", []string{"manylinux2014_aarch64", "manylinux_2_17_aarch64", "musllinux_1_1_aarch64"}},
	{"darwin", "amd64", []string{"macosx_12_0_x86_64"}},
	{"darwin", "arm64", []string{"macosx_12_0_arm64"}},
	{"windows", "amd64", []string{"win_amd64"}},
	{"windows", "arm64", []string{"win_arm64"}},
}

func (t target) String() string { return t.system + "/" + t.arch }

func (t target) binaryName() string {
	if t.system == "windows" {
		return "paretogrid.exe"
	}
	return "paretogrid"
}

func main() {
	log.SetFlags(0)
	out := flag.String("out", "dist", "the `folder` to write")
	flag.Parse()
	chosen := targets
	if flag.NArg() > 0 {
		chosen = nil
	}
	for _, name := range flag.Args() {
		at := slices.IndexFunc(targets, func(t target) bool { return t.String() == name })
		if at < 0 {
			log.Fatalf("there is no target %q; choose among %v", name, targets)
		}
		chosen = append(chosen, targets[at])
	}
	if err := release(*out, chosen); err != nil {
		log.Fatal(err)
	}
}

func release(out string, chosen []target) error {
	scratch, err := os.MkdirTemp("", "paretogrid-release-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	source, err := checkOut(scratch)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(out, 0o777); err != nil {
		return err
	}
	sums := map[string][sha256.Size]byte{}
	for _, t := range chosen {
		packages, err := source.packages(t)
		if err != nil {
			return fmt.Errorf("%v: %w", t, err)
		}
		for _, p := range packages {
			if err := os.WriteFile(filepath.Join(out, p.name), p.data, 0o666); err != nil {
				return err
			}
			sums[p.name] = sha256.Sum256(p.data)
			fmt.Println(filepath.Join(out, p.name))
		}
	}
	var list []byte
	for _, name := range slices.Sorted(maps.Keys(sums)) {
		list = fmt.Appendf(list, "%x  %s\n", sums[name], name)
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), list, 0o666)
}
