package study

import (
	"bytes"
	"encoding/json"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Describe returns the runfile.DescriptionFile of a study of stores. It is a Sweep message,
// with no number of runs if several sweeps were merged.
func (s *Study) Describe() ([]byte, error) {
	described := proto.CloneOf(s.Inputs[0].Sweep)
	if len(s.Inputs) > 1 {
		described = &v1.Sweep{EngineRevision: described.GetEngineRevision()}
	}
	described.Name, described.Paired, described.Baseline = s.Name, s.Paired, s.Variants[s.Baseline].Name
	described.Scoring = &v1.Scoring{Every: uint32(s.leastInterval())}
	described.Variants, described.Instances, described.Cells = nil, nil, nil
	for _, indicator := range s.Indicators {
		described.Scoring.Indicators = append(described.Scoring.Indicators, indicator.Name)
	}
	for _, variant := range s.Variants {
		spec := proto.CloneOf(variant.Spec)
		spec.Name = variant.Name
		described.Variants = append(described.Variants, spec)
	}
	for _, instance := range s.Instances {
		spec := proto.CloneOf(instance.Spec)
		spec.Hypervolume = instance.Volume
		described.Instances = append(described.Instances, spec)
	}
	listed := map[place]bool{}
	for _, p := range s.Parts() {
		if at := (place{p.Instance, p.Column}); !listed[at] {
			listed[at] = true
			described.Cells = append(described.Cells, &v1.CellRef{
				Instance: uint32(p.Instance), Variant: uint32(p.Column), SeedKey: p.Ref.GetSeedKey(), Population: p.Ref.GetPopulation(),
			})
		}
	}
	text, err := protojson.Marshal(described)
	if err != nil {
		return nil, err
	}
	// The spacing of protojson varies from build to build.
	var steady bytes.Buffer
	err = json.Indent(&steady, text, "", " ")
	return append(steady.Bytes(), '\n'), err
}
