// Package exact proves an independent set best, or finds the one that is.
//
// There are two provers. Branch and bound on rows of bits has cheap nodes and
// strong bounds, and suits small or dense graphs. Branch and reduce has dear nodes
// but falls apart into components, and suits sparse ones. The first can be paused, so
// that a schedule can give it time in slices.
package exact

import (
	"iter"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
)

// MaxBits is the largest graph that branch and bound takes. It limits the depth of its recursion too,
// and its lists of vertices, which thus need not ask for their memory.
const MaxBits = 4096

// effort is the allowance that a search asks before each node.
type effort struct {
	m     *work.Meter
	limit int64
	pause func() bool // waits for a new allowance; nil if there is none to come
	ended bool        // the search is cut short, and proves nothing
}

func (e *effort) spend(ticks int) bool {
	e.m.Add(ticks)
	for !e.ended && !e.m.Before(e.limit) {
		e.ended = e.pause == nil || !e.pause()
	}
	return !e.ended
}

// Within looks for the best set heavier than floor until m reaches the tick limit.
// set is nil if it finds none, and proven says that no heavier one exists.
func Within(g *csr.Graph, floor int64, m *work.Meter, limit int64) (set bitset.Set, proven bool) {
	e := &effort{m: m, limit: limit}
	set = (&reducing{effort: e}).component(g, floor)
	return set, !e.ended
}

// Unreduced is Within for a graph that has not been reduced. It uses up g.
func Unreduced(g *csr.Graph, floor int64, m *work.Meter, limit int64) (set bitset.Set, proven bool) {
	e := &effort{m: m, limit: limit}
	set = (&reducing{effort: e}).solve(g, floor)
	return set, !e.ended
}

// Prover is a branch and bound that can be paused and resumed. Close it when done.
type Prover struct {
	effort
	resume func() (struct{}, bool)
	stop   func()
	floor  int64
	found  bitset.Set
	done   bool
}

// New returns a search for the best set of g that is heavier than floor.
func New(g *csr.Graph, floor int64) *Prover {
	p := &Prover{floor: floor}
	p.m = new(work.Meter)
	p.resume, p.stop = iter.Pull(func(yield func(struct{}) bool) {
		p.pause = func() bool { return yield(struct{}{}) }
		newBranching(g, &p.effort).solve(&p.floor, &p.found)
	})
	return p
}

// Run searches for the given ticks, knowing that a set of weight floor exists.
// It returns a set if it has found a better one than it was first asked to beat.
func (p *Prover) Run(m *work.Meter, ticks, floor int64) (set bitset.Set) {
	if !p.done {
		*p.m = *m
		p.limit, p.floor = m.Ticks+ticks, max(p.floor, floor)
		_, paused := p.resume()
		*m, p.done = *p.m, !paused
	}
	set, p.found = p.found, nil
	return set
}

// Proven reports that no set is heavier than every floor given and every set returned.
func (p *Prover) Proven() bool { return p.done && !p.ended }

// Done reports that the search has ended: with a proof, or because the graph is too large.
func (p *Prover) Done() bool { return p.done }

// Close ends the search and frees its stack.
func (p *Prover) Close() { p.stop() }
