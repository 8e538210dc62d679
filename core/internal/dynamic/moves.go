package dynamic

import (
	"slices"

	"mincover/internal/sum"
	"mincover/internal/system/memory"
)

// Moves of single vertices into the set and out of it, and the record of them.

// note must be called before v changes sides, comes or goes.
func (s *State) note(v int32) {
	if s.hasMoved.Has(v) {
		return
	}
	s.hasMoved.Add(v)
	s.moved = append(s.moved, v) // fits: see reserve
	if s.Holds(v) {
		s.wasHeld.Add(v)
	}
}

// staysIn reports whether v counts as unmoved if it ends this update in the set.
func (s *State) staysIn(v int32) bool {
	if s.hasMoved.Has(v) {
		return s.wasHeld.Has(v) != s.isCover
	}
	return s.members.Has(v)
}

// join puts v in the set, and its neighbours out of it.
func (s *State) join(v int32) {
	for _, u := range s.row(v) {
		if s.members.Has(u) {
			s.leave(u)
		}
	}
	s.note(v)
	s.size++
	s.weightOfMembers.Add(s.weight(v))
	s.flip(&s.set, v)
	s.scout.strayed.add(v)
}

func (s *State) leave(v int32) {
	s.note(v)
	s.size--
	s.weightOfMembers.Add(-s.weight(v))
	s.flip(&s.set, v)
	s.scout.strayed.add(v)
	s.unsettle(v)
	s.unsettle(s.row(v)...)
}

// unsettle must be told of the vertices whose cost has fallen.
func (s *State) unsettle(vertices ...int32) {
	for _, v := range vertices {
		if s.cost[v] < 0 {
			memory.Push(&s.unsettled, v)
		}
	}
}

// settle lets each vertex join that outweighs its neighbours in the set, until there is none.
// Each such move is a gain, so it ends.
func (s *State) settle() {
	for i := 0; i < len(s.unsettled); i++ {
		if v := s.unsettled[i]; s.cost[v] < 0 && !s.members.Has(v) && s.outweighsNeighbours(v) {
			s.join(v)
		}
	}
	s.unsettled = s.unsettled[:0]
}

// Real weights tie if they differ by less than this part of their size, as 0.1 + 0.2 and 0.3 do.
const roundingError = 1.0 / (1 << 48)

func (s *State) outweighsNeighbours(v int32) bool {
	load := 0.0
	for _, u := range s.row(v) {
		if s.members.Has(u) {
			load = sum.Up(load, s.weight(u))
		}
	}
	return s.worth(v)-load > roundingError*load
}

// Moves is how the answer has changed. Each list is ascending.
type Moves struct{ Entered, Left []int32 }

// takeMoves returns the moves since its last call. It checks each new member against the graph.
// It cannot be refused memory: its lists are small beside the state, and so within what the package memory keeps free.
func (s *State) takeMoves() (moves Moves) {
	slices.Sort(s.moved)
	for _, v := range s.moved {
		if s.members.Has(v) && (s.looped.Has(v) || slices.ContainsFunc(s.row(v), s.members.Has)) {
			panic("a new member of the set has a neighbour in it")
		}
		switch was, is := s.wasHeld.Has(v), s.Holds(v); {
		case is && !was:
			moves.Entered = append(moves.Entered, v) // fits
		case was && !is:
			moves.Left = append(moves.Left, v) // fits
		}
		s.hasMoved.Remove(v)
		s.wasHeld.Remove(v)
	}
	s.moved = s.moved[:0]
	return moves
}
