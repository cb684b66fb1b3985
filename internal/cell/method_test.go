package cell

import (
	"testing"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

type texts = map[string]string

func TestVariantsWithOneDefinitionHaveOneIdentity(t *testing.T) {
	// Each group is one definition, written in several ways.
	groups := [][]*v1.Variant{
		{{Name: "a", Base: "moead"}, {Name: "b", Base: "moead", Settings: texts{"theta": "5"}}, {Base: "type1-1", Settings: texts{"scope": "none"}}},
		{{Base: "type1-1"}, {Base: "moead", Settings: texts{"scope": "self"}}},
		{{Base: "moead", Population: 30}},
		{{Base: "moead", Settings: texts{"operator": "blend"}, OperatorVersion: "1"}},
		{{Base: "moead", Settings: texts{"operator": "blend"}, OperatorVersion: "2"}},
		{{Base: "of-a-later-release"}},
		{{Base: "ibea", Algorithm: "ibea"}, {Base: "ibea", Algorithm: "ibea", Settings: texts{"kappa": "0.05"}}},
		{{Base: "ibea", Algorithm: "ibea", Settings: texts{"mutationProbability": "1"}}},
		{{Algorithm: "ibea", AlgorithmVersion: "1"}},
		{{Algorithm: "ibea", AlgorithmVersion: "1", Settings: texts{"kappa": "0.05"}}},
		{{Algorithm: "ibea", AlgorithmVersion: "1", Parameters: texts{"kappa": "0.05"}}},
	}
	groupOf := map[Identity]int{}
	for g, group := range groups {
		if other, seen := groupOf[IdentityOf(group[0])]; seen {
			t.Errorf("%v passes for %v", group[0], groups[other][0])
		}
		groupOf[IdentityOf(group[0])] = g
		for _, variant := range group[1:] {
			if IdentityOf(variant) != IdentityOf(group[0]) {
				t.Errorf("%v differs from %v", variant, group[0])
			}
		}
	}
}

func TestOnlyBuiltInMethodsAreCited(t *testing.T) {
	for want, variant := range map[string]*v1.Variant{
		"MOEA/D (Zhang and Li, 2007)": {Base: "type3-2"},
		"NSGA-II (Deb et al., 2002)":  {Base: "nsga2", Algorithm: "nsga2"},
		"nsga2":                       {Algorithm: "nsga2", AlgorithmVersion: "1"},
	} {
		if got := MethodOf(nil, variant).Traits().Cited(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
