package auto

import (
	"time"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/track"
	"mincover/core/internal/base/work"
)

// fixing uses the linear program for the answer. It fixes vertices in or out of the set, and
// gives the others a short run of their own, which begins by reducing them again.
//
// When the gap is small, the reduced costs prove some vertices' sides, and the run's bound is one of the part.
// Otherwise it fixes those on which the shares and the best set agree (relaxation induced neighbourhood
// search, by Danna, Rothberg and Le Pape). That pays where the shares are mostly whole, as on meshes with weights.
type fixing struct {
	g        *csr.Graph
	bounding *bounding
	config   Config
	seed     uint64

	runs, idle int   // in all, and in a row without a gain
	lookedAt   int64 // the ticks that the bound had spent when it last looked
	next       *fixed
}

// fixed is a choice of sides for some vertices.
type fixed struct {
	in     bitset.Set
	free   []int32
	proven bool // every set heavier than the best one agrees with it
}

func newFixing(p *part, seed uint64) source {
	return &fixing{g: p.g, bounding: p.bounds, config: p.schedule.inner(seed), seed: seed}
}

func (f *fixing) claim(p standing) claim {
	if f.next == nil && f.bounding.settled() && f.bounding.spent > f.lookedAt+passesBetweenFixings*int64(f.g.Size()) {
		f.lookedAt, f.next = f.bounding.spent, f.choose(p)
	}
	if f.next == nil {
		return claim{}
	}
	return claim{share: fixingShare(f.idle)}
}

// choose returns sides that leave much less than the part, or nil.
func (f *fixing) choose(p standing) *fixed {
	if prices, _ := f.bounding.bounder.Prices(); prices != nil {
		in, out := prices.Forced(p.weight)
		if choice := f.fix(in, out); worthFixing(f.g, choice.free) {
			choice.proven = true
			return choice
		}
	}
	in, out, doubt := bitset.New(f.g.N()), bitset.New(f.g.N()), shareInDoubt(f.runs)
	for v, share := range f.bounding.bounder.Shares() {
		switch member := p.best.Has(int32(v)); {
		case member && share > 1-doubt:
			in.Add(int32(v))
		case !member && share < doubt:
			out.Add(int32(v))
		}
	}
	if choice := f.fix(in, out); worthFixing(f.g, choice.free) {
		return choice
	}
	return nil
}

// fix also puts the neighbours of the set in out. Of two neighbours that are both in, it keeps the first.
// Reduced costs force such a pair only if no heavier set exists, and then any choice is true of them all.
func (f *fixing) fix(in, out bitset.Set) *fixed {
	kept := bitset.New(f.g.N())
	for v := range in.All() {
		if !out.Has(v) {
			kept.Add(v)
			out.AddEach(f.g.Row(v))
		}
	}
	out.AddAll(in)
	return &fixed{in: kept, free: out.Complement(f.g.N()).Members()}
}

func (f *fixing) run(p standing, _ int64, m *work.Meter) finding {
	choice, c := f.next, f.config
	rest := f.g.Induced(choice.free)
	m.Add(2 * f.g.Size())
	c.Seed = rng.Derive(f.seed, f.runs)
	c.Converge = false
	c.Remote = nil
	c.Effort = fixingEffort(rest, p)
	t := track.New(time.Now(), rest.N(), rest.Total(), rest.Total()+1)
	Solve(rest, p.best.Among(choice.free), c, t, m)

	outcome := t.Snapshot()
	set := outcome.Set.Picked(choice.free, f.g.N())
	set.AddAll(choice.in)
	f.next = nil
	f.runs = f.runs + 1
	f.idle = f.idle + 1
	if f.g.WeightOf(set) > p.weight {
		f.idle = 0
	}
	return finding{set: set, upper: boundAfterFixing(f.g, p, choice, outcome.Upper), forPool: set}
}
