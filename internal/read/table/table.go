// Package table decides what the columns of a table are for: endpoints, scores, labels or
// coordinates. It is the second of the three steps of reading. The package cells turns bytes
// into cells before it, and the package files turns its Roles into a graph.
// Files and tables in memory both come here, so that they go by the same rules.
//
// A wrong reading is worse than a refusal, because its answer is then called optimal.
// Choose only guesses, from the first rows. Once all are read, Check asks whether
// the reading can stand: in silence, with a Doubt that the caller shows, or not at all.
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
	// Levels is the number of columns at the end that are a DataFrame's index.
	Levels int
	Text   string // the lines that the rows were cut from, unless the table is in memory
	// Counts is needed for the roles Nodes, Answer and Points. It goes by column, and is of all the rows.
	Counts []Count

	places  []int // of these columns in the whole table, if some are left out
	columns []*column
}

// Count tells how well a column would serve as the labels of a graph's vertices.
type Count struct {
	Vertices int  // how many of them it holds
	Unique   bool // no cell is missing, and none repeats
	// Packing says that each cell is a whole point: "lists" of numbers; geometry in "degrees",
	// "projected", or just "points" where its system is unknown; or "shapes" that are not all points.
	Packing string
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
}

// Choose gives the columns their roles, and records its choices in the reading.
func Choose(s *Sample, q *Request, r *Reading) (roles Roles, err error) {
	defer Catch(&err)
	c := &chooser{Sample: s, request: q, reading: r}
	switch q.Role {
	case Nodes, Answer:
		c.chooseLabels()
	case Points:
		c.choosePoints()
	default:
		s.Rows = slices.DeleteFunc(s.Rows, func(row []string) bool { return slices.Equal(row, s.Names) }) // where parts were joined
		c.chooseEdges()
		return c.Roles, nil
	}
	// The counts have told all that there is to know of the other rows.
	return c.Roles, Check(&Outcome{Top: s, Roles: c.Roles}, q, r)
}

// chooser is the state of one call of Choose.
type chooser struct {
	*Sample
	Roles
	request *Request
	reading *Reading
}

// find returns the positions of the columns that the caller has named under an option.
func (c *chooser) find(option string, wanted []Column) (found []int) {
	for _, column := range wanted {
		positions := column.Find(c.Names, max(c.widest(), len(c.Names)))
		if positions == nil && len(c.Rows)+len(c.Names) == 0 && !c.InMemory {
			positions = []int{len(found)} // an empty file has any column
		} else if positions == nil {
			panic(Refusal("there is no column %s; the columns are %s", quoted(column.Name), c.listColumns()).Or(Choice(option)))
		}
		found = memory.Extend(found, positions...)
		if first := positions[0]; !column.IsPosition && c.nameRecurs(first) && c.Names[first] == column.Name {
			twice := Refusal("more than one column is named %s", quoted(column.Name)).Or(Choice(option).To("by position"))
			if c.request.Role != Edges || c.request.Tests != nil || c.InMemory {
				panic(twice)
			}
			c.reading.Doubt(twice)
		}
	}
	return found
}

// state records the columns under the option that would choose them.
func (c *chooser) state(option string, columns []int, asList bool) {
	values := memory.Make[any](len(columns))
	for i, column := range columns {
		values[i] = c.option(column)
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

// option returns the value that an option gives for a column: its name if that finds just this column, or else its position.
func (s *Sample) option(column int) any {
	name := s.name(column)
	positionIsTaken := slices.Contains(s.Names, strconv.Itoa(column))
	if s.nameRecurs(column) || !slices.Equal(Column{Name: name}.Find(s.Names, 0), []int{column}) || name == "" && !positionIsTaken {
		return column
	}
	return name
}

func (s *Sample) isIndex(column int) bool { return s.Levels > 0 && column >= len(s.Names)-s.Levels }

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

// lengths returns how many different numbers of filled cells the rows have.
func (s *Sample) lengths() int {
	counts := memory.Make[int](len(s.Rows))
	for i, row := range s.Rows {
		counts[i] = len(slices.DeleteFunc(memory.Clone(row), func(cell string) bool { return cell == "" }))
	}
	return len(slices.Compact(memory.Sorted(counts)))
}

// unused returns the columns in a range that have no role.
func (s *Sample) unused(r *Roles, from, to int) (columns []int) {
	for i := from; i < to; i++ {
		isScore := slices.ContainsFunc(r.Scores, func(score Score) bool { return score.Position == i })
		if !isScore && !slices.Contains(r.Source, i) && !slices.Contains(r.Target, i) {
			columns = memory.Append(columns, i)
		}
	}
	return columns
}

// only returns some columns of the sample, in the given order.
func (s *Sample) only(columns []int) *Sample {
	pick := func(cells []string) (picked []string) {
		for _, i := range columns {
			if i < len(cells) {
				picked = memory.Append(picked, cells[i])
			}
		}
		return picked
	}
	part := &Sample{Names: pick(s.Names), Height: s.Height, InMemory: s.InMemory, places: columns}
	for _, row := range s.Rows {
		memory.Push(&part.Rows, pick(row))
	}
	return part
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
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " and " + words[last]
	}
	return strings.Join(words, "")
}

// title names some columns for a reading.
func (s *Sample) title(columns ...int) string { return strings.Join(s.titles(columns), " + ") }

func (s *Sample) titles(columns []int) []string {
	words := memory.Make[string](len(columns))
	for i, column := range columns {
		words[i] = strings.TrimPrefix(s.name(column), "#")
		if words[i] == "" {
			words[i] = "column " + strconv.Itoa(column)
		}
	}
	return words
}

// mostListed is the number of columns that a message lists.
const mostListed = 20

func (s *Sample) listColumns() string {
	if s.Names == nil {
		return fmt.Sprintf("%d without names, numbered from 0", s.width())
	}
	return fmt.Sprintf("%.60q", s.Names[:min(len(s.Names), mostListed)])
}

func quoted(name string) string { return "'" + strings.Trim(fmt.Sprintf("%.60q", name), `"`) + "'" }
