package version

import (
	"runtime/debug"
	"slices"
	"strings"
)

const module = "github.com/paretogrid/paretogrid"

// stamped is set by the linker in a release, which is built outside any repository.
var stamped string

// Commit names the source of this build, as far as Go has recorded it.
func Commit() string {
	if stamped != "" {
		return stamped
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		return commitOf(info)
	}
	return "unknown"
}

func commitOf(info *debug.BuildInfo) string {
	const digits = 12
	if info.Main.Path == module {
		settings := map[string]string{}
		for _, setting := range info.Settings {
			settings[setting.Key] = setting.Value
		}
		if commit := settings["vcs.revision"]; len(commit) >= digits && settings["vcs.modified"] == "true" {
			return commit[:digits] + " with changes"
		} else if len(commit) >= digits {
			return commit[:digits]
		}
	}
	// A module that was fetched has its tag, or a version that ends in its commit.
	for _, m := range append(slices.Clone(info.Deps), &info.Main) {
		if m.Path == module && m.Replace == nil && strings.HasPrefix(m.Version, "v") {
			if last := m.Version[strings.LastIndex(m.Version, "-")+1:]; len(last) == digits {
				return last
			}
			return m.Version
		}
	}
	return "unknown"
}
