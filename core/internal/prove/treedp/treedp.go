// Package treedp solves narrow graphs exactly, by dynamic programming on a tree decomposition.
//
// Each bag has a table: for each independent subset of its separator, the best choice
// among the vertices behind it. A full table is exponential in the separator, so two
// arguments thin it out.
//
//   - Dominance. A subset is useless if one of its vertices costs the part behind as much as
//     it weighs, since leaving a vertex out never harms the rest. The best set that has
//     the fewest of the later vertices survives this in every table.
//   - Prices. A fractional clique cover writes the weight of a set as a bound less losses
//     that are never negative. To beat a known set, the losses must stay within the gap.
//
// The least loss of each finished table is certain, and comes off the bound. So cheap
// bags go first: the gap shrinks as the tables grow, and often closes before the widest
// is reached. A graph that is too wide still gets a better bound, region by region.
package treedp

import (
	"cmp"
	"math/bits"
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/bound"
	"mincover/internal/system/memory"
)

const (
	// MaxWidth is the largest separator. A state is one word, with its top bit spare.
	MaxWidth = 62
	// A bag gets this many ticks at first. Those that need more wait for a later pass, which gives some times as many.
	firstAllowance, allowanceGrowth = 1 << 14, 4
	// The most that a state takes while its table is built, or read by its parent.
	workingBytes = 8 * slotBytes
)

// Decomposition is a search for a narrow tree decomposition that can be paused and resumed.
type Decomposition struct {
	g *csr.Graph
	*elimination
}

// Decompose starts a decomposition of g with separators of at most the given width. The seed breaks ties.
func Decompose(g *csr.Graph, width int, seed uint64, m *work.Meter) *Decomposition {
	return &Decomposition{g, newElimination(g, min(width, MaxWidth), seed, m)}
}

// Run works until m reaches the tick limit, and reports whether it has ended.
func (d *Decomposition) Run(m *work.Meter, limit int64) bool { return d.run(m, limit) }

// Left returns the number of vertices that no bag owns, because they are too tangled.
func (d *Decomposition) Left() int { return d.g.N() - len(d.order) }

// Solver fills in the tables of a decomposition. It can be paused and resumed between bags.
type Solver struct {
	joiner
	shift int
	whole bool // every vertex has a bag
	bags  []*bag
	// The bags whose children have tables: those due in this pass, and those put off to the next.
	due, later []*bag
	allowance  int64
	held       int64 // bytes

	floor   int64 // the weight to beat
	ceiling int64 // shifted: no set that beats floor is heavier
	done    bool
}

// NewSolver prepares the tables of a decomposition that has ended. The prices must be of its graph.
func NewSolver(d *Decomposition, prices *bound.Prices, m *work.Meter) *Solver {
	s := &Solver{shift: prices.Shift, whole: d.Left() == 0, bags: buildBags(d.elimination, prices),
		allowance: firstAllowance, floor: -1, ceiling: prices.Total()}
	s.joiner = joiner{g: d.g, rest: prices.Rest, place: memory.Make[int8](d.g.N()), hubRows: map[int32][]int32{}, salt: rng.New(0)}
	for _, b := range s.bags {
		if b.waiting == 0 {
			memory.Push(&s.due, b)
		}
	}
	m.Add(400 * d.g.N())
	return s
}

// Run works until m reaches the tick limit, or a little past it, in at most the given
// bytes. A set of weight floor must exist, unless floor is -1. Run returns the best set
// when it has found it, and it is heavier.
func (s *Solver) Run(m *work.Meter, limit, floor, bytes int64) bitset.Set {
	s.m, s.floor = m, max(s.floor, floor)
	for !s.done && m.Before(limit) {
		switch {
		case s.Upper() == s.floor:
			s.done = true
		case len(s.due) > 0:
			b := s.due[len(s.due)-1]
			s.due = s.due[:len(s.due)-1]
			s.attempt(b, bytes)
		case len(s.later) > 0:
			s.due, s.later, s.allowance = s.later, nil, allowanceGrowth*s.allowance
		case s.whole:
			s.done = true
			return s.trace()
		default:
			s.done = true
		}
	}
	return nil
}

// Within returns a best set of g if it finds one before m reaches the tick limit, and otherwise nil.
// It uses no prices, and so suits narrow graphs.
func Within(g *csr.Graph, width int, m *work.Meter, limit, bytes int64) bitset.Set {
	d := Decompose(g, width, 0, m)
	if !d.Run(m, limit) || d.Left() > 0 {
		return nil
	}
	return NewSolver(d, bound.NoPrices(g), m).Run(m, limit, -1, bytes)
}

// Upper returns a weight that no independent set exceeds.
func (s *Solver) Upper() int64 { return max(s.ceiling>>s.shift, s.floor) }

// Done reports that the solver has ended: with a proof, or because the rest is too wide.
func (s *Solver) Done() bool { return s.done }

// Allowance returns the most ticks that one bag may take now, and so by how much Run may overrun.
func (s *Solver) Allowance() int64 { return s.allowance }

// attempt makes the table of b, or puts b off, or gives it up for lack of memory.
func (s *Solver) attempt(b *bag, bytes int64) {
	input := int64(0)
	for _, child := range b.children {
		input += int64(len(child.states))
	}
	if 4*hashTicks*input > s.allowance {
		memory.Push(&s.later, b)
		return
	}
	s.limit, s.allowed = s.m.Ticks+s.allowance, s.ceiling-(s.floor+1)<<s.shift
	s.maxStates = int(min((bytes-s.held)/workingBytes, s.allowance/hashTicks))
	switch fits := input <= int64(s.maxStates); {
	case fits && s.join(b):
		s.finish(b)
	case fits && s.best.count <= s.maxStates:
		memory.Push(&s.later, b)
	default:
		s.whole = false
	}
}

// finish stores the table that the joiner has built for b.
func (s *Solver) finish(b *bag) {
	kept := s.undominated(b)
	if s.m.Stopped() { // then kept is not whole
		memory.Push(&s.later, b)
		return
	}
	if len(kept) == 0 {
		s.ceiling = s.floor << s.shift
		return
	}
	// Sorted by loss, a join can stop at the first state that loses too much.
	slices.SortFunc(kept, func(a, b slot) int { return cmp.Compare(a.value, b.value) })
	b.states, b.losses = memory.Make[uint64](len(kept)), memory.Make[int64](len(kept))
	for i, k := range kept {
		b.states[i], b.losses[i] = k.state, k.value-kept[0].value
	}
	s.m.Add(5 * len(kept) * bits.Len(uint(len(kept))))
	s.ceiling -= kept[0].value - 1
	s.held += 16 * int64(len(kept))
	for _, child := range b.children {
		s.held -= 8 * int64(len(child.losses))
		child.losses = nil
	}
	if p := b.parent; p != nil {
		p.waiting--
		if p.waiting == 0 {
			memory.Push(&s.due, p)
		}
	}
}

// undominated returns the joiner's states that are better than each with one vertex of the separator less.
func (s *Solver) undominated(b *bag) (kept []slot) {
	// A vertex is worth its place if it adds less loss than the part of its weight that is not yet paid out.
	var unpaid [64]int64
	b.sumPaid()
	for i, v := range b.separator() {
		unpaid[b.own+i] = s.g.Weight(v)<<s.shift - b.paid[i]
	}
	looks := 0
states:
	for _, k := range s.best.slots {
		if k.value == 0 {
			continue
		}
		if s.m.Stopped() {
			break
		}
		for rest := k.state & s.best.mask; rest != 0; rest &= rest - 1 {
			looks++
			without := s.best.find(k.state &^ (rest & -rest)).value
			if without > 0 && k.value-without >= unpaid[bits.TrailingZeros64(rest)&63] {
				continue states
			}
		}
		kept = memory.Append(kept, k)
	}
	s.m.Add(hashTicks*looks + len(s.best.slots))
	return kept
}

func (b *bag) sumPaid() {
	paid := memory.Make[int64](len(b.vertices))
	for _, k := range b.cliques {
		for rest := k.members; rest != 0; rest &= rest - 1 {
			paid[bits.TrailingZeros64(rest)] += k.price
		}
	}
	for _, child := range b.children {
		for i, v := range child.separator() {
			paid[slices.Index(b.vertices, v)] += child.paid[i]
		}
	}
	b.paid = paid[b.own:]
}

// trace reads the best set from the tables, from the roots down.
func (s *Solver) trace() bitset.Set {
	set := bitset.New(s.g.N())
	for _, b := range slices.Backward(s.bags) {
		key := uint64(0)
		for i, v := range b.separator() {
			key |= uint64(set.Bit(v)) << i
		}
		state := b.states[slices.IndexFunc(b.states, func(state uint64) bool { return state>>b.own == key })]
		for i, v := range b.vertices[:b.own] {
			if state>>i&1 != 0 {
				set.Add(v)
			}
		}
	}
	return set
}
