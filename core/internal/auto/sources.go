package auto

import (
	"hash/crc32"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/bound"
	"mincover/internal/system/memory"
)

// source is a technique that works on a part in slices.
type source interface {
	// claim says what effort it deserves now. No source is at work meanwhile, so it may read the others.
	claim(p standing) claim
	// run works for about the given ticks.
	run(p standing, ticks int64, m *work.Meter) finding
}

// standing is what sources know of their part. It stays fixed during a round.
type standing struct {
	best          bitset.Set
	weight, upper int64
	spent         int64 // ticks, by all sources
	bytes         int64 // for tables
	stalled       bool  // the set has not improved in the later half of the work
	prove         bool
}

type claim struct {
	share  float64 // a leading search has 1
	least  int64   // the ticks that its next step needs, which it must earn in advance
	urgent bool    // it brings the first good sets or the first bound, so it has its full share from the start
}

type finding struct {
	set     bitset.Set // or nil
	upper   int64      // a true bound
	forPool bitset.Set // a set that the evolution should take up even if it is not the best, or nil
}

// openAccounts gives the part the sources that suit it. Each draws from a stream of random numbers of its own.
func (p *part) openAccounts() {
	p.bounds = &bounding{bounder: bound.New(p.g, p.seed), g: p.g}
	p.bounds.bounder.UseTeam(p.schedule.Team)
	for _, t := range table {
		if t.open != nil && (t.can == nil || t.can(p)) && p.uses(t.id, t.suits == nil || t.suits(p)) {
			seed := rng.Derive(p.seed, int(crc32.ChecksumIEEE([]byte(t.name))))
			memory.Push(&p.accounts, &account{source: t.open(p, seed), technique: t.id})
		}
	}
}

func meanWeight(g *csr.Graph) float64 { return float64(g.Total()) / float64(g.N()) }
