package display

import (
	"fmt"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph/simple"

	"mincover/core"
	"mincover/core/gonumgraph"
	"mincover/core/graph"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// gophernotes shows what HTML returns, so a value looks the same there if this holds.
func TestTheSolversValuesShowTheirOwnHTML(t *testing.T) {
	ctx := t.Context()
	star := must(graph.FromEdges(ctx, 1200, []int32{0, 1, 0, 2}))
	named := must(must(graph.FromEdges(ctx, 1, nil)).WithAttributes(graph.Attributes{Names: []string{"<script>"}}))
	nodes := simple.NewUndirectedGraph()
	nodes.SetEdge(simple.Edge{F: simple.Node(70), T: simple.Node(71)})
	for _, c := range []struct {
		value interface{ HTML() string }
		want  string
	}{
		{star, "7, and 1,192 more"},
		{named, "&lt;script&gt;"},
		{must(core.Solve(ctx, star, core.Options{})), "lower bound"},
		{must(core.Solve(ctx, star, core.Options{Problem: core.IndependentSet})), ">1,199<"},
		{must(core.Reduce(ctx, star, nil, nil)), "solved"},
		{&core.Swap{Remove: []int32{1, 2}, Add: []int32{0}}, "Leave: 1, 2"},
		{must(gonumgraph.Solve(ctx, nodes, core.Options{Weights: []float64{9, 1}})), ">71<"},
	} {
		shown := Any(c.value)
		if markup := c.value.HTML(); !strings.Contains(markup, c.want) || shown["text/html"] != markup {
			t.Errorf("%v lacks %q, or is shown otherwise: %s", c.value, c.want, markup)
		}
		if shown["text/plain"] != fmt.Sprint(c.value) {
			t.Errorf("%v is %q as text", c.value, shown["text/plain"])
		}
	}
}

func TestASwapIsShownByValueToo(t *testing.T) {
	if swap := (core.Swap{Remove: []int32{1}}); Any(swap)["text/html"] != swap.HTML() {
		t.Error(Any(swap))
	}
}

func TestNilAndZeroValuesHaveHTML(t *testing.T) {
	for _, value := range []interface{ HTML() string }{
		(*graph.Graph)(nil), (*core.Result)(nil), (*core.Reduction)(nil), (*core.Swap)(nil), (*gonumgraph.Result)(nil),
		&graph.Graph{}, &core.Result{}, &core.Reduction{}, &core.Swap{}, &gonumgraph.Result{},
	} {
		if value.HTML() == "" {
			t.Errorf("a %T has none", value)
		}
	}
}
