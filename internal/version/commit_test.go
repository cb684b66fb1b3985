package version

import (
	"runtime/debug"
	"testing"
)

func TestCommitOf(t *testing.T) {
	clone := func(modified string) []debug.BuildSetting {
		return []debug.BuildSetting{{Key: "vcs.revision", Value: "0123456789abcdef"}, {Key: "vcs.modified", Value: modified}}
	}
	ours, theirs := debug.Module{Path: module, Version: "(devel)"}, debug.Module{Path: "example.com/study"}
	for want, info := range map[string]*debug.BuildInfo{
		"0123456789ab":              {Main: ours, Settings: clone("false")},
		"0123456789ab with changes": {Main: ours, Settings: clone("true")},
		"6c9b8e6e1481":              {Main: debug.Module{Path: module, Version: "v0.0.0-20261220101010-6c9b8e6e1481"}},
		"v0.2.0":                    {Main: theirs, Settings: clone("false"), Deps: []*debug.Module{{Path: module, Version: "v0.2.0"}}},
		"unknown":                   {Main: ours},
	} {
		if got := commitOf(info); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
