package certify

import (
	"bytes"
	"errors"
	"math"
	"os"
	"path/filepath"
	"testing"

	"pgregory.net/rapid"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/prooftest"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/certificate"
)

func TestMain(m *testing.M) { graphtest.Main(m, "30") }

// files writes certificates to one place, and has them checked.
type files struct {
	checker prooftest.Checker
	stem    string
}

func newFiles(t *testing.T) files {
	return files{prooftest.Find(t), filepath.Join(t.TempDir(), "proof")}
}

func problemOf(g *csr.Graph) *certificate.Problem {
	weights := make([]int64, g.N())
	for v := range weights {
		weights[v] = g.Weight(int32(v))
	}
	return certificate.NewProblem(weights, func(list []int32, v int32) []int32 { return append(list, g.Row(v)...) })
}

// confirmed returns the limit on the sets of g that the checker confirms, which must be the one that write claims.
func (f files) confirmed(t rapid.TB, g *csr.Graph, write func(*bytes.Buffer, *certificate.Problem) (lower, upper int64, err error)) int64 {
	p := problemOf(g)
	var problem, proof bytes.Buffer
	claimed, _, err := write(&proof, p)
	err = errors.Join(err, p.Write(&problem, "test"), os.WriteFile(f.stem+".opb", problem.Bytes(), 0o600), os.WriteFile(f.stem+".pbp", proof.Bytes(), 0o600))
	if err != nil {
		t.Fatal(err)
	}
	lower, _, err := f.checker.Check(f.stem)
	if err != nil || lower != claimed {
		t.Fatalf("confirmed %d, claimed %d: %v", lower, claimed, err)
	}
	return g.Total() - lower
}

// confirm has one argument checked by itself.
func (f files) confirm(t rapid.TB, g *csr.Graph, a argument) {
	f.confirmed(t, g, func(proof *bytes.Buffer, p *certificate.Problem) (int64, int64, error) {
		w, ledger := certificate.Begin(proof, p, bitset.New(g.N()))
		if !a.tell(ledger.Part(bitset.Full(g.N()).Members()), new(work.Meter)) {
			t.Fatal("the argument could not be told")
		}
		return w.End(a.limit)
	})
}

func withWeights(g *csr.Graph, seed uint64) *csr.Graph {
	r := rng.New(seed)
	for range g.N() {
		g.W = append(g.W, 50+int64(r.Below(100)))
	}
	return g
}

func TestCoversAndFlowsAreWrittenDown(t *testing.T) {
	f := newFiles(t)
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.DrawWeighted(t, 40)
		f.confirm(t, g, newRelaxation(g, new(work.Meter)).best)
		flow, _ := byFlow(g, new(work.Meter))
		f.confirm(t, g, flow)
	})
}

func TestAFlowRoundsEachOddCycleDown(t *testing.T) {
	var edges [][2]int32
	for v := range int32(15) {
		edges = append(edges, [2]int32{v, v/5*5 + (v+1)%5})
	}
	if flow, _ := byFlow(graphtest.FromEdges(15, edges), new(work.Meter)); flow.limit != 6 {
		t.Errorf("three cycles of five hold %d", flow.limit)
	}
}

func TestRowsBeyondCliquesAreWrittenDown(t *testing.T) {
	f, m := newFiles(t), new(work.Meter)
	for _, g := range []*csr.Graph{graphtest.Random(150, 500, 1), withWeights(graphtest.Random(150, 700, 2), 2)} {
		r := newRelaxation(g, m)
		r.improve(0, rootPatience, m, m.Ticks+1<<24)
		priced, beyond := r.bounder.PricedRows(m), 0
		for _, row := range priced.Rows {
			if row.Rank > 1 {
				beyond++
			}
		}
		if beyond == 0 {
			t.Error("every row is a clique")
		}
		f.confirm(t, g, byRows(priced))
	}
}

func TestABranchGivesTheBestWeightOrMeetsItsGoal(t *testing.T) {
	f := newFiles(t)
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.DrawWeighted(t, 30)
		best := graphtest.Best(g)
		goal := best + rapid.Int64Range(-3, 1).Draw(t, "goal")
		s := &search{m: new(work.Meter), limit: math.MaxInt64}
		found, ended := s.branch(g, rapid.Int32Range(0, int32(g.N())-1).Draw(t, "vertex"), goal)
		if !ended || found.limit < best || found.limit > max(best, goal) {
			t.Fatalf("the limit is %d, the best set %d and the goal %d", found.limit, best, goal)
		}
		f.confirm(t, g, found)
	})
}

func TestCoresAreWrittenDown(t *testing.T) {
	f, mostCores := newFiles(t), int64(0)
	rapid.Check(t, func(t *rapid.T) {
		g, m := graphtest.Draw(t, 50), new(work.Meter)
		r, s := newRelaxation(g, m), &search{m: m, limit: math.MaxInt64}
		found, set := s.learn(r, graphtest.DrawSet(t, g), 0)
		if best := graphtest.Best(g); found.limit != best || graphtest.Weigh(t, g, set) != best {
			t.Fatalf("the limit is %d, the set has %d and the best %d", found.limit, set.Count(), best)
		}
		mostCores = max(mostCores, r.bounder.Cliques()-found.limit)
		f.confirm(t, g, found)
	})
	if mostCores < 3 {
		t.Errorf("no graph had more than %d cores", mostCores)
	}
}

func fromEmptySet(g *csr.Graph, m *work.Meter) func(*bytes.Buffer, *certificate.Problem) (int64, int64, error) {
	return func(proof *bytes.Buffer, p *certificate.Problem) (int64, int64, error) {
		return Run(proof, Input{Problem: p, Set: bitset.New(g.N())}, m, new(work.Meter))
	}
}

func TestAPoorSetStillGetsTheBestBound(t *testing.T) {
	f := newFiles(t)
	for _, weights := range []graphtest.Weights{graphtest.Unweighted, graphtest.Tied} {
		k := graphtest.Named("circles").Build(110, weights, 1)
		if got := f.confirmed(t, k.Graph, fromEmptySet(k.Graph, new(work.Meter))); got != k.Best {
			t.Errorf("the proof gives %d, and the best set weighs %d", got, k.Best)
		}
	}
}

func TestARunThatIsStoppedAtAnyMomentLeavesAValidProof(t *testing.T) {
	f, k := newFiles(t), graphtest.Named("circles").Build(90, graphtest.Unweighted, 1)
	g, limits := k.Graph, map[int64]bool{}
	for looks := 0; looks < 1<<16; looks += 1 + looks/4 {
		limits[f.confirmed(t, g, fromEmptySet(g, work.StopAfter(looks)))] = true
	}
	if len(limits) < 4 || !limits[k.Best] {
		t.Errorf("the stops did not reach all stages: the limits were %v", limits)
	}
}
