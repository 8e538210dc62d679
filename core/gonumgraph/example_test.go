package gonumgraph_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"mincover/core"
	"mincover/core/gonumgraph"
)

// Which junctions need a camera so that every one-way street is seen?
func ExampleSolve() {
	streets := simple.NewDirectedGraph()
	for _, s := range [][2]int64{{10, 20}, {30, 20}, {20, 40}, {40, 50}, {60, 50}, {50, 70}} {
		streets.SetEdge(simple.Edge{F: simple.Node(s[0]), T: simple.Node(s[1])})
	}
	r, err := gonumgraph.Solve(context.Background(), streets, core.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Nodes, r.Optimal)
	// Output: [20 50] true
}

func ExampleTo() {
	pairs := simple.NewUndirectedGraph()
	pairs.SetEdge(simple.Edge{F: simple.Node(-1), T: simple.Node(7)})
	pairs.AddNode(simple.Node(3))
	g, err := gonumgraph.From(context.Background(), pairs)
	if err != nil {
		log.Fatal(err)
	}
	back := gonumgraph.To(g)
	fmt.Println(g, len(topo.ConnectedComponents(back)), back.HasEdgeBetween(7, -1))
	// Output: Graph(n=3, m=1) 2 true
}
