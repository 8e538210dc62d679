package core

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"mincover/core/graph"
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
)

// drawTies returns an input whose weights tie often, and all its optimal answers in ascending order.
func drawTies(t *rapid.T) (g *graph.Graph, opt Options, optimal []uint64) {
	simple, r := graphtest.Draw(t, 13), rng.New(rapid.Uint64().Draw(t, "options"))
	n := simple.N()
	g = public(simple, []int32{int32(r.Below(n))}[:r.Below(4)/3]...)
	opt = Options{Problem: []Problem{Cover, IndependentSet, Clique}[r.Below(3)], Threads: 1, Seed: r.Uint64()}
	if r.Below(4) == 0 {
		opt.Exclude = []int32{int32(r.Below(n))}
	}
	values := [][]float64{nil, nil, {1, 2, 3}, {0, 1, 1, 2, -1}, {0.1, 0.2, 0.3}, {0, 0.001, 1.0 / 3, 1, 100}, {0}, {1 << 48, 1<<48 + 1, 1}}[r.Below(8)]
	for range n * min(len(values), 1) {
		opt.Weights = append(opt.Weights, values[r.Below(len(values))])
	}
	best := bruteForce(g, opt)
	if math.IsNaN(best) {
		t.Skip("no answer is allowed")
	}
	eachAnswer(g, opt, func(set uint64, weight float64) {
		if math.Abs(weight-best) < 1e-9 {
			optimal = append(optimal, set)
		}
	})
	return g, opt, optimal
}

func TestOptimaListsEveryOptimumOnceHoweverOftenItIsStopped(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, opt, want := drawTies(t)
		list, _ := NewOptima(g, opt)
		var got []uint64
		for {
			if len(got) > 0 {
				if x, _ := list.advance(work.StopAfter(len(got) % 7)); x != nil {
					got = append(got, list.all.asX(x)[0])
				}
			}
			r, err := list.Next(context.Background())
			if err != nil || r != nil && !r.Optimal {
				t.Fatal(r, err)
			} else if r == nil {
				break
			}
			got = append(got, bitset.Of(64, r.Vertices)[0])
		}
		slices.Sort(got)
		if !slices.Equal(got, want) {
			t.Fatalf("listed %b, want %b", got, want)
		}
	})
}

func trueRole(optimal []uint64, v int) Role {
	in := slices.ContainsFunc(optimal, func(set uint64) bool { return set>>v&1 == 1 })
	out := slices.ContainsFunc(optimal, func(set uint64) bool { return set>>v&1 == 0 })
	return map[[2]bool]Role{{true, false}: Always, {true, true}: Sometimes, {false, true}: Never}[[2]bool{in, out}]
}

func TestRolesAgreeWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, opt, optimal := drawTies(t)
		table, err := Roles(context.Background(), g, opt)
		if err != nil {
			t.Fatal(err)
		}
		shares := table.Shares
		for v, role := range table.Roles {
			if role != trueRole(optimal, v) || (role == Always) != (shares[v] == 1) || (role == Never) != (shares[v] == 0) {
				t.Fatalf("vertex %d is %v with a share of %v, want %v", v, role, shares[v], trueRole(optimal, v))
			}
		}
	})
}

func TestRolesClaimNothingFalseFromAPoorAnswerOrAtAStop(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, opt, optimal := drawTies(t)
		in, _ := newInstance(g, opt)
		x, best := in.forced.Clone(), rapid.Bool().Draw(t, "best")
		if best {
			x = in.asX(bitset.Set{optimal[0]})
		}
		c, _ := in.contendersOf(x, new(work.Meter))
		roles := make([]Role, g.N())
		c.survey(1, work.StopAfter(graphtest.DrawMoment(t, 3000)), math.MaxInt64).write(c, best, roles, make([]float64, g.N()))
		for v, role := range roles {
			if role != Unknown && role != trueRole(optimal, v) {
				t.Fatalf("vertex %d is %v, want %v", v, role, trueRole(optimal, v))
			}
		}
	})
}

func TestPreferPicksTheOptimumWithTheHighestScore(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, opt, optimal := drawTies(t)
		r := rng.New(rapid.Uint64().Draw(t, "scores"))
		values, scores := [][]float64{{0, 1}, {-3, 0, 2, 1000}, {0.25, -0.7, 0.01}}[r.Below(3)], make([]float64, g.N())
		opt.Previous = []int32{}
		for v := range scores {
			scores[v] = values[r.Below(len(values))]
			if scores[v] == 1 {
				opt.Previous = append(opt.Previous, int32(v))
			}
		}
		if len(values) > 2 {
			opt.Prefer, opt.Previous = scores, nil
		}
		score := func(set uint64) (total float64) {
			for v := range (bitset.Set{set}).All() {
				total += scores[v]
			}
			return total
		}
		result, err := Solve(context.Background(), g, opt)
		if err != nil || !result.Optimal || result.Stats["preference_proven"] != 1 {
			t.Fatal(result, err)
		}
		got := bitset.Of(64, result.Vertices)[0]
		if !slices.Contains(optimal, got) || slices.ContainsFunc(optimal, func(set uint64) bool { return score(set) > score(got)+1e-9 }) {
			t.Fatalf("chose %b of %b for the scores %v", got, optimal, scores)
		}
	})
}

func TestOptimaFailsWithoutAProof(t *testing.T) {
	list, _ := NewOptima(public(graphtest.Random(2000, 20000, 1)), Options{TimeLimit: 1})
	for range 2 {
		if r, err := list.Next(context.Background()); !errors.Is(err, ErrUnproven) {
			t.Fatal(r, err)
		}
	}
}
