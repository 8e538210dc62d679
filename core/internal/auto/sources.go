package auto

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/core/internal/find/combine"
)

// source is a technique that works on a part in slices. Sources know of each other only by the standing.
type source interface {
	// claim says what effort it asks for now. It changes nothing.
	claim(p standing) claim
	// run works for about the given ticks.
	run(p standing, ticks int64, m *work.Meter) finding
}

// standing is what sources know of their part. It stays fixed during a round.
type standing struct {
	best          bitset.Set
	weight, upper int64
	relaxation    *relaxation // the latest that a source has found, or nil
	spent         int64       // ticks, by all sources
	bytes         int64       // for tables
	stalled       bool        // the set has not improved in the later half of the work
	prove         bool
	// report shows a better set before the round ends. The source must return it too, or a better one.
	report func(bitset.Set)
}

// claim is what a source asks for. The rules in effort.go turn it into ticks.
type claim struct {
	share float64 // 0 if there is nothing for it to do
	least int64   // the ticks that its next step needs, which it must earn in advance
	// exempt is for a prover whose share follows its own progress, so that the rule for provers must not lower it.
	exempt bool
	// closing says that it is making quick progress towards a proof, so that a run without a time limit should go on.
	closing bool
}

// finding is what a run has found. Any field may be left out.
type finding struct {
	set        bitset.Set // which needs no combining with the best: it was made from that, or a prover has found it
	own        bitset.Set // which owes nothing to the other finders; unless set is given, it is combined with the best
	upper      *int64     // a true bound
	relaxation *relaxation
	midway     bool // a finder has paused in a long step, and is not to be judged before its end
}

// combined returns a set that is no lighter than either.
func combined(g *csr.Graph, older, newer bitset.Set, m *work.Meter) bitset.Set {
	return combine.New(g).BestIfNear(older, newer, m)
}

// A source that copies the graph must first earn this many passes, so that a short run is spared the copy.
const passesBeforeSetUp = 4

// Runs that double in length do so at most so many times.
const mostDoublings = 5

func passes(g *csr.Graph, count int64) int64 { return count * int64(g.Size()) }

func meanWeight(g *csr.Graph) float64 { return float64(g.Total()) / float64(g.N()) }
