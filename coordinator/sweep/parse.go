package sweep

import (
	"encoding/json"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// parse returns the file's top mapping, which is safe to walk through.
func (s Source) parse() (*yaml.Node, error) {
	if err := s.checkSize(); err != nil {
		return nil, err
	}
	file, err := textfile.Decode(s.title(), s.Text)
	if err != nil {
		return nil, err
	}
	root, err := onlyDocument(file)
	if err != nil {
		return nil, err
	}
	if root.Kind != yaml.MappingNode {
		return nil, file.Errorf(root.Line, `a sweep file has the keys "variants" and "problems"; "paretogrid init" prints one`)
	}
	if room := maxExpandedBytes; !fits(root, 0, &room) {
		return nil, badinput.Errorf("%s: with its aliases expanded, it is past the limit of %d MiB or %d levels",
			file.Name, maxExpandedBytes>>20, maxNesting)
	}
	if json.Valid([]byte(file.Text)) {
		tidyJSON(root, 0)
	}
	return root, nil
}

// tidyJSON drops the keys that a program had no value for. In a list of entries,
// pandas writes those as null, MATLAB as [] and R as {}.
func tidyJSON(node *yaml.Node, depth int) {
	// A program's [2,500] is two numbers, and needs no warning.
	node.Style &^= yaml.FlowStyle
	if node.Kind == yaml.MappingNode && depth > 1 {
		var kept []*yaml.Node
		for pair := range slices.Chunk(node.Content, 2) {
			if value := pair[1]; !isNull(value) && (value.Kind == yaml.ScalarNode || len(value.Content) > 0) {
				kept = append(kept, pair...)
			}
		}
		node.Content = kept
	}
	for _, child := range node.Content {
		tidyJSON(child, depth+1)
	}
}

func onlyDocument(file textfile.File) (*yaml.Node, error) {
	decoder := yaml.NewDecoder(strings.NewReader(asYAML(file.Text)))
	var root *yaml.Node
	for {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF) && root == nil:
			return nil, badinput.Errorf(`%s is empty; "paretogrid init" prints a sweep file to start from`, file.Name)
		case errors.Is(err, io.EOF):
			return root, nil
		case err != nil:
			return nil, syntaxError(file, err)
		case isNull(document.Content[0]):
		case root != nil:
			return nil, file.Errorf(document.Line, "a second document starts here; a file holds one sweep")
		default:
			root = document.Content[0]
		}
	}
}

var (
	// Text pasted from a page or a word processor has no-break spaces, and
	// editors leave tabs on empty lines.
	blankLine     = regexp.MustCompile(`(?m)^[ \t]+$`)
	jsonEscape    = regexp.MustCompile(`\\u[dD][89abAB]..\\u[dD][c-fC-F]..|\\.`)
	yamlComplaint = regexp.MustCompile(`^yaml: (?:line (\d+): )?`)
)

// asYAML mends what the YAML parser would refuse or misread, line for line.
func asYAML(text string) string {
	text = blankLine.ReplaceAllString(strings.ReplaceAll(text, "\u00a0", " "), "")
	if !json.Valid([]byte(text)) {
		return text
	}
	// YAML lacks JSON's surrogate pairs, and its tabs are not always blanks.
	text = strings.ReplaceAll(text, "\t", " ")
	return jsonEscape.ReplaceAllStringFunc(text, func(escape string) string {
		var character string
		if len(escape) == 2 && escape != `\/` || json.Unmarshal([]byte(`"`+escape+`"`), &character) != nil {
			return escape
		}
		return character
	})
}

func syntaxError(file textfile.File, err error) error {
	match := yamlComplaint.FindStringSubmatch(err.Error())
	if match == nil {
		return badinput.Errorf("%s is not YAML or JSON: %w", file.Name, err)
	}
	complaint := strings.TrimPrefix(err.Error(), match[0])
	if len(complaint) > 200 {
		complaint = textfile.Quote(complaint)
	}
	if line, hint := likelyCause(file.Text); hint != "" {
		return file.Errorf(line, "not valid YAML or JSON: %s", hint)
	}
	if line, err := strconv.Atoi(match[1]); err == nil {
		return file.Errorf(line, "not valid YAML or JSON, here or just below: %s", complaint)
	}
	return badinput.Errorf("%s is not valid YAML or JSON: %s", file.Name, complaint)
}

// likelyCause finds the slips that the parser blames on another line.
func likelyCause(text string) (line int, hint string) {
	first := true
	for content := range strings.Lines(text) {
		line++
		trimmed := strings.TrimSpace(content)
		switch {
		case trimmed == "" || strings.ContainsAny(trimmed[:1], "#%") || trimmed == "---":
			continue
		case first && strings.ContainsAny(trimmed[:1], "{["):
			return 0, ""
		case first && !strings.Contains(trimmed+" ", ": "):
			return line, `expected "key: value"; start a title or a comment with #`
		case strings.HasPrefix(strings.TrimLeft(content, " "), "\t"):
			return line, "indent with spaces, not tabs"
		}
		first = false
	}
	return 0, ""
}

// fits takes the size of a node, with its aliases expanded, out of room. It
// gives up as soon as none is left.
func fits(node *yaml.Node, depth int, room *int) bool {
	const bytesPerNode = 8
	node = target(node)
	if *room -= bytesPerNode + len(node.Value); *room < 0 || depth > maxNesting {
		return false
	}
	for _, child := range node.Content {
		if !fits(child, depth+1, room) {
			return false
		}
	}
	return true
}

// target follows an alias.
func target(node *yaml.Node) *yaml.Node {
	if node.Kind == yaml.AliasNode {
		return node.Alias
	}
	return node
}

func isNull(node *yaml.Node) bool {
	return node.Kind == yaml.ScalarNode && node.ShortTag() == "!!null"
}
