package core

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"mincover/core/graph"
	"mincover/core/internal/base/bitset"
)

// largeInstance has enough vertices for several threads, and loops that are hidden.
func largeInstance(t *testing.T) *instance {
	const n = 500_001
	random, ends := rand.New(rand.NewPCG(1, 2)), []int32{0, 0, n / 2, n / 2, n - 1, n - 1}
	for range 2 * n {
		ends = append(ends, random.Int32N(n))
	}
	g, err := graph.FromEdges(context.Background(), n, ends)
	if err != nil {
		t.Fatal(err)
	}
	in, err := newInstance(g.WithoutLoops(), Options{Problem: Cover})
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func TestTheCheckOnAllThreadsSeesEveryNeighbour(t *testing.T) {
	in := largeInstance(t)
	in.threads = 3
	x, want := bitset.New(in.g.N()), bitset.New(in.g.N())
	for v := int32(0); int(v) < in.g.N(); v += 2 {
		x.Add(v)
		want.AddEach(in.g.AppendNeighbors(nil, v))
	}
	if !slices.Equal(in.neighboursOf(x), want) {
		t.Error("the neighbours differ from those found row by row")
	}
}
