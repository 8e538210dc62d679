package auto

import (
	"math"
	"slices"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/internal/system/memory"
)

// The kinds of graph by which techniques judge whether they suit.

const (
	// Up to the first order a search may read every vertex in each step. From the second on, a pool is slow to bring up its members.
	smallOrder, largeOrder = 6000, 100_000
	// The vertices that are drawn to estimate a property.
	samples = 400
)

func small(p *part) bool { return p.g.N() <= smallOrder }

// sparse reports a graph with no more edges than a planar one may have.
func sparse(g *csr.Graph) bool { return g.Arcs() <= 6*g.N() }

// highDegree reports a graph whose cliques may be large.
func highDegree(g *csr.Graph) bool { return g.Arcs() > 30*g.N() }

// dense reports whether rows of bits beat lists of neighbours.
func dense(g *csr.Graph) bool { return g.Arcs() > g.N()*g.N()/25 }

// veryDense reports a graph whose sets have few members, so that good ones seldom share any.
func veryDense(g *csr.Graph) bool { return g.Arcs() > g.N()*g.N()/10 }

// crowded excludes meshes and roads, where nearly every vertex is near the set.
func crowded(g *csr.View) bool { return g.Size() > 10*g.N() }

func largeAndCrowded(g *csr.View) bool { return g.N() >= largeOrder && crowded(g) }

// thinsWell also excludes graphs like those of points in space, whose clustering is 0.4 to 0.6. There
// sets differ only locally, and a pool gains more by combining them. The two are level near 0.25.
func thinsWell(g *csr.View) bool { return largeAndCrowded(g) && clustering(g) < 0.3 }

// reducesWell reports whether a third of the vertices have a neighbour that is adjacent to all their others, as a leaf, a twin
// and a member of a single clique have. It asks only the neighbours of the lowest degree that could be such.
func reducesWell(g *csr.View) bool {
	var own, other []int32
	return shareOf(g, func(v int32, _ *rng.Rand) bool {
		row, lowest := g.Row(v, &own), math.MaxInt
		for _, u := range row {
			if u != v && g.Degree(u) >= len(row) {
				lowest = min(lowest, g.Degree(u))
			}
		}
		return len(row) == 0 || slices.ContainsFunc(row, func(u int32) bool {
			if u == v || g.Degree(u) != lowest {
				return false
			}
			around := g.Row(u, &other)
			return !slices.ContainsFunc(row, func(x int32) bool { return x != u && !slices.Contains(around, x) })
		})
	}) > 1.0/3
}

// clustering estimates the chance that two neighbours of a vertex are adjacent.
func clustering(g *csr.View) float64 {
	var buffer []int32
	return shareOf(g, func(v int32, rand *rng.Rand) bool {
		row := memory.Sorted(g.Row(v, &buffer))
		if len(row) == 0 {
			return false
		}
		a, b := row[rand.Below(len(row))], row[rand.Below(len(row))]
		if g.Degree(a) > g.Degree(b) {
			a, b = b, a
		}
		return a != b && slices.Contains(g.Row(a, &buffer), b)
	})
}

// shareOf estimates the share of the present vertices that pass a test.
func shareOf(g *csr.View, passes func(v int32, rand *rng.Rand) bool) float64 {
	rand, tried, passed := rng.New(0), 0, 0
	for range min(samples, g.N()) {
		if v := int32(rand.Below(g.N())); g.Absent == nil || !g.Absent.Has(v) {
			tried++
			if passes(v, &rand) {
				passed++
			}
		}
	}
	return float64(passed) / float64(max(tried, 1))
}

// weightsRiseWithDegree judges by the correlation of their logarithms. The conversions forbid fused multiplication,
// so that every processor judges alike.
func weightsRiseWithDegree(g *csr.View) bool {
	var n, x, y, xx, yy, xy float64
	for v := 0; v < len(g.W); v += len(g.W)/samples + 1 {
		a, b := math.Log(float64(max(g.W[v], 1))), math.Log(float64(1+g.Degree(int32(v))))
		n++
		x += a
		y += b
		xx += float64(a * a)
		yy += float64(b * b)
		xy += float64(a * b)
	}
	spread := func(products, a, b float64) float64 { return float64(n*products) - float64(a*b) }
	return spread(xy, x, y) > 0.5*math.Sqrt(spread(xx, x, x)*spread(yy, y, y))
}
