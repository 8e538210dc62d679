package dynamic

import (
	"math"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/internal/sum"
	"mincover/internal/system/memory"
	"mincover/internal/system/prefetch"
)

// fetchAhead is for a loop that reads the rows of many vertices and has come to vertices[i].
func (s *State) fetchAhead(vertices []int32, i int) {
	const ahead = 4
	if i+2*ahead < len(vertices) {
		prefetch.Items(s.neighbours.rows, vertices[i+2*ahead:][:1])
		prefetch.Start(s.row(vertices[i+ahead]))
	}
}

// induced returns the graph on some vertices, without weights. It reads no row of a member, which may be a hub:
// no two members are neighbours, so each of their edges is in the row of another vertex.
func (s *State) induced(vertices []int32, m *work.Meter) *csr.Graph {
	s.marked.AddEach(vertices)
	for i, v := range vertices {
		s.rank[v] = int32(i)
	}
	g := &csr.Graph{Off: memory.Make[int64](len(vertices) + 1)}
	degrees, isMember := g.Off[1:], s.members.Among(vertices)
	var arcs []int32 // the rows of the vertices outside the set, one after another
	for i, v := range vertices {
		if isMember.Has(int32(i)) {
			continue
		}
		first := len(arcs)
		arcs = s.marked.AppendMembers(arcs, s.row(v))
		degrees[i] = int64(len(arcs) - first)
		m.Add(s.degree(v))
	}
	removeEach(s.marked, vertices)
	for place, u := range arcs {
		arcs[place] = s.rank[u]
		degrees[arcs[place]] += int64(isMember.Bit(arcs[place]))
	}
	for i := range vertices {
		g.Off[i+1] += g.Off[i]
	}
	g.Adj = memory.Make[int32](int(g.Off[len(vertices)]))
	ends := memory.Clone(g.Off)
	for i := range int32(len(vertices)) {
		if isMember.Has(i) {
			continue
		}
		arcs = arcs[copy(g.Row(i), arcs):]
		for _, j := range g.Row(i) {
			if isMember.Has(j) {
				g.Adj[ends[j]] = i
				ends[j]++
			}
		}
	}
	m.Add(2 * g.Size())
	return g
}

// weightSurvey is what there is to know of some weights before they are made whole numbers.
type weightSurvey struct {
	sum                float64
	allEqual, allWhole bool
}

func (s *State) survey(lists ...[]int32) weightSurvey {
	found, last := weightSurvey{allEqual: true, allWhole: true}, math.NaN()
	for _, vertices := range lists {
		for _, v := range vertices {
			if weight := s.weight(v); weight != last {
				found.allEqual = math.IsNaN(last)
				found.allWhole = found.allWhole && weight == math.Trunc(weight)
				last = weight
			}
			found.sum += last
		}
	}
	return found
}

// cappedWeights returns the weights of g, the graph on some vertices, and their total.
//
// A vertex that far outweighs its neighbours is in every best set, and is as surely there with a lesser weight.
// Otherwise a weight like 1e18, meant as "never", would make the unit too coarse for the others.
func (s *State) cappedWeights(g *csr.Graph, vertices []int32) (weights []float64, total float64) {
	least := math.Inf(1)
	for _, v := range vertices {
		if s.weight(v) > 0 {
			least = min(least, s.weight(v))
		}
	}
	weights = memory.Make[float64](len(vertices))
	for i, v := range vertices {
		around := 0.0
		for _, j := range g.Row(int32(i)) {
			around += s.weight(vertices[j])
		}
		weights[i] = min(s.weight(v), around+around+least)
		total += weights[i]
	}
	return weights, total
}

// weigh gives g, the graph on some vertices of positive weight, the whole weights that the techniques need.
// It returns the weight that 1 stands for.
func (s *State) weigh(g *csr.Graph, vertices []int32) (unit float64) {
	found := s.survey(vertices)
	if found.allEqual {
		return s.weight(vertices[0])
	}
	weights, total := s.cappedWeights(g, vertices)
	unit = unitFor(total, searchBits)
	if found.allWhole {
		unit = max(unit, 1)
	}
	g.W = memory.Make[int64](len(vertices))
	for i, weight := range weights {
		g.W[i] = max(int64(weight/unit), 1)
	}
	return unit
}

// The whole weights of a subgraph add up to no more than this many bits.
const searchBits = csr.TotalBits - 1

// unitFor returns the least power of two in which a total takes at most the given bits.
func unitFor(total float64, bits int) float64 {
	_, exponent := math.Frexp(total)
	return math.Ldexp(1, max(exponent-bits, sum.LeastExponent))
}
