package table

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// The fourth question: is the graph a likely outcome of these rows?

// noEdges asks whether rows that gave no edge at all were cut wrongly. A list of plain names may well have none.
func (c *check) noEdges() *Doubt {
	if c.Edges+c.Loops > 0 || c.Rows < 2 && !c.Lists {
		return nil
	}
	isOdd := func(label string) bool {
		return strings.ContainsFunc(label, func(c rune) bool {
			return !unicode.IsLetter(c) && !unicode.IsDigit(c) && !strings.ContainsRune(" _.-'@", c)
		})
	}
	switch i := slices.IndexFunc(c.doubted(), isOdd); {
	case c.Lists && i >= 0 && c.Otherwise != "":
		return Warning("there is no edge: %s and the like are read as vertices without neighbours; %s", quoted(c.Labels[i]), c.Otherwise)
	case c.Lists && i >= 0 && !c.ByHand:
		return Warning("there is no edge: %s and the like are read as vertices without neighbours", quoted(c.Labels[i])).Or(Choice("delimiter"), c.asLabels("if they are"))
	case c.guessed && c.request.Tests != nil && c.reading.LeftOut[WithSelf] == c.Rows:
		return c.aboutColumns("are equal in every row", NameEndpoints)
	case c.guessed && c.request.Tests == nil && c.reading.LeftOut[WithSelf] == 0:
		return c.aboutColumns("no row has both", NameEndpoints)
	}
	return nil
}

// loopsOnAll asks whether each item was compared with itself, as in a matrix of similarities.
func (c *check) loopsOnAll() *Doubt {
	const nearlyAll = 90 // percent
	if c.request.Loops != "" || c.Loops < 2 || 100*c.Loops < nearlyAll*c.InEdges || c.allPairs() != nil {
		return nil
	}
	return Warning("%d of the %d items pair with themselves, as when the whole diagonal of a matrix is set, "+
		"and so are in every cover and in no independent set", c.Loops, c.InEdges).Or(Set("loops", "ignore"), Set("loops", "keep"))
}

// fewVertices asks whether the endpoints only say what kind of thing a row is about.
func (c *check) fewVertices() *Doubt {
	const manyWithOthers = 4 // rows, beside other columns that could be meant
	rows := c.Rows - c.reading.LeftOut[Missing]
	if !c.guessed || c.Vertices > 2 || rows < manyWithOthers || len(c.spare) < 2 && (rows < plentyOfRows || c.namesVouch()) {
		return nil
	}
	return c.aboutColumns(fmt.Sprintf("%d rows then give only %d vertices", rows, c.Vertices), NameEndpoints)
}

// allPairs asks whether every pair is an edge only because its value was not looked at.
func (c *check) allPairs() *Doubt {
	const triangle = 3 // so small a graph may well be complete
	n := c.Vertices
	if c.Entries.Vary && c.Edges == n*(n-1)/2 && n > triangle && c.request.Format != "matrix" && c.request.Role != Adjacency {
		return Warning("no entry off the diagonal is 0, so every pair is an edge; similarities or distances need a threshold").
			Or(Choice("above"), Choice("below"), AsMatrix.To("if all are edges"))
	}
	if !c.guessed || c.request.Tests != nil || n < 2 || c.Rows != n*n || c.Loops+c.reading.LeftOut[WithSelf] != n || c.request.Format == "edgelist" && !c.Top.InMemory {
		return nil
	}
	for _, i := range c.Top.unused(&c.Roles, 0, min(c.Top.width(), mostCompared)) {
		if !c.Top.column(i).constant() {
			return Warning("there is a row for every pair of vertices, and each is read as an edge whatever its value").
				Or(Choice("score").To("with a threshold"), c.endpoints(c.Roles.Source[0], c.Roles.Target[0]).To("if all are edges"))
		}
	}
	return nil
}

// noNetwork asks whether the target only describes the source, which then has one neighbour.
func (c *check) noNetwork() *Doubt {
	if !c.guessed || c.namesVouch() || len(c.Top.Rows) < 2 {
		return nil
	}
	s, a, pairs := c.Top, c.ends.a, len(c.Top.Rows)-c.ends.repeats()
	isNamedID := slices.Contains([]string{"id", "node", "nodeid", "vertex", "vertexid"}, plain(s.name(c.Roles.Source[0])))
	varies := func(i int) bool {
		return s.column(i).kind == text && a.kind == text && pair{a, s.column(i)}.simple() && s.column(i).cells[0] != "{}"
	}
	switch {
	case pairs != len(a.distinct) || !c.disjoint():
	case isNamedID && a.unique() && c.request.Tests == nil:
		return c.aboutColumns("share no value, and the first has a row for each id: is this a table of nodes?")
	case 3*pairs <= 2*len(s.Rows) && slices.ContainsFunc(c.spare, varies):
		return c.aboutColumns("always go together, like the words of one name; quote such names", NameEndpoints)
	}
	return nil
}
