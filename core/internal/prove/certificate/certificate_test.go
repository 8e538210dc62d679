package certificate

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
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/exact"
	"mincover/core/internal/shrink/reduce"
)

func TestMain(m *testing.M) { graphtest.Main(m, "5") }

// drawMany returns small graphs side by side, so that one run of the checker sees many, and the weight of their best set.
func drawMany(t *rapid.T, count int) (all *csr.Graph, best int64) {
	all = &csr.Graph{Off: []int64{0}}
	draw := rapid.SampledFrom([]func(*rapid.T, int) *csr.Graph{graphtest.Draw, graphtest.DrawWeighted}).Draw(t, "kind")
	for range count {
		g, first := draw(t, 22), int32(all.N())
		best += graphtest.Best(g)
		for v := range int32(g.N()) {
			for _, u := range g.Row(v) {
				all.Adj = append(all.Adj, first+u)
			}
			all.Off, all.W = append(all.Off, int64(len(all.Adj))), append(all.W, g.Weight(v))
		}
	}
	if allOnes(all.W) {
		all.W = nil
	}
	return all, best
}

func problemOf(g *csr.Graph) *Problem {
	weights := make([]int64, g.N())
	for v := range weights {
		weights[v] = g.Weight(int32(v))
	}
	return NewProblem(weights, func(list []int32, v int32) []int32 { return append(list, g.Row(v)...) })
}

// confirm has steps written down, and fails unless the checker confirms the limit on the sets of g that they come to.
func confirm(t rapid.TB, checker prooftest.Checker, folder string, g *csr.Graph, set bitset.Set, steps func(*Writer, *Ledger)) (limit int64) {
	var problem, proof bytes.Buffer
	p, stem := problemOf(g), filepath.Join(folder, "proof")
	w, ledger := Begin(&proof, p, set)
	steps(w, ledger)
	limit = ledger.Settle()
	_, _, err := w.End(limit)
	err = errors.Join(err, p.Write(&problem, "test"), os.WriteFile(stem+".opb", problem.Bytes(), 0o600), os.WriteFile(stem+".pbp", proof.Bytes(), 0o600))
	if err != nil {
		t.Fatal(err)
	}
	lower, upper, err := checker.Check(stem)
	if err != nil || lower != g.Total()-limit || upper != g.Total()-g.WeightOf(set) {
		t.Fatalf("confirmed %d to %d, of %d to %d: %v", lower, upper, g.Total()-limit, g.Total()-g.WeightOf(set), err)
	}
	return limit
}

func TestReductionsAreWrittenDownWithoutLoss(t *testing.T) {
	checker, folder := prooftest.Find(t), t.TempDir()
	cases := map[string]reduce.Rules{"all": reduce.All, "costly": reduce.All &^ reduce.Cheap}
	for rule, name := range reduce.Names {
		cases[name] = 1 << rule
	}
	for name, rules := range cases {
		t.Run(name, func(t *testing.T) {
			removed := 0
			rapid.Check(t, func(t *rapid.T) {
				g, _ := drawMany(t, 40)
				set := graphtest.DrawSet(t, g)
				var want int64
				limit := confirm(t, checker, folder, g, set, func(_ *Writer, ledger *Ledger) {
					k := reduce.RunReporting(g.Clone(), rules, new(work.Meter), ledger)
					want, removed = k.Gained+k.Graph.Total(), removed+g.N()-k.Graph.N()
					origins := make([]int32, k.Graph.N())
					for v := range origins {
						origins[v] = k.Origin(int32(v))
					}
					if moved := graphtest.Weigh(t, k.Graph, newPart(ledger.g.induced(origins), make([]int64, len(origins))).Set()); k.Gained+moved < g.WeightOf(set) {
						t.Fatalf("a set of %d became one of %d + %d", g.WeightOf(set), k.Gained, moved)
					}
				})
				if limit != want {
					t.Fatalf("the proof gives %d, the kernel %d", limit, want)
				}
			})
			if removed == 0 && !testing.Short() { // the one graph of a short run may lack weights
				t.Error("no rule ever applied")
			}
		})
	}
}

func TestStoppedReductionsStillProveABound(t *testing.T) {
	checker, folder := prooftest.Find(t), t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		g, best := drawMany(t, 10)
		m := work.StopAfter(rapid.IntRange(0, 500).Draw(t, "looks"))
		limit := confirm(t, checker, folder, g, bitset.New(g.N()), func(_ *Writer, ledger *Ledger) { reduce.RunReporting(g.Clone(), reduce.All, m, ledger) })
		if limit < best {
			t.Fatalf("the proof gives %d, brute force %d", limit, best)
		}
	})
}

func TestSearchesAreWrittenDown(t *testing.T) {
	checker, folder := prooftest.Find(t), t.TempDir()
	for seed := range uint64(24) {
		g := graphtest.Random(60, []int{100, 200, 400, 900}[seed%4], seed)
		for v := 0; seed%3 == 0 && v < g.N(); v++ {
			g.W = append(g.W, 1+int64(v*v%7)<<seed)
		}
		set, _ := exact.Within(g, 0, new(work.Meter), math.MaxInt64)
		best := g.WeightOf(set)
		confirm(t, checker, folder, g, set, func(w *Writer, ledger *Ledger) {
			part := ledger.Part(bitset.Full(g.N()).Members())
			explain := func(limit int64) bool {
				return w.Attempt(func() bool { return exact.Explain(g, limit, new(work.Meter), math.MaxInt64, part) })
			}
			if explain(best-1) || !explain(best) {
				t.Fatalf("seed %d: the search must fail just below %d, and succeed there", seed, best)
			}
			ledger.Gain(best)
		})
	}
}
