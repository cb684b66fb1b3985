package coordinator

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"google.golang.org/grpc/status"

	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// programName splits an offer, or the start of one, into what users call the program and its flag.
func programName(offer string) (name, flag string) {
	name, _, _ = strings.Cut(offer, "@")
	if name, isAlgorithm := strings.CutPrefix(name, "algorithm "); isAlgorithm {
		return name, "algorithm"
	}
	return name, "problem"
}

// checkOffers says why the programs of a worker cannot run a sweep.
func checkOffers(resolved *v1.Sweep, offers []string) error {
	var parts []cell.Part
	for _, instance := range resolved.GetInstances() {
		parts = append(parts, cell.Problem(instance))
	}
	for _, variant := range resolved.GetVariants() {
		parts = append(parts, cell.Algorithm(variant))
	}
	unidentified := sweep.Unidentified(resolved)
	for _, part := range parts {
		need := part.Offer()
		versionless := slices.Contains(unidentified, need)
		if !part.Own() || slices.ContainsFunc(offers, func(offer string) bool { return offer == need || versionless && strings.HasPrefix(offer, need) }) {
			continue
		}
		name, flag := programName(need)
		start := strings.TrimSuffix(need, part.Version)
		at := slices.IndexFunc(offers, func(offer string) bool { return strings.HasPrefix(offer, start) })
		switch {
		case at < 0 && flag == "problem":
			return badinput.Errorf("the sweep declares the problem %s: give its program with --problem %[1]s=COMMAND", name)
		case at < 0:
			return badinput.Errorf("the sweep names the algorithm %s: give its program with --algorithm %[1]s=COMMAND%s", name, builtInHint(name))
		case versionless:
			return badinput.Errorf("the program of --%s %s names no fingerprint, so the sweep must give it a version: add version: %q", flag, name, offers[at][len(start):])
		case strings.HasPrefix(offers[at], start+cell.NoVersion):
			return badinput.Errorf("the sweep names version %q of the %s %s, but its program has none: leave it out of the sweep too, or give it to the program", part.Version, flag, name)
		case flag == "problem":
			return badinput.Errorf("the sweep declares %s, but the program of --problem evaluates %s", need, offers[at])
		}
		return badinput.Errorf("the sweep names version %q of the algorithm %s, but the program of --algorithm has %q", part.Version, name, offers[at][len(start):])
	}
	return nil
}

func builtInHint(name string) string {
	for _, method := range cell.Methods(defaultCatalog()) {
		if method.Traits().Name() == name {
			return ", or write base: " + name + " for the built-in one"
		}
	}
	return ""
}

// shadowedPrograms warns of each program that has the name of a built-in algorithm which the sweep runs in its place.
func shadowedPrograms(resolved *v1.Sweep, offers []string) (warnings []string) {
	for _, offer := range offers {
		name, flag := programName(offer)
		builtIn := func(v *v1.Variant) bool { return v.GetBase() == name }
		own := func(v *v1.Variant) bool { return v.GetAlgorithm() == name && cell.Algorithm(v).Own() }
		if flag == "algorithm" && slices.ContainsFunc(resolved.GetVariants(), builtIn) && !slices.ContainsFunc(resolved.GetVariants(), own) {
			warnings = append(warnings, fmt.Sprintf("the sweep's %s is the built-in one, and not your program; to run that, give it another name or a version", name))
		}
	}
	return slices.Compact(warnings)
}

// identify gives a sweep the fingerprints of the offers that came with it, or else of the
// connected workers and of one that is about to join.
func (c *coordinator) identify(resolved *v1.Sweep, given []string, joining *v1.Hello) (*v1.Sweep, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	hellos := []*v1.Hello{joining}
	for _, s := range c.sessions {
		hellos = append(hellos, s.hello)
	}
	for _, start := range sweep.Unidentified(resolved) {
		fits := func(offer string) bool { return len(offer) > len(start) && strings.HasPrefix(offer, start) }
		if slices.ContainsFunc(given, fits) {
			continue
		}
		workers := map[string]string{}
		for _, hello := range hellos {
			if at := slices.IndexFunc(hello.GetOffers(), fits); at >= 0 {
				workers[hello.GetOffers()[at]] = hello.GetName()
			}
		}
		name, flag := programName(start)
		switch offers := slices.Sorted(maps.Keys(workers)); len(offers) {
		case 0:
			return nil, invalid("the %s %s has no version, and no connected worker has a fingerprint for it: start a worker first, or give submit --%[1]s %[2]s=COMMAND", flag, name)
		case 1:
			given = append(slices.Clip(given), offers[0])
		default:
			return nil, invalid("the workers %s and %s have different code for the %s %s: start the outdated one again, or give submit --%[3]s %[4]s=COMMAND",
				workers[offers[0]], workers[offers[1]], flag, name)
		}
	}
	return sweep.Identify(resolved, given), nil
}

// startAwaited submits the sweep of the command line, if it has waited for the fingerprints that a worker now brings.
func (c *coordinator) startAwaited(ctx context.Context, joining *v1.Hello) error {
	c.starting.Lock()
	defer c.starting.Unlock()
	awaited := c.awaited.Load()
	if awaited == nil {
		return nil
	}
	identified, err := c.identify(awaited, nil, joining)
	if err != nil {
		c.logger.Warn("the sweep still waits for its programs", "sweep", awaited.GetName(), "reason", status.Convert(err).Message())
		return nil
	}
	if err = c.startWith(ctx, identified); err == nil {
		c.awaited.Store(nil)
	}
	return err
}

// redoing returns the findings that have the named variants', algorithms' and problems' runs
// made again, and those that they outdate.
func redoing(writer *store.Writer, resolved *v1.Sweep, names []string) (removed, added []*v1.Finding, err error) {
	namesOf := func(ref *v1.CellRef) []string {
		variant := resolved.GetVariants()[ref.GetVariant()]
		return []string{variant.GetName(), cmp.Or(variant.GetFamily(), variant.GetName()), cmp.Or(variant.GetAlgorithm(), variant.GetName()), resolved.GetInstances()[ref.GetInstance()].GetProblem()}
	}
	known := map[string]bool{}
	for _, ref := range resolved.GetCells() {
		for _, name := range namesOf(ref) {
			known[name] = true
		}
	}
	valid, chosen := slices.Sorted(maps.Keys(known)), map[string]bool{}
	for _, name := range names {
		found, ok := spelling.Find(name, valid)
		if !ok {
			return nil, nil, invalid("--redo: %s", spelling.Unknown("variant or problem", name, valid))
		}
		chosen[found] = true
	}
	// A program's findings stand for as long as any of its runs in the sweep does.
	outdated, token := map[string]bool{}, rand.Text()
	for _, ref := range resolved.GetCells() {
		redone := slices.ContainsFunc(namesOf(ref), func(name string) bool { return chosen[name] })
		search := sweep.SearchKey(resolved, ref)
		if redone && !outdated[search] {
			added = append(added, &v1.Finding{Subject: search, Kind: store.Redone, Detail: token, UnixSeconds: time.Now().Unix()})
		}
		for _, subject := range []string{search, cell.Algorithm(resolved.GetVariants()[ref.GetVariant()]).Offer(), cell.Problem(resolved.GetInstances()[ref.GetInstance()]).Offer()} {
			all, seen := outdated[subject]
			outdated[subject] = redone && (all || !seen)
		}
	}
	findings, err := writer.Findings(resolved)
	return slices.DeleteFunc(findings, func(f *v1.Finding) bool { return !outdated[f.GetSubject()] }), added, err
}

// editNotes name the programs without a version whose fingerprints differ from an earlier sweep's.
func editNotes(earlier, next *v1.Sweep) (notes []string) {
	offers := func(of *v1.Sweep) map[string]string {
		byProgram := map[string]string{}
		add := func(part cell.Part, fingerprinted bool) {
			if name, flag := programName(part.Offer()); fingerprinted {
				byProgram[flag+" "+name] = part.Version
			}
		}
		for _, variant := range of.GetVariants() {
			add(cell.Algorithm(variant), variant.GetFingerprinted())
		}
		for _, instance := range of.GetInstances() {
			add(cell.Problem(instance), instance.GetFingerprinted())
		}
		return byProgram
	}
	then, now := offers(earlier), offers(next)
	for _, program := range slices.Sorted(maps.Keys(now)) {
		if then[program] != "" && then[program] != now[program] {
			notes = append(notes, fmt.Sprintf("the earlier sweep %s had another %s: its code, or a value that it reads, has changed", next.GetName(), program))
		}
	}
	return notes
}
