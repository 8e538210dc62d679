package shards

import (
	"context"
	"slices"
	"time"

	"mincover/internal/system/memory"
)

// Communities, by label propagation (Raghavan, Albert and Kumara, 2007).
//
// Where a subgraph can hold only some vertices, it holds those of whole communities,
// since most of their edges then come along. It also numbers its vertices by community,
// which suits the cache. Unlike in the paper, all vertices vote at once, and only a few times.

// findCommunities starts with one for each vertex. In each pass, every vertex joins the commonest around it.
func (s *Search) findCommunities(ctx context.Context) error {
	began, limit := time.Now(), time.Duration(voteShare*float64(s.timeLeft()))
	s.community = memory.Make[uint32](s.n)
	for v := range s.community {
		s.community[v] = uint32(v)
	}
	defer s.findOversized()
	seed := s.random.Uint32()
	for pass := 1; pass <= votes; pass++ {
		// On a bipartite graph the two sides swap communities for ever, and no edge lies
		// within one. So in the last pass, half of the vertices stay where they are.
		last := pass == votes || time.Since(began) > limit
		question := appendWord(memory.Append(memory.Empty[byte](5+4*s.n), passVote), seed)
		for _, community := range s.community {
			question = appendWord(question, community)
		}
		changes := 0
		err := s.askByVertex(ctx, question, func(v int, community uint32) {
			if s.community[v] != community && (!last || fraction(seed+1, uint32(v)) < 0.5) {
				s.community[v] = community
				changes++
			}
		})
		if err != nil || last || float64(changes) < settledShare*float64(s.n) {
			return err
		}
	}
	return nil
}

// findOversized finds the communities that are too large to be taken as a whole.
// In a graph without local structure, the votes leave just one.
func (s *Search) findOversized() {
	sizes := memory.Make[int32](s.n)
	for _, community := range s.community {
		sizes[community]++
	}
	most := communityShare * float64(min(int64(s.n), s.room/bytesBySubgraphVertex))
	s.oversized = memory.Make[bool](s.n)
	for community, size := range sizes {
		s.oversized[community] = float64(size) > most
	}
}

// groupOf returns a number that v shares with the vertices that are taken along with it.
func (s *Search) groupOf(v int) uint32 {
	if s.community == nil || s.oversized[s.community[v]] {
		return uint32(v)
	}
	return s.community[v]
}

// sortByCommunity puts the members of each community side by side, once those are known.
func (s *Search) sortByCommunity(vertices []int32) {
	if s.community == nil {
		return
	}
	keys := memory.Make[uint64](len(vertices))
	for i, v := range vertices {
		keys[i] = uint64(s.community[v])<<32 | uint64(v)
	}
	slices.Sort(keys)
	for i, key := range keys {
		vertices[i] = int32(uint32(key))
	}
}
