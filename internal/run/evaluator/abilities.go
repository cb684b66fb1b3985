package evaluator

import (
	"runtime"
	"slices"
	"strings"
)

// Both protocols grow by abilities, as docs/own-problems.md describes. A program names its own
// in a remark, which released workers take for printing. Only then does the worker name its
// own, so a released program never gets a line that it does not know.
//
// An addition needs a name in workerAbilities, and is used only where process.can says so.

func (p *process) workerAbilities() []string {
	own := []string{"bytes", "shared"}
	switch {
	case p.kind == problemKind:
		own = []string{"hex"}
	case p.shared == nil:
		own = []string{"bytes"}
	}
	if p.kind == algorithmKind {
		own = append(own, "log", "weights")
	}
	if runtime.GOOS != "windows" {
		own = append(own, "stack")
	}
	return own
}

// agree answers a program that has named its abilities, and keeps those that both sides have.
func (p *process) agree(programAbilities []string) {
	if programAbilities == nil {
		return
	}
	own := p.workerAbilities()
	p.send([]byte("can " + strings.Join(own, " ") + "\n"))
	p.agreed = slices.DeleteFunc(own, func(name string) bool { return !slices.Contains(programAbilities, name) })
	p.printsStack.Store(p.can("stack"))
}

// can reports whether both sides have named an ability.
func (p *process) can(ability string) bool { return slices.Contains(p.agreed, ability) }
