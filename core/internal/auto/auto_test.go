package auto

import (
	"cmp"
	"math/cmplx"
	"testing"
	"time"

	"pgregory.net/rapid"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/track"
	"mincover/core/internal/base/work"
)

func TestMain(m *testing.M) { graphtest.Main(m, "300") }

// outcome solves a copy of g, and returns the weight of the set, checked, and the bound.
func outcome(t rapid.TB, g *csr.Graph, start bitset.Set, c Config, m *work.Meter) (weight, upper int64) {
	tracker := track.New(time.Now(), g.N(), g.Total(), g.Total()+1)
	c.Team, c.Converge = cmp.Or(c.Team, work.NewTeam(1)), true
	Solve(g.Clone(), Open(g.View(), start, c, tracker, m), c, tracker, m)
	s := tracker.Snapshot()
	weight = graphtest.Weigh(t, g, s.Set)
	if claimed := tracker.Now().Lower; weight < claimed {
		t.Fatalf("the set weighs %d, not %d", weight, claimed)
	}
	return weight, s.Upper
}

// The provers, each with what it needs and with no search to hide its faults.
var provers = map[string]techniques{
	"bounds":    cliqueBounds,
	"tiny":      tinySolver,
	"branching": branchingProver,
	"tables":    tableProver,
	"priced":    tableProver | cliqueBounds,
	"attaining": attainingProver | randomWalk | clauseWeighting | cliqueBounds,
	"fixing":    fixingSearch | cliqueBounds,
	"struction": structionProver,
	"nested":    structionProver | branchingProver,
}

func TestEachProverAloneGivesTrueBoundsWheneverItStops(t *testing.T) {
	for name, only := range provers {
		t.Run(name, func(t *testing.T) {
			proofs := 0
			rapid.Check(t, func(t *rapid.T) {
				g, m := graphtest.DrawWeighted(t, 44), work.StopAfter(min(graphtest.DrawMoment(t, 5000), 20_000))
				weight, upper := outcome(t, g, nil, Config{only: only, Prove: true}, m)
				if best := graphtest.Best(g); upper < best {
					t.Fatalf("the bound is %d, and a set weighs %d", upper, best)
				}
				if weight == upper {
					proofs++
				}
			})
			if proofs < graphtest.Scaled(30) {
				t.Errorf("only %d proofs", proofs)
			}
		})
	}
}

func TestAnyChoiceOfTechniquesGivesTrueBoundsWheneverItStops(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, rand := graphtest.DrawWeighted(t, 44), rng.New(rapid.Uint64().Draw(t, "choices"))
		bits := rand.Uint64() // each technique has a chance of one in four
		c := Config{Seed: rand.Uint64(), Prove: rand.Below(2) == 0, only: techniques(bits & (bits >> 32))}
		m := work.StopAfter(min(graphtest.DrawMoment(t, 50_000), 50_000))
		_, upper := outcome(t, g, graphtest.DrawSet(t, g), c, m)
		if best := graphtest.Best(g); upper < best {
			t.Fatalf("with %b the bound is %d, and a set weighs %d", c.only, upper, best)
		}
	})
}

func TestTheSumOfTheFirstBoundsIsPublished(t *testing.T) {
	// Two copies of a complete tripartite graph of 11 vertices: each is proven by half its order, rounded down.
	var edges [][2]int32
	sides := []int{0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2}
	for u := range int32(22) {
		for v := u / 11 * 11; v < u; v++ {
			if sides[u%11] != sides[v%11] {
				edges = append(edges, [2]int32{u, v})
			}
		}
	}
	if weight, upper := outcome(t, graphtest.FromEdges(22, edges), nil, Config{}, new(work.Meter)); weight != 10 || upper != 10 {
		t.Errorf("a set of %d under the bound %d", weight, upper)
	}
}

func TestMessagesBeatTheEvolutionWhereWeightsAreDegrees(t *testing.T) {
	g := graphtest.Random(4000, 24_000, 1)
	for v := range int32(g.N()) {
		g.W = append(g.W, 1+int64(g.Degree(v)))
	}
	weights := map[techniques]int64{}
	for _, only := range []techniques{evolutionSearch, messageSearch} {
		weights[only], _ = outcome(t, g, nil, Config{only: only}, work.StopAfter(200_000))
	}
	if weights[messageSearch] <= weights[evolutionSearch] {
		t.Errorf("messages find %d, and the evolution %d", weights[messageSearch], weights[evolutionSearch])
	}
}

// weightAlone returns the weight of the set that one search finds in a fixed effort, with no other technique.
func weightAlone(t *testing.T, g *csr.Graph, search techniques, effort int64) int64 {
	weight, _ := outcome(t, g, nil, Config{only: search, Effort: effort}, new(work.Meter))
	return weight
}

// A honeycomb on a torus, in which a few edges are each split by a vertex, which closes odd cycles.
func TestRegrowingImprovesANearlyBipartiteMesh(t *testing.T) {
	const side, splitOneIn = 100, 300
	var edges [][2]int32
	n, rand := int32(side*side), rng.New(1)
	for v := range int32(side * side) {
		row, column := v/side, v%side
		next := row*side + (column+1)%side
		if rand.Below(splitOneIn) == 0 {
			edges = append(edges, [2]int32{n, next})
			next, n = n, n+1
		}
		edges = append(edges, [2]int32{v, next})
		if (row+column)%2 == 0 {
			edges = append(edges, [2]int32{v, (v + side) % (side * side)})
		}
	}
	g := graphtest.FromEdges(int(n), edges)
	first, regrown := weightAlone(t, g, cliqueBounds, 1), weightAlone(t, g, regrowingSearch, 3e7)
	if regrown <= first || regrown < side*side/2-side/2 {
		t.Errorf("the first set has %d vertices, and the regrown one %d", first, regrown)
	}
}

func TestAnnealingBeatsTheEvolutionOnCrowdedPoints(t *testing.T) {
	const n, radius = 3000, 0.085
	var edges [][2]int32
	points, rand := make([]complex128, n), rng.New(1)
	for v := range int32(n) {
		points[v] = complex(rand.Float(), rand.Float())
		for u := range v {
			if cmplx.Abs(points[u]-points[v]) < radius {
				edges = append(edges, [2]int32{u, v})
			}
		}
	}
	g := graphtest.FromEdges(n, edges)
	evolved, annealed := weightAlone(t, g, evolutionSearch, 5e7), weightAlone(t, g, annealingSearch, 5e7)
	if annealed <= evolved {
		t.Errorf("annealing finds %d vertices, and the evolution %d", annealed, evolved)
	}
}
