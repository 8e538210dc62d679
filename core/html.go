package core

import (
	"fmt"
	"strings"

	"mincover/internal/card"
)

// HTML returns a summary for notebooks.
func (r *Result) HTML() string {
	if r == nil {
		return card.Nil
	}
	return card.Answer{Problem: string(r.Problem), Status: string(r.Status), Optimal: r.Optimal, Size: r.Size(),
		Weight: r.Weight, Bound: r.Bound, Gap: r.Gap(), Elapsed: r.Elapsed, Members: card.Vertices(r.Vertices)}.HTML()
}

// HTML returns a summary for notebooks.
func (r *Reduction) HTML() string {
	if r == nil || r.Graph == nil {
		return card.Nil
	}
	var used []string
	for _, rule := range r.Rules {
		if rule.Removed > 0 {
			used = append(used, rule.Rule+" "+card.Count(rule.Removed))
		}
	}
	c := card.Card{Title: "Reduction", Good: true, Notes: []string{"No rule applies"}}
	c.Add(card.Count(r.Graph.N()), "vertices left")
	c.Add(card.Count(r.Graph.M()), "edges left")
	c.Add(card.Number(r.Offset), "offset")
	if used != nil {
		c.Notes[0] = "Removed by " + strings.Join(used, ", ")
	}
	if r.Graph.N() == 0 {
		c.Tag = "solved"
	}
	return c.HTML()
}

// HTML returns a summary for notebooks. It takes a pointer so that it can show the nil from Find.
func (s *Swap) HTML() string {
	if s == nil {
		return card.Nil
	}
	c := card.Card{Title: fmt.Sprintf("%d-swap", len(s.Remove)+len(s.Add)),
		Notes: []string{"Leave: " + card.Vertices(s.Remove), "Enter: " + card.Vertices(s.Add)}}
	c.Add(card.Count(len(s.Remove)), "leave")
	c.Add(card.Count(len(s.Add)), "enter")
	return c.HTML()
}
