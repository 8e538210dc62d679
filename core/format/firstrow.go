package format

import (
	"slices"
)

// A first row that was read as an edge, and that only the whole file can show to be
// none: names of columns, pandas's 0 and 1, or the counts of vertices and edges.

// settleFirstRow drops the first edge of b if that is plainly no edge, and tells of a doubt.
func (l *layout) settleFirstRow(in *input, b *labelled) error {
	if l.unsure == nil || len(b.ends) < 4 {
		return nil
	}
	first := *l.unsure
	if dropped := settleCounts(in, b, first, l.width); dropped {
		return nil
	}
	if l.unevenFirst != nil {
		return l.unevenFirst
	}
	if slices.Contains(b.ends[2:], b.ends[0]) || slices.Contains(b.ends[2:], b.ends[1]) {
		return nil
	}
	err := in.errorAt(first.line, "is %q a header or an edge? Neither name occurs again. Set header to true or false",
		first.fields[:min(len(first.fields), 8)])
	switch {
	case first.integers(0, 1) == 0 && l.delimiter != ' ' && len(b.ends) > len(b.names):
		return err // most names recur
	case first.integers(0, 1) == 0 && l.delimiter != ' ', countsColumns(first) && l.standsApart(b):
		in.opt.warn("%v; it is read as an edge", err)
	}
	return nil
}

// standsApart reports whether the labels 0 and 1 of the first edge are far from the others,
// or are a lone edge beside a graph whose labels mostly recur.
func (l *layout) standsApart(b *labelled) bool {
	if b.index != nil {
		return true
	}
	least, most := slices.Min(b.ends[2:]), slices.Max(b.ends[2:])
	return least > max(most-least, 9) || l.delimiter != ' ' && len(b.ends) > 3*int(most-least+1)
}

// settleCounts looks at a first row "n m", "m n" or "n n m", where m edges follow on at most n vertices.
// It is dropped if it cannot well be an edge: m is no label, or the other rows have another width.
func settleCounts(in *input, b *labelled, first row, width int) (dropped bool) {
	numbers, rows := naturals(first.fields), int64(len(b.ends)/2-1)
	if len(numbers) == 3 && numbers[0] == numbers[1] {
		numbers = numbers[1:]
	}
	if len(numbers) != 2 {
		return false
	}
	n, m := numbers[0], numbers[1]
	if m != rows && (2*m != rows || rows < 6) {
		if n, m = m, n; m != rows || rows < 6 {
			return false
		}
	}
	const doubt = "%s, line %d: %q is read as an edge, but may count the vertices and edges; set header to true or false"
	if b.index != nil {
		if int64(len(b.names)) <= n+2 && n <= 2*rows && rows > 1 {
			in.opt.warn(doubt, in.name, first.line, first.fields)
		}
		return false
	}
	rest := b.ends[2:]
	least, most := int64(slices.Min(rest)), int64(slices.Max(rest))
	numbered := most-min(least, 1) < n // from 0 or from 1
	if !numbered && (n < 4 || int64(countDistinct(rest)) != n) {
		return false
	}
	if len(first.fields) == width && (m <= most+1 && m >= least || rows < 4 || !numbered) {
		// A path that is listed downwards, 3 2, 2 1, 1 0, begins with such numbers by chance.
		if isPath := int64(rest[0]) == m && int64(rest[1]) == m-1 && n == m+1; !isPath && (rows > 1 || n > 1) {
			in.opt.warn(doubt, in.name, first.line, first.fields)
		}
		return false
	}
	if b.ends = rest; numbered && n <= maxUnmentioned+int64(len(rest)) && (least == 0 || most == n) {
		for v := range int32(n) {
			b.lone = append(b.lone, v+int32(min(least, 1)))
		}
	} else {
		in.opt.warn("%s, line %d: %q is read as the counts of vertices and edges; a vertex in no edge is left out", in.name, first.line, first.fields)
	}
	return true
}
