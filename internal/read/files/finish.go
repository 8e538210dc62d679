package files

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"mincover/core/graph"
	"mincover/internal/read/names"
	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

// Once all rows are read, the labels get their type and their order, and the graph is built.

// dropped stands in a list of edges for a label that has turned out to be padding.
const dropped = -1

func (b *labelled) build() *graph.Graph {
	in, o := b.in, &b.in.outcome
	in.Reading.State("two_mode", in.Request.TwoMode)
	a, spelled := b.number()
	areText := b.areText(a, spelled)
	if b.right != nil {
		other, otherSpelled := b.right.number()
		o.Left, in.found.AreIntegers = len(spelled), [2]bool{a.Names == nil, other.Names == nil}
		areText = areText && b.right.areText(other, otherSpelled)
		for i := 1; i < len(b.ends); i += 2 {
			if b.ends[i] = b.right.ends[i]; b.ends[i] != dropped {
				b.ends[i] += int32(o.Left)
			}
		}
		in.Reading.Note("two modes", in.sides[0], in.sides[1])
		a, spelled = graph.Attributes{Names: memory.Concat(in.onSide(0, a), in.onSide(1, other))}, memory.Concat(spelled, otherSpelled)
	}
	if in.Reading.State("labels", nil); areText {
		in.Reading.State("labels", "text")
	}
	if before := len(b.ends); in.Request.Missing == "ignore" {
		b.ends, b.scores = keepEdges(b.ends, b.scores, func(u, v int32) bool { return u != dropped && v != dropped })
		in.Reading.LeftOut[table.Missing] += (before - len(b.ends)) / 2
	}
	o.Labels, o.Ends = spelled, b.ends
	o.Distinct = in.spellings == nil
	if in.spellings == nil {
		o.IDs = a.IDs
	}
	if b.scores != nil {
		in.found.ScoredEnds, in.found.Scores = b.ends, b.scores
	}
	return must(must(graph.FromEdges(in.Ctx, len(a.IDs)+len(a.Names), b.ends)).WithAttributes(a))
}

// areText reports whether labels="text" would give the same labels. It would keep any padding.
func (b *labelled) areText(a graph.Attributes, spelled []string) bool {
	codeWords := b.in.spellings != nil && slices.ContainsFunc(spelled, func(label string) bool { return label == "" || !isInteger(label) })
	return (a.Names != nil || codeWords) && (b.index == nil || b.index.Len() == len(spelled))
}

// onSide returns the labels of the sources or of the targets, each after the name of its side.
func (in *input) onSide(side int, a graph.Attributes) (labels []string) {
	for _, id := range a.IDs {
		memory.Push(&a.Names, strconv.FormatInt(id, 10))
	}
	for _, name := range a.Names {
		memory.Expect(int64(len(in.sides[side]) + len(name)))
		labels = memory.Append(labels, in.sides[side]+string(in.between)+name)
	}
	return labels
}

// keepEdges returns those of some edges that pass a test, with their scores if they have any.
func keepEdges(ends endpoints, scores scoreList, test func(u, v int32) bool) (endpoints, scoreList) {
	kept := 0
	for i := range len(ends) / 2 {
		if test(ends[2*i], ends[2*i+1]) {
			if copy(ends[2*kept:], ends[2*i:2*i+2]); scores != nil {
				scores[kept] = scores[i]
			}
			kept++
		}
	}
	return ends[:2*kept], scores[:min(kept, len(scores))]
}

// number puts the vertices in their order, and renumbers the ends. It returns their labels, and how those
// were spelled, unless that is plain. Integers ascend. So do names, except in a plain edge list in a file.
func (b *labelled) number() (a graph.Attributes, spelled []string) {
	if b.index == nil {
		ids := renumber(b.ends, b.named)
		a.IDs = memory.Make[int64](len(ids))
		for v, id := range ids {
			a.IDs[v] = int64(id)
		}
	} else {
		a, spelled = b.rankNames()
	}
	if b.in.spellings != nil || spelled == nil && b.in.Request.IsTwoMode() {
		spelled = memory.Make[string](len(a.IDs))
		for v, id := range a.IDs {
			spelled[v] = b.in.spelling(id)
		}
	}
	return a, spelled
}

func (b *labelled) rankNames() (a graph.Attributes, spelled []string) {
	q, all, padding := b.in.Request, b.index.All(), -1
	if q.Missing == "ignore" && q.Labels != "text" {
		spelled = memory.Clone(all)
		for i := 0; i < len(all) && b.in.spellings != nil; i++ {
			code, _ := natural(all[i])
			spelled[i] = b.in.spelling(code)
		}
		if padding = table.Padding(spelled, b.isAtBothEnds); padding >= 0 {
			all = slices.Delete(all, padding, padding+1)
		}
	}
	rank := memory.Make[int32](len(all))
	if ids := b.integers(all); ids != nil {
		a.IDs = slices.Compact(memory.Sorted(ids))
		spelled = memory.Make[string](len(a.IDs))
		for i, id := range ids {
			place, _ := slices.BinarySearch(a.IDs, id)
			rank[i], spelled[place] = int32(place), all[i]
		}
	} else {
		for i, name := range all {
			rank[i], all[i] = int32(i), b.in.Text(name)
		}
		// The order of the rows, and so the threshold, is not to change the order of the vertices.
		if b.in.inMemory || b.in.outcome.Roles.Source != nil && (q.Tests != nil || q.IsTwoMode() && !b.in.hasOwnSides) {
			rank = names.Sort(all)
		} else if padding < 0 {
			rank = nil
		}
		a.Names, spelled = all, all
	}
	if padding >= 0 {
		rank = memory.Concat(rank[:padding], []int32{dropped}, rank[padding:])
	}
	for i := 0; i < len(b.ends) && rank != nil; i++ {
		b.ends[i] = rank[b.ends[i]]
	}
	return a, spelled
}

// isAtBothEnds reports whether a vertex is the source of one edge and the target of another, in a table without scores.
func (b *labelled) isAtBothEnds(v int) bool {
	var at [2]bool
	for i, end := range b.ends {
		at[i&1] = at[i&1] || int(end) == v
	}
	return at[0] && at[1] && b.in.Request.Tests == nil && !b.in.Request.IsTwoMode()
}

// integers returns the value of every name if all are integers that lose nothing by becoming one, or else nil.
func (b *labelled) integers(all []string) []int64 {
	if b.asText {
		return nil
	}
	ids, words, losesDigits := asIntegers(all)
	if b.numeric && words > 0 && 2*words <= len(ids) {
		b.in.outcome.Stranger = cmp.Or(b.in.outcome.Stranger, b.odd)
	}
	if words > 0 || losesDigits {
		return nil
	}
	return ids
}

// asIntegers returns the value of each label, the number of those that are no integers,
// and whether one would lose something by becoming one, as 007 would.
func asIntegers(labels []string) (ids []int64, words int, losesDigits bool) {
	ids = memory.Make[int64](len(labels))
	for i, label := range labels {
		if !isInteger(label) {
			words++
		} else if id, err := strconv.ParseInt(label, 10, 64); err == nil {
			ids[i], losesDigits = id, losesDigits || strconv.FormatInt(id, 10) != label
		} else {
			value, _ := strconv.ParseFloat(label, 64)
			ids[i], losesDigits = int64(value), losesDigits || value != math.Trunc(value) || math.Abs(value) >= table.MaxExactInteger
		}
	}
	return ids, words, losesDigits
}
