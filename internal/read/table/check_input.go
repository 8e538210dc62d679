package table

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"mincover/internal/system/memory"
)

// The first question: is all the input accounted for? What is left out must not serve as well as what was taken.

// otherShape asks whether all the cells together make something else than an edge a row.
func (c *check) otherShape() *Doubt {
	s := c.Top
	if c.Lists && len(s.Rows) > 1 && c.Otherwise != "" && c.listsAreColumns() {
		return Warning("%s and the like are read as vertices with their neighbours, but may head columns; %s", quoted(s.Rows[0][0]), c.Otherwise)
	}
	if !c.guessed || c.request.Tests != nil || c.request.Format == "edgelist" && (len(c.spare) == 0 || !s.InMemory) || c.namesVouch() {
		return nil
	}
	width := s.width()
	b := numbers(s.Rows, 0, width)
	faults := c.ends.loops() + c.ends.repeats()
	signs := b != nil && b.all(func(_, _ int, x float64) bool { return x == 0 || math.Abs(x) == 1 })
	isSquare := c.Rows == width && len(b) == width
	switch {
	case isSquare && s.Names == nil && b.mayBeMatrix(c.ends):
		return Warning("this square of numbers is read as one edge a row, but may be an adjacency matrix").Or(AsMatrix, AsEdges)
	case !isSquare && len(b) > 1 && (signs || b.mostlyZeros() && width > edgeWidth) && (faults > 0 && len(b) > 2 || signs && width > edgeWidth):
		d := Warning("this looks like a matrix, mostly of zeros and ones, but an adjacency matrix is square")
		d.Refuse = s.Names == nil && width > 2 && len(b) > 2 && faults > 0
		return d.Or(Set("format two_mode", []any{"matrix", true}).To("if its rows and columns are different kinds of thing"), AsEdges)
	case s.Names == nil && (c.Rows == 2 || c.Rows == withWeights && width >= longRow) && s.alikeAcross():
		const cause = "each row is read as an edge, but the first two may be the sources and the targets"
		if s.InMemory || c.Rows == withWeights {
			return Warning("%s; transpose the table for that", cause).Or(AsEdges)
		}
		return Warning("%s", cause).Or(Set("format", "edge-index").To("for that"), AsEdges)
	}
	return nil
}

// listsAreColumns reports whether lists of neighbours are equally long, and repeat their cells, or
// never name each other and are named like columns.
func (c *check) listsAreColumns() bool {
	rows := c.Top.Rows
	if slices.ContainsFunc(rows, func(row []string) bool { return len(row) != len(rows[0]) }) || len(rows[0]) <= 2 {
		return false
	}
	isColumnName := func(row []string) bool { return columnName.MatchString(row[0]) }
	repeats := func(row []string) bool { return !columnOf(row[1:]).unique() }
	isSmallMatrix := len(rows) == 2 && numbers(rows, 1, 2) != nil && numbers(rows, 1, 2).binary()
	return isSmallMatrix || slices.ContainsFunc(rows, repeats) || isColumnName(rows[0]) && isColumnName(rows[1]) && c.disjoint()
}

// namesVouch reports whether the endpoints are named as such, and nothing shows the names to be misplaced.
func (c *check) namesVouch() bool {
	s, source, target := c.Top, c.Roles.Source[0], c.Roles.Target[0]
	names := []string{s.name(source), s.name(target)}
	areNamed := namedPairs(names, false) != nil || qualifiedPairs(names) != nil || slices.Contains(geneticEndpoints, [2]string{plain(names[0]), plain(names[1])})
	return areNamed && s.width() <= len(s.Names)+1 && !s.hasThird(source, target, c.spare) && !c.mayBeSpans()
}

// mayBeSpans reports whether the endpoints are named, and run, like the beginnings and ends of times or places.
func (c *check) mayBeSpans() bool {
	pairs := namedPairs([]string{c.Top.name(c.Roles.Source[0]), c.Top.name(c.Roles.Target[0])}, false)
	return pairs != nil && pairs[0].mayBeTimes() && c.ends.a.kind != text && c.ends.ordered()
}

// otherColumns asks whether two other columns would make endpoints as good.
func (c *check) otherColumns() *Doubt {
	if !c.guessed {
		return nil
	}
	s, source, target := c.Top, c.Roles.Source[0], c.Roles.Target[0]
	for _, i := range c.spare {
		if s.name(i) != "" && (s.name(i) == s.name(source) || s.name(i) == s.name(target)) && s.name(source) != s.name(target) {
			return c.aboutColumns(fmt.Sprintf("more than one column is named %s", quoted(s.name(i))), NameEndpoints.To("by position"))
		}
	}
	unnamed := s.Names == nil && c.spare != nil
	switch {
	case unnamed && source == 1 && target == 2 && c.spare[0] == 0 && s.column(0).countsRows():
		return Warning("the first column counts the rows, so the columns 1 and 2 are read as the endpoints").Or(c.endpoints(1, 2), c.endpoints(0, 1))
	case unnamed && target == 1 && c.spare[0] == 2 && s.mayNumberRows():
		return c.aboutColumns("the first may number the rows or tell their times, with 1 and 2 meant", c.endpoints(1, 2))
	}
	columns, vouched := memory.Sorted(memory.Extend([]int{source, target}, c.spare...)), c.namesVouch()
	for k, j := range columns {
		for _, i := range columns[:k] {
			if !c.outdoes(i, j, vouched) {
				continue
			}
			cause := s.describe(i, j) + ", which share their values, may be meant"
			if s.pair(i, j).shared() == 0 {
				cause = s.describe(i, j) + " may be meant"
			} else if s.Names != nil && s.width() > len(s.Names)+1 {
				cause += "; the rows have more words than the header, so quote any labels that hold spaces"
			} else if i > source && c.ends.a.kind != text && slices.IsSorted(c.ends.a.numbers) {
				cause += "; the first column rises, as times do"
			}
			return c.aboutColumns(cause, c.endpoints(i, j))
		}
	}
	return nil
}

// outdoes reports whether the columns i and j make better endpoints than those that were taken. The two sides
// of a bipartite graph share no value, and its ratings may well equal some of its ids, so small numbers are no evidence.
func (c *check) outdoes(i, j int, vouched bool) bool {
	s, taken, rival := c.Top, c.ends, c.Top.pair(i, j)
	displaced := slices.DeleteFunc([]*column{taken.a, taken.b}, func(end *column) bool { return end == rival.a || end == rival.b })
	if len(displaced) == 0 || !rival.alike() || rival.loops() == len(s.Rows) {
		return false
	}
	areNamed := NamesEndpoints([]string{s.name(i), s.name(j)}) || LooksLikeName(s.name(i)) && LooksLikeName(s.name(j))
	replacesBoth := len(displaced) == 2
	areIDs := !vouched && replacesBoth && areTwins(s.name(i), s.name(j)) && identifierName.MatchString(Stem(s.name(i))) && !identifierName.MatchString(Stem(s.name(c.Roles.Source[0])))
	const sentence = 4 // words
	noLabels := slices.ContainsFunc(displaced, func(end *column) bool { return !end.holdsLabels() || end.holdsTimes() && !rival.a.holdsTimes() })
	switch {
	case areIDs && (len(rival.a.distinct) > len(taken.a.distinct) || len(strings.Fields(taken.a.cells[0])) >= sentence):
		return true
	case !replacesBoth && !vouched && displaced[0].kind == dates:
		return !rival.apart()
	case rival.shared() == 0, vouched && !(replacesBoth && NamesEndpoints([]string{s.name(i), s.name(j)})):
		return false
	case c.mayBeSpans():
		return replacesBoth && (areNamed || rival.a.kind == text && rival.simple())
	case !c.disjoint():
		isPoor := taken.overlap() < poorOverlap && !taken.compact() && s.whole() && len(s.Rows) >= plentyOfRows
		return isPoor && i == c.Roles.Target[0] && rival.balanced() && rival.loops() == 0 && rival.overlap() >= goodOverlap
	case replacesBoth:
		return noLabels || taken.a.constant() && taken.b.constant() || s.Names != nil && (areNamed || rival.a.kind == text) && !taken.explains(rival)
	case noLabels || rival.a.kind == text || displaced[0].kind == text && displaced[0].constant():
		return !rival.apart()
	}
	areLarge := rival.b.most > ratingScale || len(s.Rows) >= plentyOfRows && rival.simple()
	isNoEnd := displaced[0] == taken.a && (areLarge || taken.a.constant()) || displaced[0].kind == text && areLarge
	return isNoEnd && rival.balanced() && (taken.apart() || rival.loops() == 0 && rival.overlap() >= goodOverlap && !taken.compact())
}

// thirdEnd asks whether a column that is left out holds vertices too, as in lists of neighbours or of triangles.
func (c *check) thirdEnd() *Doubt {
	if !c.guessed || !c.ends.alike() || c.namesVouch() || c.request.Tests != nil && c.Top.Names == nil {
		return nil
	}
	for _, i := range c.spare {
		if c.holdsVertices(c.Top.column(i)) || c.Top.name(i) != "" && c.Top.hasThird(c.Roles.Source[0], c.Roles.Target[0], []int{i}) {
			var ways []Way
			if mostlyDistinct(c.Top.column(0)) && c.request.Tests == nil && !c.Top.InMemory {
				ways = []Way{AsLists}
			}
			return c.aboutColumns("the column "+c.Top.describe(i)+" holds vertices too, and is left out; each edge needs a row of its own", ways...)
		}
	}
	// Where no name speaks for the endpoints, any other words that do not describe one of them might be meant.
	first, second := c.Top.name(c.Roles.Source[0]), c.Top.name(c.Roles.Target[0])
	for _, i := range c.spare {
		other := c.Top.pair(i, i)
		isFree := other.a.kind == text && other.a.holdsLabels() && !(pair{c.ends.a, c.ends.a}).explains(other) && !(pair{c.ends.b, c.ends.b}).explains(other)
		areBetterNamed := areTwins(first, second) || LooksLikeName(first) && LooksLikeName(second) && !(LooksLikeName(c.Top.name(i)) && c.ends.overlap() < poorOverlap)
		if isFree && c.Top.name(i) != "" && c.request.Tests == nil && !areBetterNamed && !c.mayBeSpans() {
			return c.aboutColumns(c.Top.describe(i)+" holds labels too", NameEndpoints)
		}
	}
	return nil
}

func mostlyDistinct(c *column) bool { return 10*len(c.distinct) >= 9*len(c.cells) }

// holdsVertices reports whether a third column does. Words are not shared by chance, but weights may look like ids,
// so integers need more: rows of uneven length, a row for each vertex, or pairs that recur from row to row.
func (c *check) holdsVertices(third *column) bool {
	a, b, rows := c.ends.a, c.ends.b, len(third.cells)
	both := pair{columnOf(memory.Concat(a.cells, b.cells)), third}
	repeatsAnEnd := pair{a, third}.loops() + pair{b, third}.loops()
	if !both.alike() || repeatsAnEnd > rows/plentyOfRows {
		return false
	}
	if isUneven := c.Top.lengths() > 2 && (a.unique() || both.overlap() >= goodOverlap); isUneven || third.kind == text {
		return isUneven || both.shared() > 2 && both.overlap() >= goodOverlap
	}
	spansTheIDs := 2*third.most >= both.a.most && (c.Top.whole() && both.overlap() > 1-poorOverlap || !c.Top.whole() && third.most <= 2*both.a.most)
	if !spansTheIDs || 2*len(third.distinct) < min(len(a.distinct), len(b.distinct)) || repeatsAnEnd > 0 && rows < sampleIsLarge {
		return false
	}
	rowForEach := 4*c.Vertices <= 5*c.Rows && 2*c.Rows <= 3*c.Vertices && (!c.ends.runsOneWay() || third == c.Top.column(0))
	return rowForEach && rows > 2 && (mostlyDistinct(a) || mostlyDistinct(third)) || len(third.distinct) >= ratingScale && sidesRecur(a, b, third)
}

// sidesRecur reports whether most rows have a pair with their third cell that some other row has too.
func sidesRecur(a, b, third *column) bool {
	side := func(p, q *column, row int) [2]string {
		return [2]string{min(p.cells[row], q.cells[row]), max(p.cells[row], q.cells[row])}
	}
	sides, joined := map[[2]string]int{}, 0
	for row := range a.cells {
		sides[side(a, b, row)]++
		sides[side(a, third, row)]++
		sides[side(b, third, row)]++
	}
	for row := range a.cells {
		if sides[side(a, third, row)] > 1 || sides[side(b, third, row)] > 1 {
			joined++
		}
	}
	const leastJoined = 70 // percent
	return len(a.cells) >= enoughRows && 100*joined >= leastJoined*len(a.cells)
}

// storedZeros asks what the zeros of a sparse matrix stand for, since most of its zeros are not stored.
func (c *check) storedZeros() *Doubt {
	if c.Entries.Zeros == 0 || c.request.Zeros != "" {
		return nil
	}
	d := Warning("the matrix stores %d zeros off its diagonal, as at %s", c.Entries.Zeros, c.Entries.FirstZero.Cell).At(c.Entries.FirstZero.Line)
	if c.request.Role == Adjacency {
		d.Cause += ", which are no edges, though a distance of 0 is the closest"
		return d.Or(Choice("below").To("with a number above every distance"), Set("above absolute", []any{0, true}).To("to leave them out"))
	}
	d.Cause += ", which are read as edges"
	return d.Or(Set("zeros", "ignore"), Set("zeros", "edges"))
}
