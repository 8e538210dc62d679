package table

import (
	"slices"

	"mincover/internal/system/memory"
)

// Every reading ends in Check, as every answer ends in a check of its own. The readers guess and do not doubt,
// since a reader can only doubt what its author has thought of. The check knows no formats. It sees the top of the table,
// the columns that were taken, the labels and the edges that came of them, and asks four questions, each in a file:
//
//  1. Is all the input accounted for? (check_input.go, and check_items.go for nodes and points)
//  2. Are the labels atoms, of one kind? (check_labels.go)
//  3. Are both ends the same kind of thing? (check_ends.go)
//  4. Is the graph a likely outcome of these rows? (check_graph.go)
//
// What the caller has stated is not doubted again, but an option settles only its own question:
// naming the endpoints does not say that their ids are of one kind.

// Outcome is what a reading has made of its input. A reader fills in what it knows.
type Outcome struct {
	Top   *Sample // nil if the input is no table
	Roles Roles
	// Lists says that each row of Top is a vertex and its neighbours.
	Lists bool
	// ByHand says that the labels come from no table, so that another case, or one odd pair, may well be meant.
	ByHand bool
	// Otherwise tells how to ask for the other reading, if the kind of input has a usual one and no option for it.
	Otherwise string

	Labels   []string // of the vertices as they are spelled, or nil if they are plain numbers
	Distinct bool     // no two of those are equal, as a text and a number may be
	IDs      []int64  // nil unless the labels are integers
	Left     int      // the number of vertices of the first kind, if the caller has said that there are two
	Ends     []int32  // the source and the target of each edge
	// Shared stands in for Ends where those are not at hand. It says that some vertex is at both ends.
	Shared bool

	Rows, Vertices, Edges, Loops int
	InEdges                      int    // the number of vertices that are in an edge or a loop
	Stranger                     Placed // the first of a few words among integer labels
	Merged                       string // a label that stands beside two values of the Qualifiers
	Entries                      Entries
}

// Placed is a cell and its line.
type Placed struct {
	Cell string
	Line int
}

// Entries describes those of a matrix.
type Entries struct {
	Mismatched bool // the rows and the columns have different labels, or differ in number
	Vary       bool // those off the diagonal that are edges have more than one value
	Incidence  bool // it is not symmetric, and has two in each column
	Zeros      int  // the number of zeros that it stores off its diagonal
	FirstZero  Placed
}

// check is the state of one call of Check.
type check struct {
	*Outcome
	request *Request
	reading *Reading

	ends    pair  // the endpoint columns of Top, if it has some
	guessed bool  // the caller has not named them
	spare   []int // the first of the columns that have no role, and are not named as attributes
	counts  *[2][]int32
}

// Check returns the first doubt that refuses a reading, or else adds the first of the others to it.
// One is enough: the later ones mostly follow from it, and the rest come up once it is settled.
func Check(o *Outcome, q *Request, r *Reading) error {
	c := &check{Outcome: o, request: q, reading: r}
	if s := o.Top; s != nil && o.Roles.Source != nil && !o.Lists && len(s.Rows) > 0 {
		c.ends = s.pair(o.Roles.Source[0], o.Roles.Target[0])
		// The format "edgelist" of a file without names is that of custom, whose first two columns are the endpoints.
		c.guessed = q.Source == nil && (q.Format != "edgelist" || s.Names != nil || s.InMemory || q.Tests != nil)
		c.spare = slices.DeleteFunc(s.unused(&o.Roles, 0, min(s.widest(), mostCompared)), func(i int) bool {
			return s.name(i) != "" && (attributeName.MatchString(plain(s.name(i))) || rarerAttributeName.MatchString(plain(s.name(i))))
		})
	}
	doubts := slices.DeleteFunc([]*Doubt{
		c.otherShape(), c.otherColumns(), c.thirdEnd(), c.storedZeros(), c.otherLabels(), c.otherCoordinates(), c.degrees(),
		c.stranger(), c.pieces(), c.measurements(), c.compounds(), c.rounded(), c.padding(), c.namesAsLabels(), c.lookalikes(),
		c.mergedItems(), c.twoKinds(),
		c.noEdges(), c.loopsOnAll(), c.fewVertices(), c.allPairs(), c.noNetwork(),
	}, func(d *Doubt) bool { return d == nil })
	if i := slices.IndexFunc(doubts, func(d *Doubt) bool { return d.Refuse }); i >= 0 {
		return doubts[i]
	} else if len(doubts) > 0 {
		r.Doubt(doubts[0])
	}
	return nil
}

// aboutColumns returns a doubt about guessed endpoints, with the given ways and then that of keeping them.
// Under a threshold, unnamed columns beyond the second are too weak a ground to go on.
func (c *check) aboutColumns(cause string, ways ...Way) *Doubt {
	source, target := c.Roles.Source[0], c.Roles.Target[0]
	d := Warning("the columns %s are read as the endpoints, but %s", c.Top.describe(source, target), cause)
	d.Refuse = c.request.Tests != nil && c.Top.Names == nil && c.spare != nil && source == 0
	return d.Or(ways...).Or(c.endpoints(source, target).To("if these are right"))
}

// endpoints returns the way that names two columns.
func (c *check) endpoints(source, target int) Way {
	return Set(NameEndpoints.Option, []any{c.Top.option(source), c.Top.option(target)})
}

// mentions returns how often each vertex is a source, and how often a target.
func (c *check) mentions() *[2][]int32 {
	if c.counts == nil {
		c.counts = &[2][]int32{memory.Make[int32](c.Vertices), memory.Make[int32](c.Vertices)}
		for i, v := range c.Ends {
			c.counts[i&1][v]++
		}
	}
	return c.counts
}

func (c *check) isAtBothEnds(v int) bool {
	return c.Shared || c.Ends != nil && c.mentions()[0][v] > 0 && c.mentions()[1][v] > 0
}

// disjoint reports whether no label is at both ends.
func (c *check) disjoint() bool {
	if c.ends.a != nil && c.ends.shared() > 0 {
		return false
	}
	for v := range c.Vertices {
		if c.isAtBothEnds(v) {
			return false
		}
	}
	return true
}
