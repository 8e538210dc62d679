package bound

import (
	"sync"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
	"mincover/internal/system/prefetch"
)

// Separation: finding the rows whose shares pass their rank, which a fractional cover still lacks.
//
// That is as hard as the problem itself, so cliques are grown greedily (growth.go) and odd cycles
// are sought nearby (cycles.go), differently in every pass. All threads look around a batch of vertices
// while the levels stand still. Then one prices what they found, so that the next batch looks elsewhere.

// separator is the memory for that.
type separator struct {
	known   []uint32                 // hashes of the rows; one that is lost only lets a row in twice
	hubRows map[int32]func() []int32 // sorted when first asked for, for bisection
	tight   tightGraph
	finders *sync.Pool
	found   []rows // by task
}

// finder is the memory of one task.
type finder struct {
	*Fractional
	rand rng.Rand
	row  []int32 // the one being built
	grower
	cycleFinder
}

const (
	// The levels of more vertices than this do not stay in the cache.
	cachedOrder = 1 << 16
	// A row is added if its shares pass its rank by this much.
	leastExcess = 0.01
	// Past so many entries for each vertex and arc, no row is added. A massive graph gets so many for each vertex.
	entriesAnArc, entriesAVertex, entriesInAnyCase = 2, 6, 1 << 22
	// A pass has at least so many batches, and a task at most so many vertices.
	batchesAPass, verticesATask = 64, 256
)

func newSeparator(g *csr.Graph) separator {
	s := separator{known: memory.Make[uint32](4 * g.N()), hubRows: map[int32]func() []int32{}}
	for v := range int32(g.N()) {
		if g.Degree(v) > hubDegree {
			memory.Put(s.hubRows, v, sync.OnceValue(func() []int32 { return memory.Sorted(g.Row(v)) }))
		}
	}
	s.finders = &sync.Pool{New: func() any { return new(finder) }}
	return s
}

func (f *Fractional) separate(withCycles bool, m *work.Meter) {
	n, seed := f.g.N(), rng.Derive(f.seed, f.passes)
	if withCycles {
		f.findTightEdges(m)
	}
	batch := n/batchesAPass + 1
	f.found = resized(f.found, (batch+verticesATask-1)/verticesATask)
	mostEntries := min(entriesAnArc*f.g.Size(), entriesInAnyCase+entriesAVertex*n)
	for first := 0; first < n && len(f.rows.entries) <= mostEntries && !m.Stopped(); first += batch {
		f.team.Metered(len(f.found), m, func(task int, m *work.Meter) {
			from := first + task*verticesATask
			k := f.finders.Get().(*finder)
			k.Fractional, k.rand = f, rng.New(rng.Derive(seed, from))
			k.search(&f.found[task], from, min(from+verticesATask, first+batch, n), withCycles, m)
			k.Fractional = nil
			f.finders.Put(k)
		})
		for task := range f.found {
			f.accept(&f.found[task], m)
		}
	}
}

// search fills found with rows around the vertices from first up to end.
func (k *finder) search(found *rows, first, end int, withCycles bool, m *work.Meter) {
	found.resize(0, 0)
	for v := int32(first); int(v) < end && !m.Stopped(); v++ {
		if int(v)+1 < end && len(k.vertices) > cachedOrder {
			prefetch.Items(k.vertices, k.g.Row(v+1))
		}
		if k.growClique(v, m) {
			found.add(k.row, 1, 0)
		}
		if !withCycles {
			continue
		}
		if rank := k.findCycle(v, m); rank > 0 {
			found.add(k.row, float32(rank), 0)
		}
	}
}

// accept adds and prices those of the found rows that are new, and whose shares still pass their rank.
func (f *Fractional) accept(found *rows, m *work.Meter) {
	for i, rank := range found.ranks {
		members := found.members(i)
		if f.sumOfShares(members) > rank+leastExcess && !f.remember(members) {
			f.rows.add(members, rank, 0)
			f.adjust(f.rows.count() - 1)
		}
	}
	m.Add(30*found.count() + 6*len(found.entries))
}

func (f *Fractional) sumOfShares(members []int32) (sum float32) {
	for _, v := range members {
		sum += share(f.vertices[v].level)
	}
	return sum
}
