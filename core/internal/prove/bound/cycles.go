package bound

import (
	"cmp"
	"math/bits"
	"slices"

	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Rows beyond cliques: odd cycles, lifted.
//
// An independent set holds at most k vertices of a cycle of 2k+1. Call 1 - x(u) - x(v) the slack of an
// edge: a cycle's shares pass k when its slacks sum to less than 1. So a search by levels from a vertex
// follows the edges with little slack, until one joins two vertices of the same level. The cycle is then
// lifted: any vertex joins it that leaves its rank as it is. That often tips over a cycle that fell short.
//
// The search only proposes. The rank is that of the subgraph, solved exactly, so no fault of the search can make a bound false.

// reach says how far the searches of a pass look.
type reach struct {
	edgeSlack, cycleSlack float32
	levels                int32
	mostMet, mostFollowed int // vertices in all, and edges of each
}

// Passes take turns, from long cycles that pass their rank as they are to short ones that need lifting.
var reaches = [...]reach{
	{edgeSlack: 0.4, cycleSlack: 1.1, levels: 6, mostMet: 200, mostFollowed: 12},
	{edgeSlack: 0.4, cycleSlack: 1.3, levels: 4, mostMet: 120, mostFollowed: 24},
	{edgeSlack: 0.65, cycleSlack: 2, levels: 3, mostMet: 80, mostFollowed: 32},
}

const (
	// A pass searches from one vertex in so many.
	rootOneIn = 4
	// A search ends when it has a cycle with so little slack.
	goodSlack = 0.6
	// A share this close to 0 or 1 lies on no cycle that passes its rank.
	nearlyWhole = 0.02
	// Each edge counts this much beside its slack, which favours short cycles.
	slackOfLength = 0.02
	// A row has at most so many members, so that a word holds a set of them and solving it is quick.
	mostMembers = 24
)

// tightGraph has the edges with little slack between vertices whose shares are not whole.
type tightGraph struct {
	reach
	starts []int
	arcs   []tightArc
}

type tightArc struct {
	to    int32
	slack float32
}

func (t *tightGraph) row(v int32) []tightArc { return t.arcs[t.starts[v]:t.starts[v+1]] }

func (f *Fractional) findTightEdges(m *work.Meter) {
	t := &f.tight
	t.reach = reaches[f.passes%len(reaches)]
	t.starts, t.arcs = memory.Append(t.starts[:0], 0), t.arcs[:0]
	for v, x := range f.shares {
		if x > nearlyWhole && x < 1-nearlyWhole {
			least, row := max(1-t.edgeSlack-x, nearlyWhole), f.g.Row(int32(v))
			end := len(t.arcs)
			arcs := memory.Grow(t.arcs, len(row))[:end+len(row)]
			for _, u := range row {
				arcs[end] = tightArc{u, share(1-x-f.shares[u]) + slackOfLength}
				end += int(signMask(least-f.shares[u]) & 1)
			}
			t.arcs = arcs[:end]
			m.Add(10 + 2*len(row))
		}
		memory.Push(&t.starts, len(t.arcs))
	}
}

// cycleFinder is the memory of the search and of lifting.
type cycleFinder struct {
	visits []visit // by vertex
	queue  []int32

	adjacent [mostMembers]uint32 // by place in the row, the places of its neighbours
	touches  []uint32            // by vertex, the places of its neighbours among the members whose rows were read
	unread   uint32              // the places of the other members
	touched  []int32
}

type visit struct {
	level, parent int32 // level is 0 for a vertex that was not met
	slack         float32
}

// findCycle makes the row a lifted odd cycle near root whose shares pass its rank, and returns that rank; or 0.
func (k *finder) findCycle(root int32, m *work.Meter) int {
	if len(k.tight.row(root)) < 2 || k.rand.Below(rootOneIn) != 0 {
		return 0
	}
	if k.visits == nil {
		k.visits, k.touches = memory.Make[visit](k.g.N()), memory.Make[uint32](k.g.N())
	}
	a, b := k.closingEdge(root, m)
	if a < 0 {
		return 0
	}
	k.row = k.row[:0]
	for ; a != b; a, b = k.visits[a].parent, k.visits[b].parent {
		k.join(a, m)
		k.join(b, m)
	}
	k.join(a, m)
	rank := k.lift(m)
	for _, u := range k.touched {
		k.touches[u] = 0
	}
	k.touched, k.unread = k.touched[:0], 0
	if k.sumOfShares(k.row) <= float32(rank)+leastExcess {
		return 0
	}
	return rank
}

// closingEdge searches from root, and returns the edge that closes the odd cycle of least slack; or -1, -1.
func (k *finder) closingEdge(root int32, m *work.Meter) (a, b int32) {
	a, b = -1, -1
	visits, least, mostFollowed := k.visits, k.tight.cycleSlack, k.tight.mostFollowed
	visits[root] = visit{level: 1, parent: -1}
	queue := memory.Append(k.queue[:0], root)
	for i := 0; i < len(queue); i++ {
		v := queue[i]
		from, row := visits[v], k.tight.row(v)
		if least < goodSlack {
			break
		}
		if 2*from.slack >= least {
			continue
		}
		if len(row) > mostFollowed {
			row = row[k.rand.Below(len(row)-mostFollowed+1):][:mostFollowed]
		}
		m.Add(30 + 5*len(row))
		grows := from.level <= k.tight.levels && len(queue) < k.tight.mostMet
		for _, arc := range row {
			to, slack := &visits[arc.to], from.slack+arc.slack
			switch {
			case to.level == 0:
				if grows && 2*slack < least {
					*to = visit{from.level + 1, v, slack}
					queue = memory.Append(queue, arc.to)
				}
			case to.level > from.level && slack < to.slack:
				to.parent, to.slack = v, slack
			case to.level == from.level && slack+to.slack < least && to.parent != from.parent:
				least = slack + to.slack
				a = v
				b = arc.to
			}
		}
	}
	for _, v := range queue {
		visits[v].level = 0
	}
	k.queue = queue
	return a, b
}

// join appends v to the row.
func (k *finder) join(v int32, m *work.Meter) {
	place := len(k.row)
	k.adjacent[place] = k.neighboursInRow(v, m)
	for rest := k.adjacent[place]; rest != 0; rest &= rest - 1 {
		k.adjacent[bits.TrailingZeros32(rest)] |= 1 << place
	}
	memory.Push(&k.row, v)
	if k.g.Degree(v) > hubDegree {
		k.unread |= 1 << place
		return
	}
	for _, u := range k.g.Row(v) {
		if k.touches[u] == 0 {
			memory.Push(&k.touched, u)
		}
		k.touches[u] |= 1 << place
	}
	m.Add(20 + 5*k.g.Degree(v))
}

// neighboursInRow returns the places of the members that are next to v.
func (k *finder) neighboursInRow(v int32, m *work.Meter) uint32 {
	places := k.touches[v]
	for rest := k.unread; rest != 0; rest &= rest - 1 {
		place := bits.TrailingZeros32(rest)
		if _, found := slices.BinarySearch(k.hubRows[k.row[place]](), v); found {
			places |= 1 << place
		}
		m.Add(2 * entriesALookup)
	}
	return places
}

// lift adds to the row, highest level first, the vertices that do not raise its rank. It returns the rank.
func (k *finder) lift(m *work.Meter) int {
	rank := k.largestSet(1<<len(k.row)-1, m)
	// A vertex keeps the rank if every largest set of the row holds a neighbour of it.
	keepsRank := func(u int32) bool {
		return k.largestSet((1<<len(k.row)-1)&^k.neighboursInRow(u, m), m) < rank
	}
	// On a cycle without chords that takes three neighbours.
	leastTouches := max(3-bits.OnesCount32(k.unread), 2)
	candidates := k.queue[:0]
	for _, u := range k.touched {
		if bits.OnesCount32(k.touches[u]) >= leastTouches && !slices.Contains(k.row, u) {
			candidates = memory.Append(candidates, u)
		}
	}
	slices.SortFunc(candidates, func(u, v int32) int {
		return cmp.Or(cmp.Compare(k.vertices[v].level, k.vertices[u].level), cmp.Compare(u, v))
	})
	m.Add(60 * len(candidates))
	for _, u := range candidates {
		fallsShort := k.vertices[u].level <= 0 && k.sumOfShares(k.row) <= float32(rank)+leastExcess
		if len(k.row) == mostMembers || fallsShort {
			break
		}
		if keepsRank(u) {
			k.join(u, m)
		}
	}
	k.queue = candidates
	return rank
}

// largestSet returns the size of the largest independent set among the given places of the row.
func (k *finder) largestSet(places uint32, m *work.Meter) (size int) {
	for places != 0 {
		chosen, degree := 0, -1
		for rest := places; rest != 0; rest &= rest - 1 {
			place := bits.TrailingZeros32(rest)
			d := bits.OnesCount32(k.adjacent[place] & places)
			if d > degree || d <= 1 {
				chosen, degree = place, d
			}
			if d <= 1 {
				break
			}
		}
		m.Add(15)
		others := places &^ (1 << chosen)
		if degree > 1 {
			return size + max(1+k.largestSet(others&^k.adjacent[chosen], m), k.largestSet(others, m))
		}
		size++ // some largest set holds a vertex with one neighbour or none
		places = others &^ k.adjacent[chosen]
	}
	return size
}
