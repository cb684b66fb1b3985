package sweep

import (
	"encoding/json"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// parameterName keeps a name to what any language can use, and a variant's name readable.
// Its length is checked apart, since a count here would slow every start of the program.
var parameterName = regexp.MustCompile(`^[\pL_][\pL\pN_.-]*$`)

// parameterFields returns the keys of an outside program's parameters, which only it knows.
func (r *resolver) parameterFields(f field) (fields []field) {
	if !f.given() || isNull(f.value) {
		return nil
	}
	if f.value.Kind != yaml.MappingNode {
		r.errorf(f.value, "parameters takes keys and values, such as {scale: 0.5}")
		return nil
	}
	var own, merged []field
	for pair := range slices.Chunk(f.value.Content, 2) {
		if at := pair[0]; at.ShortTag() != "!!merge" {
			own = append(own, field{target(at).Value, at, target(pair[1])})
			continue
		}
		for _, item := range r.list(field{"<<", pair[0], target(pair[1])}) {
			merged = append(merged, r.parameterFields(item)...)
		}
	}
	if len(own)+len(merged) > maxParameters {
		r.errorf(f.value, "there are more parameters than the limit of %d", maxParameters)
		return nil
	}
	for i, next := range slices.Concat(own, merged) {
		switch earlier := (mapping{fields: fields}).get(next.key); {
		case digits.MatchString(next.key):
			r.errorf(next.at, "a comma ends a value here; write numbers as 0.5 or 10000, and lists as [1, 2]")
		case !parameterName.MatchString(next.key) || utf8.RuneCountInString(next.key) > 63:
			r.errorf(next.at, "a parameter's name is a letter, then up to 62 letters, digits, '_', '.' and '-', got %s", textfile.Quote(next.key))
		case !earlier.given():
			fields = append(fields, next)
		case i < len(own):
			r.errorf(next.at, "%s is given twice; the first is on line %d", next.key, earlier.at.Line)
		}
	}
	return fields
}

func (r *resolver) readParameter(f field) (assignment, bool) {
	before := r.failures
	if f.key == populationKey {
		r.errorf(f.at, "population belongs beside parameters, so that reports can show it; the program gets it with each run")
	}
	text, _ := json.Marshal(r.parameterValue(f)) // It holds nothing that JSON lacks.
	if len(text) > maxParameterBytes {
		r.errorf(f.value, "%s takes %s bytes; the limit is %s", f.key, count(uint64(len(text))), count(maxParameterBytes))
	}
	return assignment{name: f.key, value: string(text), at: f.value, parameter: true}, r.failures == before
}

func (r *resolver) parameterValue(f field) any {
	switch node := f.value; {
	case node.Kind == yaml.SequenceNode:
		values := []any{}
		for _, item := range node.Content {
			values = append(values, r.parameterValue(field{f.key, item, target(item)}))
		}
		return values
	case node.Kind == yaml.MappingNode:
		values := map[string]any{}
		for _, inner := range r.parameterFields(f) {
			values[inner.key] = r.parameterValue(inner)
		}
		return values
	case isNull(node):
		return nil
	case node.ShortTag() == "!!bool":
		return r.booleanOr(f, false)
	case node.ShortTag() == "!!int" || node.ShortTag() == "!!float":
		return r.parameterNumber(f)
	}
	return f.value.Value
}

// parameterNumber keeps 2 apart from 2.0, as the program's language may.
func (r *resolver) parameterNumber(f field) json.Number {
	size, negative := strings.CutPrefix(f.value.Value, "-")
	if whole, ok := parseWhole(size); ok && !strings.Contains(size, ".") {
		if negative && whole > 0 {
			return json.Number("-" + strconv.FormatUint(whole, 10))
		}
		return json.Number(strconv.FormatUint(whole, 10))
	}
	value, ok := r.number(f)
	if !ok {
		return "0"
	}
	text := strconv.FormatFloat(value, 'g', -1, 64)
	if !strings.ContainsAny(text, ".e") {
		text += ".0"
	}
	return json.Number(text)
}

// shownParameter is a value as part of a variant's name.
func shownParameter(value string) string {
	const longest, digestLength = 40, 6
	var text string
	// Text that reads as another value keeps its quotes, so that two variants never share a name.
	if json.Unmarshal([]byte(value), &text) != nil || text == "" || json.Valid([]byte(text)) {
		text = value
	}
	if utf8.RuneCountInString(text) > longest || !textfile.Printable(text) {
		return "#" + digest(value)[:digestLength]
	}
	return text
}
