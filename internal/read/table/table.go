// Package table decides what the columns of a table are for: endpoints, scores, labels or
// coordinates. It is the second of the three steps of reading. The package cells turns bytes
// into cells before it, and the package files, or Python, turns its Roles into a graph.
// Files and tables in memory both come here, so that they go by the same rules.
//
// A wrong reading is worse than a refusal, because its answer is then called
// optimal. So a reading stands only if it accounts for the whole table and no other
// does as well. Each rule looks for the signs of one other reading. Where the signs
// are plain, that reading is taken or the table is refused. Where the usual reading
// may still be what was meant, it stands with a Doubt, which the caller shows.
//
// The rules see only the first rows. A sign that later rows could undo is returned
// with a Condition, which the caller tests once it has read them all.
package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"mincover/internal/system/memory"
)

// Sample is the top of a table.
type Sample struct {
	Names  []string   // of the columns; nil if there are none
	Rows   [][]string // the first rows below the names
	Height int        // the number of all rows below the names, or Unknown
	// InMemory says that the table is no text, so that its names and cells are as its maker meant them.
	InMemory bool
	// Indexed says that the last column is a DataFrame's index.
	Indexed bool
	// Counts is needed for the roles Nodes, Answer and Points. It goes by column, and is of all the rows.
	Counts []Count

	places []int // of these columns in the whole table, if some are left out
}

// Count tells how well a column would serve as the labels of a graph's vertices.
type Count struct {
	Vertices int  // how many of them it holds
	Unique   bool // no cell is missing, and none repeats
}

// Unknown is the Height of a table whose end has not been seen.
const Unknown = -1

// Roles tells what the columns are for, by position. A label may take several columns.
type Roles struct {
	Matrix         *Matrix // if set, the table is an adjacency matrix, and nothing else is
	Source, Target []int
	Scores         []Score
	// Qualifiers are pairs of columns, such as two families, that tell who the source and the target are.
	Qualifiers [][2]int

	Labels      []int // none, if the rows go by their numbers
	Selected    []int // the column that says which rows are in an answer, if there is one
	Coordinates []int // for the metric haversine, latitude and then longitude

	// Pending are the doubts that only all the rows can bear out. See Reading.Settle.
	Pending []Doubt
}

// Choose gives the columns their roles, and records its choices in the reading.
// The error is a *Doubt.
func Choose(s *Sample, q *Request, r *Reading) (roles *Roles, err error) {
	c := &chooser{Sample: s, request: q, reading: r}
	switch q.Role {
	case Nodes, Answer:
		err = c.chooseLabels()
	case Points:
		err = c.choosePoints()
	default:
		err = c.chooseEdges()
	}
	return &c.Roles, err
}

// chooser is the state of one call of Choose.
type chooser struct {
	*Sample
	Roles
	request *Request
	reading *Reading
}

// find returns the positions of the columns that the caller has named under an option.
func (c *chooser) find(option string, wanted []Column) (found []int, err error) {
	for _, column := range wanted {
		positions := column.Find(c.Names, max(c.widest(), len(c.Names)))
		if positions == nil && len(c.Rows)+len(c.Names) == 0 && !c.InMemory {
			positions = []int{len(found)} // an empty file has any column
		}
		if positions == nil {
			return nil, Refusal("there is no column %s; the columns are %s", quoted(column.Name), c.listColumns()).Or(Choice(option))
		}
		found = memory.Extend(found, positions...)
		first := positions[0]
		if column.IsPosition || !c.nameRecurs(first) || c.Names[first] != column.Name {
			continue
		}
		twice := Warning("more than one column is named %s", quoted(column.Name)).Or(Choice(option).To("by position"))
		twice.Refuse = c.InMemory || c.request.Role != Edges || len(c.request.Tests) > 0
		if twice.Refuse {
			return nil, twice
		}
		c.reading.Doubt(twice)
	}
	return found, nil
}

// state records the columns under the option that would choose them.
func (c *chooser) state(option string, columns []int, asList bool) {
	values := memory.Make[any](len(columns))
	for i, column := range columns {
		values[i] = column
		if c.goesByName(column) {
			values[i] = c.Names[column]
		}
	}
	if len(values) == 1 && !asList {
		c.reading.State(option, values[0])
	} else {
		c.reading.State(option, values)
	}
}

// nameRecurs reports whether a column has a name, which a later one has too.
func (s *Sample) nameRecurs(column int) bool {
	return column < len(s.Names) && slices.Contains(s.Names[column+1:], s.Names[column])
}

// goesByName reports whether an option should give a column's name, which finds just that column, and not its position.
func (s *Sample) goesByName(column int) bool {
	if column >= len(s.Names) || s.nameRecurs(column) {
		return false
	}
	name := s.Names[column]
	positionIsTaken := slices.Contains(s.Names, strconv.Itoa(column))
	return slices.Equal(Column{Name: name}.Find(s.Names, 0), []int{column}) && (name != "" || positionIsTaken)
}

func (s *Sample) whole() bool { return s.Height == len(s.Rows) }

// width returns the number of cells in a typical row.
func (s *Sample) width() int {
	if len(s.Rows) == 0 {
		return len(s.Names)
	}
	return len(s.Rows[len(s.Rows)/2])
}

func (s *Sample) widest() (width int) {
	for _, row := range s.Rows {
		width = max(width, len(row))
	}
	return width
}

// without returns the sample less some columns.
func (s *Sample) without(columns []int) *Sample {
	rest := &Sample{Height: s.Height, InMemory: s.InMemory}
	keep := func(cells []string) (kept []string) {
		for i, cell := range cells {
			if !slices.Contains(columns, i) {
				kept = memory.Append(kept, cell)
			}
		}
		return kept
	}
	rest.Names = keep(s.Names)
	for _, row := range s.Rows {
		memory.Push(&rest.Rows, keep(row))
	}
	for i := range max(s.widest(), len(s.Names), len(columns)+2) {
		if !slices.Contains(columns, i) {
			memory.Push(&rest.places, i)
		}
	}
	return rest
}

// place returns the position of a column in the whole table.
func (s *Sample) place(column int) int {
	if s.places == nil {
		return column
	}
	return s.places[column]
}

// name returns the name of a column, or "".
func (s *Sample) name(column int) string {
	if column < len(s.Names) {
		return s.Names[column]
	}
	return ""
}

// describe names some columns for a message.
func (s *Sample) describe(columns ...int) string {
	words := memory.Make[string](len(columns))
	for i, column := range columns {
		words[i] = quoted(s.name(column))
		if s.name(column) == "" {
			words[i] = strconv.Itoa(s.place(column))
		}
	}
	return List(words, "and")
}

// title names some columns for a reading.
func (s *Sample) title(columns ...int) string {
	words := memory.Make[string](len(columns))
	for i, column := range columns {
		words[i] = strings.TrimPrefix(s.name(column), "#")
		if words[i] == "" {
			words[i] = "column " + strconv.Itoa(column)
		}
	}
	return strings.Join(words, " + ")
}

// mostListed is the number of columns that a message lists.
const mostListed = 20

func (s *Sample) listColumns() string {
	if s.Names == nil && s.width() == 0 {
		return "none"
	} else if s.Names == nil {
		return fmt.Sprintf("without names, and go from 0 to %d", s.width()-1)
	}
	return fmt.Sprintf("%.60q", s.Names[:min(len(s.Names), mostListed)])
}

func quoted(name string) string { return "'" + strings.Trim(fmt.Sprintf("%.60q", name), `"`) + "'" }

// List joins words as a sentence does, with "and" or "or" before the last.
func List(words []string, last string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " " + last + " " + words[len(words)-1]
}
