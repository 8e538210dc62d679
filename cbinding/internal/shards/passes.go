package shards

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"mincover/internal/system/memory"
)

// The passes, as the workers do them. A question is a byte that names the pass,
// and then its data. An answer is a list of 32-bit words, of which the first is the
// shard's number. Nothing is kept between passes, so any can be done again anywhere.
const (
	// No data. A word a vertex: its degree, with hasLoop if it is its own neighbour.
	passDegrees = iota
	// 256 float32 values, and a byte a vertex that picks one.
	// A float32 a vertex: the sum of its neighbours' values.
	passSums
	// A byte a vertex: its level. For each level but absent, the edges whose higher end has it.
	passCount
	// A bit a vertex. The ends of each edge that joins two vertices whose bits are set.
	passGather
	// A word that seeds ties, and a word a vertex: its community.
	// A word a vertex: the commonest community among it and its neighbours.
	passVote
)

// passNames are those in a result's stats.
var passNames = [...]string{passDegrees: "degree", passSums: "check", passCount: "count", passGather: "gather", passVote: "vote"}

const (
	hasLoop = 1 << 31
	absent  = 255 // the level of a vertex that is in no subgraph
)

func word(data []byte, i int) uint32 { return binary.LittleEndian.Uint32(data[4*i:]) }

func appendWord(data []byte, w uint32) []byte { return binary.LittleEndian.AppendUint32(data, w) }

// Answer does one pass over the shard.
func (s Shard) Answer(question []byte) ([]byte, error) {
	if len(s) > header && len(question) > 0 {
		answer, data, n := appendWord(nil, uint32(s.number())), question[1:], s.vertices()
		switch pass := question[0]; {
		case pass == passDegrees:
			return s.degrees(answer), nil
		case pass == passSums && len(data) == 4*256+n:
			return s.sums(answer, data[:4*256], data[4*256:]), nil
		case pass == passCount && len(data) == n:
			return s.count(answer, data), nil
		case pass == passGather && len(data) == (n+7)/8:
			return s.gather(answer, data), nil
		case pass == passVote && len(data) == 4+4*n:
			return s.vote(answer, word(data, 0), data[4:]), nil
		}
	}
	return nil, fmt.Errorf("a question of %d bytes does not fit this shard; do the client and the workers run the same release?", len(question))
}

func (s Shard) degrees(answer []byte) []byte {
	for v, row := range s.rows {
		degree := uint32(len(row))
		if _, found := slices.BinarySearch(row, v); found {
			degree = (degree - 1) | hasLoop
		}
		answer = appendWord(answer, degree)
	}
	return answer
}

func (s Shard) sums(answer, table, picks []byte) []byte {
	var values [256]float32
	for i := range values {
		values[i] = math.Float32frombits(word(table, i))
	}
	for _, row := range s.rows {
		var sum float32
		for _, u := range row {
			sum += values[picks[u]]
		}
		answer = appendWord(answer, math.Float32bits(sum))
	}
	return answer
}

// below returns the neighbours with lower numbers than v, so that each edge comes once, and no loop.
func below(v int32, row []int32) []int32 {
	end, _ := slices.BinarySearch(row, v)
	return row[:end]
}

func (s Shard) count(answer, levels []byte) []byte {
	var edges [256]uint32
	for v, row := range s.rows {
		if level := levels[v]; level != absent {
			for _, u := range below(v, row) {
				edges[max(level, levels[u])]++
			}
		}
	}
	for _, count := range edges[:absent] {
		answer = appendWord(answer, count)
	}
	return answer
}

func (s Shard) gather(answer, chosen []byte) []byte {
	has := func(v int32) bool { return chosen[v>>3]>>(v&7)&1 != 0 }
	for v, row := range s.rows {
		if !has(v) {
			continue
		}
		for _, u := range below(v, row) {
			if has(u) {
				answer = appendWord(appendWord(answer, uint32(v)), uint32(u))
			}
		}
	}
	return answer
}

func (s Shard) vote(answer []byte, seed uint32, communities []byte) []byte {
	type tally struct{ community, votes uint32 }
	var table []tally
	var ballots []uint32
	for v, row := range s.rows {
		// Reading all the ballots first lets their cache misses overlap.
		ballots = memory.Append(ballots[:0], word(communities, int(v)))
		for _, u := range row {
			ballots = memory.Append(ballots, word(communities, int(u)))
		}
		size := 2 << bits.Len(uint(len(ballots)))
		table = memory.Lengthen(table[:0], size)
		var winner uint32
		var best uint64
		for _, community := range ballots {
			hash := mix(seed, community)
			at := int(hash) & (size - 1)
			for table[at].votes != 0 && table[at].community != community {
				at = (at + 1) & (size - 1)
			}
			table[at] = tally{community, table[at].votes + 1}
			if score := uint64(table[at].votes)<<32 | uint64(hash); score > best {
				winner, best = community, score
			}
		}
		answer = appendWord(answer, winner)
	}
	return answer
}

// mix returns a number that looks random, and is the same for the same arguments.
func mix(seed, x uint32) uint32 {
	z := (uint64(seed)<<32 | uint64(x)) * 0x9e3779b97f4a7c15
	return uint32((z ^ z>>32) * 0xbf58476d1ce4e5b9 >> 32)
}
