package ties

import (
	"cmp"
	"math"
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/core/internal/find/combine"
	"mincover/core/internal/prove/exact"
	"mincover/internal/sum"
	"mincover/internal/system/memory"
)

// Preferences.
//
// Each component is solved again with blended weights: the weight in the high bits and the
// score in the low ones, so that no sum of scores makes up for a unit of weight. Weights that
// need nearly all the bits overlap with the scores. Then the blend may cost weight, and is
// refused; the best sets are listed instead, as far as the effort goes. They are also listed, briefly,
// if the scores are so far apart that the blend loses some, as it loses 1 beside 1e20.

const (
	blendBits      = csr.TotalBits - 1
	leastScoreBits = 28
	exactEffort    = 1_000_000 // ticks, before a component goes to the search
	listEffort     = 200_000_000
)

// Search returns a set of g that it has tried to make heaviest, and whether that is proven. It may use up g.
type Search func(g *csr.Graph, start bitset.Set) (set bitset.Set, proven bool)

// Prefer raises the total score of the set without making it lighter. It reports whether no best
// set scores higher, given that the set is one. hint, unless nil, is an independent set that scores well.
func (s *Space) Prefer(scores []float64, hint bitset.Set, search Search, m *work.Meter) (proven bool) {
	s.settle(m)
	components := s.components()
	slices.SortStableFunc(components, func(a, b []int32) int { return cmp.Compare(len(a), len(b)) })
	proven = true
	for _, members := range components {
		if m.Stopped() {
			return false
		}
		proven = s.preferWithin(members, scores, hint, search, m) && proven
	}
	return proven
}

func (s *Space) preferWithin(members []int32, scores []float64, hint bitset.Set, search Search, m *work.Meter) bool {
	vertices, weights, losesScores := s.blend(members, scores)
	blended := func() *csr.Graph {
		g := s.induced(vertices)
		g.W = memory.Clone(weights)
		return g
	}
	g, best := blended(), places(vertices, s.Set)
	combiner := combine.New(g)
	if hint != nil {
		best = combiner.Best(best, places(vertices, hint), m)
	}
	set, proven := exact.Unreduced(blended(), g.WeightOf(best), m, m.Ticks+exactEffort)
	if set != nil {
		best = set
	}
	if !proven && !m.Stopped() {
		set, proven = search(blended(), best)
		best = combiner.Best(set, best, m)
	}
	choice, gain := pick(vertices, best), int64(0)
	for _, v := range choice {
		gain += s.g.Weight(v)
	}
	for _, v := range members {
		gain -= s.least(v) * int64(s.Set.Bit(v))
	}
	if gain < 0 {
		return s.preferByListing(members, scores, listEffort, m)
	}
	s.replace(members, choice)
	if proven && losesScores {
		s.preferByListing(members, scores, exactEffort, m)
	}
	return proven
}

// blendsExactly reports whether the weights of some vertices leave room for a score of 1 or -1 on each.
func (s *Space) blendsExactly(members []int32) bool {
	total := 1.0
	for _, v := range members {
		total += float64(s.g.Weight(v))
	}
	return s.margin == nil && total*float64(len(members)) < 1<<(blendBits-4) && len(members) < 1<<(leastScoreBits-2)
}

// blend returns the members whose blended weight is positive, and those weights. It reports whether they
// lose a score altogether, or any part of one if all are integers.
func (s *Space) blend(members []int32, scores []float64) (vertices []int32, weights []int64, losesScores bool) {
	total, magnitude, integers := int64(1), 0.0, true
	for _, v := range members {
		total, magnitude = total+s.g.Weight(v), magnitude+math.Abs(scores[v])
		integers = integers && scores[v] == math.Trunc(scores[v])
	}
	_, weightBits := math.Frexp(float64(total))
	_, magnitudeBits := math.Frexp(magnitude)
	scoreBits := max(blendBits-weightBits, leastScoreBits)
	if integers && s.margin == nil {
		scoreBits = min(scoreBits, magnitudeBits+1)
	}
	shift := min(scoreBits, blendBits-weightBits)
	for _, v := range members {
		w := s.g.Weight(v) << max(shift, 0) >> max(-shift, 0)
		scaled := math.Ldexp(scores[v], scoreBits-1-magnitudeBits)
		kept := math.Trunc(scaled)
		losesScores = losesScores || kept == 0 && scores[v] != 0 || integers && kept != scaled
		w += int64(kept)
		if w > 0 {
			vertices, weights = memory.Append(vertices, v), memory.Append(weights, w)
		}
	}
	return vertices, weights, losesScores
}

func (s *Space) preferByListing(members []int32, scores []float64, effort int64, m *work.Meter) bool {
	var margin []int64
	for i := 0; s.margin != nil && i < len(members); i++ {
		margin = memory.Append(margin, s.margin[members[i]])
	}
	list := NewList(New(s.induced(members), margin, places(members, s.Set)), m)
	scoreOf := func(vertices []int32) (score sum.Exact) {
		for _, v := range vertices {
			score.Add(scores[v])
		}
		return score
	}
	highest := scoreOf(s.Set.AppendMembers(nil, members))
	for limit := m.Ticks + effort; m.Before(limit); m.Add(len(members)) {
		choice := pick(members, list.Set)
		if score := scoreOf(choice); score.Compare(highest) > 0 {
			highest = score
			s.replace(members, choice)
		}
		if found, ended := list.Next(m); !found {
			return ended
		}
	}
	return false
}

// places returns the places in a list of the members of a set.
func places(vertices []int32, set bitset.Set) bitset.Set {
	found := bitset.New(len(vertices))
	for i, v := range vertices {
		if set.Has(v) {
			found.Add(int32(i))
		}
	}
	return found
}
