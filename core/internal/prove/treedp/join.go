package treedp

import (
	"cmp"
	"math/bits"
	"slices"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// joiner builds the table of one bag after another.
//
// It streams the states of the largest child, extends each by the states of the other
// children that agree with it, and then by the vertices that no child knows. Nothing
// between is stored: only the best extension for each subset of the separator.
type joiner struct {
	g       *csr.Graph
	rest    []int64
	place   []int8 // by vertex: 1 + its bit in the bag at work, or 0
	hubRows map[int32][]int32

	bag      *bag
	adjacent [64]uint64
	sides    []side
	unknown  uint64 // the vertices of no child
	allowed  int64  // the most that a state may lose
	best     hash   // the values are 1 + the loss
	salt     rng.Rand

	m         *work.Meter
	limit     int64 // ticks
	maxStates int
	gaveUp    bool
}

// side is the table of a child, grouped by the vertices that earlier children have decided.
type side struct {
	groups  hash // the values are 1 + the place in entries where a group starts
	entries []entry
}

type entry struct {
	state, blocked uint64 // blocked holds the neighbours of state
	loss           int64
}

// Ticks for one step of the join, and for one look at a hash table.
const stepTicks, hashTicks = 6, 14

// join fills j.best for b. It reports false if that would pass the limits.
func (j *joiner) join(b *bag) bool {
	j.enter(b)
	defer j.leave(b)
	j.unknown, j.gaveUp, j.sides = 1<<len(b.vertices)-1, false, j.sides[:0]
	if len(b.children) == 0 {
		j.best.reset(0, ^uint64(0)<<b.own, j.salt.Uint64())
		j.extend(0, 0, 0)
		return !j.gaveUp
	}
	children := memory.Clone(b.children)
	slices.SortStableFunc(children, func(c, d *bag) int { return cmp.Compare(len(d.states), len(c.states)) })
	first, spread := children[0], j.spreader(children[0])
	j.unknown &^= spread.all
	j.indexAll(children[1:])
	j.best.reset(min(len(first.states), j.maxStates), ^uint64(0)<<b.own, j.salt.Uint64())
	for i := 0; i < len(first.states) && !j.gaveUp; i++ {
		if first.losses[i] <= j.allowed {
			j.extend(0, spread.of(first.states[i]), first.losses[i])
		}
	}
	return !j.gaveUp
}

func (j *joiner) enter(b *bag) {
	j.bag = b
	clear(j.adjacent[:len(b.vertices)])
	for i, v := range b.vertices {
		j.place[v] = int8(i + 1)
	}
	for i, v := range b.vertices {
		row := j.g.Row(v)
		if len(row) > hubDegree {
			row = j.hubRow(v) // its other edges are seen from their other ends
		}
		for _, u := range row {
			if at := j.place[u]; at > 0 {
				j.adjacent[i] |= 1 << (at - 1)
				j.adjacent[at-1] |= 1 << i
			}
		}
		j.m.Add(60 + 2*len(row))
	}
}

// hubRow returns the hubs next to a hub.
func (j *joiner) hubRow(v int32) []int32 {
	row, known := j.hubRows[v]
	if !known {
		row = slices.DeleteFunc(memory.Clone(j.g.Row(v)), func(u int32) bool { return j.g.Degree(u) <= hubDegree })
		memory.Put(j.hubRows, v, row)
	}
	return row
}

func (j *joiner) leave(b *bag) {
	for _, v := range b.vertices {
		j.place[v] = 0
	}
}

// spreader moves the bits of a child's separator to their places in the bag at work.
type spreader struct {
	all  uint64
	own  int
	runs []run
}

// run is the bits that move up by the same distance.
type run struct {
	mask     uint64
	distance uint
}

func (j *joiner) spreader(child *bag) (s spreader) {
	s.own = child.own
	for i, v := range child.separator() {
		place := int(j.place[v] - 1)
		s.all |= 1 << place
		if len(s.runs) == 0 || s.runs[len(s.runs)-1].distance != uint(place-i) {
			memory.Push(&s.runs, run{distance: uint(place - i)})
		}
		s.runs[len(s.runs)-1].mask |= 1 << i
	}
	return s
}

func (s *spreader) of(state uint64) (moved uint64) {
	state >>= s.own
	for _, r := range s.runs {
		moved |= state & r.mask << (r.distance & 63)
	}
	return moved
}

// indexAll makes a side of each child, in the given order, except that those which
// add no vertex go as early as they can: they only rule states out.
func (j *joiner) indexAll(children []*bag) {
	for len(children) > 0 && !j.exhausted() {
		later, added := children[:0], false
		for _, child := range children {
			if spread := j.spreader(child); spread.all&j.unknown == 0 {
				j.index(child, spread)
			} else {
				later, added = memory.Append(later, child), true
			}
		}
		children = later
		if added {
			j.index(children[0], j.spreader(children[0]))
			children = children[1:]
		}
	}
}

func (j *joiner) index(child *bag, spread spreader) {
	decided := spread.all &^ j.unknown
	s := side{entries: memory.Empty[entry](len(child.states))}
	for i, state := range child.states {
		if child.losses[i] > j.allowed {
			continue
		}
		e := entry{state: spread.of(state), loss: child.losses[i]}
		for rest := e.state & j.unknown; rest != 0; rest &= rest - 1 {
			e.blocked |= j.adjacent[bits.TrailingZeros64(rest)&63]
		}
		memory.Push(&s.entries, e)
	}
	s.group(decided, j.salt.Uint64())
	j.m.Add(200 + 6*hashTicks*len(s.entries))
	j.unknown &^= spread.all
	memory.Push(&j.sides, s)
}

// group brings together the entries that agree on the decided vertices, and keeps their order.
func (s *side) group(decided, salt uint64) {
	s.groups.reset(min(len(s.entries), 1<<min(bits.OnesCount64(decided), 30)), decided, salt)
	for _, e := range s.entries {
		group := s.groups.find(e.state)
		group.state = e.state
		group.value++
	}
	end := int64(1)
	for i := range s.groups.slots {
		if group := &s.groups.slots[i]; group.value > 0 {
			end += group.value
			group.value = end
		}
	}
	grouped := memory.Make[entry](len(s.entries))
	for _, e := range slices.Backward(s.entries) {
		group := s.groups.find(e.state)
		group.value--
		grouped[group.value-1] = e
	}
	s.entries = grouped
}

func (j *joiner) exhausted() bool {
	j.gaveUp = j.gaveUp || !j.m.Before(j.limit)
	return j.gaveUp
}

// extend completes a state that agrees with the sides before the given one.
func (j *joiner) extend(next int, state uint64, loss int64) {
	for ; next < len(j.sides); next++ {
		s := &j.sides[next]
		j.m.Add(hashTicks)
		start := int(s.groups.find(state).value) - 1
		if start < 0 {
			return
		}
		group := s.entries[start:]
		fits := func(i int) bool {
			return i < len(group) && (group[i].state^state)&s.groups.mask == 0 && loss+group[i].loss <= j.allowed
		}
		for i := 1; fits(i) && !j.exhausted(); i++ {
			j.m.Add(stepTicks)
			if group[i].blocked&state == 0 {
				j.extend(next+1, state|group[i].state, loss+group[i].loss)
			}
		}
		// The first entry goes on in this loop, so that the recursion is no deeper than the bag is wide.
		if !fits(0) || group[0].blocked&state != 0 {
			return
		}
		state, loss = state|group[0].state, loss+group[0].loss
	}
	j.addUnknown(j.unknown, state, loss)
}

// addUnknown records state with each independent subset of the open vertices.
func (j *joiner) addUnknown(open, state uint64, loss int64) {
	j.record(state, loss)
	for ; open != 0 && !j.exhausted(); open &= open - 1 {
		if i := bits.TrailingZeros64(open) & 63; j.adjacent[i]&state == 0 {
			j.addUnknown(open&(open-1), state|1<<i, loss)
		}
	}
}

// record adds the losses of the bag's own vertices and cliques, and keeps state if it is the best of its kind.
func (j *joiner) record(state uint64, loss int64) {
	b := j.bag
	for _, k := range b.cliques {
		missed := (state&k.members - 1) >> 63 // a bag has at most 63 vertices
		loss += k.price & -int64(missed)
	}
	for i, v := range b.vertices[:b.own] {
		loss += max(j.rest[v], 0) - j.rest[v]&-int64(state>>i&1)
	}
	j.m.Add(stepTicks + len(b.cliques) + b.own)
	if loss <= j.allowed {
		j.m.Add(hashTicks)
		j.best.keepLeast(state, loss+1)
		j.gaveUp = j.gaveUp || j.best.count > j.maxStates
	}
	j.exhausted()
}
