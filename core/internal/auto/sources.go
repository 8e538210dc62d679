package auto

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/bound"
	"mincover/core/internal/prove/exact"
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

// techniques is a set of the things that a run can do without.
type techniques uint32

const (
	reductions techniques = 1 << iota
	tinySolver
	evolutionSearch
	thinSearch
	messageSearch
	numvcSearch
	plateauSearch
	cliqueBounds
	communityBound
	attainingProver
	degreeProver
	cliqueProver
	reducingProver
	tableProver
	structionProver
	fixingSearch
	regrowingSearch
	annealingSearch
	tabuSearch
	// poolSubgraphs is the evolution's work on copies of a part of the graph. It is no source of its own.
	poolSubgraphs
)

// Each source draws from a stream of random numbers of its own, which is derived from the part's seed.
const (
	evolutionStream = iota
	firstNuMVCStream
	secondNuMVCStream
	plateauStream
	messageStream
	tableStream
	structionStream
	thinningStream
	fixingStream
	regrowingStream
	tabuStream
	annealingStream
)

func (c *Config) uses(t techniques, suits bool) bool {
	if c.only != 0 {
		return c.only&t != 0
	}
	return suits
}

// openAccounts gives the part the sources that suit it. The evolution comes first.
func (p *part) openAccounts() {
	g, n, uses := p.g, p.g.N(), p.uses
	add := func(t techniques, s source) {
		memory.Push(&p.accounts, &account{source: s, technique: t})
	}
	messagesFirst := uses(messageSearch, suitsMessages(g)) && favoursMessages(g)
	if uses(evolutionSearch, true) {
		p.evolution = newEvolution(p, messagesFirst)
		add(evolutionSearch, p.evolution)
	}
	if uses(thinSearch, suitsThinning(g)) {
		p.thinning = &thinning{g: g, team: p.schedule.Team, seed: rng.Derive(p.seed, thinningStream)}
		add(thinSearch, p.thinning)
	}
	if g.W == nil && uses(regrowingSearch, n > numvcOrder) {
		add(regrowingSearch, &regrowing{share: 1, pool: &pool{g: g, team: p.schedule.Team, seed: rng.Derive(p.seed, regrowingStream)}})
	}
	bounds := &bounding{bounder: bound.New(g, p.seed), g: g}
	bounds.bounder.UseTeam(p.schedule.Team)
	if uses(cliqueBounds, true) {
		add(cliqueBounds, bounds)
	}
	if g.W == nil && uses(communityBound, suitsCommunities(g)) {
		add(communityBound, &communities{g: g, team: p.schedule.Team})
	}
	if g.W == nil && uses(attainingProver, n <= attainingOrder) {
		add(attainingProver, &attaining{bounding: bounds, team: p.schedule.Team, seed: p.seed})
	}
	if g.W == nil && uses(numvcSearch, n <= numvcOrder) {
		add(numvcSearch, newNuMVC(g, rng.Derive(p.seed, firstNuMVCStream)))
		add(numvcSearch, newNuMVC(g, rng.Derive(p.seed, secondNuMVCStream)))
	}
	if g.W == nil && uses(plateauSearch, n <= numvcOrder && dense(g)) {
		add(plateauSearch, newPlateau(g, rng.Derive(p.seed, plateauStream)))
	}
	if uses(tabuSearch, suitsTabu(g)) {
		add(tabuSearch, newTabu(g, rng.Derive(p.seed, tabuStream)))
	}
	if g.W == nil && uses(annealingSearch, suitsAnnealing(g) && p.thinning == nil) {
		add(annealingSearch, &annealing{g: g, seed: rng.Derive(p.seed, annealingStream), share: firstAnnealingShare})
	}
	if n <= exact.MaxBits && uses(degreeProver, true) {
		add(degreeProver, &branching{g: g, kind: exact.ByDegree})
	}
	if n <= exact.MaxBits && uses(cliqueProver, true) {
		add(cliqueProver, &branching{g: g, kind: exact.ByCliques})
	}
	if uses(reducingProver, suitsBranchAndReduce(g, p.schedule.Prove)) {
		add(reducingProver, &branching{g: g, kind: exact.ByReducing})
	}
	thinningPassesMessages := g.W != nil && p.thinning != nil
	if uses(messageSearch, suitsMessages(g) && !thinningPassesMessages) {
		add(messageSearch, newMessages(g, p.schedule.Team, rng.Derive(p.seed, messageStream), messagesFirst))
	}
	if uses(tableProver, suitsStructionAndTables(g)) {
		add(tableProver, &tables{g: g, bounding: bounds, seed: rng.Derive(p.seed, tableStream)})
	}
	inner := p.schedule.Config
	inner.thorough = true
	if uses(fixingSearch, !dense(g)) {
		add(fixingSearch, &fixing{g: g, bounding: bounds, config: inner, seed: rng.Derive(p.seed, fixingStream)})
	}
	if uses(structionProver, suitsStructionAndTables(g)) {
		add(structionProver, newStructions(g, inner, rng.Derive(p.seed, structionStream)))
	}
}

func meanWeight(g *csr.Graph) float64 { return float64(g.Total()) / float64(g.N()) }
