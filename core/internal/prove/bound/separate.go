package bound

import (
	"math"
	"slices"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
)

// Finding the cliques whose shares sum to more than 1, which a fractional cover still lacks.
// That is as hard as the problem itself, so each is grown greedily, and differently in every pass.

// separator is the memory for that.
type separator struct {
	rand             rng.Rand
	isCandidate      []uint8
	candidates, next []int32
	hubRows          map[int32][]int32 // sorted, for bisection
	known            []uint32          // hashes of the cover's cliques; one that is lost only lets a clique in twice
}

const (
	// A clique is grown from each vertex with this share, and added if its shares pass 1 by this much.
	leastShare, leastExcess = 0.05, 0.01
	// Past this many entries for each vertex and arc, or fewer on a massive graph, no clique is added.
	familyLimit = 2
	// Looking up a candidate in a row costs about as much as scanning this many entries, and pays only in long rows.
	entriesALookup, hubDegree = 24, 200
)

func newSeparator(g *csr.Graph, seed uint64) separator {
	room := g.MaxDegree() + 1
	return separator{rand: rng.New(seed), isCandidate: make([]uint8, g.N()), candidates: make([]int32, room), next: make([]int32, room),
		hubRows: map[int32][]int32{}, known: make([]uint32, 4*g.N())}
}

// remember notes a clique, and reports whether it was known.
func (s *separator) remember(members []int32) bool {
	var hash uint64
	for _, v := range members {
		hash += rng.Mix(uint64(v) + 1)
	}
	slot := &s.known[hash>>33*uint64(len(s.known))>>31]
	known := *slot == uint32(hash)
	*slot = uint32(hash)
	return known
}

func (f *Fractional) separate(m *work.Meter) {
	g := f.g
	for v := range int32(g.N()) {
		if len(f.members) > min(familyLimit*g.Size(), 1<<22+4*g.N()) || m.Stopped() {
			return
		}
		if f.vertices[v].level < leastShare {
			continue
		}
		start := len(f.members)
		if !f.grow(v, m) || f.remember(f.members[start:]) {
			f.members = f.members[:start]
			continue
		}
		// It gets its price at once, so that the next cliques are grown elsewhere.
		k := clique{end: len(f.members)}
		f.adjust(&k, f.members[start:])
		f.cliques = append(f.cliques, k)
	}
}

// grow appends a clique around v to the members, and reports whether its shares pass 1.
// If so it is maximal: vertices without a share cost it nothing, and its price helps to keep them so.
func (f *Fractional) grow(v int32, m *work.Meter) bool {
	f.members = append(f.members, v)
	sum := share(f.vertices[v].level)
	for candidates := f.candidates[:copy(f.candidates, f.g.Row(v))]; len(candidates) > 0; {
		best := f.pick(candidates)
		m.Add(20 + 3*len(candidates))
		if f.vertices[best].level <= 0 && sum <= 1+leastExcess {
			return false
		}
		f.members, sum = append(f.members, best), sum+share(f.vertices[best].level)
		if len(candidates) == 1 {
			break
		}
		candidates = f.keepNeighbours(candidates, best, m)
	}
	return sum > 1+leastExcess
}

// pick returns the candidate whose level is highest, once each is multiplied by a random factor.
func (f *Fractional) pick(candidates []int32) (best int32) {
	most, noise := float32(math.Inf(-1)), uint32(f.rand.Uint64())
	best = candidates[0]
	for _, u := range candidates {
		noise = noise*1664525 + 1013904223 // a linear congruential generator is random enough here
		if x := f.vertices[u].level * float32(noise>>8+1); x > most {
			best, most = u, x
		}
	}
	return best
}

// keepNeighbours returns the candidates that are next to v.
func (f *Fractional) keepNeighbours(candidates []int32, v int32, m *work.Meter) []int32 {
	row := f.g.Row(v)
	if len(row) > max(entriesALookup*len(candidates), hubDegree) {
		sorted := f.hubRows[v]
		if sorted == nil {
			sorted = slices.Clone(row)
			slices.Sort(sorted)
			f.hubRows[v] = sorted
			m.Add(entriesALookup * len(row))
		}
		m.Add(entriesALookup * len(candidates))
		return slices.DeleteFunc(candidates, func(u int32) bool {
			_, found := slices.BinarySearch(sorted, u)
			return !found
		})
	}
	for _, u := range candidates {
		f.isCandidate[u] = 1
	}
	kept, next, isCandidate := 0, f.next, f.isCandidate
	for _, u := range row {
		next[kept] = u
		kept += int(isCandidate[u])
	}
	for _, u := range candidates {
		f.isCandidate[u] = 0
	}
	m.Add(len(row))
	return candidates[:copy(candidates, next[:kept])]
}
