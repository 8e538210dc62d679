package graph

import (
	"context"
	"fmt"
	"math/bits"
	"runtime"
	"slices"
	"sync/atomic"

	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// FromEdges returns the graph on n vertices whose i-th edge joins ends[2i] and
// ends[2i+1]. Direction and repeats are ignored. Its rows are sorted, so the
// order of the edges makes no difference to any answer.
func FromEdges(ctx context.Context, n int, ends []int32) (_ *Graph, err error) {
	defer memory.Catch(&err)
	if n < 0 || n > MaxVertices {
		return nil, fmt.Errorf("the number of vertices must be from 0 to %d, not %d", MaxVertices, n)
	}
	if len(ends)%2 != 0 {
		return nil, fmt.Errorf("the last of the %d endpoints has no partner", len(ends))
	}
	m, release := work.Watch(ctx)
	defer release()
	b := &builder{n: n, m: m, shift: bandShift(n)}
	team := work.NewTeam(runtime.GOMAXPROCS(0))
	if err := b.count(ends); err != nil {
		return nil, err
	}
	b.deal(ends)
	var next atomic.Int64
	team.Each(min(team.Size(), len(b.kept)), func(int) {
		var spare []int32
		for band := int(next.Add(1)) - 1; band < len(b.kept) && !m.Stopped(); band = int(next.Add(1)) - 1 {
			spare = b.sortBand(band, spare)
		}
	})
	g := b.joinBands()
	if m.Stopped() {
		return nil, ctx.Err()
	}
	return g, nil
}

// builder sorts arcs into rows in two steps: into bands of 2^shift rows, and then within
// each band, which fits the cache. In one step, each arc of a large graph misses it twice.
type builder struct {
	n, shift int
	m        *work.Meter

	starts []int64  // of each band in adj
	kept   []int64  // the arcs of each band, without repeats
	adj    []int32  // the heads of the arcs
	tails  []uint16 // their rows, counted from the band's first
	off    []int64  // of each row, counted from the band's start until joinBands
	loops  atomic.Int64
}

// bandShift returns the logarithm of the rows in a band, for a graph of n vertices.
func bandShift(n int) int {
	const (
		bandBits = 8  // about 256 bands, so that the places being written to all stay in the cache
		least    = 10 // a smaller band is not worth a task
		most     = 16 // a row within its band must fit tails
	)
	return min(max(bits.Len(uint(n))-bandBits, least), most)
}

// count checks the endpoints, and finds where each band starts.
func (b *builder) count(ends []int32) error {
	bands := (b.n-1)>>b.shift + 1
	b.starts, b.kept = memory.Make[int64](bands+1), memory.Make[int64](bands)
	for i := 0; i < len(ends) && !b.m.Stopped(); i++ {
		if v := ends[i]; uint32(v) >= uint32(b.n) {
			return fmt.Errorf("edge %d has the endpoint %d, out of range for %d vertices", i/2, v, b.n)
		}
		b.starts[ends[i]>>b.shift+1]++
	}
	for band := range bands {
		b.starts[band+1] += b.starts[band]
	}
	return nil
}

// deal puts each arc into the band of its tail.
func (b *builder) deal(ends []int32) {
	b.off = memory.Scattered[int64](b.n+1, b.n+1)
	b.adj, b.tails = memory.Scattered[int32](len(ends), len(ends)), memory.Scattered[uint16](len(ends), len(ends))
	next := memory.Clone(b.starts)
	for i := 0; i < len(ends) && !b.m.Stopped(); i++ {
		at := &next[ends[i]>>b.shift]
		b.adj[*at], b.tails[*at] = ends[i^1], uint16(ends[i]&(1<<b.shift-1))
		*at++
	}
}

// sortBand puts the rows of a band in order at its start. It returns spare, for the next call.
func (b *builder) sortBand(band int, spare []int32) []int32 {
	first := band << b.shift
	off := b.off[first:min(first+1<<b.shift, b.n)]
	adj, tails := b.adj[b.starts[band]:b.starts[band+1]], b.tails[b.starts[band]:b.starts[band+1]]
	for _, v := range tails {
		off[v]++
	}
	sum := int64(0)
	for v, count := range off {
		off[v], sum = sum, sum+count
	}
	spare = memory.Grow(spare[:0], len(adj))[:len(adj)]
	for i, v := range tails {
		spare[off[v]] = adj[i]
		off[v]++
	}
	start, kept := int64(0), int64(0)
	for v := 0; v < len(off) && !b.m.Stopped(); v++ {
		row := spare[start:off[v]]
		slices.Sort(row)
		if _, loop := slices.BinarySearch(row, int32(first+v)); loop {
			b.loops.Add(1)
		}
		start, off[v] = off[v], kept
		kept += int64(copy(adj[kept:], slices.Compact(row)))
	}
	b.kept[band] = kept
	return spare
}

// joinBands moves the bands together, over the room that repeats took.
func (b *builder) joinBands() *Graph {
	end := int64(0)
	for band := 0; band < len(b.kept) && !b.m.Stopped(); band++ {
		for v := band << b.shift; v < min((band+1)<<b.shift, b.n); v++ {
			b.off[v] += end
		}
		end += int64(copy(b.adj[end:], b.adj[b.starts[band]:][:b.kept[band]]))
	}
	b.off[b.n] = end
	adj, loops := b.adj[:end], b.loops.Load()
	const spareShare = 4 // the room of the repeats is given back, if the copy fits, once it is over one part in so many
	if len(adj) < cap(adj)*(spareShare-1)/spareShare {
		_ = memory.Try(func() { adj = memory.Clone(adj) })
	}
	return &Graph{csr: CSR{Indptr64: b.off, Indices32: adj}, edges: (end - loops) / 2, loops: int(loops)}
}
