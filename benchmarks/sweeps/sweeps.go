// Package sweeps holds the built-in sweep files.
package sweeps

import "embed"

//go:embed *.yaml
var files embed.FS

// Names lists the built-in sweeps, in the order in which users see them.
func Names() []string {
	return []string{"quick", "paper", "paper-as-written", "sensitivity", "schedules", "large-scale", "rivals", "many-objective", "constrained", "real-world"}
}

// Text returns the file of the built-in sweep with exactly this name. Its first
// line is a comment that sums it up.
func Text(name string) (text []byte, ok bool) {
	text, err := files.ReadFile(name + ".yaml")
	return text, err == nil
}
