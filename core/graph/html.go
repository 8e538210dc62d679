package graph

import (
	"fmt"

	"mincover/internal/card"
)

// HTML returns a summary for notebooks.
func (g *Graph) HTML() string {
	if g == nil {
		return card.Nil
	}
	c := card.Card{Title: "Graph", Notes: []string{card.List(g.N(), func(i int) string { return g.Label(int32(i)) })}}
	c.Add(card.Count(g.N()), "vertices")
	c.Add(card.Count(g.M()), "edges")
	c.Add(fmt.Sprintf("%.1f", 2*float64(g.M())/float64(max(g.N(), 1))), "mean degree")
	return c.HTML()
}
