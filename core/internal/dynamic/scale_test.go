package dynamic

import (
	"context"
	"slices"
	"testing"

	"mincover/core/graph"
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
)

// scaling returns an edit that multiplies the weights that some vertices had at first.
func scaling(vertices []int32, first []float64, factor float64) (edit Edit) {
	for _, v := range vertices {
		edit.Reweigh, edit.Weights = append(edit.Reweigh, v), append(edit.Weights, first[v]*factor)
	}
	return edit
}

// Each series of edits ends with the first weights, or a multiple of them, on all vertices but a few.
func scaleChanges(s *State, factor float64) map[string][]Edit {
	first, all := slices.Clone(s.weights), s.present.Members()
	one, two := []int32{5}, []int32{5, s.row(5)[0]}
	ball := append(slices.Clone(s.row(5)), 5)
	var gradually []Edit
	for some := range slices.Chunk(all, len(all)/20) {
		gradually = append(gradually, scaling(some, first, factor))
	}
	return map[string][]Edit{
		"one and back":             {scaling(one, first, factor), scaling(one, first, 1)},
		"two neighbours and back":  {scaling(two, first, factor), scaling(two[:1], first, 1), scaling(two[1:], first, 1)},
		"a neighbourhood and back": {scaling(ball, first, factor), scaling(ball, first, 1)},
		"one, then removed":        {scaling(one, first, factor), {RemoveVertices: one}},
		"two, then removed":        {scaling(two, first, factor), {RemoveVertices: two}},
		"all":                      {scaling(all, first, factor)},
		"all, gradually":           gradually,
		"half and back":            {scaling(all[:len(all)/2], first, factor), scaling(all, first, 1)},
	}
}

func TestAChangeOfScaleLeavesTheAnswerAndTheBoundNear(t *testing.T) {
	r := rng.New(1)
	for _, values := range [][]float64{{1}, {0.1, 0.7, 1.3}} {
		start := randomState(600, 1800, values, &r)
		before, stored := start.Standing(), start.Append(nil)
		for _, factor := range []float64{3, 1e6, 1e30, 1e-6} {
			for name, edits := range scaleChanges(start, factor) {
				s := mustRead(t, stored)
				for _, edit := range edits {
					s.Update(edit, false, new(work.Meter))
					checkRecords(t, s)
				}
				now, scale := s.Standing(), s.weight(599)/start.weight(599)
				kept := 0.98
				if name == "all, gradually" { // most of these updates mend the prices only near their changes
					kept = 0.75
				}
				if now.Weight/scale > 1.01*before.Weight || now.Bound/scale < kept*before.Bound {
					t.Errorf("%s, by %v: from %+v to %+v", name, factor, before, now)
				}
			}
		}
	}
}

func TestTheBoundOutlastsHugeWeightsThoughThereWasNoTimeForPrices(t *testing.T) {
	const n = 3000
	var path []int32 // its best cover is the odd vertices
	even := bitset.New(n)
	for v := range int32(n - 1) {
		path = append(path, v, v+1)
		even.Add(v &^ 1)
	}
	g, _ := graph.FromEdges(context.Background(), n, path)
	for _, raised := range [][]int32{{5}, {6}, {5, 6}, {5, 6, 7}} {
		s := New(g, nil, even, true, 1, new(work.Meter))
		s.Offer(even, 0, new(work.Meter))
		first := slices.Clone(s.weights)
		s.Update(scaling(raised, first, 1e6), false, new(work.Meter))
		s.Update(scaling(raised, first, 1), false, new(work.Meter))
		if now := s.Standing(); now.Bound < n/2-3 || now.Bound > n/2 {
			t.Errorf("%+v after %v were raised and put back", now, raised)
		}
	}
}
