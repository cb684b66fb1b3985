package runner

import (
	"fmt"
	"slices"
	"sync"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/sign"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// cachedFronts is enough for all the instances that a worker has under way.
const cachedFronts = 16

// ReferenceFront returns the instance's front with every objective minimised, or nil
// if it has none. The points are shared, and must not be changed.
func (r *Runner) ReferenceFront(instance *v1.Instance) (points [][]float64, err error) {
	defer recoverInto(&err)
	front, err := r.front(instance)
	if front == nil {
		return nil, err
	}
	return front.points(), nil
}

// sharedFront is made when first needed, once, and outside the cache's lock.
type sharedFront struct {
	key     frontKey
	points  func() [][]float64
	indexed func() (*engine.Front, error)
	// scorers saves short runs from allocating one each.
	scorers sync.Pool
}

type frontKey struct {
	problem, version string
	// dimension is zero unless the front depends on it.
	objectives, dimension int
	maximise              []bool
	declared              []float64
}

func (k frontKey) equal(other frontKey) bool {
	return k.problem == other.problem && k.version == other.version && k.objectives == other.objectives && k.dimension == other.dimension &&
		slices.Equal(k.maximise, other.maximise) && slices.Equal(k.declared, other.declared)
}

// front returns nil if the instance has none.
func (r *Runner) front(instance *v1.Instance) (*sharedFront, error) {
	size := sizeOf(instance)
	key := frontKey{
		problem: instance.GetProblem(), version: instance.GetVersion(), objectives: size.Objectives,
		maximise: instance.GetMaximise(), declared: instance.GetDeclaration().GetFront(),
	}
	if cell.Problem(instance).Origin != cell.Outside {
		definition, err := r.definition(instance)
		if err != nil || definition.Front == nil && definition.SizedFront == nil {
			return nil, err
		}
		if definition.SizedFront != nil {
			key.dimension = size.Dimension
		}
		return r.fronts.get(key, func() [][]float64 { return sign.Flipped(definition.ReferenceFront(size), key.maximise) }), nil
	}
	if len(key.declared) == 0 {
		return nil, nil
	}
	if key.objectives == 0 || len(key.declared)%key.objectives != 0 {
		return nil, fmt.Errorf("the front of %s has %d values, which are not points of %d objectives",
			key.problem, len(key.declared), key.objectives)
	}
	return r.fronts.get(key, func() [][]float64 { return slices.Collect(slices.Chunk(key.declared, key.objectives)) }), nil
}

// frontCache holds the fronts last used, the latest first.
type frontCache struct {
	mutex  sync.Mutex
	fronts []*sharedFront
}

func (c *frontCache) get(key frontKey, points func() [][]float64) *sharedFront {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	var front *sharedFront
	if at := slices.IndexFunc(c.fronts, func(f *sharedFront) bool { return f.key.equal(key) }); at >= 0 {
		front = c.fronts[at]
		c.fronts = slices.Delete(c.fronts, at, at+1)
	} else {
		front = &sharedFront{key: key, points: sync.OnceValue(points)}
		front.indexed = sync.OnceValues(front.index)
	}
	c.fronts = slices.Insert(c.fronts[:min(len(c.fronts), cachedFronts-1)], 0, front)
	return front
}

func (f *sharedFront) index() (*engine.Front, error) {
	points := f.points()
	if len(points) > 0 && len(points[0]) != f.key.objectives {
		return nil, fmt.Errorf("it has points of %d objectives, not %d", len(points[0]), f.key.objectives)
	}
	return engine.NewFront(points)
}

func (f *sharedFront) scorer() (*engine.Scorer, error) {
	if scorer, ok := f.scorers.Get().(*engine.Scorer); ok {
		return scorer, nil
	}
	indexed, err := f.indexed()
	if err != nil {
		return nil, fmt.Errorf("the front of %s: %w", f.key.problem, err)
	}
	return indexed.NewScorer(), nil
}
