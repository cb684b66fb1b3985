package evaluator

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/paretogrid/paretogrid/internal/cell"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// programsBytes leaves room in a worker's hello for the parts that are compiled in.
const programsBytes = cell.MaxProgramsBytes - 256<<10

var fingerprintForm = regexp.MustCompile(`^[A-Za-z0-9._-]{1,64}$`)

// identity is what a program says of itself as it starts. It has a version, a fingerprint or both.
type identity struct {
	version string
	description
}

type description struct {
	fingerprint, language string
	packages              map[string]string
	sources               map[string][]byte
}

// versions lists what a cell may call the program. The fingerprint F acts as the version "#F".
func (i identity) versions() (versions []string) {
	if i.version != "" {
		versions = append(versions, i.version)
	}
	if i.fingerprint != "" {
		versions = append(versions, "#"+i.fingerprint)
	}
	return slices.Compact(versions)
}

// checkCopy refuses a later copy of a program that is no longer the one that was offered.
func (i identity) checkCopy(later identity) error {
	unedited := len(i.sources) > 0 && maps.EqualFunc(i.sources, later.sources, bytes.Equal)
	switch {
	case later.version != i.version:
		return fmt.Errorf("the program's version changed from %q to %q; start the worker again", i.version, later.version)
	case later.fingerprint == i.fingerprint:
		return nil
	case !unedited:
		return fmt.Errorf("the program was edited: its fingerprint changed from %q to %q; start the worker again", i.fingerprint, later.fingerprint)
	case i.version == "":
		return errors.New("two copies of the program have the same files but different fingerprints, so it reads a value that is new in each process, " +
			"such as a random number; make that value the same each time, or give the program a version")
	}
	return nil // The version vouches that the value does not matter.
}

func (p *program) offers() (offers []string) {
	for _, version := range p.versions() {
		offer := cell.Part{Name: p.name, Version: version}.Offer()
		if p.kind == algorithmKind {
			offer = cell.AlgorithmPart(p.name, version)
		}
		offers = append(offers, offer)
	}
	return offers
}

// Offers lists the problems and algorithms as cell.Requirements does, by version and by fingerprint.
func (p *Pool) Offers() (offers []string) {
	for _, program := range p.programs {
		offers = append(offers, program.offers()...)
	}
	return offers
}

// Programs describes each of Offers. Where there is no room for everything, a program's second
// entry is the first to go without sources. An entry has all of its sources or none.
func (p *Pool) Programs() (entries []*v1.Program) {
	room := programsBytes
	var packages, sources, sourcesAgain []func()
	for _, program := range p.programs {
		for i, offer := range program.offers() {
			entry := &v1.Program{Offer: offer, Fingerprint: program.fingerprint, Language: program.language}
			entries, room = append(entries, entry), room-proto.Size(entry)
			addIfRoom := func(more *v1.Program) func() {
				return func() {
					if size := proto.Size(more); size <= room {
						proto.Merge(entry, more)
						room -= size
					}
				}
			}
			packages = append(packages, addIfRoom(&v1.Program{Packages: program.packages}))
			whole := maps.Clone(program.sources)
			maps.DeleteFunc(whole, func(_ string, text []byte) bool { return text == nil })
			if add := addIfRoom(&v1.Program{Sources: whole}); i == 0 {
				sources = append(sources, add)
			} else {
				sourcesAgain = append(sourcesAgain, add)
			}
		}
	}
	for _, add := range slices.Concat(packages, sources, sourcesAgain) {
		add()
	}
	return entries
}
