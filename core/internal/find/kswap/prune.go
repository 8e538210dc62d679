package kswap

import "mincover/internal/system/memory"

// wasteful is Pruning Rule 1, for a pivot that retires.
//
// The white vertices X of its subtree have all retired, so their black neighbours
// Y in the swap are final. If |Y| <= |X|, leaving out X and Y would give a smaller
// improving swap, and there is none.
//
// The paper counts only the black vertices within the subtree. Y also has those
// that were adjacent to the pivot before, its parent among them; without them the
// rule discards swaps, such as a path of five searched from its middle.
func (s *Search) wasteful(p pivot) bool {
	return len(s.blacks)-int(p.blacks)+int(p.parents) <= len(s.whites)-int(p.whites)+1
}

// tooFewIndependent is Pruning Rule 2, for a swap that has all its white vertices.
//
// The k - |S| black vertices still to come must be independent, and must come from
// the neighbours of the pivots. If those can be packed into fewer cliques than that,
// they cannot. The paper packs edges and triangles; larger cliques are as cheap.
func (s *Search) tooFewIndependent() bool {
	list := s.candidates[:0]
	for _, p := range s.pivots {
		row := s.g.Row(p.v)[p.next:]
		for _, b := range row {
			if s.canJoin(b) && !s.packed.Has(b) {
				s.packed.Add(b)
				list = memory.Append(list, b)
			}
		}
		s.m.Add(2 * len(row))
	}
	for _, b := range list {
		s.packed.Remove(b)
	}
	s.candidates = list
	needed := s.whitesWanted + 1 - len(s.blacks)
	if len(list) < needed {
		return true
	}
	for cliques := 1; cliques < needed; cliques++ {
		list = s.dropClique(list)
		if len(list) == 0 {
			return true
		}
	}
	return false
}

// canJoin reports whether the black vertex b can join the swap without bringing a white one.
func (s *Search) canJoin(b int32) bool {
	at := s.at[b]
	return at.barred|at.clashes == 0 && at.loss == at.inside && !s.chosen.Has(b)
}

// dropClique removes a greedy clique from list.
func (s *Search) dropClique(list []int32) []int32 {
	for open := len(list); open > 0; { // list[:open] is adjacent to all that was dropped
		b := list[open-1]
		list[open-1], list = list[len(list)-1], list[:len(list)-1]
		open--
		if open == 0 {
			break
		}
		row, kept := s.g.Row(b), 0
		s.packed.AddEach(row)
		for i, u := range list[:open] {
			if s.packed.Has(u) {
				list[i], list[kept] = list[kept], u
				kept++
			}
		}
		for _, u := range row {
			s.packed.Remove(u)
		}
		open = kept
		s.m.Add(arcTicks * len(row))
	}
	return list
}
