package rivals

import "github.com/paretogrid/paretogrid/engine"

// pool is the population, followed during a generation by its children.
type pool struct {
	run     *engine.Run
	members []*engine.Solution
	// parents, spare and kept are scratch space.
	parents, spare []*engine.Solution
	kept           []bool
}

func (p *pool) started() bool { return len(p.members) > 0 }

// start makes the first generation, of uniform random solutions.
func (p *pool) start() (err error) {
	p.members, err = p.run.Evaluate(p.run.Sample(p.run.Population)...)
	return err
}

// anyone is the position of a uniform random member.
func (p *pool) anyone() int { return p.run.Random.IntN(len(p.members)) }

// tournament is the better of two uniform random members, or the first on a tie.
// Members are compared by their major cost, and then by their minor one.
func tournament(random *engine.Random, costs []cost) int {
	first, second := random.IntN(len(costs)), random.IntN(len(costs))
	return first + (second-first)*bit(costs[second].below(costs[first]))
}

func (p *pool) tournament(costs []cost) int { return tournament(p.run.Random, costs) }

// lessViolating is a tournament on violation, and so uniform where there are no constraints.
func (p *pool) lessViolating() int {
	first, second := p.anyone(), p.anyone()
	return first + (second-first)*bit(p.members[second].Violation() < p.members[first].Violation())
}

type cost struct{ major, minor float64 }

func (c cost) below(other cost) bool {
	// Written without branches, which would be mispredicted half the time.
	return bit(c.major < other.major)|bit(c.major == other.major)&bit(c.minor < other.minor) == 1
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// breed picks N parents, crosses number i with number i + ⌊N/2⌋, and adds all first
// children and then all second ones, mutated. So an odd N gives N − 1 children.
func (p *pool) breed(pick func() int) error {
	half := p.run.Population / 2
	p.parents, p.spare = resized(p.parents, 2*half), resized(p.spare, 2*half)
	for i := range p.parents {
		p.parents[i] = p.members[pick()]
	}
	for i := range half {
		p.spare[i], p.spare[half+i] = p.run.CrossTwo(p.parents[i], p.parents[half+i])
	}
	p.run.Mutate(p.spare...)
	return p.add(p.spare)
}

// add evaluates children, and adds those that the budget allowed.
func (p *pool) add(children []*engine.Solution) error {
	evaluated, err := p.run.Evaluate(children...)
	p.members = append(p.members, evaluated...)
	p.run.Recycle(children[len(evaluated):]...)
	return err
}

// keep leaves only the members at these positions, in this order.
func (p *pool) keep(survivors []int) {
	p.kept, p.spare = zeroed(p.kept, len(p.members)), resized(p.spare, len(survivors))
	for place, i := range survivors {
		p.spare[place], p.kept[i] = p.members[i], true
	}
	dropped := 0
	for i, s := range p.members {
		p.members[dropped] = s
		dropped += bit(!p.kept[i])
	}
	p.run.Recycle(p.members[:dropped]...)
	p.members = append(p.members[:0], p.spare...)
}

// resized returns n arbitrary values, in the memory of s if they fit.
func resized[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n, n+n/4)
	}
	return s[:n]
}

func zeroed[T any](s []T, n int) []T {
	s = resized(s, n)
	clear(s)
	return s
}

// marked lists the positions that are true, in the memory of dst.
func marked(dst []int, marks []bool) []int {
	dst = resized(dst, len(marks))
	n := 0
	for i, mark := range marks {
		dst[n] = i
		n += bit(mark)
	}
	return dst[:n]
}
