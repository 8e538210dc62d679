package anneal

import (
	"math"
	"slices"

	"mincover/core/internal/bitset"
	"mincover/core/internal/csr"
	"mincover/core/internal/rng"
	"mincover/core/internal/work"
)

// walker is an independent set whose sweeps visit only the vertices that can move:
// those outside it, not resting, with at most one neighbour in it. All of them do.
type walker struct {
	g     *csr.Graph
	set   bitset.Set
	state []uint32
	// The vertices that were movable when noted: for this sweep, and for the next.
	due, next []int32
	wake      [ring][]int32 // those whose rest ends, by sweep
	now       uint          // sweeps so far
	rest      int
	rand      rng.Rand
	fetched   int32 // keeps the compiler from dropping the loads that fetch rows early
}

// A state is the sum of these, so a vertex is movable if its state is at most perNeighbour.
const (
	resting      = 1
	perNeighbour = 2 // for each neighbour in the set
	member       = 1 << 31
)

const (
	// MaxRest is the longest mean rest. A rest is from a half to one and a half times the mean.
	MaxRest = 84
	ring    = 128
	batch   = 512 // vertices whose rows are fetched together
)

// movable returns 1 or 0, without a branch.
func movable(state uint32) int { return int(uint64(int64(state)-perNeighbour-1) >> 63) }

func newWalker(g *csr.Graph) *walker {
	return &walker{g: g, set: bitset.New(g.N()), state: make([]uint32, g.N())}
}

// begin takes up the chain's set. The vertices that can move start as if they had rested.
func (k *walker) begin(c *counts, rest int, seed uint64, m *work.Meter) {
	copy(k.set, c.set)
	k.next, k.now, k.rest, k.rand = k.next[:0], 0, rest, rng.New(seed)
	for i := range k.wake {
		k.wake[i] = k.wake[i][:0]
	}
	for v := range int32(len(k.state)) {
		count := int(c.count[v])
		if k.g.Degree(v) > math.MaxUint8 {
			count = c.recount(k.g.Row(v))
		}
		k.state[v] = uint32(count*perNeighbour + k.set.Bit(v)*member)
		if k.state[v] <= perNeighbour {
			k.wakeAfter(v, k.rand.Below(rest))
		}
	}
	m.Add(4 * len(k.state))
}

func (k *walker) wakeAfter(v int32, sweeps int) {
	slot := &k.wake[(k.now+1+uint(sweeps))%ring]
	*slot = append(*slot, v)
}

// heat inserts about the given share of the vertices that have two neighbours in the set.
func (k *walker) heat(share float64, m *work.Meter) {
	for tries := int(share*float64(len(k.state)) + k.rand.Float()); tries > 0 && !m.Stopped(); tries-- {
		m.Add(3)
		v := int32(k.rand.Below(len(k.state)))
		if k.state[v]/perNeighbour != 2 {
			continue
		}
		row := k.g.Row(v)
		k.state[v] |= member
		k.set.Add(v)
		raise(k.state, row)
		for _, u := range row {
			if k.state[u] >= member {
				m.Add(k.evict(u))
			}
		}
		m.Add(15 + 2*len(row))
	}
}

func (k *walker) sweep(m *work.Meter) {
	k.now++
	woken := &k.wake[k.now%ring]
	n := len(k.next)
	due := slices.Grow(k.next, len(*woken))[:n+len(*woken)]
	for _, v := range *woken {
		s := k.state[v] &^ resting
		k.state[v], due[n] = s, v
		n += movable(s)
	}
	*woken = (*woken)[:0]
	k.due, k.next = due[:n], k.due[:0]
	m.Add(20 + 4*len(due))
	for i := 0; i < n && !m.Stopped(); i += batch {
		m.Add(k.move(due[i:min(i+batch, n)]))
	}
}

// move inserts those of the vertices that are still movable, and returns the ticks.
func (k *walker) move(due []int32) (ticks int) {
	state, g := k.state, k.g
	fetched := int32(0)
	for _, v := range due {
		if row := g.Row(v); len(row) > 0 {
			fetched += row[0]
		}
	}
	k.fetched = fetched
	for _, v := range due {
		s := state[v]
		if s > perNeighbour {
			continue
		}
		row := g.Row(v)
		ticks += 15 + len(row)
		state[v] = s | member
		k.set.Add(v)
		if u := raise(state, row); s == perNeighbour {
			ticks += k.evict(u)
		}
	}
	return ticks
}

// raise counts one more neighbour for each vertex of a row, and returns the last member
// among them. Inlined, its loop is compiled with a branch that the processor cannot predict.
//
//go:noinline
func raise(state []uint32, row []int32) (last int32) {
	for _, u := range row {
		s := state[u] + perNeighbour
		state[u] = s
		if s >= member {
			last = u
		}
	}
	return last
}

// evict removes u, which has just gained a neighbour in the set, and returns the ticks.
func (k *walker) evict(u int32) int {
	state, row := k.state, k.g.Row(u)
	state[u] = perNeighbour | resting
	k.set.Remove(u)
	n := len(k.next)
	next := slices.Grow(k.next, len(row))[:n+len(row)]
	for _, w := range row {
		s := state[w] - perNeighbour
		state[w], next[n] = s, w
		n += movable(s)
	}
	k.next = next[:n]
	k.wakeAfter(u, k.rest/2+k.rand.Below(k.rest))
	return 15 + len(row)
}
