// Package feature lets programs of different releases work together.
//
// A feature is a name for something that a program may or may not know: "problem
// dtlz2", "setting decay", "setting memory=previous", "indicator hv", or "field
// Cell.scoring" for a field of a message. Nobody lists them by hand. What a
// message uses is read from the message, and what this build has is read from its
// tables and its .proto files, so an addition cannot be left out.
//
// Release 0.1.0 says nothing of features, so its own (baseline.txt) go without
// saying. For all later ones:
//
//   - a worker offers those that it has, and is given a run only if the cell needs no others;
//   - a client names those that it has, and is sent a sweep only if that needs no others;
//   - a client sends a request only to a coordinator that has the features of the request;
//   - whoever finds a feature that it lacks in a stored or fetched sweep refuses the sweep.
//
// This holds as long as a name never changes its meaning: new behaviour needs a
// new field, setting or choice.
package feature

import (
	_ "embed"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"google.golang.org/protobuf/proto"
)

//go:embed baseline.txt
var baselineText string

// unspoken has the features that no program needs to offer.
var unspoken = func() set {
	features := set{}
	for line := range strings.Lines(baselineText) {
		features.add(strings.TrimSpace(line))
	}
	for _, name := range ignorableFields {
		features.add("field " + name)
	}
	return features
}()

// ignorableFields are later fields of a cell, a sweep or a request that an older
// program may skip with no change to what it computes or shows. Any other field is needed.
var ignorableFields = []string{
	"FetchRequest.features",
	"Instance.objective_names",
	"Sweep.style", "Sweep.curves", "Variant.latex",
}

type set map[string]bool

func (s set) add(feature string) { s[feature] = true }

func (s set) spoken() []string {
	maps.DeleteFunc(s, func(feature string, _ bool) bool { return unspoken[feature] })
	return slices.Sorted(maps.Keys(s))
}

// Needed lists the features beyond the baseline that a message uses.
func Needed(message proto.Message) []string { return used(message).spoken() }

// Used lists all the features that a message uses.
func Used(message proto.Message) []string { return slices.Sorted(maps.Keys(used(message))) }

var offered = sync.OnceValue(func() []string { return known().spoken() })

// Offered lists the features beyond the baseline that this build has. Do not change the list.
func Offered() []string { return offered() }

// Known lists all the features that this build has.
func Known() []string { return slices.Sorted(maps.Keys(known())) }

// Lacking returns those of the needed features that are not offered.
func Lacking(needed, offered []string) []string {
	return slices.DeleteFunc(slices.Clone(needed), func(feature string) bool { return slices.Contains(offered, feature) })
}

// IsField reports whether a feature is a field of a message, and not a name within one.
func IsField(feature string) bool { return strings.HasPrefix(feature, "field ") }

// IsPart reports whether a run's need is a user's NAME@VERSION, and so no feature.
func IsPart(need string) bool { return strings.Contains(need, "@") }

// List writes features for a message, and leaves out the end of a long list.
func List(features []string) string {
	const most = 5
	if len(features) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(features[:most], ", "), len(features)-most)
	}
	return strings.Join(features, ", ")
}
