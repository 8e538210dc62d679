package core

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"mincover/core/graph"
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/graphtest"
	"mincover/internal/system/memory"
	"mincover/internal/system/memory/memorytest"
)

func TestASolveThatIsRefusedMemoryAnywhereAnswersTrulyOrSaysSo(t *testing.T) {
	ctx := context.Background()
	plain, weighted := graphtest.Named("crowded").Build(200, graphtest.Unweighted, 1), graphtest.Named("cliques").Build(200, graphtest.Close, 1)
	clique := graphtest.HiddenClique(200, 6, false, 1)
	for name, c := range map[string]struct {
		graphtest.Known
		Options
		goesOn bool // it does without some things
	}{
		"auto":    {plain, Options{Threads: 2}, true},
		"weights": {weighted, Options{Weights: weightsOf(weighted.Graph)}, true},
		"prefer":  {plain, Options{Previous: []int32{0}}, true},
		"clique":  {clique, Options{Problem: Clique}, true},
		"fastvc":  {plain, Options{Method: "fastvc", Target: new(1.0), Params: map[string]any{"kswap": 3}}, false},
	} {
		t.Run(name, func(t *testing.T) {
			g := public(c.Graph)
			if c.Problem == "" {
				c.Problem = IndependentSet
			}
			if c.Target == nil {
				c.Target = new(float64(c.Best))
			}
			answered, failed := memorytest.AtEachPlace(t, func() (func(), error) {
				r, err := Solve(ctx, g, c.Options)
				if err != nil {
					return nil, err
				}
				return func() {
					if r.Weight > float64(c.Best) || r.Bound < float64(c.Best) {
						t.Fatalf("%v, and the best weighs %d", r, c.Best)
					}
				}, nil
			})
			if failed == 0 || c.goesOn && answered == 0 {
				t.Errorf("%d runs answered in spite of a shortage, and %d failed", answered, failed)
			}
		})
	}
}

func TestASolveDoesWithoutTheReductionsIfTheirCopyDoesNotFit(t *testing.T) {
	k := graphtest.Named("crowded").Build(300, graphtest.Unweighted, 1)
	g, copies := public(k.Graph), 0
	defer memory.Simulate(func(bytes int64) bool {
		if bytes >= 2*int64(k.Arcs()) {
			copies++
			return copies == 2
		}
		return false
	})()
	r, err := Solve(context.Background(), g, Options{Problem: IndependentSet, Threads: 1, Target: new(float64(k.Best))})
	if _, reduced := r.Stats["kernel_vertices"]; err != nil || reduced || r.Stats["memory_shortages"] != 1 || r.Weight != float64(k.Best) {
		t.Fatalf("%v, %v, %v; the best weighs %d", r, r.Stats, err, k.Best)
	}
}

func TestEveryOtherCallThatIsRefusedMemoryAnywhereSaysSo(t *testing.T) {
	ctx, folder := context.Background(), t.TempDir()
	k := graphtest.Named("pieces").Build(60, graphtest.Close, 1)
	g, weights := public(k.Graph), weightsOf(k.Graph)
	cover, all := k.Set.Complement(k.N()).Members(), bitset.Full(k.N()).Members()
	borrowable := g.CSR()
	for name, call := range map[string]func() (right bool, err error){
		"Borrow": func() (bool, error) {
			built, err := graph.Borrow(ctx, borrowable)
			if err == nil {
				built, err = graph.Copy(ctx, built.CSR())
			}
			return err == nil && built.M() == g.M(), err
		},
		"Reduce": func() (bool, error) {
			r, err := Reduce(ctx, g, weights, Rules())
			if err != nil {
				return false, err
			}
			lifted, err := r.Lift(all[:r.Graph.N()])
			if err != nil {
				return false, err
			}
			uncovered, err := Uncovered(ctx, g, lifted, -1)
			return len(uncovered) == 0, err
		},
		"Construct and Combine": func() (bool, error) {
			r, err := Construct(ctx, g, "edge_greedy", 1)
			if err == nil {
				r, err = Combine(ctx, g, weights, r.Vertices, cover)
			}
			return err == nil && slices.Equal(r.Vertices, cover), err
		},
		"Neighborhood": func() (bool, error) {
			n, err := NewNeighborhood(ctx, g, all)
			if err != nil {
				return false, err
			}
			err = errors.Join(n.Apply(Swap{Remove: all[:1]}), n.Climb(ctx, 3), n.Swaps(ctx, 3, func(Swap) bool { return true }))
			return n.Size() < k.N(), err
		},
		"Optima": func() (bool, error) {
			list, _ := NewOptima(g, Options{Weights: weights, Threads: 1})
			first, err := list.Next(ctx)
			if errors.Is(err, ErrUnproven) { // it has had to do without its provers
				return true, nil
			}
			second, again := list.Next(ctx)
			return first != nil && second == nil && slices.Equal(first.Vertices, cover), errors.Join(err, again)
		},
		"Roles": func() (bool, error) {
			table, err := Roles(ctx, g, Options{Weights: weights, Threads: 1})
			isWrong := func(v int32) bool { return table.Roles[v] == Never || table.Roles[v] == Sometimes }
			return err == nil && !slices.ContainsFunc(cover, isWrong), err
		},
		"Certify": func() (bool, error) {
			c, err := Certify(ctx, g, cover, filepath.Join(folder, "proof"), CertifyOptions{Weights: weights})
			left, _ := os.ReadDir(folder)
			if err != nil && len(left) > 0 {
				t.Errorf("a certificate that failed has left %v", left)
			}
			for _, file := range left {
				os.Remove(filepath.Join(folder, file.Name()))
			}
			return err == nil && c.Bound <= c.Weight, err
		},
		"Dynamic": func() (bool, error) {
			d, err := NewDynamic(ctx, g, Options{Weights: weights, Threads: 1, Initial: all})
			if err != nil {
				return false, err
			}
			_, improving := d.Improve(ctx, 0)
			data, storing := d.MarshalBinary()
			if storing == nil {
				storing = d.UnmarshalBinary(data)
			}
			now, err := d.Snapshot(ctx)
			return err == nil && now.Result.Bound <= float64(k.Total()-k.Best), errors.Join(improving, storing, err)
		},
	} {
		t.Run(name, func(t *testing.T) {
			_, failed := memorytest.AtEachPlace(t, func() (func(), error) {
				right, err := call()
				if errors.Is(err, ErrInternal) || err == nil && !right {
					t.Fatalf("it is right: %v, with the error %v", right, err)
				}
				return nil, err
			})
			if failed == 0 {
				t.Error("no shortage was reported")
			}
		})
	}
}
