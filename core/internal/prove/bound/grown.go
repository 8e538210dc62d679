package bound

import (
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// The first bound, from the caller's own arrays.
//
// A clique starts from the first vertex that none holds yet, and takes the first of the vertices that are adjacent to all
// its members, until there is none. That reads each row once at most, and only stores a mark for each entry. A pass of
// cliques.go is about as good and takes twice as long, but unlike this cover it can be improved.

// Grown returns the bound of a cover by cliques. The order lists the vertices that are present: it is best with heavy
// vertices first, and then low degrees. If m stops, each vertex that is left counts as a clique.
func Grown(g *csr.View, order []int32, m *work.Meter) (bound int64) {
	open, place := g.Present(), memory.Scattered[int32](g.N(), g.N()) // the vertices that no clique holds; their places in the order
	for i, v := range order {
		place[v] = int32(i)
	}
	marks := memory.Scattered[uint8](g.N(), g.N())
	var (
		buffer, candidates []int32
		sorter             csr.Sorter
	)
	for i, v := range order {
		if ahead := i + seedsAhead; ahead < len(order) && open.Has(order[ahead]) {
			g.Fetch(order[ahead])
		}
		if !open.Has(v) {
			continue
		}
		open.Remove(v)
		heaviest := g.Weight(v)
		candidates = candidates[:0]
		if !m.Stopped() {
			candidates = open.AppendMembers(candidates, g.Row(v, &buffer))
			m.Add(60 + g.Degree(v) + 8*len(candidates))
		}
		translate(candidates, place)
		sorter.Sort(candidates, len(order))
		translate(candidates, order)
		for _, u := range candidates {
			marks[u] = 0
		}
		for left, mark := candidates, uint8(1); len(left) > 0; mark ^= 1 {
			member := left[0]
			open.Remove(member)
			heaviest = max(heaviest, g.Weight(member))
			left = left[1:]
			if len(left) == 0 || m.Stopped() {
				break
			}
			g.Fetch(left[0])
			m.Add(60 + (2*g.Degree(member)+len(left))/3)
			left = amongRow(left, g.Row(member, &buffer), marks, mark)
		}
		bound += heaviest
	}
	return bound
}

// The rows of the vertices that are to start a clique are asked for so many places ahead.
const seedsAhead = 16

func translate(list, table []int32) {
	for i, item := range list {
		list[i] = table[item]
	}
}

// amongRow keeps the vertices that are in the row. It gives the row's vertices a mark, 0 or 1, and each of the
// others must bear the opposite one. Those that it keeps then do so for the next call.
// Inlined, its loops would not get the registers that they need.
//
//go:noinline
func amongRow(vertices, row []int32, marks []uint8, mark uint8) []int32 {
	for ; len(row) >= 4; row = row[4:] {
		marks[row[0]], marks[row[1]], marks[row[2]], marks[row[3]] = mark, mark, mark, mark
	}
	for _, u := range row {
		marks[u] = mark
	}
	end := 0
	for _, u := range vertices { // without a branch, which could not be predicted
		vertices[end] = u
		end += int(1 ^ mark ^ marks[u])
	}
	return vertices[:end]
}
