// Command fronts searches for the reference fronts of the real-world problems, and writes their designs
// where package benchmarks embeds them. Run it from the repository's root, with the names of some
// problems or with none for all. It writes the same bytes on every machine.
//
// A released front may not change, since stored scores rest on it.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/benchmarks/internal/designs"
)

func main() {
	out := flag.String("out", filepath.FromSlash("benchmarks/internal/designs/data"), "the folder to write to")
	flag.Parse()
	log.SetFlags(0)
	if err := write(*out, flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func write(folder string, names []string) error {
	catalog := benchmarks.NewCatalog()
	var known []string
	for _, d := range catalog.Problems() {
		if d.Family == "RE" || d.Family == "CRE" {
			known = append(known, d.Name)
		}
	}
	if len(names) == 0 {
		names = known
	}
	for _, name := range names {
		if !slices.Contains(known, name) {
			return fmt.Errorf("%q is none of %v", name, known)
		}
		definition, _ := catalog.Problem(name)
		s := newSearch(definition)
		best, err := s.run(catalog)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		var data []byte
		for _, design := range best {
			data = designs.Append(data, design.x, s.shape)
		}
		if err := os.WriteFile(filepath.Join(folder, designs.FileName(name)), data, 0o644); err != nil {
			return err
		}
		least, most := extent(best)
		fmt.Printf("%s: %d points from %d evaluations, between %.6g and %.6g\n", name, len(best), s.evaluations, least, most)
	}
	return nil
}
