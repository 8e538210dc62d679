package auto

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
)

// fixing uses the linear program for the answer. It fixes vertices in or out of the set, and
// gives the others a short run of their own, which begins by reducing them again.
//
// When the gap is small, the reduced costs prove some vertices' sides, and the run's bound is one of the part.
// Otherwise it fixes those on which the values and the best set agree (relaxation induced neighbourhood
// search, by Danna, Rothberg and Le Pape). That pays where the values are mostly whole, as on meshes with weights.
type fixing struct {
	g      *csr.Graph
	config Config

	runs, idle int   // in all, and in a row without a gain
	lookedAt   int64 // the ticks behind the LP's values when it last looked
}

const (
	// The LP's values are worth another look after so many of its passes.
	passesBetweenFixings = 20
	// A run on the free vertices has at most so many passes over them.
	passesOfFixing = 3000
)

// doubts is how far from 0 or 1 a value may lie to fix its vertex. Runs take turns with more and fewer free vertices.
var doubts = [...]float32{0.02, 0.2, 0.1, 0.35}

func suitsFixing(p *part) bool { return !dense(p.g) }

// fixed is a choice of sides for some vertices.
type fixed struct {
	in     bitset.Set
	free   bitset.Set
	proven bool // every set heavier than the best one agrees with it
}

func newFixing(p *part, seed uint64) source { return &fixing{g: p.g, config: p.schedule.inner(seed)} }

func (f *fixing) claim(p standing) claim {
	if p.relaxation == nil || p.relaxation.spent == f.lookedAt {
		return claim{}
	}
	return claim{share: 2 * fairShare / float64(int(1)<<min(f.idle, mostDoublings))}
}

// isWorthwhile reports whether the free vertices have at most half of the arcs.
func (f *fixing) isWorthwhile(choice *fixed) bool {
	size := 0
	for v := range choice.free.All() {
		size += 1 + f.g.Degree(v)
	}
	return 2*size <= f.g.Size()
}

// choose returns sides that leave much less than the part, or nil.
func (f *fixing) choose(p standing) *fixed {
	if prices := p.relaxation.prices; prices != nil {
		in, out := prices.Forced(p.weight)
		if choice := f.fix(in, out); f.isWorthwhile(choice) {
			choice.proven = true
			return choice
		}
	}
	in, out, doubt := bitset.New(f.g.N()), bitset.New(f.g.N()), doubts[f.runs%len(doubts)]
	for v, value := range p.relaxation.values {
		switch member := p.best.Has(int32(v)); {
		case member && value > 1-doubt:
			in.Add(int32(v))
		case !member && value < doubt:
			out.Add(int32(v))
		}
	}
	if choice := f.fix(in, out); f.isWorthwhile(choice) {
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
	return &fixed{in: kept, free: out.Complement(f.g.N())}
}

func (f *fixing) run(p standing, _ int64, m *work.Meter) finding {
	f.lookedAt = p.relaxation.spent
	choice := f.choose(p)
	if choice == nil {
		return finding{}
	}
	c := f.config
	c.Seed, c.Remote = rng.Derive(c.Seed, f.runs), nil
	f.runs++
	f.idle++
	rest := restrict(f.g.View(), choice.free, choice.in, p.best, c.Team, m)
	effort := min(p.spent/8, passes(rest.g, passesOfFixing))
	inner := rest.nest(f.g, c, m)
	if inner == nil {
		return finding{}
	}
	defer inner.close()
	set, upper := inner.work(m.Ticks+effort, m)
	if f.g.WeightOf(set) > p.weight {
		f.idle = 0
	}
	return finding{own: set, upper: new(boundAfterFixing(p, choice, upper))}
}
