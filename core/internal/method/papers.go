package method

import (
	"math"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/track"
	"mincover/core/internal/base/work"
	"mincover/core/internal/find/construct"
	"mincover/core/internal/find/kswap"
	"mincover/core/internal/find/search"
	"mincover/internal/system/memory"
)

// The running of the papers' methods: several seeds of a local search side by side, and the k-swap climb.

// runner is one seed of a local search.
type runner struct {
	*search.Search
	free []int32 // the vertices of its graph, if that lacks LinCom's inferred ones
}

// slice returns the ticks between two looks at a search: long enough to pay for a copy of its set.
func slice(g *csr.Graph) int64 {
	const least = 500_000
	return max(least, int64(g.N()))
}

// converged reports whether a search without a time limit should end, when it has run for
// ticks and last improved at the tick improved. The papers themselves run to a time limit.
func converged(g *csr.Graph, ticks, improved int64) bool {
	const (
		// The ticks that it waits for a gain: some, and more for each vertex and arc, up to a limit.
		leastPatience, patiencePerEntry, mostPatience = 2e7, 1e4, 1e9
		// It ends even while it gains, after this many such waits and these ticks for each vertex and arc.
		mostWaits, mostPerEntry = 4, 1000
	)
	size := int64(g.Size())
	patience := min(leastPatience+patiencePerEntry*size, mostPatience)
	stalled := ticks-improved > max(patience, improved/2)
	return stalled || ticks > mostWaits*patience+mostPerEntry*size
}

// searchAll runs independent seeds in step, so that which of them is first does not depend on the clock.
func (r Run) searchAll(g *csr.Graph, given bitset.Set, first construct.Start, t track.Tracker, m *work.Meter) {
	count := r.count("runs")
	if count == 0 {
		count = r.Team.Size()
		if r.Converge {
			count = 1
		}
	}
	runners := memory.Make[runner](count)
	for ticks, improved := int64(0), int64(0); !t.Done() && !m.Stopped(); ticks += slice(g) {
		if r.Converge && converged(g, ticks, improved) {
			break
		}
		goal := int(t.Goal())
		r.Team.Each(count, func(i int) {
			m := m.Fork()
			if runners[i].Search == nil {
				seed, start := rng.Derive(r.Seed, i), first
				if i > 0 && given == nil {
					start = r.construct(g, nil, seed, track.Discard(), m)
				}
				runners[i] = r.newRunner(g, start, seed)
			}
			runners[i].Run(m, m.Ticks+slice(g), goal)
		})
		for _, run := range runners {
			if int64(run.Size()) > t.Now().Lower {
				improved = ticks
				run.offer(g.N(), t)
			}
		}
	}
	for _, run := range runners {
		if run.Search != nil {
			t.Count("steps", float64(run.Steps))
		}
	}
}

func (r Run) newRunner(g *csr.Graph, start construct.Start, seed uint64) (run runner) {
	set := start.Set
	if start.Inferred != nil && r.Name == "lincom" {
		run.free = start.Inferred.Complement(g.N()).Members()
		g, set = g.Induced(run.free), bitset.New(len(run.free))
		for i, v := range run.free {
			if start.Set.Has(v) {
				set.Add(int32(i))
			}
		}
	}
	switch r.Name {
	case "numvc":
		run.Search = search.NuMVC(g, set, seed, r.number("gamma"), r.number("rho"))
	case "fastvc":
		run.Search = search.FastVC(g, set, seed, r.count("samples"))
	case "lincom":
		run.Search = search.LinCom(g, set, seed)
	case "tivc":
		run.Search = search.TIVC(g, set, seed, r.count("samples"), r.count("edge_samples"))
	case "eavc":
		run.Search = search.EAVC(g, set, seed, r.count("samples"), r.count("edge_samples"), r.number("walk"))
	}
	return run
}

func (run runner) offer(n int, t track.Tracker) {
	best := run.Best()
	t.OfferLater(int64(run.Size()), func() bitset.Set {
		if run.free == nil {
			return best
		}
		whole := bitset.New(n)
		for v := range best.All() {
			whole.Add(run.free[v])
		}
		return whole
	})
}

// Without a time limit, a climb gives up after this many ticks with no swap.
const climbPatience = 1e10

// Climb applies swaps of up to most vertices to the complement of set until there is
// none. It returns the k up to which the outcome is known to have no swap.
func (r Run) Climb(g *csr.Graph, set bitset.Set, most int, t track.Tracker, m *work.Meter) int {
	s := kswap.New(g, set)
	s.Pruning = kswap.Pruning{Simple: r.on("simple_pruning"), Rule1: r.on("rule1"), Rule2: r.on("rule2")}
	swaps, offered := 0, m.Ticks
	for int64(s.Size()) < t.Goal() {
		limit := int64(math.MaxInt64)
		if r.Converge {
			limit = m.Ticks + climbPatience
		}
		// A cover is offered before any long search for the next swap, but not after every quick one.
		swap, done := s.Find(most, m, offered+slice(g))
		if !done {
			t.Offer(int64(s.Size()), s.Set())
			swap, _ = s.Find(most, m, limit)
			offered = m.Ticks
		}
		if swap == nil {
			break
		}
		s.Apply(*swap)
		swaps++
	}
	t.Offer(int64(s.Size()), s.Set())
	t.Count("swaps", float64(swaps))
	t.Count("search_nodes", float64(s.Nodes))
	if int64(s.Size()) >= t.Now().Upper {
		return most - 1 + most%2
	}
	return s.OptimalUpTo(most)
}
