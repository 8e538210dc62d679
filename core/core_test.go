package core

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"mincover/core/graph"
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/core/internal/borrowed"
)

func TestMain(m *testing.M) { graphtest.Main(m, "400") }

func public(g *csr.Graph, loops ...int32) *graph.Graph {
	var ends []int32
	for v := range int32(g.N()) {
		for _, u := range g.Row(v) {
			ends = append(ends, v, u)
		}
	}
	for _, v := range loops {
		ends = append(ends, v, v)
	}
	built, _ := graph.FromEdges(context.Background(), g.N(), ends)
	return built
}

// bruteForce tries every subset, and returns the best weight, or NaN if none is allowed.
func bruteForce(g *graph.Graph, opt Options) float64 {
	best := math.NaN()
	eachAnswer(g, opt, func(_ uint64, weight float64) {
		if math.IsNaN(best) || weight < best == (opt.Problem == Cover) {
			best = weight
		}
	})
	return best
}

func eachAnswer(g *graph.Graph, opt Options, visit func(set uint64, weight float64)) {
	n := int32(g.N())
	rows := make([]uint64, n)
	for v := range n {
		rows[v] = bitset.Of(64, g.AppendNeighbors(nil, v))[0]
	}
	include, exclude := bitset.Of(64, opt.Include)[0], bitset.Of(64, opt.Exclude)[0]
	for set := range uint64(1) << n {
		ok, weight := set&include == include && set&exclude == 0, 0.0
		for v := range n {
			in := set>>v&1 == 1
			ok = ok && !(opt.Problem == Cover && !in && rows[v]&^set != 0 ||
				opt.Problem == IndependentSet && in && rows[v]&set != 0 ||
				opt.Problem == Clique && in && set&^rows[v]&^(1<<v) != 0)
			if in && opt.Weights != nil {
				weight += opt.Weights[v]
			} else if in {
				weight++
			}
		}
		if ok {
			visit(set, weight)
		}
	}
}

func drawInput(t *rapid.T) (*graph.Graph, Options) {
	simple := graphtest.Draw(t, 12)
	r := rng.New(rapid.Uint64().Draw(t, "options"))
	some := func() []int32 {
		return []int32{int32(r.Below(simple.N())), int32(r.Below(simple.N()))}[:max(r.Below(5)-2, 0)]
	}
	opt := Options{Problem: []Problem{Cover, IndependentSet, Clique}[r.Below(3)], Include: some(), Exclude: some()}
	for kind, v := r.Below(5), 0; kind > 0 && v < simple.N(); v++ {
		opt.Weights = append(opt.Weights, []float64{0, float64(r.Below(9) - 2), r.Float() - 0.1, 1<<48 + float64(r.Below(4)),
			[]float64{0.25, 1, 1 << 45}[r.Below(3)]}[kind])
	}
	return public(simple, some()...), opt
}

func TestSolveMatchesBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, opt := drawInput(t)
		want := bruteForce(g, opt)
		for _, opt.Method = range []string{"auto", "exact"} {
			r, err := Solve(context.Background(), g, opt)
			if fault := new(VertexError); math.IsNaN(want) != errors.As(err, &fault) {
				t.Fatalf("error %v, but brute force finds %v", err, want)
			}
			if !math.IsNaN(want) && (math.Abs(r.Weight-want) > 1e-12 || !r.Optimal || r.Bound != r.Weight) {
				t.Fatalf("%v for %+v, but brute force finds %v", r, opt, want)
			}
		}
	})
}

func TestThePapersMethodsGiveTrueBounds(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, opt := drawInput(t)
		opt.Weights = nil
		opt.TimeLimit = 2 * time.Millisecond
		opt.Reduce = opt.Problem != Clique && rapid.Bool().Draw(t, "reduce")
		opt.Method = rapid.SampledFrom([]string{"numvc", "fastvc", "lincom", "tivc", "eavc", "kswap"}).Draw(t, "method")
		if want := bruteForce(g, opt); !math.IsNaN(want) {
			r, err := Solve(context.Background(), g, opt)
			if err != nil || want < min(r.Weight, r.Bound) || want > max(r.Weight, r.Bound) {
				t.Fatalf("%v, %v for %+v; brute force finds %v", r, err, opt, want)
			}
		}
	})
}

func TestCliquesMatchIndependentSetsOfTheComplement(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.DrawWeighted(t, 40)
		opt := Options{Problem: Clique}
		for v := range int32(g.N()) {
			opt.Weights = append(opt.Weights, float64(g.Weight(v)))
		}
		if r, err := Solve(context.Background(), public(g), opt); err != nil || !r.Optimal || r.Weight != float64(graphtest.Best(g.Complement(new(work.Meter)))) {
			t.Fatal(r, err)
		}
	})
}

func TestAPapersMethodBuildsItsOwnStartForCliques(t *testing.T) {
	g, swaps := public(graphtest.Random(120, 6000, 1)), map[string]float64{}
	for _, start := range []string{"trivial", "greedy"} {
		r, err := Solve(context.Background(), g, Options{Problem: Clique, Method: "kswap", Params: map[string]any{"start": start, "k_max": 1}})
		if err != nil {
			t.Fatal(err)
		}
		swaps[start] = r.Stats["swaps"]
	}
	if swaps["trivial"] <= swaps["greedy"] {
		t.Errorf("the swaps by start are %v", swaps)
	}
}

func TestReducingAndLiftingKeepsTheOptimum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		ctx := context.Background()
		g, opt := drawInput(t)
		want := bruteForce(g, Options{Problem: Cover, Weights: opt.Weights})
		rules := rapid.SliceOfDistinct(rapid.SampledFrom(Rules()), rapid.ID).Draw(t, "rules")
		k, err := Reduce(ctx, g, opt.Weights, append([]string{}, rules...))
		if err != nil {
			t.Fatal(err)
		}
		r, _ := Solve(ctx, k.Graph, Options{Weights: k.Graph.Attributes().Weights})
		cover, err := k.Lift(r.Vertices)
		if err != nil {
			t.Fatal(err)
		}
		lifted, err := Combine(ctx, g, opt.Weights, cover)
		if err != nil || math.Abs(k.Offset+r.Weight-want) > 1e-12 || math.Abs(lifted.Weight-want) > 1e-12 {
			t.Fatalf("offset %v, kernel %v, lifted %v, %v; brute force finds %v", k.Offset, r, lifted, err, want)
		}
	})
}

// inProcess is an Executor that does its tasks itself.
type inProcess struct{ fault error }

func (e inProcess) Execute(ctx context.Context, kernel []byte, tasks [][]byte) (answers [][]byte, err error) {
	for _, task := range tasks {
		answer, err := RunTask(ctx, kernel, task)
		if err != nil {
			return nil, err
		}
		answers = append(answers, answer)
	}
	return answers, e.fault
}

func TestStructionRunsOnlyWithWeightsAndWhenItIsAmongTheRules(t *testing.T) {
	ctx, mesh := context.Background(), graphtest.Kings(30, 1)
	g, weights := public(mesh), make([]float64, mesh.N())
	for v, w := range mesh.W {
		weights[v] = float64(w)
	}
	all, _ := Reduce(ctx, g, weights, nil)
	cover, err := all.Lift(nil)
	if lifted, _ := Combine(ctx, g, weights, cover); err != nil || all.Graph.N() > 0 || lifted.Weight != all.Offset {
		t.Errorf("%v lifts to %v, %v", all, lifted, err)
	}
	others, _ := Reduce(ctx, g, weights, Rules()[:len(Rules())-1])
	plain, _ := Reduce(ctx, g, nil, nil)
	for _, k := range []*Reduction{others, plain} {
		if others.Graph.N() == 0 || k.Rules[len(k.Rules)-1].Rule != "lp" {
			t.Errorf("%v by the rules %v", k, k.Rules)
		}
	}
}

func TestThreadsAndExecutorsDoNotChangeTheAnswer(t *testing.T) {
	g, target := public(graphtest.Random(7000, 35000, 1)), 4777.0
	var first *Result
	for _, opt := range []Options{{Threads: 1}, {Threads: 5}, {Executor: inProcess{}}} {
		opt.Target = &target
		r, err := Solve(t.Context(), g, opt)
		if err != nil || r.Status != Target || r.Stats["generations"] < 3 {
			t.Fatal(r, err, r.Stats)
		}
		if first == nil {
			first = r
		} else if !slices.Equal(r.Vertices, first.Vertices) {
			t.Errorf("%+v gives another answer", opt)
		}
	}
	if _, err := Solve(t.Context(), g, Options{Executor: inProcess{errors.New("no workers")}}); err == nil || !strings.Contains(err.Error(), "no workers") {
		t.Errorf("a failing executor gives %v", err)
	}
}

func TestAStoppedRunKeepsItsBestAnswer(t *testing.T) {
	g := public(graphtest.Random(3000, 20000, 1))
	for _, method := range []string{"auto", "exact", "numvc", "lincom"} {
		job, _ := Start(t.Context(), g, Options{Method: method, TimeLimit: Forever})
		job.Wait(30 * time.Millisecond)
		early, err := job.Best()
		if err != nil {
			t.Fatal(err)
		}
		job.Stop()
		if r, err := job.Result(); err != nil || r.Status != Stopped || r.Bound < early.Bound || r.Size() == g.N() {
			t.Errorf("%s: %v after %v, %v", method, r, early, err)
		}
	}
}

func TestChangedArraysAreRefused(t *testing.T) {
	indices := []int32{1, 0, 3, 2}
	g, _ := graph.Borrow(t.Context(), graph.CSR{Indptr32: []int32{0, 1, 2, 3, 4}, Indices32: indices})
	indices[0] = 2
	if _, err := Solve(t.Context(), g, Options{}); !errors.Is(err, borrowed.ErrChanged) {
		t.Error(err)
	}
}

func TestRowsThatAreReorderedInPlaceGiveTheSameAnswer(t *testing.T) {
	rows := graphtest.Random(2000, 30_000, 1)
	g, _ := graph.Borrow(t.Context(), graph.CSR{Indptr64: rows.Off, Indices32: rows.Adj})
	var answers [2][]int32
	for i := range answers {
		r, err := Solve(t.Context(), g, Options{Problem: IndependentSet, Exclude: []int32{5, 1999}, Target: new(255.0)})
		if err != nil {
			t.Fatal(err)
		}
		answers[i] = r.Vertices
		for v := range int32(rows.N()) {
			slices.Reverse(rows.Row(v))
		}
	}
	if !slices.Equal(answers[0], answers[1]) {
		t.Error("the answers differ")
	}
}

func TestBadOptionsAreNamed(t *testing.T) {
	g := public(graphtest.FromEdges(2, [][2]int32{{0, 1}}))
	for want, opt := range map[string]Options{
		"the methods are auto":       {Method: "best"},
		"its options are samples":    {Method: "fastvc", Params: map[string]any{"k": 1}},
		"k_max must be a whole":      {Method: "kswap", Params: map[string]any{"k_max": 2.5}},
		"numvc cannot use weights":   {Method: "numvc", Weights: []float64{1, 2}},
		"vertex 1 is NaN":            {Weights: []float64{1, math.NaN()}},
		"1 weights for 2":            {Weights: []float64{1}},
		"include holds 7":            {Include: []int32{7}},
		"the edge (0, 1) uncovered":  {Exclude: []int32{0, 1}},
		"given answer leaves":        {Initial: []int32{}},
		"both ends of the edge":      {Problem: IndependentSet, Include: []int32{0, 1}},
		"both included and excluded": {Include: []int32{0}, Exclude: []int32{0}},
	} {
		if _, err := Solve(t.Context(), g, opt); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v gives %v, want %q", opt, err, want)
		}
	}
}
