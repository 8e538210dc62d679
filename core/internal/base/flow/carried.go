package flow

// Carried returns what the last call of Surplus, which was given b and ended, sent from the left
// vertex v to the i-th entry of its row. That flow uses up all neighbours of the set that it returned.
func (s *Solver) Carried(b *Bipartite, v int32, i int) int64 {
	if b.LeftW != nil {
		return s.flow[b.Off[v]-s.base+int64(i)]
	}
	if s.Mate[b.row(v)[i]] == v {
		return 1
	}
	return 0
}
