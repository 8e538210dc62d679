package card

import (
	"fmt"
	"strings"
	"time"
)

// Titles names the problems.
var Titles = map[string]string{"cover": "Vertex cover", "independent-set": "Independent set", "clique": "Clique"}

// Answer is a result, for which the packages core and gonumgraph list the members in their own ways.
type Answer struct {
	Problem, Status string
	Optimal         bool
	Size            int
	Weight, Bound   float64
	Gap             float64
	Elapsed         time.Duration
	Members         string
}

// HTML returns the answer's card as markup.
func (a Answer) HTML() string {
	c := Card{Title: Titles[a.Problem], Tag: strings.ReplaceAll(a.Status, "_", " "), Good: a.Optimal, Notes: []string{a.Members}}
	c.Add(Count(a.Size), "vertices")
	if a.Weight != float64(a.Size) {
		c.Add(Number(a.Weight), "weight")
	}
	c.Add(Number(a.Bound), map[bool]string{true: "lower bound", false: "upper bound"}[a.Problem == "cover"])
	c.Add(fmt.Sprintf("%.2f%%", 100*a.Gap), "gap")
	c.Add(Seconds(a.Elapsed), "time")
	return c.HTML()
}
