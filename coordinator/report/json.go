package report

import (
	"encoding/json"
	"io"
	"os"
	"strings"

	"google.golang.org/protobuf/encoding/protojson"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/sources"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/table"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// overview is the format JSON: what a program needs beside the CSV files to show a report.
type overview struct {
	Name        string         `json:"name"`
	Baseline    string         `json:"baseline"`
	Notes       []string       `json:"notes"`
	Definitions []string       `json:"definitions"`
	Variants    []sweptVariant `json:"variants"`
	// Text and HTML have the same tables.
	Text string `json:"text"`
	HTML string `json:"html"`
	// Sweep is the stored one, if the report is of one alone.
	Sweep json.RawMessage `json:"sweep,omitempty"`
}

type sweptVariant struct {
	Name string `json:"name"`
	// Swept has its value of each setting or parameter that was given a list.
	Swept map[string]json.RawMessage `json:"swept"`
}

func (r *Report) printJSON(w io.Writer) (err error) {
	s := r.study
	kinds := r.kinds
	if kinds == nil {
		kinds = []table.Kind{table.Ranks, table.Results}
	}
	doc := r.document(kinds)
	var text, page strings.Builder
	if err := table.Text(&text, doc, r.textWidth()); err != nil {
		return err
	}
	if err := table.HTML(&page, doc.Tables...); err != nil {
		return err
	}
	o := overview{
		Name: s.Name, Baseline: s.Variants[s.Baseline].Name, Text: text.String(), HTML: page.String(),
		Notes: append([]string{}, r.text.Notes...), Definitions: append([]string{}, r.text.Definitions()...),
	}
	for _, variant := range s.Variants {
		o.Variants = append(o.Variants, sweptVariant{variant.Name, sweptValues(variant.Spec)})
	}
	if all := s.Sources.Sources; len(all) == 1 && all[0].Kind == sources.Store {
		if o.Sweep, err = protojson.Marshal(all[0].Sweep); err != nil {
			return err
		}
	}
	return json.NewEncoder(w).Encode(o)
}

func sweptValues(variant *v1.Variant) map[string]json.RawMessage {
	values := map[string]json.RawMessage{}
	for _, name := range variant.GetSwept() {
		parameter, isParameter := variant.GetParameters()[name]
		setting, isSetting := variant.GetSettings()[name]
		switch {
		case isParameter:
			values[name] = json.RawMessage(parameter)
		case !isSetting:
			values[name], _ = json.Marshal(variant.GetPopulation())
		case json.Valid([]byte(setting)):
			values[name] = json.RawMessage(setting)
		default:
			values[name], _ = json.Marshal(setting)
		}
	}
	return values
}

// sweepAsOf returns the sweep of an overview's file, or nil if there is no path.
func sweepAsOf(path string) (*v1.Sweep, error) {
	if path == "" {
		return nil, nil
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, badinput.Wrap(err)
	}
	var o overview
	sweep := &v1.Sweep{}
	if json.Unmarshal(text, &o) != nil || protojson.Unmarshal(o.Sweep, sweep) != nil {
		return nil, badinput.Errorf("%s is not what report --format json printed of a result folder", path)
	}
	return sweep, nil
}
