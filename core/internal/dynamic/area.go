package dynamic

import (
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
)

// The area is the vertices at which the scout is disturbed: those near the present changes, and then those
// near earlier ones. Where changes keep coming, as all over a graph of modest size, it keeps being searched.
//
// It grows breadth first from member to member, through the loose vertices between them. In a social graph most
// edges belong to vertices with many neighbours in the set. Those would never move, and are never read.

// isLoose reports whether a vertex outside a set could join it at a loss of at most so many times its own weight.
func (s *State) isLoose(x *set, v int32, times points) bool {
	return x.cost[v] <= times*s.points[v] && s.points[v] > 0
}

// renewArea puts the surroundings of the seeds at the head of the area, and cuts it to the given length.
func (s *State) renewArea(seeds []int32, length int, ticks int64, rand *rng.Rand, m *work.Meter) {
	k := &s.scout
	area := roster{list: k.spareArea[:0], listed: s.visited}
	for _, v := range seeds {
		if k.members.Has(v) || s.isLoose(&k.set, v, areaLoss) {
			area.add(v)
		}
	}
	var found []int32
	for i, limit := 0, m.Ticks+ticks; i < len(area.list) && len(area.list) < length && m.Before(limit); i++ {
		s.fetchAhead(area.list, i)
		v := area.list[i]
		row := window(s.row(v), hubDegree, rand)
		m.Add(rowTicks + len(row))
		if !k.members.Has(v) {
			found = k.members.AppendMembers(found[:0], row)
			for _, u := range found {
				area.add(u)
			}
			continue
		}
		for _, u := range row {
			if s.isLoose(&k.set, u, areaLoss) {
				area.add(u)
			}
		}
	}
	for i := 0; i < len(k.area) && len(area.list) < length; i++ {
		area.add(k.area[i])
	}
	m.Add(2 * len(area.list))
	removeEach(s.visited, area.list)
	k.area, k.spareArea = area.list, k.area
}
