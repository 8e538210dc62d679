package gonumgraph

import (
	"fmt"

	"mincover/internal/card"
)

// HTML returns a summary for notebooks, which lists the nodes by their IDs.
func (r *Result) HTML() string {
	if r == nil || r.Result == nil {
		return card.Nil
	}
	members := card.List(len(r.Nodes), func(i int) string { return fmt.Sprint(r.Nodes[i].ID()) })
	return card.Answer{Problem: string(r.Problem), Status: string(r.Status), Optimal: r.Optimal, Size: r.Size(),
		Weight: r.Weight, Bound: r.Bound, Gap: r.Gap(), Elapsed: r.Elapsed, Members: members}.HTML()
}
