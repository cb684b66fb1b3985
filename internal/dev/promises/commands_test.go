package promises

import (
	"regexp"
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

var (
	commandLine = regexp.MustCompile(`(?m)^  ([a-z]+) +[A-Z]`)
	flagLine    = regexp.MustCompile(`(?m)^ +(-\w, )?(--[a-z-]+)( \S+)?(?:  .*?)??(\(default [^)]*\))?$`)
)

// flagUse is all of a flag that a script relies on.
type flagUse struct {
	short, byDefault string
	takesValue       bool
}

func flagsOf(t *testing.T, paretogrid testenv.Program, command string) map[string]flagUse {
	args := []string{"--help"}
	if command != "" {
		args = []string{command, "--help"}
	}
	flags := map[string]flagUse{}
	for _, match := range flagLine.FindAllStringSubmatch(paretogrid.Must(t, args...), -1) {
		flags[match[2]] = flagUse{match[1], match[4], match[3] != ""}
	}
	return flags
}

func TestEveryReleasedCommandAndFlagRemains(t *testing.T) {
	forEachRelease(t, func(t *testing.T, r release) {
		commands := []string{""}
		for _, match := range commandLine.FindAllStringSubmatch(r.in("").Must(t, "--help"), -1) {
			commands = append(commands, match[1])
		}
		compared := 0
		for _, command := range commands {
			now := flagsOf(t, current(t, ""), command)
			for name, was := range flagsOf(t, r.in(""), command) {
				compared++
				if is, found := now[name]; !found || is != was {
					t.Errorf("%s %s was %+v; now found: %v, %+v", command, name, was, found, is)
				}
			}
		}
		if len(commands) < 16 || compared < 130 {
			t.Errorf("the help was misread: %d commands and %d flags", len(commands), compared)
		}
	})
}
