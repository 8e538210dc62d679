package struction

import (
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Dividing the graph among threads.
//
// A step changes only vertices within two edges of its centre. So each pass divides the graph
// into regions that no edge joins, with a seam of frozen vertices between them, and the regions
// shrink side by side. What a seam has held up is done in the next pass, whose seams lie elsewhere.
// The division depends on the graph alone, so the number of threads changes nothing.

const (
	// The mean number of vertices in a region. Smaller ones lose too much at their seams.
	regionOrder = 4000
	// A graph whose seams would hold more than one vertex in so many, as a social one's do, stays in one piece.
	seamOneIn = 6
	// Keeping a longer row up to date would take quadratic time, so such a vertex is frozen too.
	hubDegree = 256
)

// What a division holds for a vertex instead of its region's number.
const (
	onSeam = -1 - iota
	isHub
	unreached
)

// limits are the constants above, which tests make small.
type limits struct{ regionOrder, seamOneIn, hubDegree int }

// divide returns the region of each vertex, and the number of regions.
func divide(g *csr.Graph, l limits, seed uint64, m *work.Meter) (regionOf []int32, count int) {
	count = max(g.N()/l.regionOrder, 1)
	regionOf = memory.Make[int32](g.N())
	for v := range regionOf {
		regionOf[v] = unreached
		if g.Degree(int32(v)) > l.hubDegree {
			regionOf[v] = isHub
		}
	}
	m.Add(4 * g.N())
	if count > 1 {
		growRegions(g, regionOf, count, seed)
		m.Add(20*g.N() + 4*g.Arcs())
		if l.seamOneIn*markSeams(g, regionOf) <= g.N() {
			return regionOf, count
		}
	}
	for v, region := range regionOf {
		if region != isHub {
			regionOf[v] = 0
		}
	}
	return regionOf, 1
}

// growRegions grows them all at once, breadth first, from random vertices. A component with none of those goes to one region.
func growRegions(g *csr.Graph, regionOf []int32, count int, seed uint64) {
	rand, reached := rng.New(seed), memory.Empty[int32](g.N())
	reach := func(v, region int32) {
		if regionOf[v] == unreached {
			regionOf[v], reached = region, memory.Append(reached, v)
		}
	}
	for region := range int32(count) {
		reach(int32(rand.Below(g.N())), region)
	}
	next := 0
	for root := range int32(g.N()) {
		for ; next < len(reached); next++ {
			v := reached[next]
			for _, u := range g.Row(v) {
				reach(u, regionOf[v])
			}
		}
		reach(root, root%int32(count))
	}
}

// markSeams puts one end of each edge between two regions on the seam, and returns the number of those vertices.
func markSeams(g *csr.Graph, regionOf []int32) (marked int) {
	for v := range int32(g.N()) {
		for _, u := range g.Row(v) {
			if regionOf[u] >= 0 && regionOf[u] < regionOf[v] {
				regionOf[v] = onSeam
				marked++
				break
			}
		}
	}
	return marked
}
