package ties

import (
	"mincover/core/internal/flow"
	"mincover/core/internal/work"
)

// The flow may spend this many ticks for each vertex and arc.
const flowEffort = 200

// settle closes vertices that the linear relaxation puts in every best set, and their neighbours.
//
// The smallest set that outweighs its neighbours by the most lies in every best set
// (Hammer, Hansen and Simeone). Its members count at their least, so rounding proves nothing.
func (s *Space) settle(m *work.Meter) {
	var vertices []int32
	for v := range int32(s.g.N()) {
		if s.open(v) && s.g.Weight(v) > 0 {
			if s.least(v) <= 0 {
				return // the flow takes only positive weights
			}
			vertices = append(vertices, v)
		}
	}
	g := s.induced(vertices)
	double := flow.Bipartite{Off: g.Off, Adj: g.Adj, Right: g.N(), RightW: g.W}
	for i := range g.W {
		double.LeftW = append(double.LeftW, s.least(vertices[i]))
	}
	sure, _ := new(flow.Solver).Surplus(&double, m, m.Ticks+flowEffort*int64(g.Size()+1))
	for _, i := range sure {
		v := vertices[i]
		for _, u := range s.g.Row(v) {
			s.put(u, false)
		}
		s.put(v, true)
		s.fix(v, 1)
	}
}
