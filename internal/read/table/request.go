package table

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"mincover/internal/system/memory"
)

// Role is what a table is read for.
type Role string

const (
	Edges     Role = ""       // a row for each pair, with or without scores; or whatever else holds a graph
	Adjacency Role = "matrix" // a score for each row and column
	Nodes     Role = "nodes"  // a row for each vertex of a graph
	Answer    Role = "answer" // some of a graph's vertices
	Points    Role = "points" // a row for each item, with its coordinates
)

// Request is what the caller has said about a table. What is unset is worked out.
// The manual describes each field, as the option of that name.
type Request struct {
	Role Role

	// From bytes to cells.
	Format, Encoding, Delimiter, Decimal string
	FallbackEncoding                     string // for bytes that are not UTF-8, if Encoding is unset
	Quote                                *string
	Skip                                 *int
	Sheet                                string // the title of the sheet that the text was made of
	Header                               string // "true", "false", or "counts" of vertices and edges

	// From cells to roles.
	Source, Target []Column
	// Listed says that Source and Target came as lists, and so are all that it takes to name an item.
	Listed      bool
	ID          []Column // of the labels of nodes or points
	Coordinates []Column
	Metric      string
	TwoMode     *bool // whether the two ends, or the rows and the columns, are different kinds of thing
	Diagonal    *bool // whether a triangle of a matrix has it
	InOrder     bool  // the rows of a table of nodes are those vertices in their order, and have no labels
	Order       int   // the number of the graph's vertices, for the roles Nodes and Answer
	Nameless    bool  // those vertices are the rows of a matrix or of points, and have only their numbers

	// From roles to a graph.
	Tests                []Test
	Absolute             bool
	Missing              string
	Labels, Loops, Zeros string
	// TrustLabels says that the caller will check the labels against a list of all the vertices.
	TrustLabels bool
}

// IsTwoMode reports whether the caller has said that there are two kinds of vertex.
func (q *Request) IsTwoMode() bool { return q.TwoMode != nil && *q.TwoMode }

// Column is the caller's word for a column: a name or else a position, unless it is plainly a position.
type Column struct {
	Name       string
	IsPosition bool
}

// Find returns the position of a column among the given number, or nil. Case does not matter
// unless it tells two apart, and neither does the # that begins a header of PLINK's.
// A name that no column has may be several, with commas between them.
func (c Column) Find(names []string, width int) []int {
	if i := slices.Index(names, c.Name); i >= 0 && !c.IsPosition {
		return []int{i}
	}
	if position, err := strconv.Atoi(c.Name); err == nil && position >= 0 && position < width {
		return []int{position}
	}
	alike := func(name string) bool {
		return strings.EqualFold(strings.TrimPrefix(name, "#"), strings.TrimPrefix(c.Name, "#"))
	}
	if i := slices.IndexFunc(names, alike); i >= 0 && !c.IsPosition {
		return []int{i}
	}
	if commas := strings.Count(c.Name, ","); commas == 0 || commas > mostNames {
		return nil
	}
	var all []int
	for name := range strings.SplitSeq(c.Name, ",") {
		found := Column{Name: strings.TrimSpace(name)}.Find(names, width)
		if found == nil {
			return nil
		}
		all = memory.Extend(all, found...)
	}
	return all
}

// NamedColumns returns the columns that the caller has asked for, and that no position among the given number can be.
func (q *Request) NamedColumns(width int) []Column {
	all := memory.Concat(q.Source, q.Target, q.ID, q.Coordinates)
	for _, test := range q.Tests {
		all = memory.Append(all, test.Column)
	}
	return slices.DeleteFunc(all, func(c Column) bool { return q.Role == Adjacency || c.Find(nil, width) != nil })
}

// Test is a threshold, or two, for a column of scores. In a matrix it is for all the entries,
// and without any threshold those pass that are not 0.
type Test struct {
	Column       Column
	Above, Below *Limit
}

// Limit is a threshold. In JSON it is text, since it may be infinite.
type Limit float64

func (l *Limit) UnmarshalText(text []byte) error {
	x, err := strconv.ParseFloat(string(text), 64)
	*l = Limit(x)
	return err
}

// Limits are the thresholds of a test, which themselves do not pass. NaN stands for none, since no score is on its wrong side.
type Limits struct {
	above, below float64
	absolute     bool
}

// Limits returns those of a test.
func (q *Request) Limits(test int) Limits {
	if q.Tests == nil || q.Tests[test].Above == nil && q.Tests[test].Below == nil {
		return Limits{0, math.NaN(), true}
	}
	t, none := q.Tests[test], new(Limit(math.NaN()))
	return Limits{float64(*cmp.Or(t.Above, none)), float64(*cmp.Or(t.Below, none)), q.Absolute}
}

// Hold reports whether a score passes.
func (l *Limits) Hold(score float64) bool {
	if l.absolute {
		score = math.Abs(score)
	}
	return !(score <= l.above) && !(score >= l.below) && score == score
}

// Score is a test whose column has been found.
type Score struct {
	Position int
	Test     int // its place in Request.Tests
	Title    string
}
