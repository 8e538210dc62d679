package reduce

import (
	"testing"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
)

// aroundHub returns k copies of a unit of the given order around vertex 0, weighted by degree. In the
// unit's edges 0 is the hub, and numbers past the order are vertices of the next copy.
func aroundHub(k, order int32, unit [][2]int32) *csr.Graph {
	rows := make([][]int32, 1+k*order)
	for i := range k {
		for _, e := range unit {
			for end, v := range e {
				if v > 0 {
					e[end] = 1 + (i*order+v-1)%(k*order)
				}
			}
			rows[e[0]], rows[e[1]] = append(rows[e[0]], e[1]), append(rows[e[1]], e[0])
		}
	}
	g := &csr.Graph{Off: []int64{0}}
	for _, row := range rows {
		g.Adj = append(g.Adj, row...)
		g.Off, g.W = append(g.Off, int64(len(g.Adj))), append(g.W, int64(len(row)))
	}
	return g
}

func windmill(k int32) *csr.Graph { return aroundHub(k, 2, [][2]int32{{0, 1}, {1, 2}, {2, 0}}) }

func fourCycles(k int32) *csr.Graph {
	return aroundHub(k, 3, [][2]int32{{0, 1}, {1, 2}, {2, 3}, {3, 0}})
}

// foldsOntoHub has a fold in each unit that would copy the hub's row.
func foldsOntoHub(k int32) *csr.Graph {
	g := aroundHub(k, 4, [][2]int32{{0, 2}, {0, 3}, {1, 4}, {1, 3}, {2, 4}, {1, 6}})
	for v := range g.W {
		g.W[v] = []int64{5, 3, 2, 5}[v%4]
	}
	g.W[0] = int64(k)
	return g
}

func TestWorkAroundAHubIsLinear(t *testing.T) {
	for name, build := range map[string]func(int32) *csr.Graph{"windmill": windmill, "four-cycles": fourCycles, "folds": foldsOntoHub} {
		// The ticks for each vertex and arc are some hundreds at any order; a quadratic rule needs thousands here.
		g, m := build(30_000), new(work.Meter)
		size := int64(g.Size())
		Run(g, All, m)
		if m.Ticks > 1000*size {
			t.Errorf("%s: %d ticks for each vertex and arc", name, m.Ticks/size)
		}
	}
}

func TestTrianglesAndFourCyclesOnAHubLeaveNoKernel(t *testing.T) {
	const k = 5000
	if kernel := Run(windmill(k), All, new(work.Meter)); kernel.Graph.N() > 0 || kernel.Gained != 2*k {
		t.Errorf("the windmill keeps %d vertices, and gains %d", kernel.Graph.N(), kernel.Gained)
	}
	if kernel := Run(fourCycles(k), All, new(work.Meter)); kernel.Graph.N() > 0 || kernel.Gained != 4*k {
		t.Errorf("the cycles keep %d vertices, and gain %d", kernel.Graph.N(), kernel.Gained)
	}
}
