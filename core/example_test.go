package core_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"mincover/core"
	"mincover/core/format"
	"mincover/core/graph"
)

// The most talks that can share one slot, when some share a speaker.
func ExampleSolve() {
	ctx := context.Background()
	clashes := "source,target\nGo,C\nC,Python\nPython,R\nR,Julia\n"
	g, err := format.Read(ctx, strings.NewReader(clashes), "clashes.csv", format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	r, err := core.Solve(ctx, g, core.Options{Problem: core.IndependentSet})
	if err != nil {
		log.Fatal(err)
	}
	for _, v := range r.Vertices {
		fmt.Print(g.Label(v), " ")
	}
	fmt.Println(r.Status)
	// Output: Go Python Julia optimal
}

func ExampleNeighborhood() {
	ctx := context.Background()
	path, _ := graph.FromEdges(ctx, 5, []int32{0, 1, 1, 2, 2, 3, 3, 4})
	n, _ := core.NewNeighborhood(ctx, path, []int32{0, 2, 4})
	none, _ := n.Find(ctx, 3)
	swap, _ := n.Find(ctx, 5)
	fmt.Println(none, *swap, n.Apply(*swap), n.Cover())
	// Output: <nil> {[0 2 4] [1 3]} <nil> [1 3]
}
