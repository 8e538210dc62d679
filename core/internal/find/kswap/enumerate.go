package kswap

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// The paper's ENUM (Algorithm 2).
//
// The swap S grows from a black root. A black vertex brings all its white
// neighbours, which go on the pivot stack. The pivot on top tries each of its black
// neighbours in turn, and then retires. Those that it has tried join the forbidden set F,
// so every connected set is met once.

// What the steps cost, in ticks.
const (
	rootTicks = 4
	nodeTicks = 20 // a node of the search tree
	arcTicks  = 3  // a neighbour that is looked at, or marked and unmarked
)

type enumeration struct {
	blacks, whites []int32 // S
	chosen         bitset.Set
	pivots         []pivot
	forbidden      []int32 // the entries of F to take back, in order
	whitesWanted   int     // and one more black

	smallest bool // it is known that no smaller swap exists
	visit    func(Swap) bool
	m        *work.Meter
	limit    int64

	packed     bitset.Set // scratch for Rule 2
	candidates []int32
}

// pivot is a white vertex that may still bring black ones.
type pivot struct {
	v, next int32 // next is the place in its row to go on from
	// When it first came to the top: the sizes of S, and its own neighbours in S.
	blacks, whites, parents int32
}

// enumerate and the functions below it return false to end the whole search.
func (s *Search) enumerate(root int32, k int) bool {
	s.whitesWanted = k / 2
	s.m.Add(rootTicks)
	return s.m.Before(s.limit) && s.try(root)
}

// try searches on with the black vertex b and its white neighbours added. ENUM rejects a
// swap that clashes or is overfull once it is built; the simple pruning foresees that.
func (s *Search) try(b int32) bool {
	clashes := s.at[b].clashes > 0
	if s.Simple && (clashes || len(s.whites)+int(s.at[b].loss-s.at[b].inside) > s.whitesWanted) {
		return true
	}
	s.Nodes++
	whites, pivots := len(s.whites), len(s.pivots)
	memory.Push(&s.blacks, b)
	s.chosen.Add(b)
	for _, u := range s.g.Row(b) {
		if !s.white.Has(u) {
			s.at[u].clashes++
			continue
		}
		s.at[u].inside++
		if !s.chosen.Has(u) {
			s.chosen.Add(u)
			s.whites, s.pivots = memory.Append(s.whites, u), memory.Append(s.pivots, pivot{v: u})
			s.count(u, 1)
		}
	}
	s.m.Add(nodeTicks + arcTicks*s.g.Degree(b))

	more := clashes || len(s.whites) > s.whitesWanted || s.extend()

	for _, u := range s.whites[whites:] {
		s.chosen.Remove(u)
		s.count(u, -1)
	}
	for _, u := range s.g.Row(b) {
		if s.white.Has(u) {
			s.at[u].inside--
		} else {
			s.at[u].clashes--
		}
	}
	s.chosen.Remove(b)
	s.blacks = s.blacks[:len(s.blacks)-1]
	s.whites = s.whites[:whites]
	s.pivots = s.pivots[:pivots]
	return more
}

func (s *Search) count(white, change int32) {
	for _, u := range s.g.Row(white) {
		s.at[u].inside += change
	}
	s.m.Add(s.g.Degree(white))
}

// extend is one call of ENUM. It leaves the pivot stack and F as it found them.
func (s *Search) extend() (more bool) {
	if len(s.blacks) > s.whitesWanted {
		return len(s.whites) < s.whitesWanted || s.visit(Swap{memory.Sorted(s.blacks), memory.Sorted(s.whites)})
	}
	if len(s.pivots) == 0 {
		return true
	}
	if s.Rule2 && len(s.whites) == s.whitesWanted && s.tooFewIndependent() {
		return true
	}
	top, forbidden := len(s.pivots)-1, len(s.forbidden)
	saved := s.pivots[top]
	p := saved
	if p.next == 0 {
		p.blacks, p.whites = int32(len(s.blacks)), int32(len(s.whites))
		p.parents = s.at[p.v].inside
	}
	more = s.m.Before(s.limit)
	for row := s.g.Row(p.v); more && int(p.next) < len(row); {
		b := row[p.next]
		p.next++
		if s.at[b].barred == 0 && !s.chosen.Has(b) {
			s.pivots[top] = p
			more = s.try(b)
			s.at[b].barred++
			memory.Push(&s.forbidden, b)
		}
		s.m.Add(arcTicks)
	}
	s.pivots = s.pivots[:top]
	pruned := s.Rule1 && s.smallest && s.wasteful(p)
	if more && !pruned {
		s.Nodes++
		more = s.extend()
	}
	for _, b := range s.forbidden[forbidden:] {
		s.at[b].barred--
	}
	s.pivots, s.forbidden = memory.Append(s.pivots[:top], saved), s.forbidden[:forbidden]
	return more
}
