package exact

import (
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/proof"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Branch and bound, with its reasons told to a listener.
//
// Each node yields an inequality that holds in the whole graph, whatever was chosen above it: its candidates
// weigh no more than its room. The colouring gives that for the candidates that need no branch, and each branch adds one.

// Explain tells the listener why no set of g is heavier than limit.
// It reports false, and leaves sums open, if m stops or reaches the tick limit, or if there is such a set.
func Explain(g *csr.Graph, limit int64, m *work.Meter, ticks int64, listener proof.Bounds) bool {
	b := newBranching(g, &effort{m: m, limit: ticks})
	b.explainer = &explainer{branching: b, listener: listener, times: memory.Make[int64](b.n)}
	b.levels = memory.Append(memory.Empty[level](b.n+2), level{candidates: bitset.Full(b.n)})
	b.explainer.node(0, limit)
	return !b.ended
}

type explainer struct {
	*branching
	listener     proof.Bounds
	times        []int64 // by clique
	list, others []int32
}

// A conflict that needs a clique more often than this could overflow, and ends the search.
const mostTimes = 1 << 50

// node adds to the open sum that the candidates of a depth weigh at most room.
func (e *explainer) node(depth int, room int64) {
	if depth+1 == len(e.levels) {
		memory.Push(&e.levels, level{candidates: bitset.New(e.n)})
	}
	here, next := &e.levels[depth], e.levels[depth+1].candidates
	e.ticks = nodeTicks
	if e.sparse {
		room -= e.simplify(here.candidates)
	}
	if room < 0 {
		e.ended = true
		return
	}
	e.listener.Open()
	here.branches = e.split(here.candidates, room, here.branches[:0])
	e.tellColouring(here.branches)
	if !e.spend(e.ticks) {
		return
	}
	for _, v := range here.branches {
		here.candidates.Remove(v)
	}
	for _, v := range here.branches {
		for i, w := range e.row(v) {
			next[i] = here.candidates[i] &^ w
		}
		e.listener.Open()
		e.node(depth+1, room-e.weight(v))
		if e.ended {
			return
		}
		e.others = e.inGraph(e.others[:0], here.candidates, here.candidates)
		e.list = e.inGraph(e.list[:0], here.candidates, e.row(v))
		e.listener.Branch(e.order[v], e.list, e.others, room)
		here.candidates.Add(v)
	}
	e.listener.Close(1)
}

// inGraph appends the vertices that two sets share, by their numbers in the graph.
func (e *explainer) inGraph(list []int32, a, b bitset.Set) []int32 {
	for i, w := range a {
		e.open[i] = w & b[i]
	}
	for v := range e.open.All() {
		list = memory.Append(list, e.order[v])
	}
	return list
}

func (e *explainer) tellClique(members []int32, times int64) {
	e.list = e.list[:0]
	for _, v := range members {
		memory.Push(&e.list, e.order[v])
	}
	e.listener.Clique(e.list, times)
}

func (e *explainer) tellSimplicial(v int32, candidates bitset.Set) {
	e.list = e.inGraph(memory.Append(e.list[:0], e.order[v]), candidates, e.row(v))
	e.listener.Clique(e.list, 1)
}

// tellColouring tells what the split has not told on its way. Without weights that is the cliques
// that no conflict has spent. With weights, the branches give back what cliques have paid for them.
func (e *explainer) tellColouring(branches []int32) {
	if e.weights != nil {
		for _, v := range branches {
			e.listener.Refund(e.order[v], e.weights[v]-e.rest[v])
		}
		return
	}
	for c, size := range e.size {
		if size > 0 {
			e.tellClique(e.clique(int32(c)), 1)
		}
	}
}

// tellConflict tells why v and the blamed cliques yield no more vertices than there are cliques.
//
// Each member that propagation ruled out forms an edge with the vertex that did so. Those of the empty clique are taken once.
// Going backwards, those of any other are taken as often as its last member has been by then. That counts each
// clique, and v, evenly, and its limit is 1 short of theirs. More of the cliques make all counts equal, and the division rounds down.
func (e *explainer) tellConflict(v, empty int32) {
	for _, c := range e.blamed {
		e.times[c] = 0
	}
	e.listener.Open()
	e.times[empty] = 1
	timesOfV := e.tellRuledOut(empty, v)
	most := int64(1)
	for _, c := range slices.Backward(e.units) {
		if c == empty || !slices.Contains(e.blamed, c) {
			continue
		}
		most = max(most, e.times[c])
		if max(most, timesOfV) > mostTimes {
			e.ended = true
			return
		}
		timesOfV += e.tellRuledOut(c, v)
	}
	most = max(most, timesOfV)
	e.tellClique([]int32{v}, most-timesOfV)
	for _, c := range e.blamed {
		e.tellClique(e.clique(c), most-e.times[c])
	}
	e.listener.Close(most)
}

// tellRuledOut tells the edges that ruled out the members of clique c, those from one vertex as one clique.
// It adds to the times of the cliques that gave those vertices, and returns what falls on v.
func (e *explainer) tellRuledOut(c, v int32) (timesOfV int64) {
	members := e.clique(c)
	for i, u := range members {
		cause := e.reason[u]
		sameCause := func(x int32) bool { return !e.live.Has(x) && e.reason[x] == cause }
		if e.live.Has(u) || slices.ContainsFunc(members[:i], sameCause) {
			continue
		}
		by := v
		if cause < 0 {
			timesOfV += e.times[c]
		} else {
			by = e.clique(cause)[slices.IndexFunc(e.clique(cause), e.live.Has)]
			e.times[cause] += e.times[c]
		}
		e.list = memory.Append(e.list[:0], e.order[by])
		for _, x := range members[i:] {
			if sameCause(x) {
				memory.Push(&e.list, e.order[x])
			}
		}
		e.listener.Clique(e.list, e.times[c])
	}
	return timesOfV
}
