package auto

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/core/internal/shrink/reduce"
)

// restriction starts a pool afresh on the vertices that good sets have held.
//
// On a social graph they are a third of the vertices and hold few of the edges, so a
// second pool there is many times faster. Since it knows nothing of the best set,
// it reaches optima that the first has grown away from. With weights it gains nothing.
type restriction struct {
	held   bitset.Set // by any set that came near the best
	kept   []int32    // held, as of the start of inner
	kernel *reduce.Kernel
	inner  *pool // on the kernel of kept; nil where that is too large to pay
	credit int64
}

// follow takes note of p's latest generation, which cost the given ticks, and may
// spend as many. It returns a set of p's graph, or nil.
func (r *restriction) follow(p *pool, ticks int64, m *work.Meter) bitset.Set {
	if p.g.W != nil {
		return nil
	}
	least := (1 - nearShare) * float64(p.best.Count())
	for _, set := range p.members {
		if float64(set.Count()) >= least {
			r.held.AddAll(set)
		}
	}
	if p.generations%restrictionPeriod == 0 && !m.Stopped() {
		r.restart(p, m)
	}
	if r.inner == nil || m.Stopped() {
		return nil
	}
	r.credit += ticks
	for r.credit > 0 && !m.Stopped() {
		before := m.Ticks
		r.inner.generation(m, func(bitset.Set) {})
		r.credit -= m.Ticks - before
	}
	return r.kernel.Lift(r.inner.best).Picked(r.kept, p.g.N())
}

func (r *restriction) restart(p *pool, m *work.Meter) {
	r.held.AddAll(p.best)
	r.kept = r.held.Members()
	r.kernel = nil
	r.inner = nil
	m.Add(p.g.Size())
	sub := p.g.Induced(r.kept)
	if restrictionFactor*sub.Size() > p.g.Size() {
		return
	}
	if k := reduce.Run(sub, reduce.All, m); !k.Cut && k.Graph.N() > 0 {
		r.kernel = k
		r.inner = &pool{g: k.Graph, team: p.team, seed: rng.Derive(p.seed, -p.generations), best: bitset.New(k.Graph.N())}
	}
}
