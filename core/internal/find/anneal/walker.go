package anneal

import (
	"math"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/core/internal/find/combine"
	"mincover/internal/system/memory"
	"mincover/internal/system/prefetch"
)

// walker is an independent set whose sweeps visit only the vertices that can move:
// those outside it, not resting, with at most one neighbour in it. All of them do.
//
// On a large graph a move mostly waits for two rows to arrive from memory. So moves go in
// batches, whose rows are asked for ahead of their turn. An evicted vertex stays in its
// neighbours' counts until its row has come, which can only hold a move back.
type walker[S state] struct {
	g     *csr.Graph
	set   bitset.Set
	state []S
	// The vertices that were movable when noted: for this sweep, and for the next.
	due, next []int32
	wake      [ring][]int32 // those whose rest ends, by sweep
	now       uint          // sweeps so far
	rest      int
	rand      rng.Rand

	// The evicted vertices that are still counted: those of this batch, and of the two before it.
	evicted, older, oldest []int32
	relieved               []int32 // the neighbours of some of them, row after row
}

// state is the sum of the values below, and of the top bit for a member. So a vertex is movable
// if its state is at most perNeighbour. Bytes keep four times as many vertices in the cache.
type state interface{ uint8 | uint32 }

const (
	resting      = 1
	perNeighbour = 2 // for each neighbour in the set
	// byteDegree is the highest count that a byte has room for.
	byteDegree = math.MaxInt8 / perNeighbour
)

func member[S state]() S { return ^(^S(0) >> 1) }

// movable returns 1 or 0, without a branch.
func movable[S state](s S) int { return int(uint64(int64(s)-perNeighbour-1) >> 63) }

const (
	// MaxRest is the longest mean rest. A rest is from a half to one and a half times the mean.
	MaxRest  = 84
	ring     = 128
	batch    = 32 // vertices whose rows are asked for together
	shortRow = 16 // rows up to this length are copied with no loop
)

// anyWalker is a walker with either kind of state.
type anyWalker interface {
	walk(start bitset.Set, w Walk, combiner *combine.Combiner, seed uint64, m *work.Meter) (best, held bitset.Set)
}

func newWalker(g *csr.Graph) anyWalker {
	n := g.N()
	if g.MaxDegree() <= byteDegree {
		return &walker[uint8]{g: g, set: bitset.New(n), state: memory.Scattered[uint8](n, n)}
	}
	return &walker[uint32]{g: g, set: bitset.New(n), state: memory.Scattered[uint32](n, n)}
}

// begin takes up a set. The vertices that can move start as if they had rested.
func (k *walker[S]) begin(set bitset.Set, rest int, seed uint64, m *work.Meter) {
	copy(k.set, set)
	k.next = k.next[:0]
	k.now = 0
	k.rest = rest
	k.rand = rng.New(seed)
	for i := range k.wake {
		k.wake[i] = k.wake[i][:0]
	}
	clear(k.state)
	for v := range set.All() {
		k.state[v] = member[S]()
		raise(k.state, k.g.Row(v))
	}
	for v, s := range k.state {
		if s <= perNeighbour {
			memory.Push(k.wakingAfter(k.rand.Below(rest)), int32(v))
		}
	}
	m.Add(4 * len(k.state))
}

// wakingAfter returns the list of the vertices that wake after so many sweeps.
func (k *walker[S]) wakingAfter(sweeps int) *[]int32 {
	return &k.wake[(k.now+1+uint(sweeps))%ring]
}

// heat inserts about the given share of the vertices that have two neighbours in the set.
func (k *walker[S]) heat(share float64, m *work.Meter) {
	for tries := int(share*float64(len(k.state)) + k.rand.Float()); tries > 0 && !m.Stopped(); tries-- {
		m.Add(3)
		v := int32(k.rand.Below(len(k.state)))
		if k.state[v]/perNeighbour != 2 {
			continue
		}
		row := k.g.Row(v)
		k.state[v] |= member[S]()
		k.set.Add(v)
		raise(k.state, row)
		for _, u := range row {
			if k.state[u] >= member[S]() {
				k.evict(u)
			}
		}
		m.Add(15 + 2*len(row) + k.relieve(k.evicted))
		k.evicted = k.evicted[:0]
	}
}

func (k *walker[S]) sweep(m *work.Meter) {
	k.now++
	woken := &k.wake[k.now%ring]
	n := len(k.next)
	due := memory.Grow(k.next, len(*woken))[:n+len(*woken)]
	for _, v := range *woken {
		s := k.state[v] &^ resting
		k.state[v], due[n] = s, v
		n += movable(s)
	}
	*woken = (*woken)[:0]
	k.due, k.next = due[:n], k.due[:0]
	m.Add(20 + 4*len(due))

	batchAt := func(first int) []int32 { return due[min(first, n):min(first+batch, n)] }
	off, adj := k.g.Off, k.g.Adj
	for i := 0; i < n && !m.Stopped(); i += batch {
		prefetch.Items(off, batchAt(i+2*batch))
		prefetch.Rows(off, adj, batchAt(i+batch))
		m.Add(k.move(batchAt(i)))
		prefetch.Items(off, k.evicted)
		prefetch.Rows(off, adj, k.older)
		m.Add(k.relieve(k.oldest))
		k.evicted, k.older, k.oldest = k.oldest[:0], k.evicted, k.older
	}
	m.Add(k.relieve(k.oldest) + k.relieve(k.older))
	k.older, k.oldest = k.older[:0], k.oldest[:0]
}

// move inserts those of the vertices that are still movable, and returns the ticks.
func (k *walker[S]) move(due []int32) (ticks int) {
	state := k.state
	for _, v := range due {
		if state[v] > perNeighbour {
			continue
		}
		row := k.g.Row(v)
		ticks += 15 + len(row)
		state[v] |= member[S]()
		k.set.Add(v)
		if u := raise(state, row); u >= 0 {
			k.evict(u)
		}
	}
	return ticks
}

// raise counts one more neighbour for each vertex of a row, and returns the last member among
// them, or -1. Inlined, its loop is compiled with a branch that the processor cannot predict.
//
//go:noinline
func raise[S state](states []S, row []int32) (last int32) {
	last = -1
	for _, u := range row {
		s := states[u] + perNeighbour
		states[u] = s
		if s >= member[S]() {
			last = u
		}
	}
	return last
}

// evict removes u, which has just gained a neighbour in the set.
func (k *walker[S]) evict(u int32) {
	k.state[u] = k.state[u]&^member[S]() | resting
	k.set.Remove(u)
	k.evicted = append(k.evicted, u) // fits: a batch evicts no more than it has vertices
	memory.Push(k.wakingAfter(k.rest/2+k.rand.Below(k.rest)), u)
}

// relieve takes evicted vertices out of their neighbours' counts, and returns the ticks. It joins
// their rows first, since the processor cannot predict where each of many short loops ends.
func (k *walker[S]) relieve(evicted []int32) (ticks int) {
	joined := k.relieved[:0]
	for _, u := range evicted {
		row, end := k.g.Row(u), len(joined)
		if len(row) <= shortRow && min(cap(row), cap(joined)-end) >= shortRow {
			block := [shortRow]int32(row[:shortRow])
			*(*[shortRow]int32)(joined[end : end+shortRow]) = block
			joined = joined[:end+len(row)]
		} else {
			joined = memory.Extend(joined, row...)
		}
	}
	k.relieved, k.next = joined, lower(k.state, joined, k.next)
	return 15*len(evicted) + len(joined)
}

// lower counts one neighbour less for each entry, and appends to next the vertices that can then move.
func lower[S state](states []S, entries, next []int32) []int32 {
	n := len(next)
	next = memory.Grow(next, len(entries))[:n+len(entries)]
	for _, w := range entries {
		s := states[w] - perNeighbour
		states[w], next[n] = s, w
		n += movable(s)
	}
	return next[:n]
}
