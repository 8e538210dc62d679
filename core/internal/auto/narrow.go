package auto

import (
	"mincover/core/internal/bitset"
	"mincover/core/internal/reduce"
	"mincover/core/internal/rng"
	"mincover/core/internal/work"
)

// narrowing starts the evolution afresh on the vertices that good sets have held.
//
// On a social graph they are a third of the vertices and hold few of the edges, so a
// second evolution there is many times faster. Since it knows nothing of the best set,
// it reaches optima that the first has grown away from. With weights it gains nothing.
type narrowing struct {
	held   bitset.Set // by any set that came near the best
	kept   []int32    // held, as of the start of inner
	kernel *reduce.Kernel
	inner  *evolution // on the kernel of kept; nil where that is too large to pay
	credit int64
}

const (
	// The generations of the outer evolution for which an inner one lives.
	narrowingPeriod = 32
	// A set is near the best if it lacks at most this share of its size.
	nearShare = 0.001
)

// follow takes note of e's latest generation, which cost the given ticks, and may
// spend as many. It returns a set of e's graph, or nil.
func (n *narrowing) follow(e *evolution, ticks int64, m *work.Meter) bitset.Set {
	if e.g.W != nil {
		return nil
	}
	least := (1 - nearShare) * float64(e.best.Count())
	for _, set := range e.pool {
		if float64(set.Count()) >= least {
			n.held.AddAll(set)
		}
	}
	if e.generations%narrowingPeriod == 0 && !m.Stopped() {
		n.restart(e, m)
	}
	if n.inner == nil || m.Stopped() {
		return nil
	}
	for n.credit += ticks; n.credit > 0 && !m.Stopped(); {
		before := m.Ticks
		n.inner.generation(m, func(bitset.Set) {})
		n.credit -= m.Ticks - before
	}
	set := bitset.New(e.g.N())
	for v := range n.kernel.Lift(n.inner.best).All() {
		set.Add(n.kept[v])
	}
	return set
}

func (n *narrowing) restart(e *evolution, m *work.Meter) {
	n.held.AddAll(e.best)
	n.kept, n.kernel, n.inner = n.held.Members(), nil, nil
	m.Add(e.g.Size())
	sub := e.g.Induced(n.kept)
	if 4*sub.Size() > e.g.Size() {
		return
	}
	if k := reduce.Run(sub, reduce.All, m); !k.Cut && k.Graph.N() > 0 {
		n.kernel = k
		n.inner = &evolution{g: k.Graph, team: e.team, seed: rng.Derive(e.seed, -e.generations), best: bitset.New(k.Graph.N())}
	}
}
