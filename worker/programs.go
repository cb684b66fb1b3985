package worker

import (
	"runtime"
	"runtime/debug"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// goPrograms describes the parts that a user has compiled into this program.
func goPrograms(offers []string) (programs []*v1.Program) {
	if len(offers) == 0 {
		return nil
	}
	packages := map[string]string{}
	if build, ok := debug.ReadBuildInfo(); ok {
		for _, module := range append(build.Deps, &build.Main) {
			packages[module.Path] = module.Version
		}
	}
	for _, offer := range offers {
		programs = append(programs, &v1.Program{Offer: offer, Language: "Go " + runtime.Version()[len("go"):], Packages: packages})
	}
	return programs
}
