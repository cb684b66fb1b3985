package evaluator

import (
	"cmp"
	"fmt"
	"strings"
)

// docs/own-problems.md specifies the protocol.
const protocolVersion = "1"

const (
	maxVersion      = 100
	quotedAnswer    = 500
	quotedVariables = 30
)

// reportedError is a failure that the program told of within the protocol, so it can go on.
type reportedError struct{ error }

// expect sends a request and returns what follows the answer's first word.
func (p *process) expect(request []byte, want string) (string, error) {
	answer, err := p.ask(request)
	if err != nil {
		return "", err
	}
	return afterWord(answer, want)
}

func afterWord(answer, want string) (string, error) {
	answer = strings.TrimSpace(answer)
	switch word, rest := cutWord(answer); word {
	case want:
		return rest, nil
	case "error":
		return "", reportedError{programSays(answer)}
	default:
		return "", fmt.Errorf("want the answer %q, got %.*q", marker+want+" ...", quotedAnswer, marker+answer)
	}
}

func cutWord(text string) (word, rest string) {
	end := strings.IndexAny(text, " \t")
	if end < 0 {
		return text, ""
	}
	return text[:end], strings.TrimSpace(text[end:])
}

// greetings has the first word that each kind of program says.
var greetings = map[kind]string{problemKind: "hello", algorithmKind: "algorithm"}

// greet reads the program's first answer, and returns what it says of itself.
func (p *process) greet(name string) (identity, error) {
	first, err := p.receive(nil)
	if err != nil {
		return identity{}, err
	}
	answer := first.text
	for other, greeting := range greetings {
		if other != p.kind && strings.HasPrefix(answer, greeting+" ") {
			return identity{}, fmt.Errorf("this program is for --%s", other)
		}
	}
	rest, err := afterWord(answer, greetings[p.kind])
	if err != nil {
		return identity{}, err
	}
	protocol, rest := cutWord(rest)
	served, version := cutWord(rest)
	heard := cmp.Or(first.remarks, newRemarks())
	switch {
	case protocol != protocolVersion:
		return identity{}, fmt.Errorf("the program speaks protocol %.20q, and this release speaks %q", protocol, protocolVersion)
	case !strings.EqualFold(served, name):
		return identity{}, fmt.Errorf("the program serves the %s %.80q, not %q", p.kind, served, name)
	case heard.fingerprint != "" && !fingerprintForm.MatchString(heard.fingerprint):
		return identity{}, fmt.Errorf("a fingerprint is 1 to 64 of A-Z a-z 0-9 . _ -, got %.80q", heard.fingerprint)
	case version == "" && heard.fingerprint == "":
		return identity{}, fmt.Errorf("the program must name a version after its name, or a fingerprint in the line %q before that, so that its runs are not taken for those of other code", remarkMarker+"fingerprint DIGEST")
	case len(version) > maxVersion || printable(version) != version:
		return identity{}, fmt.Errorf("the program must name a version of up to %d bytes of text, got %.*q", maxVersion, maxVersion, version)
	}
	p.agree(heard.abilities)
	return identity{version, heard.description}, nil
}
