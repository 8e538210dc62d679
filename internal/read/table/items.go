package table

import (
	"slices"
	"strings"

	"mincover/internal/system/memory"
)

// A table with a row for each vertex: which column holds the labels. It is the one that holds
// the graph's vertices. Names only rank the columns that do, or choose where none can.

// The ranks of columns as holders of labels. Lower is likelier.
const (
	namedAsID = iota
	namedIndex
	namedAsLabel
	unnamedIndex
	namedAsThing
	anyColumn
	describesLabel // a family, a cost or a year
	rowNumbers
)

var (
	idNames    = []string{"id", "nodeid", "vertexid", "iid"}
	labelNames = []string{"node", "vertex", "nodes", "name", "label", "key"}
)

func (s *Sample) rank(i int) int {
	switch name, isIndex := plain(s.name(i)), s.isIndex(i); {
	case slices.Contains(idNames, name):
		return namedAsID
	case isIndex && name != "index":
		return namedIndex
	case slices.Contains(labelNames, name):
		return namedAsLabel
	case isIndex:
		return unnamedIndex
	case name == "fid" || isQualifier(name) || quantityName.MatchString(name):
		return describesLabel
	case NamesLabels(s.name(i)) || NamesThings(s.name(i)):
		return namedAsThing
	case (name == "" || name == "unnamed0") && s.width() > 1 && s.column(i).countsRows(): // as pandas writes and loads them
		return rowNumbers
	}
	return anyColumn
}

// ranked returns the columns that pass a test, the likeliest labels first.
func (c *chooser) ranked(test func(column int) bool) (columns []int) {
	names, ranks := memory.Concat(idNames, labelNames), memory.Make[[2]int](len(c.Counts))
	for i := range c.Counts {
		if test(i) {
			columns, ranks[i] = memory.Append(columns, i), [2]int{c.rank(i), slices.Index(names, plain(c.name(i)))}
		}
	}
	slices.SortStableFunc(columns, func(i, j int) int { return slices.Compare(ranks[i][:], ranks[j][:]) })
	return columns
}

func (c *chooser) chooseLabels() {
	switch {
	case c.request.InOrder:
	case c.request.ID != nil:
		c.Labels = c.find("node_id", c.request.ID)
	case len(c.Counts) < 2 && !(c.request.Nameless && c.rank(0) == describesLabel):
		c.Labels = []int{0}
	case c.request.Role == Answer:
		c.chooseAnswer()
	default:
		c.Labels = c.labelsOfNodes()
	}
	if c.state("node_id", c.Labels, false); len(c.Labels) == 0 {
		c.reading.State("node_id", false)
	} else if len(c.Counts) > 1 {
		c.reading.Note("labels", c.title(c.Labels...))
	}
}

func (c *chooser) labelsOfNodes() []int {
	holdsAll := func(i int) bool { return c.Counts[i].Vertices == c.request.Order && c.Counts[i].Unique }
	found := c.ranked(holdsAll)
	// Rows that have only their numbers are no reason to pass over an index for a column that happens to count.
	noneIsLikely := found == nil || c.rank(found[0]) > anyColumn || c.Levels > 0 && c.rank(found[0]) == anyColumn && c.column(len(c.Names)-1).kind == text
	if c.request.Nameless && noneIsLikely || c.request.Order == 0 {
		return c.labelsWithoutVertices()
	}
	partly := c.ranked(func(i int) bool { return c.Counts[i].Vertices > 0 })
	switch {
	case partly == nil:
		return c.labelsWithoutVertices()
	case found == nil, c.outranks(partly[0], found[0]):
		return partly[:1]
	}
	return found[:1]
}

// outranks reports whether a column that holds some of the vertices is taken before one that holds them all.
// Integers turn up in any column by chance, so one that is named as the labels wins over those.
// The caller then names what it lacks.
func (c *chooser) outranks(partial, full int) bool {
	isID := c.rank(partial) == namedAsID
	isNamed := isID || c.rank(partial) <= namedAsThing && c.Counts[partial].Unique
	if !isNamed || c.column(full).kind == text {
		return false
	}
	return isID && c.rank(full) != namedAsID || c.rank(full) > namedAsThing
}

// labelsWithoutVertices is for a graph whose own labels are no help.
func (c *chooser) labelsWithoutVertices() []int {
	found := c.ranked(func(i int) bool {
		return c.rank(i) <= namedAsLabel || c.Counts[i].Unique && c.column(i).holdsLabels()
	})
	// PLINK's lists of people have no header, and begin with the family.
	name := strings.ToLower(c.reading.File)
	if c.Names == nil && (strings.HasSuffix(name, ".fam") || strings.HasSuffix(name, ".id")) {
		found = []int{1}
	}
	if c.request.Nameless {
		found = slices.DeleteFunc(found, func(i int) bool { return c.rank(i) == describesLabel })
	} else if found == nil {
		panic(Refusal("which of the columns holds the labels? They are %s", c.listColumns()).Or(Choice("node_id")))
	}
	return found[:min(len(found), 1)]
}

// chooseAnswer takes a list of vertices, or a table such as Result.to_frame's that marks some.
func (c *chooser) chooseAnswer() {
	found := c.ranked(func(i int) bool { return c.Counts[i].Vertices > 0 && c.column(i).kind != truths })
	if len(found) == 0 || c.rank(found[0]) > anyColumn {
		found = c.ranked(func(i int) bool { return c.column(i).holdsLabels() || len(c.Rows) == 0 })
	}
	c.Labels = []int{0}
	if found != nil {
		c.Labels = found[:1]
	}
	others := c.ranked(func(i int) bool { return i != c.Labels[0] && c.rank(i) != rowNumbers && !c.column(i).isEmpty() })
	marks := slices.DeleteFunc(memory.Clone(others), func(i int) bool { return c.column(i).kind != truths })
	if i := slices.Index(c.plainNames(), "selected"); i >= 0 {
		marks = []int{i}
	}
	listsAll := c.Counts[c.Labels[0]].Vertices == c.request.Order
	mayHoldScores := len(marks) == 0 && len(others) > 0 && listsAll
	if len(marks) > 1 || mayHoldScores {
		panic(Refusal("an answer is a list of vertices, or a table whose column 'selected' marks them, and the columns of this one are %s",
			c.listColumns()).Or(Choice("nodes").To("for a table of scores by vertex, and name the column")))
	}
	c.Selected = marks
}
