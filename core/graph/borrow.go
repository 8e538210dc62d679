package graph

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/seal"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Graphs from a caller's sparse matrix. A large matrix may fill most of the memory, so Borrow
// checks it and reads it in place. Copy is for a matrix that Borrow refuses.

// ErrNeedsCopy is wrapped by Borrow's errors about arrays that Copy can mend.
var ErrNeedsCopy = errors.New("the arrays cannot be used in place")

// Borrow returns a graph that reads c in place, at the cost of one bit a vertex.
// The arrays must be symmetric, without repeats, and stay unchanged while the
// graph is in use. Rows may be unsorted.
func Borrow(ctx context.Context, c CSR) (_ *Graph, err error) {
	defer memory.Catch(&err)
	if err := c.checkOffsets(); err != nil {
		return nil, err
	}
	m, release := work.Watch(ctx)
	defer release()
	g := &Graph{csr: c, borrowed: true}
	if len(c.Indices64) > 0 {
		err = inspect(g, c.Indices64, m)
	} else {
		err = inspect(g, c.Indices32, m)
	}
	if m.Stopped() {
		err = ctx.Err()
	}
	if err != nil {
		return nil, err
	}
	return g, nil
}

// Copy returns the graph that has an edge for every entry of c. It ignores
// direction and repeats, and shares nothing with c.
func Copy(ctx context.Context, c CSR) (_ *Graph, err error) {
	defer memory.Catch(&err)
	if err := c.checkOffsets(); err != nil {
		return nil, err
	}
	n := c.rows()
	const rowsPerLook = 4096 // between two looks at the context
	ends := memory.Empty[int32](2 * c.entries())
	for v := range n {
		if v%rowsPerLook == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		for i := c.offset(v); i < c.offset(v+1); i++ {
			var u int64
			if len(c.Indices64) > 0 {
				u = c.Indices64[i]
			} else {
				u = int64(c.Indices32[i])
			}
			if uint64(u) >= uint64(n) {
				return nil, indexError(i, u, v, n)
			}
			ends = append(ends, int32(v), int32(u)) // fits
		}
	}
	return FromEdges(ctx, n, ends)
}

func indexError(place, index int64, row, n int) error {
	return fmt.Errorf("indices[%d] = %d (row %d) is out of range for %d vertices", place, index, row, n)
}

func (c *CSR) checkOffsets() error {
	n := c.rows()
	switch {
	case len(c.Indptr32) > 0 && len(c.Indptr64) > 0, len(c.Indices32) > 0 && len(c.Indices64) > 0:
		return errors.New("an array is given in both widths")
	case n < 0:
		return errors.New("indptr is empty: it needs one entry more than there are vertices")
	case n > MaxVertices:
		return fmt.Errorf("%d vertices are more than the limit of %d", n, MaxVertices)
	case c.offset(0) != 0:
		return fmt.Errorf("indptr[0] is %d, not 0", c.offset(0))
	}
	for v := range n {
		if c.offset(v+1) < c.offset(v) {
			return fmt.Errorf("indptr decreases at position %d, from %d to %d", v+1, c.offset(v), c.offset(v+1))
		}
	}
	if c.offset(n) != int64(c.entries()) {
		return fmt.Errorf("indptr ends at %d, but indices has %d entries", c.offset(n), c.entries())
	}
	return nil
}

// inspect checks the rows of g and counts its edges.
//
// Symmetry is checked in one sequential pass with no memory: every edge adds a
// keyed hash when met from its smaller end and takes it away when met from the
// larger. A lopsided matrix passes with a chance near 2^-64.
func inspect[I int32 | int64](g *Graph, indices []I, m *work.Meter) error {
	n, key := g.N(), rand.Uint64()
	seen := bitset.New(n)
	var balance uint64
	unsorted := false
	for v := 0; v < n && !m.Stopped(); v++ {
		first := g.csr.offset(v)
		row := indices[first:g.csr.offset(v+1)]
		ascending, previous := true, I(-1)
		for i, u := range row {
			if uint64(u) >= uint64(n) {
				return indexError(first+int64(i), int64(u), v, n)
			}
			ascending, previous = ascending && u > previous, u
			if int(u) == v {
				g.loops++
			}
			balance += signedHash(int32(v), int32(u), key)
		}
		if ascending {
			continue
		}
		unsorted = true
		for _, u := range row {
			if seen.Has(int32(u)) {
				return fmt.Errorf("%w: row %d repeats the entry %d", ErrNeedsCopy, v, u)
			}
			seen.Add(int32(u))
		}
		for _, u := range row {
			seen[u/bitset.WordSize] = 0
		}
	}
	if balance != 0 && !m.Stopped() {
		return asymmetry(g, indices, key)
	}
	g.edges = int64(len(indices)-g.loops) / 2
	c := &g.csr
	g.sealOfArrays = seal.New(seal.Sum([2][]int32{c.Indptr32, c.Indices32}, [2][]int64{c.Indptr64, c.Indices64}, m), unsorted)
	return nil
}

// signedHash(v, u) + signedHash(u, v) is 0.
func signedHash(v, u int32, key uint64) uint64 {
	sign := uint64(int64(v-u)>>63 - int64(u-v)>>63)
	return sign * rng.Mix((uint64(min(v, u))<<32|uint64(max(v, u)))^key)
}

// asymmetry names an entry that lacks its mirror image. It finds a vertex whose
// own hashes do not cancel, and compares that vertex's row with its column.
func asymmetry[I int32 | int64](g *Graph, indices []I, key uint64) error {
	row := func(v int) []I { return indices[g.csr.offset(v):g.csr.offset(v+1)] }
	lacks := func(v, u int) error {
		return fmt.Errorf("%w: they are not symmetric, as row %d holds %d but row %d does not hold %d",
			ErrNeedsCopy, v, u, u, v)
	}
	// The usual fault is a matrix that holds one triangle only, which its first entries show.
	const firstRows, firstEntries = 16, 4
	for v := range min(g.N(), firstRows) {
		for _, u := range row(v)[:min(len(row(v)), firstEntries)] {
			if !slices.Contains(row(int(u)), I(v)) {
				return lacks(v, int(u))
			}
		}
	}
	balance := memory.Make[uint64](g.N())
	for v := range g.N() {
		for _, u := range row(v) {
			balance[min(v, int(u))] += signedHash(int32(v), int32(u), key)
		}
	}
	v := slices.IndexFunc(balance, func(b uint64) bool { return b != 0 })
	inRow := bitset.New(g.N())
	for _, u := range row(v) {
		inRow.Add(int32(u))
	}
	for u := range g.N() {
		if inColumn := slices.Contains(row(u), I(v)); inColumn && !inRow.Has(int32(u)) {
			return lacks(u, v)
		} else if !inColumn && inRow.Has(int32(u)) {
			return lacks(v, u)
		}
	}
	return errors.New("the arrays changed while they were being read")
}
