package core

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"mincover/core/graph"
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/graphtest"
)

func mustDynamic(t rapid.TB, g *graph.Graph, opt Options) *Dynamic {
	d, err := NewDynamic(context.Background(), g, opt)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func mustStore(t rapid.TB, d *Dynamic) []byte {
	data, err := d.MarshalBinary()
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestADynamicStartsOptimalAndLeavesTheInitialAnswerOnlyToGain(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, opt, optimal := drawTies(t)
		if opt.Problem == Clique || opt.Exclude != nil {
			t.Skip("not for a Dynamic")
		}
		opt.Initial = append([]int32{}, bitset.Set{rapid.SampledFrom(optimal).Draw(t, "initial")}.Members()...)
		s, err := mustDynamic(t, g, opt).Snapshot(context.Background())
		if err != nil || !s.Result.Optimal || !slices.Equal(s.Result.Vertices, opt.Initial) {
			t.Fatalf("%v from %v: %v", s.Result.Vertices, opt.Initial, err)
		}
	})
}

func TestARefusedUpdateNamesItsFaultAndChangesNothing(t *testing.T) {
	g, _ := graph.FromEdges(context.Background(), 3, []int32{0, 1, 1, 2})
	d := mustDynamic(t, g, Options{})
	before := mustStore(t, d)
	for message, u := range map[string]Update{
		"no edge (0, 2)":     {RemoveEdges: []int32{0, 1, 0, 2}},
		"no edge (-1, 9)":    {RemoveEdges: []int32{-1, 9}},
		"no vertex 3":        {RemoveVertices: []int32{0, 3}},
		"no partner":         {AddEdges: []int32{0, 2, 1}},
		"not -4":             {AddEdges: []int32{0, 2, 1, -4}},
		"a weight for 1,":    {RemoveVertices: []int32{1}, Reweigh: []int32{1}, Weights: []float64{2}},
		"a weight for 7,":    {Reweigh: []int32{7}, Weights: []float64{2}},
		"vertex 5 is NaN":    {AddVertices: []int32{5}, Reweigh: []int32{5}, Weights: []float64{math.NaN()}},
		"0 weights for 1":    {Reweigh: []int32{1}},
		"not be negative":    {TimeLimit: -1},
		"not enough memory ": {AddVertices: []int32{graph.MaxVertices - 1}},
	} {
		_, err := d.Update(context.Background(), u)
		if err == nil || !strings.Contains(err.Error(), message) && !errors.Is(err, ErrMemory) {
			t.Errorf("got %v, want %q", err, message)
		}
	}
	ended, cancel := context.WithCancel(context.Background())
	cancel()
	if _, err := d.Update(ended, Update{AddEdges: []int32{0, 2}}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after the context had ended", err)
	}
	if !slices.Equal(before, mustStore(t, d)) {
		t.Error("a refusal has changed it")
	}
}

func TestAnUpdateThatIgnoresWhatIsMissingCanBeReplayed(t *testing.T) {
	g, _ := graph.FromEdges(t.Context(), 5, []int32{0, 1, 1, 2, 3, 4})
	d := mustDynamic(t, g, Options{})
	for range 2 {
		change, err := d.Update(t.Context(), Update{RemoveEdges: []int32{0, 1, -1, 9}, RemoveVertices: []int32{4, 7}, IgnoreMissing: true})
		if err != nil || change.Size != 1 {
			t.Fatalf("got %+v, %v", change, err)
		}
	}
}

func TestADynamicRefusesTheOptionsThatItCannotKeep(t *testing.T) {
	g := public(graphtest.Random(5, 5, 1))
	for _, opt := range []Options{{Problem: Clique}, {Method: "numvc"}, {Include: []int32{1}}, {Previous: []int32{}}, {Threads: -1}} {
		if _, err := NewDynamic(context.Background(), g, opt); err == nil {
			t.Errorf("took %+v", opt)
		}
	}
	if _, err := new(Dynamic).Update(context.Background(), Update{}); err == nil {
		t.Error("the zero value took an update")
	}
}

func TestDamageToAStoredDynamicIsFound(t *testing.T) {
	data := mustStore(t, mustDynamic(t, public(graphtest.Random(9, 14, 1)), Options{}))
	for i := range data {
		damaged := slices.Clone(data)
		damaged[i] ^= 4
		if new(Dynamic).UnmarshalBinary(damaged) == nil || new(Dynamic).UnmarshalBinary(data[:i]) == nil {
			t.Fatalf("took data that is damaged at byte %d", i)
		}
	}
}

func TestImproveProvesWhatUpdatesHaveLeftOpen(t *testing.T) {
	const n = 1000
	ctx := context.Background()
	empty, _ := graph.FromEdges(ctx, 0, nil)
	d := mustDynamic(t, empty, Options{Problem: IndependentSet})
	var pentagons []int32 // in a chain; cliques cannot prove that each holds two
	for v := range int32(n) {
		pentagons = append(pentagons, v, v/5*5+(v+1)%5)
		if v%5 == 0 && v > 0 {
			pentagons = append(pentagons, v, v-5)
		}
	}
	grown, err := d.Update(ctx, Update{AddEdges: pentagons})
	if err != nil || grown.Optimal {
		t.Fatal(grown, err)
	}
	improved, err := d.Improve(ctx, 0)
	if err != nil || !improved.Optimal || improved.Size != 2*n/5 {
		t.Fatal(improved, err)
	}
	if grown.Size == improved.Size && len(improved.Entered)+len(improved.Left) > 0 {
		t.Errorf("moved without a gain: %v", improved)
	}
	again, _ := d.Standing()
	if !reflect.DeepEqual(again, improved.Standing) {
		t.Errorf("stands at %v after %v", again, improved.Standing)
	}
}
