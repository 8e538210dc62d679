package table

import (
	"cmp"
	"slices"
	"strings"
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

func (c *chooser) rank(i int) int {
	name := plain(c.name(i))
	isIndex := c.Indexed && i == len(c.Names)-1
	switch {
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
	case NamesLabels(c.name(i)) || NamesThings(c.name(i)):
		return namedAsThing
	case (name == "" || name == "unnamed0") && c.width() > 1 && c.column(i).countsRows():
		return rowNumbers
	}
	return anyColumn
}

// ranked returns the columns that pass a test, the likeliest labels first.
func (c *chooser) ranked(test func(column int) bool) (columns []int) {
	ranks := map[int]int{}
	for i := range c.Counts {
		if test(i) {
			columns, ranks[i] = append(columns, i), c.rank(i)
		}
	}
	slices.SortStableFunc(columns, func(i, j int) int {
		byName := func(k int) int { return slices.Index(slices.Concat(idNames, labelNames), plain(c.name(k))) }
		return cmp.Or(cmp.Compare(ranks[i], ranks[j]), cmp.Compare(byName(i), byName(j)))
	})
	return columns
}

func (c *chooser) chooseLabels() (err error) {
	switch {
	case c.request.ID != nil:
		c.Labels, err = c.find("node_id", c.request.ID)
	case len(c.Counts) < 2:
		c.Labels = []int{0}
	case c.request.Role == Answer:
		err = c.chooseAnswer()
	default:
		err = c.chooseNodes()
	}
	if err == nil && len(c.Counts) > 1 {
		c.reading.Note("labels in %s", c.title(c.Labels...))
	}
	c.state("node_id", c.Labels, false)
	return err
}

func (c *chooser) chooseNodes() error {
	holdsAll := func(i int) bool { return c.Counts[i].Vertices == c.request.Order && c.Counts[i].Unique }
	found := c.ranked(holdsAll)
	if c.request.Nameless && (found == nil || c.rank(found[0]) > anyColumn) || c.request.Order == 0 {
		return c.chooseWithoutVertices()
	}
	// Integers turn up in any column by chance. So one that is named as the labels, and is only
	// short of some, is taken before another that has them all. The caller then names what it lacks.
	partly := c.ranked(func(i int) bool { return c.Counts[i].Vertices > 0 })
	isNamed := func(i int) bool { return c.rank(i) == namedAsID || c.rank(i) <= namedAsThing && c.Counts[i].Unique }
	switch {
	case partly == nil:
		return c.chooseWithoutVertices()
	case found == nil, isNamed(partly[0]) && c.column(found[0]).kind != text &&
		(c.rank(partly[0]) == namedAsID && c.rank(found[0]) != namedAsID || c.rank(found[0]) > namedAsThing):
		c.Labels = partly[:1]
		return nil
	}
	c.Labels = found[:1]
	for _, other := range found[1:] {
		differ := !slices.Equal(c.column(found[0]).cells, c.column(other).cells)
		if differ && c.rank(found[0]) >= anyColumn && c.rank(other) != describesLabel {
			c.reading.Doubt(Warning("the labels are read from the column %s, but %s holds every vertex too",
				c.describe(found[0]), c.describe(other)).Or(Choice("node_id")))
			break
		}
	}
	return nil
}

// chooseWithoutVertices is for a graph whose own labels are no help.
func (c *chooser) chooseWithoutVertices() error {
	found := c.ranked(func(i int) bool {
		return c.rank(i) <= namedAsLabel || c.Counts[i].Unique && c.column(i).holdsLabels()
	})
	// PLINK's lists of people have no header, and begin with the family.
	name := strings.ToLower(c.reading.File)
	if c.Names == nil && (strings.HasSuffix(name, ".fam") || strings.HasSuffix(name, ".id")) {
		found = []int{1}
	}
	if found == nil {
		return Refusal("which of the columns holds the labels? They are %s", c.listColumns()).Or(Choice("node_id"))
	}
	c.Labels = found[:1]
	return nil
}

// chooseAnswer takes a list of vertices, or a table such as Result.to_frame's that marks some.
func (c *chooser) chooseAnswer() error {
	found := c.ranked(func(i int) bool { return c.Counts[i].Vertices > 0 && c.column(i).kind != truths })
	if len(found) == 0 || c.rank(found[0]) > anyColumn {
		found = c.ranked(func(i int) bool { return c.column(i).holdsLabels() || len(c.Rows) == 0 })
	}
	if c.Labels = []int{0}; found != nil {
		c.Labels = found[:1]
	}
	others := c.ranked(func(i int) bool { return i != c.Labels[0] && c.rank(i) != rowNumbers && !c.column(i).isEmpty() })
	marks := slices.DeleteFunc(slices.Clone(others), func(i int) bool { return c.column(i).kind != truths })
	if i := slices.Index(c.plainNames(), "selected"); i >= 0 {
		marks = []int{i}
	}
	listsAll := c.Counts[c.Labels[0]].Vertices == c.request.Order
	if len(marks) > 1 || len(marks) == 0 && len(others) > 0 && listsAll {
		return Refusal("an answer is a list of vertices, or a table whose column 'selected' marks them, and the columns of this one are %s",
			c.listColumns()).Or(Choice("nodes").To("for a table of scores by vertex, and name the column"))
	}
	c.Selected = marks
	return nil
}
