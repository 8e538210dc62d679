package dynamic

import (
	"slices"

	"mincover/internal/sum"
	"mincover/internal/system/memory"
)

// Updates when memory is short.
//
// A state is changed in place, so it cannot be dropped when an array is refused, as a technique's copy can. An update
// therefore first makes room for the changed graph, and fails there or not at all. If a later step is refused, the
// graph is brought to its new form in that room. All else but the set is then worked out anew, or given up.

// makeRoom grows the arrays by vertex, and the rows, for an edit. If that is refused, nothing has changed.
func (s *State) makeRoom(edit Edit) {
	// These are rough. They make it rare that an update begins and then has to be salvaged.
	const bytesByNumber, bytesByChange = 100, 200
	numbers := s.Numbers()
	for _, list := range [][]int32{edit.AddVertices, edit.AddEdges} {
		for _, v := range list {
			numbers = max(numbers, int(v)+1)
		}
	}
	changes := len(edit.RemoveEdges) + len(edit.RemoveVertices) + len(edit.AddVertices) + len(edit.AddEdges) + len(edit.Reweigh)
	bytes := bytesByChange * int64(changes)
	memory.Expect(bytes + bytesByNumber*int64(numbers-s.Numbers()))
	s.reserve(numbers)

	rows, added := s.neighbours.rows[:numbers], s.rank[:numbers]
	for _, v := range edit.AddEdges {
		added[v] = 0
	}
	for _, v := range edit.AddEdges {
		added[v]++
	}
	for _, v := range edit.AddEdges {
		if length := len(rows[v]) + int(added[v]); added[v] > 0 && length > longList {
			bytes += bytesByIndexed * int64(length-len(s.neighbours.places[v]))
		}
		rows[v], added[v] = memory.Grow(rows[v], int(added[v])), 0
	}
	memory.Expect(bytes)
	s.extend(numbers)
}

// editBarely makes the changes to the graph alone. Some of them may have been made already.
func (s *State) editBarely(edit Edit) {
	unlink := func(u, v int32) {
		s.neighbours.remove(u, v)
		s.neighbours.remove(v, u)
	}
	for i := 0; i < len(edit.RemoveEdges); i += 2 {
		if u, v := edit.RemoveEdges[i], edit.RemoveEdges[i+1]; u == v {
			s.looped.Remove(v)
		} else if s.HasEdge(u, v) {
			unlink(u, v)
		}
	}
	for _, v := range edit.RemoveVertices {
		s.note(v)
		for s.degree(v) > 0 {
			unlink(s.row(v)[s.degree(v)-1], v)
		}
		s.present.Remove(v)
		s.members.Remove(v)
		s.looped.Remove(v)
		s.weights[v] = 0
	}
	for _, list := range [][]int32{edit.AddVertices, edit.AddEdges} {
		for _, v := range list {
			if !s.Exists(v) {
				s.note(v)
				s.present.Add(v)
				s.weights[v] = 1
			}
		}
	}
	for i, v := range edit.Reweigh {
		s.weights[v] = edit.Weights[i]
	}
	for i := 0; i < len(edit.AddEdges); i += 2 {
		if u, v := edit.AddEdges[i], edit.AddEdges[i+1]; u == v {
			s.looped.Add(v)
		} else if !s.HasEdge(u, v) {
			s.neighbours.add(u, v)
			s.neighbours.add(v, u)
		}
	}
}

// salvage makes a whole state of the graph and the set, with no new array. The prices and the scout's lead are lost.
func (s *State) salvage() {
	s.mendSet()
	clear(s.prices.cliquesOf.rows)
	clear(s.prices.cliquesOf.places)
	clear(s.prices.paid)
	s.prices = prices{cliquesOf: s.prices.cliquesOf, paid: s.prices.paid}

	k := &s.scout
	*k = scout{set: k.set, strayed: roster{listed: k.strayed.listed}, lap: trail{roster{listed: k.lap.listed}, k.lap.flipped}}
	for _, set := range [][]uint64{k.strayed.listed, k.lap.listed, k.lap.flipped, s.marked, s.visited} {
		clear(set)
	}
	s.unsettled, s.cutter = nil, cutter{}

	s.order, s.size, s.edges, s.fractions = 0, 0, 0, 0
	s.scale = scale{points: s.points}
	s.weightOfAll, s.weightOfMembers = sum.Exact{}, sum.Exact{}
	for v := range s.present.All() {
		s.order++
		s.edges += int64(s.degree(v))
		s.count(v, 1)
	}
	s.edges /= 2
	s.exponent = s.typicalExponent()
	s.begin(s.members, s.members)
}

// mendSet takes out the members that may no longer be, and puts in the vertices that fit.
func (s *State) mendSet() {
	isBlocked := func(v int32) bool {
		return s.looped.Has(v) || s.weight(v) < 0 || slices.ContainsFunc(s.row(v), s.members.Has)
	}
	for v := range s.present.All() {
		if s.members.Has(v) && isBlocked(v) {
			s.note(v)
			s.members.Remove(v)
		}
	}
	for v := range s.present.All() {
		if !s.members.Has(v) && s.weight(v) > 0 && !isBlocked(v) {
			s.note(v)
			s.members.Add(v)
		}
	}
}
