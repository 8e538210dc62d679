package maxsum

import (
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// network is a graph laid out by its edges, for vector instructions.
//
// Vertices of like degree form groups of eight, one to a lane, whose rows are stored
// side by side and padded to the longest. A group therefore needs no sum across lanes,
// and wastes few of them even where rows are short. Each end of an edge keeps its own copy
// of both messages and works both out from the two fields. That doubles the arithmetic,
// but nothing is then read at random except fields, and nothing is written at random.
type network struct {
	g          *csr.Graph
	vertices   []int32 // by place, which is lanes*group + lane
	starts     []int32 // the columns of group i are starts[i] to starts[i+1]
	neighbours [][lanes]int32
	phases     [][]int // for each phase, the groups at which its tasks begin, and its end
}

const (
	lanes = 8
	// nobody fills the lanes that the last group leaves over.
	nobody = -1
	// Each phase holds an even sample of the groups, so few neighbours share one.
	phaseCount = 8
	// A task for a thread has about this many columns, which take some 100 microseconds.
	taskColumns = 1 << 14
	// So many columns take 24 MiB. Beyond that, streaming gains a sixth of the time; far below, it loses half.
	cachedColumns = 1 << 18
)

// Bytes estimates the memory that a network of g and one run on it take.
func Bytes(g *csr.Graph) int64 {
	return 12*int64(g.Arcs()+lanes*g.MaxDegree()) + 28*int64(g.N())
}

// newNetwork lays out g. It returns nil if m stops.
func newNetwork(g *csr.Graph, team *work.Team, m *work.Meter) *network {
	n := &network{g: g, starts: []int32{0}}
	sorted := byDegree(g)
	for phase := range phaseCount {
		cuts := []int{len(n.starts) - 1}
		for first := lanes * phase; first < len(sorted); first += lanes * phaseCount {
			group, columns := len(n.starts)-1, n.starts[len(n.starts)-1]
			if columns-n.starts[cuts[len(cuts)-1]] >= taskColumns {
				cuts = memory.Append(cuts, group)
			}
			n.vertices = memory.Extend(n.vertices, sorted[first:first+lanes]...)
			memory.Push(&n.starts, columns+int32(g.Degree(sorted[first])))
		}
		memory.Push(&n.phases, memory.Append(cuts, len(n.starts)-1))
	}
	n.fillColumns(team, m)
	if m.Stopped() {
		return nil
	}
	m.Add(20*g.N() + 3*g.Arcs())
	return n
}

// byDegree returns the vertices from the highest degree down, padded to whole groups.
func byDegree(g *csr.Graph) []int32 {
	most := g.MaxDegree()
	next, sorted := memory.Make[int32](most+2), memory.Empty[int32](g.N() + lanes)[:g.N()]
	for v := range int32(g.N()) {
		next[most-g.Degree(v)+1]++
	}
	for i := 1; i < len(next); i++ {
		next[i] += next[i-1]
	}
	for v := range int32(g.N()) {
		sorted[next[most-g.Degree(v)]] = v
		next[most-g.Degree(v)]++
	}
	for len(sorted)%lanes != 0 {
		sorted = memory.Append(sorted, nobody)
	}
	return sorted
}

// fillColumns writes the rows. Padding points at the place after the last, whose field is absentField.
func (n *network) fillColumns(team *work.Team, m *work.Meter) {
	places := memory.Make[int32](n.g.N())
	for place, v := range n.vertices {
		if v != nobody {
			places[v] = int32(place)
		}
	}
	columns := int(n.starts[len(n.starts)-1])
	n.neighbours = memory.Scattered[[lanes]int32](columns, columns)
	for _, cuts := range n.phases {
		team.Each(len(cuts)-1, func(i int) {
			for place := lanes * cuts[i]; place < lanes*cuts[i+1] && !m.Stopped(); place++ {
				n.fillLane(place, places)
			}
		})
	}
}

func (n *network) fillLane(place int, places []int32) {
	var row []int32
	if v := n.vertices[place]; v != nobody {
		row = n.g.Row(v)
	}
	columns, lane := n.neighbours[n.starts[place/lanes]:n.starts[place/lanes+1]], place%lanes
	for i, u := range row {
		columns[i][lane] = places[u]
	}
	for i := len(row); i < len(columns); i++ {
		columns[i][lane] = int32(len(n.vertices))
	}
}

func (n *network) Start(p Plan, m *work.Meter) *Run {
	m.Add(10*n.g.N() + 2*n.g.Arcs())
	s := n.newState(p)
	return &Run{g: n.g, plan: p, vertices: n.vertices, field: s.field, sweepTicks: 200 + 8*len(n.neighbours) + 8*len(n.starts),
		sweep: func(rounding, reinforcement float32, team *work.Team) {
			s.rounding, s.reinforcement = rounding, reinforcement
			n.sweep(s, team)
		}}
}

func (n *network) newState(p Plan) *state {
	places := len(n.vertices)
	s := &state{starts: n.starts, neighbours: n.neighbours, messages: memory.Scattered[exchange](len(n.neighbours), len(n.neighbours)),
		weights: noisyWeights(n.g, n.vertices, p.Seed), field: memory.Scattered[float32](places+1, places+1), next: memory.Make[float32](places)}
	s.field[places] = absentField
	s.streams = len(n.neighbours) > cachedColumns
	return s
}

// sweep updates every vertex once. Those of one phase read the fields as the phase
// found them, so it makes no difference how threads share it.
func (n *network) sweep(s *state, team *work.Team) {
	for _, cuts := range n.phases {
		first, end := cuts[0], cuts[len(cuts)-1]
		if team.Size() == 1 || len(cuts) == 2 {
			update(s, first, end)
		} else {
			team.Each(len(cuts)-1, func(i int) { update(s, cuts[i], cuts[i+1]) })
		}
		copy(s.field[lanes*first:lanes*end], s.next[lanes*first:])
	}
}
