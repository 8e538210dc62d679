package auto

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/core/internal/shrink/reduce"
)

// narrowing starts a pool afresh on the vertices that good sets have held.
//
// On a social graph they are a third of the vertices and hold few of the edges, so a
// second pool there is many times faster. Since it knows nothing of the best set,
// it reaches optima that the first has grown away from. With weights it gains nothing.
type narrowing struct {
	held   bitset.Set // by any set that came near the best
	kept   []int32    // held, as of the start of inner
	kernel *reduce.Kernel
	inner  *pool // on the kernel of kept; nil where that is too large to pay
	credit int64
}

// follow takes note of p's latest generation, which cost the given ticks, and may
// spend as many. It returns a set of p's graph, or nil.
func (n *narrowing) follow(p *pool, ticks int64, m *work.Meter) bitset.Set {
	if p.g.W != nil {
		return nil
	}
	least := (1 - nearShare) * float64(p.best.Count())
	for _, set := range p.members {
		if float64(set.Count()) >= least {
			n.held.AddAll(set)
		}
	}
	if p.generations%narrowingPeriod == 0 && !m.Stopped() {
		n.restart(p, m)
	}
	if n.inner == nil || m.Stopped() {
		return nil
	}
	for n.credit += ticks; n.credit > 0 && !m.Stopped(); {
		before := m.Ticks
		n.inner.generation(m, func(bitset.Set) {})
		n.credit -= m.Ticks - before
	}
	return n.kernel.Lift(n.inner.best).Picked(n.kept, p.g.N())
}

func (n *narrowing) restart(p *pool, m *work.Meter) {
	n.held.AddAll(p.best)
	n.kept, n.kernel, n.inner = n.held.Members(), nil, nil
	m.Add(p.g.Size())
	sub := p.g.Induced(n.kept)
	if narrowingFactor*sub.Size() > p.g.Size() {
		return
	}
	if k := reduce.Run(sub, reduce.All, m); !k.Cut && k.Graph.N() > 0 {
		n.kernel = k
		n.inner = &pool{g: k.Graph, team: p.team, seed: rng.Derive(p.seed, -p.generations), best: bitset.New(k.Graph.N())}
	}
}
