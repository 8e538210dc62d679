// Package table decides how a table holds a graph. Files and the tables of the
// Python package both come here, so that they go by the same rules.
//
// A wrong reading is worse than a refusal, because its answer is then called
// optimal. So a reading stands only if it accounts for the whole table and no other
// does as well. Each rule looks for the signs of one other reading. Where the signs
// are plain, that reading is taken or the table is refused. Where the usual reading
// may still be what was meant, it stands with a doubt, which the caller shows.
//
// The rules see only the first rows. A sign that later rows could undo is returned
// with a condition, which the caller tests once it has read them all.
package table

import "fmt"

// Sample is the top of a table.
type Sample struct {
	Names  []string   // of the columns; nil if there are none
	Rows   [][]string // the first rows below the names
	Height int        // the number of all rows below the names, or Unknown
	// InMemory says that the table is no file, which changes the advice in messages.
	InMemory bool
}

// Unknown is the Height of a table whose end has not been seen.
const Unknown = -1

func (s *Sample) whole() bool { return s.Height == len(s.Rows) }

// width returns the number of cells in a typical row.
func (s *Sample) width() int {
	if len(s.Rows) == 0 {
		return len(s.Names)
	}
	return len(s.Rows[len(s.Rows)/2])
}

// Condition is a fact about the whole table that a Doubt depends on.
type Condition string

const (
	Always   Condition = ""
	Disjoint Condition = "disjoint"  // no label stands in both endpoint columns
	Square   Condition = "square"    // there are as many rows as columns
	AllPairs Condition = "all pairs" // there are as many rows as ordered pairs of labels
)

// Doubt is a sign of another reading.
type Doubt struct {
	Message string // the sign, and the option that settles it
	Refuse  bool   // the reading is too unlikely to stand with a warning
	If      Condition
}

// Reading tells which columns are the endpoints, unless one of its doubts refuses the table.
type Reading struct {
	Source, Target int
	Doubts         []Doubt
}

func (r *Reading) warn(condition Condition, format string, args ...any) {
	r.Doubts = append(r.Doubts, Doubt{fmt.Sprintf(format, args...), false, condition})
}

func (r *Reading) refuse(condition Condition, format string, args ...any) {
	r.Doubts = append(r.Doubts, Doubt{fmt.Sprintf(format, args...), true, condition})
}

// FindEndpoints reads a table as one edge a row. Try FindMatrix first.
func FindEndpoints(s *Sample) Reading {
	r := Reading{Target: 1}
	if s.Names != nil {
		r.chooseByName(s)
	} else {
		r.chooseByContent(s)
	}
	r.doubtAllPairs(s)
	return r
}

// toChooseColumns ends a message with the way to name the endpoint columns.
func (s *Sample) toChooseColumns() string {
	if s.InMemory {
		return "Name the endpoint columns with Graph.from_edges(table, source=..., target=...)"
	}
	return "Name the endpoint columns with the options source and target"
}

// toReadMatrix is the way to have a table read as an adjacency matrix.
func (s *Sample) toReadMatrix() string {
	if s.InMemory {
		return "Graph.from_matrix"
	}
	return `format="matrix"`
}

// toReadEdges is the way to have the first two columns read as edges.
func (s *Sample) toReadEdges() string {
	if s.InMemory {
		return "Graph.from_edges(table, source=0, target=1)"
	}
	return `format="edgelist"`
}

// describe names two columns for a message.
func (s *Sample) describe(first, second int) string {
	if max(first, second) < len(s.Names) {
		return fmt.Sprintf("%q and %q", s.Names[first], s.Names[second])
	}
	return fmt.Sprintf("%d and %d", first, second)
}
