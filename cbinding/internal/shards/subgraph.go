package shards

import (
	"context"
	"math"
	"time"

	"mincover/core"
	"mincover/core/graph"
	"mincover/internal/system/memory"
)

// Subgraphs that fit.
//
// The client knows which vertices it wants most, but not how many edges lie among
// them. So it ranks them in levels, one pass counts the edges level by level, and a
// second gathers the levels that fit. Nothing arrives that has not been counted.

// A priority says how soon a vertex is taken into a subgraph: the lowest first.
type priority = uint16

const (
	required priority = 0 // all such vertices are taken, or none
	unwanted priority = math.MaxUint16
)

// priorityOf keeps the order of numbers that are not negative, to within 1%.
func priorityOf(x float64) priority {
	return max(priority(math.Float32bits(float32(x))>>16), required+1)
}

// A subgraph is some vertices, with the edges among them by position in that list.
type subgraph struct {
	vertices []int32
	ends     []int32
	cut      priority // the lowest that was left out for lack of room, or unwanted
}

func (s *Search) fits(vertices, edges int64) bool {
	return bytesBySubgraphVertex*vertices+bytesBySubgraphEdge*edges <= s.room
}

// rank turns priorities into levels. Level 0 is the required vertices, and level 1 one
// more. From there the levels grow by a constant factor, so that any room is used well.
func (s *Search) rank(priorities []priority, levels []byte) (sizes [absent]int64) {
	ranks := memory.Make[int64](int(unwanted) + 1) // the next rank for each priority
	for _, p := range priorities {
		ranks[p]++
	}
	wanted := int64(0)
	for p := required + 1; p < unwanted; p++ {
		ranks[p], wanted = wanted, wanted+ranks[p]
	}
	most := min(wanted, s.room/bytesBySubgraphVertex)
	scale := (absent - 2) / math.Log(float64(most+1))
	for v, p := range priorities {
		switch {
		case p == required:
			levels[v] = 0
		case p == unwanted || ranks[p] >= most:
			levels[v] = absent
			continue
		default:
			ranks[p]++
			levels[v] = 1 + byte(math.Ceil(scale*math.Log(float64(ranks[p]))))
		}
		sizes[levels[v]]++
	}
	return sizes
}

// gather fetches the subgraph on as many of the wanted vertices as fit.
func (s *Search) gather(ctx context.Context, priorities []priority) (*subgraph, error) {
	question := memory.Append(memory.Empty[byte](1+s.n), passCount)[:1+s.n]
	levels := question[1:]
	sizes := s.rank(priorities, levels)
	var counts [absent]int64
	err := s.ask(ctx, question, func(_ int, words []byte) {
		for level := range counts {
			counts[level] += int64(word(words, level))
		}
	})
	if err != nil {
		return nil, err
	}
	var n, m int64
	taken := byte(0) // levels
	for taken < absent && s.fits(n+sizes[taken], m+counts[taken]) && m+counts[taken] <= s.mostEdges {
		n = n + sizes[taken]
		m = m + counts[taken]
		taken = taken + 1
	}

	sub := &subgraph{vertices: memory.Empty[int32](int(n)), cut: unwanted}
	question = memory.Make[byte](1 + (s.n+7)/8)
	question[0] = passGather
	for v, level := range levels {
		if level >= taken {
			sub.cut = min(sub.cut, priorities[v])
			continue
		}
		memory.Push(&sub.vertices, int32(v))
		question[1+v>>3] |= 1 << (v & 7)
	}
	if m == 0 {
		return sub, nil
	}
	position := memory.Make[int32](s.n)
	s.sortByCommunity(sub.vertices)
	for i, v := range sub.vertices {
		position[v] = int32(i)
	}
	sub.ends = memory.Empty[int32](2 * int(m))
	s.record(func() { s.stats["edges_gathered"] = max(s.stats["edges_gathered"], float64(m)) })
	return sub, s.ask(ctx, question, func(_ int, words []byte) {
		for i := range len(words) / 4 {
			memory.Push(&sub.ends, position[word(words, i)])
		}
	})
}

// items returns the number of vertices and edges.
func (sub *subgraph) items() int { return len(sub.vertices) + len(sub.ends)/2 }

// solve runs the ordinary solver on a subgraph, which gives up its edges. The options
// need no seed, threads or weights; weight gives the last by vertex of the whole graph.
func (s *Search) solve(ctx context.Context, sub *subgraph, weight func(v int) float64, opt core.Options) (*core.Result, error) {
	began, items, bytes := time.Now(), sub.items(), 4*int64(len(sub.ends)+s.n)
	memory.Collect(bytes)
	g, err := graph.FromEdges(ctx, len(sub.vertices), sub.ends)
	if err != nil {
		return nil, err
	}
	sub.ends = nil
	memory.Collect(bytes)
	if s.opt.Weights != nil {
		opt.Weights = memory.Make[float64](len(sub.vertices))
		for i, v := range sub.vertices {
			opt.Weights[i] = weight(int(v))
		}
	}
	if opt.TimeLimit != 0 {
		opt.TimeLimit = max(opt.TimeLimit-time.Since(began), 1)
	}
	opt.Seed, opt.Threads = s.random.Uint64(), s.opt.Threads
	building := time.Since(began).Seconds()
	r, err := core.Solve(ctx, g, opt)
	if err == nil && items > fewEdges {
		s.setupByItem = 1e9 * (building + r.Stats["prepare_seconds"] + r.Stats["reduce_seconds"]) / float64(items)
	}
	memory.Collect(bytes)
	s.count("solve_seconds", time.Since(began).Seconds())
	return r, err
}
