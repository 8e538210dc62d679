// Package shards solves a graph whose edges stay on the workers of a cluster.
//
// The workers hold the graph as shards, and answer passes: questions that take one
// scan of a shard. The client holds arrays by vertex and, one at a time, thin
// subgraphs that fit its memory, which it gives to the ordinary solver. How shards
// and questions travel is the caller's business: see Cluster.
package shards

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"mincover/internal/system/memory"
)

// A Shard holds all the neighbours of every k-th vertex, where k is the number of
// shards, so that what a pass says of a vertex comes from one place. Taking every
// k-th evens out graphs whose hubs have neighbouring numbers.
//
// It is one array, which a cluster can store and send as it is: a header, where each
// row starts in the array, and the rows. Row i is that of vertex number + i*k. Rows
// are ascending and have no repeats.
type Shard []int32

const header = 3 // the shard's number, the number of shards, and that of vertices

func (s Shard) number() int   { return int(s[0]) }
func (s Shard) shards() int   { return int(s[1]) }
func (s Shard) vertices() int { return int(s[2]) }

// rows yields each vertex of the shard with its neighbours.
func (s Shard) rows(yield func(v int32, row []int32) bool) {
	starts := s[header:]
	for v := s.number(); v < s.vertices(); v += s.shards() {
		if !yield(int32(v), s[starts[0]:starts[1]]) {
			return
		}
		starts = starts[1:]
	}
}

// Split turns each edge (ends[2i], ends[2i+1]) into its two arcs, and groups those by
// the shard of their tails: shard s gets arcs[starts[s]:starts[s+1]], two entries an arc.
func Split(ends []int32, shards int) (arcs []int32, starts []int64, err error) {
	if shards < 1 || len(ends)%2 != 0 || slices.ContainsFunc(ends, func(v int32) bool { return v < 0 }) {
		return nil, nil, errors.New("the edges to split are malformed")
	}
	starts = memory.Make[int64](shards + 1)
	for _, v := range ends {
		starts[uint32(v)%uint32(shards)+1] += 2
	}
	for s := range shards {
		starts[s+1] += starts[s]
	}
	arcs, next := memory.Make[int32](2*len(ends)), memory.Clone(starts)
	for i, v := range ends {
		at := &next[uint32(v)%uint32(shards)]
		arcs[*at], arcs[*at+1] = v, ends[i^1]
		*at += 2
	}
	return arcs, starts, nil
}

// NewShard builds a shard of a graph on n vertices from all the arcs that Split gave it.
func NewShard(number, shards, n int, arcs []int32) (Shard, error) {
	isShard := number >= 0 && number < shards
	isOrder := n >= 0 && n <= math.MaxInt32
	if !isShard || !isOrder || len(arcs)%2 != 0 {
		return nil, errors.New("the arcs of a shard are malformed")
	}
	rows := (n - number + shards - 1) / shards
	first := header + rows + 1
	size := first + len(arcs)/2
	if size > math.MaxInt32 {
		return nil, fmt.Errorf("the vertices of shard %d are in %d rows, more than a shard holds; drop repeated edges", number, len(arcs)/2)
	}
	s := Shard(memory.Make[int32](size))
	s[0] = int32(number)
	s[1] = int32(shards)
	s[2] = int32(n)
	starts := s[header:first]
	for i := 0; i < len(arcs); i += 2 {
		v, u := uint32(arcs[i]), uint32(arcs[i+1])
		if v >= uint32(n) || u >= uint32(n) || v%uint32(shards) != uint32(number) {
			return nil, fmt.Errorf("the arc (%d, %d) does not belong to shard %d", arcs[i], arcs[i+1], number)
		}
		starts[v/uint32(shards)+1]++
	}
	starts[0] = int32(first)
	for i := range rows {
		starts[i+1] += starts[i]
	}
	next := memory.Clone(starts)
	for i := 0; i < len(arcs); i += 2 {
		at := &next[uint32(arcs[i])/uint32(shards)]
		s[*at] = arcs[i+1]
		*at++
	}
	end := first
	for i := range rows {
		row := s[starts[i]:next[i]]
		slices.Sort(row)
		starts[i] = int32(end)
		end += copy(s[end:], slices.Compact(row))
	}
	starts[rows] = int32(end)
	return s[:end], nil
}
