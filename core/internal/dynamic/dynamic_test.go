package dynamic

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"mincover/core/graph"
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/internal/sum"
)

func TestMain(m *testing.M) { graphtest.Main(m, "100") }

// The changes fall among so many vertices, of which every subset is tried.
const few = 10

var weightings = [][]float64{
	{1}, {1}, {1, 2, 3}, {0, 1, 1, 2, -1}, {0.1, 0.2, 0.3}, {0, 0.001, 1.0 / 3, 1, 100}, {1 << 48, 1<<48 + 1, 1},
	{1e18, 1, 2}, {1e-320, 1e-300, 1e290},
}

// model is the graph as a test knows it. A number that is no vertex has no weight.
type model struct {
	weights map[int32]float64
	edges   map[[2]int32]bool
}

func edge(u, v int32) [2]int32 { return [2]int32{min(u, v), max(u, v)} }

// drawEdit returns a valid edit, and applies it to the model.
func (g *model) drawEdit(r *rng.Rand, values []float64) (edit Edit) {
	pick := func() int32 { return int32(r.Below(few)) }
	for range r.Below(12) {
		if u, v := pick(), pick(); g.edges[edge(u, v)] {
			edit.RemoveEdges = append(edit.RemoveEdges, u, v, v, u)
			delete(g.edges, edge(u, v))
		}
	}
	gone := pick()
	if _, exists := g.weights[gone]; exists && r.Below(4) == 0 {
		edit.RemoveVertices = []int32{gone}
		delete(g.weights, gone)
		for v := range int32(few) {
			delete(g.edges, edge(gone, v))
		}
	}
	edit.AddVertices = []int32{pick()}[:r.Below(2)]
	for range r.Below(6) {
		u, v := pick(), pick()
		if u != v || r.Below(3) == 0 {
			edit.AddEdges = append(edit.AddEdges, u, v)
			g.edges[edge(u, v)] = true
		}
	}
	for _, v := range slices.Concat(edit.AddVertices, edit.AddEdges) {
		if _, exists := g.weights[v]; !exists || r.Below(4) == 0 {
			g.weights[v] = values[r.Below(len(values))]
			edit.Reweigh, edit.Weights = append(edit.Reweigh, v), append(edit.Weights, g.weights[v])
		}
	}
	return edit
}

// eachSet visits the independent sets.
func (g *model) eachSet(visit func(set uint64, weight sum.Exact)) {
	var rows [few]uint64
	for e := range g.edges {
		rows[e[0]] |= 1 << e[1]
		rows[e[1]] |= 1 << e[0]
	}
	var extend func(v int32, set uint64, weight sum.Exact)
	extend = func(v int32, set uint64, weight sum.Exact) {
		if v == few {
			visit(set, weight)
			return
		}
		extend(v+1, set, weight)
		if w, exists := g.weights[v]; exists && rows[v]&(set|1<<v) == 0 {
			weight.Add(w)
			extend(v+1, set|1<<v, weight)
		}
	}
	extend(0, 0, sum.Exact{})
}

func (g *model) answer(set uint64, isCover bool) (answer uint64) {
	for v := range g.weights {
		if (set>>v&1 == 1) != isCover {
			answer |= 1 << v
		}
	}
	return answer
}

func emptyState(isCover bool, seed uint64) *State {
	g, _ := graph.FromEdges(context.Background(), 0, nil)
	return New(g, nil, bitset.New(0), isCover, seed, new(work.Meter))
}

// ballast makes the few vertices part of a large component, which only the search can repair. Its vertices have loops,
// and so play no other part.
func ballast(vertices []int32) (ends []int32) {
	for v := int32(few); v < few+smallOrder; v++ {
		ends = append(ends, few, v, v, v)
	}
	for _, v := range vertices {
		ends = append(ends, few, v)
	}
	return ends
}

// checkRecords compares all that a state keeps up to date with what it should be.
func checkRecords(t rapid.TB, s *State) {
	for _, x := range s.sets() {
		for v := range s.present.All() {
			cost := s.ownCost(x, v)
			for _, u := range x.members.AppendMembers(nil, s.row(v)) {
				cost += s.points[u]
				if x.members.Has(v) {
					t.Fatalf("both %d and %d are members", u, v)
				}
			}
			if cost != x.cost[v] {
				t.Fatalf("the cost of %d is %d, want %d", v, x.cost[v], cost)
			}
		}
	}
	var bound sum.Exact
	paid := make([]sum.Exact, s.Numbers())
	for _, c := range s.prices.cliques {
		for i, v := range c.members {
			paid[v].Add(c.price)
			if c.price < 0 || slices.ContainsFunc(c.members[:i], func(u int32) bool { return !s.HasEdge(u, v) || u == v }) {
				t.Fatalf("%v is no clique with a price", c)
			}
		}
		if len(c.members) > 0 {
			bound.Add(c.price)
		}
	}
	for v := range s.present.All() {
		bound.Add(s.unpaid(v))
		if s.prices.paid[v] > paid[v].Down() {
			t.Fatalf("%d is said to be paid %v of %v", v, s.prices.paid[v], paid[v].Down())
		}
		if s.members.Has(v) != s.scout.members.Has(v) && !s.scout.strayed.listed.Has(v) {
			t.Fatalf("the scout has strayed unnoticed at %d", v)
		}
	}
	if bound.Compare(s.prices.total) != 0 || s.marked.Count()+s.visited.Count() > 0 {
		t.Fatal("the total of the prices is off, or marks are left")
	}
}

func mustRead(t rapid.TB, data []byte) *State {
	s, err := Read(data)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestUpdatesStopsAndStoringInAnyOrderAgreeWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := rng.New(rapid.Uint64().Draw(t, "seed"))
		weighting := r.Below(len(weightings))
		isCover, isLarge, hasTies := r.Below(2) == 0, r.Below(2) == 0, weighting < 6
		g := &model{weights: map[int32]float64{}, edges: map[[2]int32]bool{}}
		s, answer := emptyState(isCover, r.Uint64()), uint64(0)
		for range 25 {
			m, isStopped := new(work.Meter), r.Below(4) == 0
			if isStopped {
				m = work.StopAfter(r.Below(1 << r.Below(9)))
			}
			switch r.Below(8) {
			case 0:
				s = mustRead(t, s.Append(nil))
			case 1:
				s.Reprice(m)
			}
			edit := g.drawEdit(&r, weightings[weighting])
			if isLarge {
				edit.AddEdges = append(edit.AddEdges, ballast(edit.Reweigh)...)
			}
			moves, before := s.Update(edit, r.Below(8) == 0, m), answer
			checkRecords(t, s)

			set := s.members[:min(len(s.members), 1)].Clone()
			set = append(set, 0)
			answer = g.answer(set[0], isCover)
			inModel := func(vertices []int32) uint64 { return bitset.Of(few+smallOrder, vertices)[0] % (1 << few) }
			if inModel(moves.Entered) != answer&^before || inModel(moves.Left) != before&^answer {
				t.Fatalf("%v from %b to %b", moves, before, answer)
			}
			isValid, mustBeBest := false, !isLarge && !isStopped
			g.eachSet(func(other uint64, weight sum.Exact) {
				lead := weight.Minus(s.weightOfMembers).Up()
				isValid = isValid || other == set[0] && lead == 0
				fewer := bitset.Set{g.answer(other, isCover) ^ before}.Count() < bitset.Set{answer ^ before}.Count()
				switch {
				case lead > s.gap:
					t.Fatalf("%b beats the bound", other)
				case mustBeBest && lead > 1e-9*max(s.weightOfMembers.Up(), 1):
					t.Fatalf("%b beats %b", other, set)
				case mustBeBest && hasTies && lead > -1e-9 && fewer:
					t.Fatalf("%b is as good as %b, and moves fewer", other, set)
				case other&set[0] == set[0] && lead > 0:
					t.Fatalf("%b has room for more", set)
				}
			})
			if !isValid || mustBeBest && hasTies && s.gap > 1e-9 {
				t.Fatalf("%b is valid: %v, with a gap of %v", set, isValid, s.gap)
			}
		}
	})
}

// churn returns an edit that replaces some random edges among the first n vertices.
func churn(s *State, n, edges int, r *rng.Rand) (edit Edit) {
	for range edges {
		if v := int32(r.Below(n)); s.degree(v) > 0 {
			edit.RemoveEdges = append(edit.RemoveEdges, v, s.row(v)[r.Below(s.degree(v))])
		}
		edit.AddEdges = append(edit.AddEdges, int32(r.Below(n)), int32(r.Below(n)))
	}
	return edit
}

func randomState(n, m int, values []float64, r *rng.Rand) *State {
	var edit Edit
	for v := range int32(n) {
		edit.AddVertices = append(edit.AddVertices, v)
		edit.Weights = append(edit.Weights, values[r.Below(len(values))])
	}
	edit.Reweigh = edit.AddVertices
	for range 2 * m {
		edit.AddEdges = append(edit.AddEdges, int32(r.Below(n)))
	}
	s := emptyState(true, 1)
	s.Update(edit, false, new(work.Meter))
	s.Reprice(new(work.Meter))
	return s
}

func TestAStoredStateGoesOnExactlyAsTheOriginal(t *testing.T) {
	r := rng.New(1)
	for _, values := range weightings[1:6] {
		s := randomState(400, 1500, values, &r)
		for range 10 {
			restored, edit := mustRead(t, s.Append(nil)), churn(s, 400, 5, &r)
			s.Update(edit, false, new(work.Meter))
			restored.Update(edit, false, new(work.Meter))
			checkRecords(t, s)
			if !slices.Equal(s.Append(nil), restored.Append(nil)) {
				t.Fatalf("they have parted, with the weights %v", values)
			}
		}
	}
}

func star(leaves int32, hubWeight float64) *State {
	edit := Edit{Reweigh: []int32{0}, Weights: []float64{hubWeight}}
	for v := range leaves {
		edit.AddEdges = append(edit.AddEdges, 0, v+1)
	}
	s := emptyState(false, 1)
	s.Update(edit, false, new(work.Meter))
	return s
}

func TestTheEffortOfAnUpdateDoesNotFollowAHubsDegree(t *testing.T) {
	const leaves, updates = 50_000, 100
	for _, hubWeight := range []float64{1, 2 * leaves} {
		s, m, r := star(leaves, hubWeight), new(work.Meter), rng.New(1)
		for range updates {
			u, v := int32(1+r.Below(leaves)), int32(1+r.Below(leaves))
			s.Update(Edit{RemoveEdges: []int32{0, u}, AddEdges: []int32{u, v}}, false, m)
			s.Update(Edit{AddEdges: []int32{0, u}}, false, m)
		}
		checkRecords(t, s)
		if mean := m.Ticks / (2 * updates); mean > 4*int64(leastChanges*walking.ticks) || s.members.Has(0) != (hubWeight > 1) {
			t.Errorf("%d ticks an update, beside a hub of weight %v", mean, hubWeight)
		}
	}
}

func TestAHeavyHubGivesWayOnceItsNeighboursOutweighIt(t *testing.T) {
	const leaves = 2 * hubDegree
	s := star(leaves, leaves+1)
	for _, weight := range []float64{leaves - 1, leaves + 1} {
		s.Update(Edit{Reweigh: []int32{0}, Weights: []float64{weight}}, false, new(work.Meter))
		if now := s.Standing(); now.Weight != max(weight, leaves) || now.Bound < now.Weight {
			t.Errorf("%+v with a hub of weight %v", now, weight)
		}
	}
}

func TestTheSearchFollowsALongSeriesOfSwaps(t *testing.T) {
	// Cutting a ring of 402 into two paths of 201 gains a vertex, and one of the paths must shift whole.
	const n = 402
	var ring Edit
	for v := range int32(n) {
		ring.AddEdges = append(ring.AddEdges, v, (v+1)%n)
	}
	s := emptyState(false, 1)
	s.Update(ring, true, new(work.Meter))
	if s.size != n/2 {
		t.Fatalf("%d members in the ring", s.size)
	}
	moves := s.Update(Edit{RemoveEdges: []int32{0, n - 1, n/2 - 1, n / 2}}, false, new(work.Meter))
	if s.size != n/2+1 || len(moves.Entered)+len(moves.Left) != n/2 {
		t.Errorf("%d members after %v, with a gap of %v", s.size, moves, s.gap)
	}
}

func TestListsKeepTheirNumbersAsTheyGrowAndShrink(t *testing.T) {
	l, r, want := newLists([]int32{3}), rng.New(1), map[int32]bool{}
	for step := range 40 * longList {
		x, isGrowing := int32(r.Below(2*longList)), step/(10*longList)%2 == 0
		if l.has(0, x) != want[x] || len(l.rows[0]) != len(want) {
			t.Fatalf("wrong about %d at step %d", x, step)
		}
		if isGrowing && !want[x] {
			l.add(0, x)
			want[x] = true
		} else if !isGrowing && want[x] {
			l.remove(0, x)
			delete(want, x)
		}
	}
}
