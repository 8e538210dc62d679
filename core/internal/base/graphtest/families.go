package graphtest

import (
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/rng"
)

// Graphs whose best set is known by construction.
//
// Most are planted. They begin as disjoint pieces, each with a best set that is plain to see or found by brute force.
// Together those sets are a best set, and they stay one under two changes:
//
//   - A new edge that does not join two members, since an edge makes no set heavier.
//   - A price added to the weights of both ends of an edge at a member. No set can earn it twice, and the planted one earns it.
//
// Odd cycles and random pieces keep the bound by cliques away from the optimum, so that the provers have work to do.

// Family is a kind of graph whose optimum is known.
type Family struct {
	Name   string
	Narrow bool // as in Known
	draw   func(d *draft, order int)
	most   int // its largest order, or 0 if it has none
}

// Families lists them all.
var Families = []Family{
	{Name: "cliques", draw: (*draft).cliques},
	{Name: "pieces", draw: (*draft).tangle},
	{Name: "circles", draw: (*draft).circles},
	{Name: "band", draw: (*draft).band, Narrow: true},
	{Name: "hubs", draw: (*draft).hubs, Narrow: true},
	{Name: "spokes", draw: (*draft).spokes, Narrow: true},
	{Name: "bipartite", draw: (*draft).bipartite, Narrow: true},
	{Name: "torus", draw: (*draft).torus, Narrow: true},
	{Name: "intervals", draw: (*draft).intervals, Narrow: true},
	{Name: "lines", draw: (*draft).lines},
	{Name: "substituted", draw: (*draft).substituted, most: 30_000},
	{Name: "subdivided", draw: (*draft).subdivided, Narrow: true},
	{Name: "crowded", draw: (*draft).crowded, most: 2000},
	{Name: "cones", draw: (*draft).cones, most: 5000},
	{Name: "union", draw: (*draft).union},
}

// draft is a graph under construction. Its chosen vertices are a best set.
type draft struct {
	rng.Rand
	heaviest int // of a piece's weights; 1 if the graph is to have none
	weights  []int64
	chosen   []bool
	edges    [][2]int32
}

func (d *draft) n() int { return len(d.weights) }

func (d *draft) weight() int64 { return 1 + int64(d.Below(d.heaviest)) }

// from returns a random vertex from first on.
func (d *draft) from(first int) int { return first + d.Below(d.n()-first) }

func (d *draft) add(weight int64, chosen bool) int {
	d.weights, d.chosen = append(d.weights, weight), append(d.chosen, chosen)
	return d.n() - 1
}

func (d *draft) edge(u, v int) { d.edges = append(d.edges, [2]int32{int32(u), int32(v)}) }

// link adds an edge, unless it would join two chosen vertices. With weights, one at a chosen vertex gets a price.
func (d *draft) link(u, v int) {
	if u == v || d.chosen[u] && d.chosen[v] {
		return
	}
	d.edge(u, v)
	if d.chosen[u] || d.chosen[v] {
		price := d.weight() / 2
		d.weights[u], d.weights[v] = d.weights[u]+price, d.weights[v]+price
	}
}

// piece adds a component of so many vertices, with the edges that adjacent says for i < j, and chooses by brute force.
func (d *draft) piece(size int, adjacent func(i, j int) bool) {
	var edges [][2]int32
	first := d.n()
	for j := range size {
		d.add(d.weight(), false)
		for i := range j {
			if adjacent(i, j) {
				edges = append(edges, [2]int32{int32(i), int32(j)})
				d.edge(first+i, first+j)
			}
		}
	}
	g := FromEdges(size, edges)
	g.W = d.weights[first:]
	_, members := bestSet(g)
	d.choose(first, size, members)
}

// choose takes a bit for each of so many vertices from first on.
func (d *draft) choose(first, size int, members uint64) {
	for i := range size {
		d.chosen[first+i] = members>>i&1 != 0
	}
}

func complete(_, _ int) bool { return true }

// pieces adds cliques, odd cycles, their complements and random graphs, of at most the largest size. It returns their first vertex.
func (d *draft) pieces(order, largest int) (first int) {
	for first = d.n(); d.n() < first+order; {
		size := 1 + d.Below(largest)
		onCycle := func(i, j int) bool { return j-i == 1 || j-i == (size|1)-1 }
		switch d.Below(5) {
		case 0:
			d.piece(size, complete)
		case 1:
			d.piece(size|1, onCycle)
		case 2:
			d.piece(size|1, func(i, j int) bool { return !onCycle(i, j) })
		default:
			d.piece(size, func(_, _ int) bool { return d.Below(2) == 0 })
		}
	}
	return first
}

// scatter tries so many links among the vertices from first on, whose numbers differ by at most reach.
func (d *draft) scatter(first, links, reach int) {
	for range links {
		u := d.from(first)
		d.link(u, first+(u-first+1+d.Below(reach))%(d.n()-first))
	}
}

// cliques is like a formula that can be satisfied: the best set meets every clique of a cover.
func (d *draft) cliques(order int) {
	first := d.n()
	for d.n() < first+order {
		d.piece(2+d.Below(4), complete)
	}
	d.scatter(first, 2*order, order)
}

func (d *draft) tangle(order int) { d.scatter(d.pieces(order, 10), order, order) }

// circles is like a graph of friendships, with a mean degree above 10.
func (d *draft) circles(order int) { d.scatter(d.pieces(order, 18), 4*order, order) }

// band links only vertices that are close on a ring, like a road network.
func (d *draft) band(order int) { d.scatter(d.pieces(order, 8), order, 8) }

// hubs is a thin band with a few vertices that share in many of its links, and in each other's.
func (d *draft) hubs(order int) {
	first := d.pieces(order, 5)
	d.scatter(first, order/4, 6)
	var hubs [4]int
	for i := range hubs {
		hubs[i] = d.from(first)
		for _, other := range hubs[:i] {
			d.link(other, hubs[i])
		}
	}
	for range order {
		d.link(hubs[d.Below(len(hubs))], d.from(first))
	}
}

// spokes has a few hubs, and short paths that each lead from one to another, or back. A hub weighs about what it costs
// the paths, so that each is a close call. Once the hubs are decided the paths are apart, so all choices of hubs are tried.
func (d *draft) spokes(order int) {
	const hubs, longest = 4, 4
	type spoke struct {
		first, length int
		ends          [2]int
	}
	// along returns the best set of a spoke beside a choice of hubs. Bit i stands for its vertex i.
	along := func(s spoke, choice int) (weight int64, members int) {
		barred := choice>>s.ends[0]&1 | choice>>s.ends[1]&1<<(s.length-1)
		for set := range 1 << s.length {
			sum := int64(0)
			for i := range s.length {
				sum += d.weights[s.first+i] * int64(set>>i&1)
			}
			if set&(set>>1|barred) == 0 && sum > weight {
				weight, members = sum, set
			}
		}
		return weight, members
	}
	first := d.n()
	for range hubs {
		d.add(1, false)
	}
	var spokes []spoke
	var totals [1 << hubs]int64 // by choice of hubs
	for d.n() < first+order {
		s := spoke{d.n(), 1 + d.Below(longest), [2]int{d.Below(hubs), d.Below(1 + d.Below(hubs))}}
		for last := first + s.ends[0]; d.n() < s.first+s.length; last = d.n() - 1 {
			d.edge(last, d.add(d.weight(), false))
		}
		d.edge(d.n()-1, first+s.ends[1])
		spokes = append(spokes, s)
		for choice := range totals {
			weight, _ := along(s, choice)
			totals[choice] += weight
		}
	}
	var adjacent [hubs]int // to the earlier hubs, as bits
	for hub := range hubs {
		adjacent[hub] = d.Below(1 << hub)
		for other := range (bitset.Set{uint64(adjacent[hub])}).All() {
			d.edge(first+hub, first+int(other))
		}
		if d.heaviest > 1 {
			d.weights[first+hub] = max(totals[0]-totals[1<<hub]+d.weight()-d.weight(), 1)
		}
	}
	best := 0
	for choice := range totals {
		independent := true
		for hub := range (bitset.Set{uint64(choice)}).All() {
			totals[choice] += d.weights[first+int(hub)]
			independent = independent && adjacent[hub]&choice == 0
		}
		if independent && totals[choice] > totals[best] {
			best = choice
		}
	}
	d.choose(first, hubs, uint64(best))
	for _, s := range spokes {
		_, members := along(s, best)
		d.choose(s.first, s.length, uint64(members))
	}
}

// bipartite is a long ring of matched pairs with short chords. A flow must go a long way round it.
func (d *draft) bipartite(order int) {
	first, pairs, side := d.n(), order/2+1, 0
	for range pairs {
		if d.Below(pairs) < 2 {
			side = 1 - side
		}
		weight := d.weight()
		d.edge(d.add(weight, side == 0), d.add(weight, side == 1))
	}
	for i := range pairs {
		d.link(first+2*i, first+(i+1)%pairs*2+1)
		d.link(first+2*i, first+(i+pairs-d.Below(3))%pairs*2+1)
	}
}

// torus is a ring of five-cycles, each matched to the next. No vertex has a low degree, and no edge is in a triangle.
func (d *draft) torus(order int) {
	const around = 5
	first, rings := d.n(), max(order/around, around)|1
	for ring := range rings {
		shift, weight := ring, d.weight()
		if ring >= around { // the chosen pair turns once round, and then to and fro
			shift = (ring + 1) % 2
		}
		for i := range around {
			v := d.add(weight, i == shift || i == (shift+2)%around)
			d.edge(v, v-i+(i+1)%around)
		}
	}
	for v := range rings * around {
		d.link(first+v, first+(v+around)%(rings*around))
	}
}

// intervals is an interval graph, whose best set comes from the usual recurrence. Interval i ends at i.
func (d *draft) intervals(order int) {
	first, starts, best := d.n(), make([]int, order), make([]int64, order+1) // best[i] is that of the first i
	for i := range order {
		starts[i] = max(i-d.Below(8), 0)
		for j := starts[i]; j < i; j++ {
			d.edge(first+j, first+i)
		}
		best[i+1] = max(best[i], best[starts[i]]+d.weights[d.add(d.weight(), false)])
	}
	for i := order; i > 0; i-- {
		if best[i] > best[i-1] {
			d.chosen[first+i-1] = true
			i = starts[i-1] + 1
		}
	}
}

// lines is a line graph, whose sets are matchings. Each point has a price, and no line outweighs its two. The chosen
// lines earn the prices of all points but the last, which has the least. The number of points is odd, so no matching has them all.
func (d *draft) lines(order int) {
	points := max(order/2, 2) | 1
	prices, through := make([]int64, points), make([][]int, points)
	for p := range prices {
		prices[p] = d.weight()
	}
	prices[points-1] = 1
	for i := range order {
		a, b, chosen := 2*i, 2*i+1, i < points/2
		if !chosen {
			a = d.Below(points)
			b = (a + 1 + d.Below(points-1)) % points
		}
		v := d.add(prices[a]+prices[b], chosen)
		if d.heaviest == 1 {
			d.weights[v] = 1
		}
		for _, p := range []int{a, b} {
			for _, u := range through[p] {
				d.edge(u, v)
			}
			through[p] = append(through[p], v)
		}
	}
}

// substituted puts a small graph whose best sets are pairs in the place of each vertex of another, which doubles the optimum.
// That makes twins, and many vertices that nearly are.
func (d *draft) substituted(order int) {
	outer := &draft{Rand: rng.New(d.Uint64()), heaviest: d.heaviest}
	outer.scatter(outer.pieces(order/3, 5), order/6, order/3)
	parts := make([][]int, outer.n())
	for v := range parts {
		// Two twins, a path of three or four, or a five-cycle. The first vertex and the third, or else the second, are not adjacent.
		size := oneOf(&d.Rand, 2, 2, 2, 3, 4, 5)
		for i := range size {
			parts[v] = append(parts[v], d.add(outer.weights[v], outer.chosen[v] && (i == 0 || i == min(2, size-1))))
			if i > 0 && size > 2 {
				d.edge(parts[v][i-1], parts[v][i])
			}
		}
		if size == 5 {
			d.edge(parts[v][0], parts[v][4])
		}
	}
	for _, e := range outer.edges {
		for _, u := range parts[e[0]] {
			for _, v := range parts[e[1]] {
				d.edge(u, v)
			}
		}
	}
}

// subdivided has long chains of folds, which end in a torus.
func (d *draft) subdivided(order int) {
	first := len(d.edges)
	d.torus(order * 2 / 3)
	for range order / 6 {
		// An edge becomes a path of three. If each new vertex is as heavy as either end, the optimum gains one of them.
		i := first + d.Below(len(d.edges)-first)
		u, v := int(d.edges[i][0]), int(d.edges[i][1])
		weight := max(d.weights[u], d.weights[v])
		a, b := d.add(weight, !d.chosen[u]), d.add(weight, d.chosen[u])
		d.edges[i][1] = int32(a)
		d.edge(a, b)
		d.edge(b, v)
	}
}

// crowded is a dense core of large cliques, with a fringe of low degree from which much of the core is two steps away.
func (d *draft) crowded(order int) {
	first := d.n()
	for d.n() < first+order*3/4 {
		d.piece(2+d.Below(min(order/4, 30)), complete)
	}
	core := d.n() - first
	d.scatter(first, core*min(core/8, 50), core)
	for v := d.pieces(order/4, 2); v < d.n(); v++ {
		for range 2 + d.Below(2) {
			d.link(v, first+d.Below(core))
		}
	}
}

// cones has many vertices that are each next to all of a tangle of up to 80 others, and about as heavy as its best set.
func (d *draft) cones(order int) {
	first := d.n()
	for d.n() < first+order {
		size := min(10+d.Below(60), first+order-d.n())
		base, best := d.pieces(size, 10), int64(0)
		d.scatter(base, size*d.Below(5), size)
		apex := d.add(1, false)
		for v := base; v < apex; v++ {
			d.edge(v, apex)
			if d.chosen[v] {
				best += d.weights[v]
			}
		}
		if d.heaviest > 1 {
			d.weights[apex] = max(best+d.weight()-d.weight(), 1)
		}
		if d.weights[apex] > best {
			clear(d.chosen[base:])
			d.chosen[apex] = true
		}
	}
	d.scatter(first, order/30, order)
}

// union has many components, from tiny ones to one with half the vertices.
func (d *draft) union(order int) {
	kinds := []func(int){d.cliques, d.tangle, d.band, d.lines, d.hubs}
	for left := order; left > 0; {
		size := max(left/oneOf(&d.Rand, 2, 4, 8, 16), min(left, 12))
		kinds[d.Below(len(kinds))](size)
		left -= size
	}
}

// HiddenClique returns a sparse graph whose Set is a heaviest clique instead. No edge joins two vertices of one colour, and
// the clique has a heaviest vertex of each. It lies among the low degrees, where a search comes last.
func HiddenClique(order, colours int, weighted bool, seed uint64) Known {
	const edgesAVertex, heaviest = 12, 20
	r, n := rng.New(seed), int32(order)
	skewed := func() int32 { return int32(r.Below(1 + r.Below(order))) }
	var edges [][2]int32
	for range edgesAVertex * order {
		edges = append(edges, [2]int32{skewed(), int32(r.Below(order))})
	}
	k := Known{Set: bitset.New(order), Rand: &r}
	for v := n - int32(colours); v < n; v++ {
		for u := range k.Set.All() {
			edges = append(edges, [2]int32{u, v})
		}
		k.Set.Add(v)
	}
	k.Graph = FromEdges(order, slices.DeleteFunc(edges, func(e [2]int32) bool { return int(e[0]-e[1])%colours == 0 }))
	for v := int32(0); weighted && v < n; v++ {
		k.W = append(k.W, max(1+int64(r.Below(heaviest)), heaviest*int64(k.Set.Bit(v))))
	}
	numbers := bitset.Full(order).Members()
	r.Shuffle(numbers)
	k.Graph, k.Set, k.Best = k.Induced(numbers), k.Set.Among(numbers), k.WeightOf(k.Set)
	return k
}
