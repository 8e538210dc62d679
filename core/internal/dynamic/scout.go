package dynamic

import (
	"math/bits"
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
	"mincover/internal/system/prefetch"
)

// The scout's search.
//
// It goes in laps. A lap first heats the area: vertices join the scout at random, the likelier the less they cost,
// and evict their neighbours. Then it walks: each vertex that has become free to join at no loss does so, and one that is
// evicted rests for a while, so that the swaps travel. At the end the scout takes back each place where it was
// better before the lap, and keeps the rest. So it never loses weight, and drifts among sets that are equally good.

type scout struct {
	set
	strayed         roster // holds each vertex in which it differs from the answer's set
	area, spareArea []int32

	// Of the lap under way.
	lap       trail
	due, next []int32       // the vertices that may be able to join: in this sweep, and in the next
	wake      [ring][]int32 // those whose rest ends, by sweep
	sweeps    uint
	found     []int32
}

// trail records which vertices have changed sides an odd number of times.
type trail struct {
	roster
	flipped bitset.Set
}

func (t *trail) flip(v int32) {
	t.flipped[v>>6] ^= 1 << (v & 63)
	t.add(v)
}

const (
	// A vertex with more neighbours than this is a hub.
	hubDegree = 1024
	// Coming to a row takes about as long as reading so many of its entries.
	rowTicks = 20
	// No rest is as long as so many sweeps.
	ring = 64
	// resting is added to the cost of a vertex that rests.
	resting = immovable / 2
	// Heat halves a chance at most so many times, counts halvings with so many bits of fraction,
	// and takes so many ticks a vertex.
	mostHalvings, halvingBits, heatTicks = 11, 4, 3
	// It chooses among so many vertices at a time, and then asks for their rows together.
	heatBatch = 256
	// The bits of fraction in a step of heat.
	stepBits = 7
	// The sweeps at the end of a lap, which take only gains.
	lastSweeps = 8
)

// walker is the scout during a search.
type walker struct {
	*State
	*scout
	schedule
	rand *rng.Rand
	m    *work.Meter
}

// affords reports whether to move v. A hub moves so seldom that on average a try costs no more than with others.
func (w *walker) affords(v int32) bool {
	if w.degree(v) <= hubDegree {
		return true
	}
	w.m.Add(hubDegree)
	return w.rand.Below(w.degree(v)) < hubDegree
}

// insert puts v in the scout and evicts its neighbours, unless that would move a hub that cannot be afforded.
// The cost of v must show that it is movable.
func (w *walker) insert(v int32) {
	k := w.scout
	if !w.affords(v) {
		return
	}
	row := w.row(v)
	w.m.Add(rowTicks + len(row))
	k.found = raiseAndFind(k.cost, row, w.points[v], k.found)
	for _, u := range k.found {
		if k.members.Has(u) && !w.affords(u) {
			k.raise(row, -w.points[v])
			return
		}
	}
	k.cost[v] += immovable
	k.members.Add(v)
	k.lap.flip(v)
	for _, u := range k.found {
		if k.members.Has(u) {
			w.evict(u)
		}
	}
}

// raiseAndFind raises the costs of a row, and returns its immovable vertices, members among them, in the room of found.
//
// This loop and the next would be slower without their branches: a store whose place depends
// on a cost makes the processor wait for each cost in turn.
func raiseAndFind(costs []points, row []int32, by points, found []int32) []int32 {
	found = found[:0]
	for _, v := range row {
		costs[v] += by
		if costs[v] >= immovable-mostPoints {
			found = memory.Append(found, v)
		}
	}
	return found
}

// evict takes a member out of the scout for a rest, and notes the neighbours that can then join.
func (w *walker) evict(u int32) {
	k := w.scout
	k.members.Remove(u)
	k.cost[u] += resting - immovable
	k.lap.flip(u)
	slot := &k.wake[(k.sweeps+uint(1+w.pause/2+w.rand.Below(w.pause)))%ring]
	memory.Push(slot, u)
	row := w.row(u)
	k.next = lower(k.cost, row, w.points[u], k.next)
	w.m.Add(rowTicks + len(row))
}

// lower lowers the costs of a row, and appends to next the vertices whose cost is then not positive.
func lower(costs []points, row []int32, by points, next []int32) []int32 {
	for _, v := range row {
		costs[v] -= by
		if costs[v] <= 0 {
			next = memory.Append(next, v)
		}
	}
	return next
}

// sweep lets those join that have been noted or have rested, if they cost no more than the limit.
func (w *walker) sweep(limit points) {
	k := w.scout
	k.sweeps++
	woken := &k.wake[k.sweeps%ring]
	k.due, k.next = lower(k.cost, *woken, resting, k.next), k.due[:0]
	w.m.Add(rowTicks + 4*len(k.due) + 2*len(*woken))
	*woken = (*woken)[:0]
	prefetch.Items(w.neighbours.rows, k.due)
	for i, v := range k.due {
		if i+1 < len(k.due) {
			prefetch.Start(w.row(k.due[i+1]))
		}
		if k.cost[v] <= limit {
			w.insert(v)
		}
	}
}

// heat lets each vertex of the area join with a chance that halves each time that its cost rises by a step.
// The step is given as a share of the vertex's own weight, in units of 2^-stepBits.
func (w *walker) heat(step int64) {
	k := w.scout
	var chosen [heatBatch]int32
	var limits [heatBatch]points
	rand, costs, weights := rng.New(w.rand.Uint64()), k.cost, w.points
	for batch := range slices.Chunk(k.area, heatBatch) {
		prefetch.Items(costs, batch)
		prefetch.Items(weights, batch)
		n := 0
		for _, v := range batch {
			// The leading zeros of a random number count halvings, and its last bits give their fraction.
			random := rand.Uint64()
			halvings := int64(bits.LeadingZeros64(random|1<<(63-mostHalvings)))<<halvingBits | int64(random%(1<<halvingBits))
			limit := halvings * step * weights[v] >> (halvingBits + stepBits)
			if costs[v] <= limit {
				chosen[n], limits[n] = v, limit
				n++
			}
		}
		prefetch.Items(w.neighbours.rows, chosen[:n])
		for _, v := range chosen[:n] {
			prefetch.Start(w.row(v))
		}
		for i, v := range chosen[:n] {
			if costs[v] <= 0 {
				memory.Push(&k.next, v)
			} else if costs[v] <= limits[i] {
				w.insert(v)
			}
		}
	}
	w.m.Add(heatTicks * len(k.area))
}

// runLaps runs a lap, and more for as long as half of one fits before the tick limit.
func (w *walker) runLaps(limit int64) {
	for lapTicks := int64(0); len(w.area) > 0 && w.m.Before(limit-lapTicks/2); {
		start := w.m.Ticks
		w.runLap(limit)
		lapTicks = w.m.Ticks - start
	}
}

// runLap heats the area, walks, and ends the lap. The tick limit cuts the walk short.
func (w *walker) runLap(limit int64) {
	for _, step := range w.heats {
		w.heat(step)
		w.sweep(0)
	}
	for i := 0; i < w.walk && w.m.Before(limit); i++ {
		w.sweep(0)
	}
	w.endLap()
}

// testMembers is a lap that evicts some members. Heat cannot move one that is much heavier than each
// of its neighbours, though together they may outweigh it.
func (w *walker) testMembers(members []int32) {
	for _, v := range members {
		if w.scout.members.Has(v) && w.points[v] > 0 {
			w.evict(v)
		}
	}
	w.sweep(0)
	w.endLap()
}

func (w *walker) wakeAll() {
	k := w.scout
	for i := range k.wake {
		k.next = lower(k.cost, k.wake[i], resting, k.next)
		k.wake[i] = k.wake[i][:0]
	}
}

// endLap takes the gains that are at hand, and goes back wherever the lap has lost. If the meter
// has stopped it does not go back, and the scout is left a worse set.
func (w *walker) endLap() {
	k := w.scout
	w.wakeAll()
	for i := 0; i < lastSweeps && len(k.next) > 0; i++ {
		w.sweep(-1)
	}
	w.wakeAll()
	k.next, k.sweeps = k.next[:0], 0
	k.found = k.lap.flipped.AppendMembers(k.found[:0], k.lap.list)
	removeEach(k.lap.flipped, k.found)
	k.lap.clear()
	for _, v := range k.found {
		k.strayed.add(v)
	}
	w.improveScout(k.found, w.m)
}

// improveScout takes the vertices in which the scout differs from another set, and moves it wherever that is better.
func (s *State) improveScout(difference []int32, m *work.Meter) {
	k := &s.scout
	gains := s.gains(k.members, difference, 0, m)
	for i, v := range gains {
		s.fetchAhead(gains, i)
		k.found = k.members.AppendMembers(k.found[:0], s.row(v))
		for _, u := range memory.Append(k.found, v) {
			s.flip(&k.set, u)
			k.strayed.add(u)
			m.Add(rowTicks + s.degree(u))
		}
	}
}

// catchUp gives the scout the gains that the answer has made without it, if it has fallen behind.
func (s *State) catchUp(m *work.Meter) {
	lead := points(0)
	for _, v := range s.difference() {
		lead += s.points[v] * points(2*s.scout.members.Bit(v)-1)
	}
	if lead < 0 {
		s.improveScout(s.difference(), m)
	}
}

// difference returns the vertices in which the scout differs from the answer's set.
func (s *State) difference() []int32 {
	s.scout.strayed.keep(func(v int32) bool { return s.members.Has(v) != s.scout.members.Has(v) })
	return s.scout.strayed.list
}

// recall makes the scout the same as the answer's set on some vertices: whole components, or all that differ.
func (s *State) recall(vertices []int32) {
	for i, v := range vertices {
		s.fetchAhead(vertices, i)
		if s.members.Has(v) != s.scout.members.Has(v) {
			s.flip(&s.scout.set, v)
		}
	}
}

// blockers returns the members of the scout that alone keep out one of the vertices, and that can be afforded.
func (w *walker) blockers(vertices []int32) (members []int32) {
	k := w.scout
	for _, v := range vertices {
		if k.members.Has(v) || w.points[v] == 0 || w.degree(v) > hubDegree {
			continue
		}
		k.found = k.members.AppendMembers(k.found[:0], w.row(v))
		w.m.Add(rowTicks + w.degree(v))
		if len(k.found) == 1 && w.affords(k.found[0]) {
			members = memory.Append(members, k.found[0])
		}
	}
	return members
}
