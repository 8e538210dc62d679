// Package repair looks for an independent set with a vertex in every clique of a cover, by Rosin's ULSA (2014).
//
// It holds one vertex of each clique, although some of them are adjacent. A step takes such a conflict at random,
// and replaces one of its two vertices by the other vertex of that clique with the fewest conflicts. Whenever
// there are few conflicts, dropping some vertices leaves a set that misses only a few cliques.
//
// The default method runs it on small graphs that are covered by a few large cliques, as an encoded constraint
// problem is. A search that keeps its set independent must first find out there that each clique has a member.
package repair

import (
	"encoding/binary"
	"math"
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// MostCliques keeps a count of conflicts within a byte.
const MostCliques = math.MaxUint8

// Search is a run that can be paused and resumed. It numbers the vertices anew, clique by clique.
type Search struct {
	vertices []int32 // the graph's vertex for each number
	starts   []int   // the first number of each clique, and then the end
	width    int     // the bytes of a row, in whole blocks
	rows     []uint8 // 1 where two vertices of different cliques are adjacent
	rand     rng.Rand

	held      []int      // by clique
	changed   []int      // by clique, the last step that changed it
	counts    []uint8    // by vertex, its held neighbours
	conflicts [][2]int32 // pairs of cliques
	steps     int

	dropped int        // the cliques that the largest set so far misses
	open    [][2]int32 // buffers of withoutConflicts
	out     []int32
}

// New returns a search of g, whose vertex v lies in the clique of[v], from 1 to cliques. It needs n*n bytes.
func New(g *csr.Graph, of []int32, cliques int, seed uint64) *Search {
	s := &Search{vertices: bitset.Full(g.N()).Members(), starts: memory.Make[int](cliques + 1), width: (g.N()/block + 1) * block,
		rand: rng.New(seed), held: memory.Make[int](cliques), changed: memory.Make[int](cliques), dropped: cliques}
	slices.SortStableFunc(s.vertices, func(u, v int32) int { return int(of[u] - of[v]) })
	number := memory.Make[int](g.N())
	for i, v := range s.vertices {
		number[v], s.starts[of[v]] = i, i+1
	}
	s.rows, s.counts = memory.Make[uint8]((g.N()+1)*s.width), memory.Make[uint8](s.width)
	for i, v := range s.vertices {
		for _, u := range g.Row(v) {
			if of[u] != of[v] {
				s.row(i)[number[u]] = 1
			}
		}
	}
	for clique := range s.held {
		s.held[clique] = g.N() // no vertex: its row is empty
	}
	for clique := range s.held {
		s.hold(clique, s.starts[clique])
	}
	return s
}

func (s *Search) row(v int) []uint8 { return s.rows[v*s.width:][:s.width] }

// Run searches until m reaches the tick limit, or no conflict is left. It returns a set if that is the largest so far.
func (s *Search) Run(m *work.Meter, limit int64) (set bitset.Set) {
	for s.dropped > 0 && m.Before(limit) {
		// Dropping a vertex seldom ends more than two conflicts.
		if len(s.conflicts) < 2*s.dropped {
			m.Add(10 * len(s.conflicts))
			if better := s.withoutConflicts(); better != nil {
				set = better
				continue
			}
		}
		s.step()
		m.Add(60 + s.width/32 + len(s.held))
	}
	return set
}

// withoutConflicts drops the vertex with the most conflicts until there is none. It returns what is left, or
// nil unless fewer have been dropped than ever before.
func (s *Search) withoutConflicts() bitset.Set {
	s.open, s.out = memory.Extend(s.open[:0], s.conflicts...), s.out[:0]
	for len(s.open) > 0 {
		if len(s.out)+1 >= s.dropped {
			return nil
		}
		var counts [MostCliques]uint8
		worst := s.open[0][0]
		for _, pair := range s.open {
			for _, clique := range pair {
				counts[clique]++
				if counts[clique] > counts[worst] {
					worst = clique
				}
			}
		}
		s.out = memory.Append(s.out, worst)
		s.open = slices.DeleteFunc(s.open, func(pair [2]int32) bool { return pair[0] == worst || pair[1] == worst })
	}
	s.dropped = len(s.out)
	set := bitset.New(len(s.vertices))
	for clique, v := range s.held {
		if !slices.Contains(s.out, int32(clique)) {
			set.Add(s.vertices[v])
		}
	}
	return set
}

// step changes the clique of a conflict that has rested longer. If that would add conflicts, the other may change instead.
func (s *Search) step() {
	pair := s.conflicts[s.rand.Below(len(s.conflicts))]
	older, newer := int(pair[0]), int(pair[1])
	if s.changed[older] > s.changed[newer] {
		older, newer = newer, older
	}
	clique := older
	v, rise, draw := s.bestOther(older)
	if rise > 0 && s.changed[newer] < s.steps || v < 0 {
		other, otherRise, otherDraw := s.bestOther(newer)
		if otherRise < rise || otherRise == rise && otherDraw < draw {
			clique, v = newer, other
		}
	}
	s.steps++
	if v >= 0 {
		s.changed[clique] = s.steps
		s.hold(clique, v)
	}
}

// bestOther returns the vertex of a clique, other than the held one, with the fewest conflicts, and how many more those are; or -1.
// Ties go to the lowest random draw, which it returns too.
func (s *Search) bestOther(clique int) (v, rise int, draw uint32) {
	first, held := s.starts[clique], s.held[clique]
	own := s.counts[held]
	s.counts[held] = math.MaxUint8
	least, noise := uint64(math.MaxUint64), uint32(s.rand.Uint64())|1
	for i, count := range s.counts[first:s.starts[clique+1]] {
		noise = noise*1664525 + 1013904223 // a linear congruential generator is random enough here
		least = min(least, uint64(count)<<56|uint64(noise)<<24|uint64(i))
	}
	s.counts[held] = own
	v = first + int(least&(1<<24-1))
	if v == held {
		return -1, math.MaxInt, 0
	}
	return v, int(least>>56) - int(own), uint32(least >> 24)
}

// hold makes v the vertex of its clique.
func (s *Search) hold(clique, v int) {
	kept, row := s.conflicts[:0], s.row(v)
	for _, pair := range s.conflicts {
		if int(pair[0]) != clique && int(pair[1]) != clique {
			kept = memory.Append(kept, pair)
		}
	}
	if s.counts[v] > 0 {
		end := len(kept)
		kept = memory.Grow(kept, len(s.held))[:end+len(s.held)]
		for other, u := range s.held { // without a branch, which could not be predicted
			kept[end] = [2]int32{int32(clique), int32(other)}
			end += int(row[u])
		}
		kept = kept[:end]
	}
	exchange(s.counts, s.row(s.held[clique]), row)
	s.held[clique], s.conflicts = v, kept
}

// block is the number of bytes that exchange takes at a time.
const block = 64

// exchangePortable takes one row from the counts and adds another, eight bytes at a time: no byte can borrow or carry.
func exchangePortable(counts, out, in []uint8) {
	for i := 0; i < len(counts); i += 8 {
		sum := binary.LittleEndian.Uint64(counts[i:]) - binary.LittleEndian.Uint64(out[i:]) + binary.LittleEndian.Uint64(in[i:])
		binary.LittleEndian.PutUint64(counts[i:], sum)
	}
}
