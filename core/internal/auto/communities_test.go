package auto

import (
	"testing"

	"pgregory.net/rapid"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/bound"
)

func boundByCommunities(g *csr.Graph, threads int, m *work.Meter) int64 {
	source := &communities{g: g, team: work.NewTeam(threads)}
	if f := source.run(standing{upper: g.Total()}, 0, m); f.upper != nil {
		return *f.upper
	}
	return g.Total()
}

func TestCommunitiesGiveATrueBoundWheneverTheyStop(t *testing.T) {
	attained := 0
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.Draw(t, 44)
		if g.N() == 0 {
			return // no part is empty
		}
		upper, best := boundByCommunities(g, 1, work.StopAfter(graphtest.DrawMoment(t, 400))), graphtest.Best(g)
		if upper < best {
			t.Fatalf("the bound is %d, and a set weighs %d", upper, best)
		} else if upper == best {
			attained++
		}
	})
	if attained < graphtest.Scaled(30) {
		t.Errorf("only %d bounds are attained", attained)
	}
}

// circles returns a graph whose edges lie within circles of 30 vertices, but for one in five.
func circles(count int) *csr.Graph {
	n, rand := 30*count, rng.New(1)
	var edges [][2]int32
	for i := range 10 * n {
		u, v := int(rand.Below(n)), int(rand.Below(n))
		if i%5 != 0 {
			v = v/count*count + u%count
		}
		edges = append(edges, [2]int32{int32(u), int32(v)})
	}
	return graphtest.FromEdges(n, edges)
}

func TestCommunitiesBeatACoverByCliquesAmongCirclesOnAnyNumberOfThreads(t *testing.T) {
	g := circles(300)
	upper, cliques := boundByCommunities(g, 1, new(work.Meter)), bound.New(g, 1).FirstCover(new(work.Meter))
	if upper > cliques*9/10 {
		t.Errorf("the bound is %d, and that of the cliques %d", upper, cliques)
	}
	if again := boundByCommunities(g, 3, new(work.Meter)); again != upper {
		t.Errorf("the bound is %d on one thread, and %d on three", upper, again)
	}
}
