package files

import (
	"slices"

	"mincover/internal/read/cells"
	"mincover/internal/read/table"
)

// A first row that was read as an edge, and that only the whole file can show to be
// none: names of columns, pandas's 0 and 1, or the counts of vertices and edges.

// In fewer rows or vertices than these, a first row may equal the counts by chance: in their
// usual order, and in any other way.
const fewestCounted, fewestCountedOddly = 4, 6

// settleFirstRow drops the first edge of b if that is plainly no edge, and tells of a doubt.
func (l *layout) settleFirstRow(in *input, b *labelled) {
	if l.unsure == nil || len(b.ends)/2 < 2 {
		return
	}
	first := *l.unsure
	if b.right == nil && settleCounts(in, b, first, l.Width) {
		in.Reading.Note("counts", first.Line)
		in.Reading.State("header", "counts")
		in.Reading.Rows--
		return
	}
	if in.Request.Header == "counts" {
		panic(table.Refusal("%q does not count the vertices and edges that follow", first.Fields).At(first.Line).Or(table.SayHeader...))
	}
	if l.unevenFirst != nil {
		panic(l.unevenFirst)
	}
	if !isLoneEdge(b.ends) || b.right != nil && !isLoneEdge(b.right.ends) {
		return
	}
	d := table.Refusal("is %q a header or an edge? Neither name occurs again", first.Fields[:min(len(first.Fields), mostCellsShown)]).At(first.Line).Or(table.SayHeader...)
	switch {
	case first.Integers(0, 1) == 0 && l.Delimiter != ' ' && len(b.ends) > b.index.Len():
		panic(d) // most names recur
	case first.Integers(0, 1) == 0 && (l.Delimiter != ' ' || cells.StandsOut(first, l.Top[1:])), table.CountsColumns(first.Fields) && l.standsApart(b):
		d.Cause += ", and it is read as an edge"
		in.Reading.Doubt(d)
	}
}

// isLoneEdge reports whether the ends of the first edge are in no other, and there is another.
func isLoneEdge(ends []int32) bool {
	u, v, others := ends[0], ends[1], false
	for i := 2; i < len(ends); i += 2 {
		if x, y := ends[i], ends[i+1]; x != u || y != v {
			if others = true; x == u || x == v || y == u || y == v {
				return false
			}
		}
	}
	return others
}

// standsApart reports whether the labels 0 and 1 of the first edge are far from the others,
// or are a lone edge beside a graph whose labels mostly recur.
func (l *layout) standsApart(b *labelled) bool {
	if b.index != nil {
		return true
	}
	least, most := slices.Min(b.ends[2:]), slices.Max(b.ends[2:])
	const lastDigit, mentionsPerLabel = 9, 3
	areFar := least > max(most-least, lastDigit)
	return areFar || l.Delimiter != ' ' && len(b.ends) > mentionsPerLabel*int(most-least+1)
}

// settleCounts looks at a first row "n m", "m n" or "n n m", where m edges follow on at most n vertices.
// It is dropped if it cannot well be an edge: m is no label, or the other rows have another width.
func settleCounts(in *input, b *labelled, first cells.Row, width int) bool {
	numbers, rows := naturals(first.Fields), int64(len(b.ends)/2-1)
	if len(numbers) == sizeFields && numbers[0] == numbers[1] {
		numbers = numbers[1:]
	}
	if len(numbers) != 2 {
		return false
	}
	n, m := numbers[0], numbers[1]
	if m != rows && (2*m != rows || rows < fewestCountedOddly) {
		if n, m = m, n; m != rows || rows < fewestCountedOddly {
			return false
		}
	}
	doubt := table.Warning("%q is read as an edge, but may count the vertices and edges", first.Fields).At(first.Line).Or(table.SayHeader...)
	told := in.Request.Header == "counts"
	if b.index != nil {
		if int64(b.index.Len()) <= n+2 && n <= 2*rows && rows > 1 {
			in.Reading.Doubt(doubt)
		}
		return false
	}
	rest := b.ends[2:]
	least, most := int64(slices.Min(rest)), int64(slices.Max(rest))
	numbered := most-min(least, 1) < n // from 0 or from 1
	if !numbered && (n < fewestCounted || int64(countDistinct(rest)) != n) {
		return false
	}
	mayBeLabel := m <= most+1 && m >= least
	mayBeEdge := len(first.Fields) == width && (mayBeLabel || rows < fewestCounted || !numbered)
	if !told && mayBeEdge {
		// A path that is listed downwards, 3 2, 2 1, 1 0, begins with such numbers by chance.
		if isPath := int64(rest[0]) == m && int64(rest[1]) == m-1 && n == m+1; !isPath && (rows > 1 || n > 1) {
			in.Reading.Doubt(doubt)
		}
		return false
	}
	b.ends = rest
	showsFirstNumber := least == 0 || most == n
	if numbered && showsFirstNumber && n <= maxUnmentioned+int64(len(rest)) {
		for v := range int32(n) {
			b.mentionNumber(v + int32(min(least, 1)))
		}
	} else if !told {
		in.Reading.Doubt(table.Warning("%q is read as the counts of vertices and edges; a vertex in no edge is left out", first.Fields).
			At(first.Line).Or(table.Set("header", "counts").To("if it is"), table.Set("header", false)))
	}
	return true
}
