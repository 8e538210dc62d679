package dynamic

import (
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/internal/sum"
	"mincover/internal/system/memory"
)

// Edit is the changes of one update, in the order in which they are made. Edges have two entries each.
// Removing twice what was there, and adding what is there, do nothing.
type Edit struct {
	RemoveEdges, RemoveVertices []int32
	AddVertices, AddEdges       []int32
	// Reweigh[i] gets the weight Weights[i]. A new vertex that gets none weighs 1.
	Reweigh []int32
	Weights []float64
}

// editor is an update under way.
type editor struct {
	*State
	rand rng.Rand

	changes   int
	touched   []int32 // the vertices that have changed, or lost or gained an edge
	promising []int32 // those of them near which a heavier set may have appeared
	doubtful  []int32 // members that their neighbours together may now outweigh
	needy     []int32 // those whose weight may no longer be paid
	rescaled  bool    // so many weights have changed that the prices of the old ones are of little use
	// carried is a weight that no independent set exceeds. Each change raises it by the most that it can allow,
	// or lowers it by the least that it must cost.
	carried sum.Exact
}

// HasEdge reports whether any two numbers are those of the ends of an edge, or of a loop.
func (s *State) HasEdge(u, v int32) bool {
	if !s.Exists(u) || !s.Exists(v) {
		return false
	}
	if u == v {
		return s.looped.Has(v)
	}
	return s.adjacent(u, v)
}

// Update makes the changes and repairs the set. The caller has checked that all that is to go exists, that each
// vertex to reweigh will exist, and that no number is negative. The changes are made whole even if m stops, which
// only ends the search. With persist, the search widens for as long as that may help. If it is refused memory, it panics
// before it has changed anything.
func (s *State) Update(edit Edit, persist bool, m *work.Meter) Moves {
	s.makeRoom(edit)
	s.updates++
	e := s.newEditor()
	if memory.Try(func() { e.apply(edit) }) != nil {
		s.editBarely(edit)
		s.salvage()
	} else if memory.Try(func() { e.repair(persist, m) }) != nil {
		s.salvage()
		s.lowerGap(e.carried)
	}
	for i := 0; i < len(edit.AddEdges); i += 2 {
		if s.members.Has(edit.AddEdges[i]) && s.members.Has(edit.AddEdges[i+1]) {
			panic("the set holds both ends of a new edge")
		}
	}
	moves := s.takeMoves()
	s.balance += e.effort()*movesByHundredChanges/100 - len(moves.Entered) - len(moves.Left)
	s.balance = min(max(s.balance, -mostOwed), mostSaved)
	return moves
}

func (s *State) newEditor() *editor {
	return &editor{State: s, rand: rng.New(rng.Derive(s.seed, int(s.updates))), carried: s.ceiling()}
}

func (e *editor) apply(edit Edit) {
	for i := 0; i < len(edit.RemoveEdges); i += 2 {
		e.removeEdge(edit.RemoveEdges[i], edit.RemoveEdges[i+1])
	}
	for _, v := range edit.RemoveVertices {
		e.removeVertex(v)
	}
	// New vertices get their weights before their edges, so that each conflict is decided by the true weights.
	var newcomers []int32
	for _, list := range [][]int32{edit.AddVertices, edit.AddEdges} {
		for _, v := range list {
			if !e.Exists(v) {
				e.addVertex(v)
				newcomers = memory.Append(newcomers, v)
			}
		}
	}
	before := e.changes
	for i, v := range edit.Reweigh {
		e.reweigh(v, edit.Weights[i])
	}
	reweighed := e.changes - before - len(newcomers)
	for _, v := range newcomers {
		if e.weight(v) == 0 && e.staysIn(v) {
			e.join(v)
		}
	}
	for i := 0; i < len(edit.AddEdges); i += 2 {
		e.addEdge(edit.AddEdges[i], edit.AddEdges[i+1])
	}
	e.rescaled = e.keepScale() || reweighed*repricingOneIn > e.order
	e.settle()
}

func (e *editor) touch(vertices ...int32) {
	e.changes++
	e.touched = memory.Extend(e.touched, vertices...)
}

func (e *editor) removeEdge(u, v int32) {
	if !e.HasEdge(u, v) {
		return
	}
	if u == v {
		e.restate(v, e.weight(v), false)
		return
	}
	e.carried.Add(min(e.worth(u), e.worth(v)))
	e.needy = e.splitCliques(u, v, e.needy)
	e.unlink(u, v)
}

// unlink takes an edge out of the rows.
func (e *editor) unlink(u, v int32) {
	e.touch(u, v)
	e.neighbours.remove(u, v)
	e.neighbours.remove(v, u)
	e.edges--
	e.countEdge(u, v, -1)
	e.unsettle(u, v)
	if e.scout.members.Has(u) {
		memory.Push(&e.promising, v)
	}
	if e.scout.members.Has(v) {
		memory.Push(&e.promising, u)
	}
}

func (e *editor) addEdge(u, v int32) {
	if e.HasEdge(u, v) {
		return
	}
	if u == v {
		e.restate(v, e.weight(v), true)
		return
	}
	e.touch(u, v)
	if e.isNeedy(u) && e.isNeedy(v) {
		memory.Push(&e.needy, u)
	}
	if e.members.Has(u) && e.members.Has(v) {
		e.leave(e.cheaperToLose(u, v))
	}
	if e.scout.members.Has(u) && e.scout.members.Has(v) {
		e.dismissFromScout(e.cheaperToLose(u, v))
		e.promising = memory.Extend(e.promising, u, v)
	}
	e.neighbours.add(u, v)
	e.neighbours.add(v, u)
	e.edges++
	e.countEdge(u, v, 1)
}

// dismissFromScout takes a member out of the scout.
func (e *editor) dismissFromScout(v int32) {
	e.flip(&e.scout.set, v)
	e.scout.strayed.add(v)
	for _, u := range e.row(v) {
		if e.scout.cost[u] <= 0 {
			memory.Push(&e.promising, u)
		}
	}
}

// cheaperToLose returns the lighter of two members, or else the one with the shorter row.
func (e *editor) cheaperToLose(u, v int32) int32 {
	if e.weight(u) < e.weight(v) || e.weight(u) == e.weight(v) && e.degree(u) < e.degree(v) {
		return u
	}
	return v
}

func (e *editor) addVertex(v int32) {
	e.note(v)
	e.restate(v, 1, false)
	e.present.Add(v) // last, so that no shortage leaves a vertex without its weight
	e.order++
}

func (e *editor) removeVertex(v int32) {
	if !e.Exists(v) {
		return
	}
	e.note(v)
	e.dismiss(v)
	e.needy = e.leaveCliques(v, e.needy)
	e.restate(v, 0, false)
	for e.degree(v) > 0 {
		e.unlink(e.row(v)[e.degree(v)-1], v)
	}
	e.prices.paid[v] = 0
	e.present.Remove(v)
	e.order--
}

func (e *editor) reweigh(v int32, weight float64) {
	if weight != e.weight(v) {
		e.restate(v, weight, e.looped.Has(v))
	}
}

// restate gives v a weight, and a loop or none.
func (e *editor) restate(v int32, weight float64, looped bool) {
	e.touch(v)
	memory.Push(&e.promising, v)
	memory.Push(&e.needy, v)
	oldWeight, oldWorth := e.weight(v), e.worth(v)
	if looped || weight < 0 {
		e.dismiss(v)
	}
	e.count(v, -1)
	e.weights[v] = weight
	if looped {
		e.looped.Add(v)
	} else {
		e.looped.Remove(v)
	}
	e.count(v, 1)
	if e.worth(v) > oldWorth {
		e.carried.Add(e.worth(v))
		e.carried.Add(-oldWorth)
	} else if e.worth(v) < oldWorth {
		e.carried.Add(max(e.worth(v), e.worthAround(v, oldWorth)))
		e.carried.Add(-oldWorth)
		e.trimCliques(v)
	}
	if e.members.Has(v) {
		e.weightOfMembers.Add(weight)
		e.weightOfMembers.Add(-oldWeight)
	}
	e.repoint(v)
	e.unsettle(v)
	if e.members.Has(v) && weight < oldWeight {
		memory.Push(&e.doubtful, v)
		e.unsettle(e.row(v)...)
	}
}

// worthAround returns what the neighbours of v are worth together, rounded up, or most if that is less.
// While v is worth as much, some best set holds it, so whatever v loses down to there the best weight loses too.
func (s *State) worthAround(v int32, most float64) (around float64) {
	for _, u := range s.row(v) {
		if around = sum.Up(around, s.worth(u)); around >= most {
			return most
		}
	}
	return around
}

// dismiss takes v out of both sets.
func (e *editor) dismiss(v int32) {
	if e.members.Has(v) {
		e.leave(v)
	}
	if e.scout.members.Has(v) {
		e.dismissFromScout(v)
	}
}
