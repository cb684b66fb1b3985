package evaluator

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
)

// parseSpec reads NAME=COMMAND.
func parseSpec(spec string) (name string, command []string, err error) {
	name, text, found := strings.Cut(spec, "=")
	name = strings.ToLower(strings.TrimSpace(name))
	if !found || name == "" || strings.ContainsFunc(name, unicode.IsSpace) {
		return "", nil, errors.New(`want NAME=COMMAND, such as truss="python3 truss.py"`)
	}
	command, err = splitWords(text)
	return name, command, err
}

// splitWords splits a command at spaces outside quotes. It needs no shell, which
// an image may lack, and leaves backslashes alone, which Windows paths need.
func splitWords(text string) ([]string, error) {
	var (
		words  []string
		word   []byte
		inWord bool
		quote  byte
	)
	for _, c := range []byte(text + " ") {
		switch {
		case quote != 0 && c == quote:
			quote = 0
		case quote != 0:
			word = append(word, c)
		case c == '\'' || c == '"':
			quote, inWord = c, true
		case strings.IndexByte("|&;<>$`", c) >= 0:
			return nil, fmt.Errorf("no shell runs the command, so %q has no meaning; quote it, or write sh -c '...'", c)
		case strings.IndexByte(" \t\r\n", c) < 0:
			word, inWord = append(word, c), true
		case inWord:
			words = append(words, string(word))
			word, inWord = word[:0], false
		}
	}
	if quote != 0 {
		return nil, fmt.Errorf("the command has no closing %c", quote)
	}
	if len(words) == 0 {
		return nil, errors.New("the command is empty")
	}
	return words, nil
}
