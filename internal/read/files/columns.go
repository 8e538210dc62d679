package files

import (
	"bytes"
	"cmp"
	"context"
	"math"
	"strconv"
	"unsafe"

	"mincover/core/graph"
	"mincover/internal/read/cells"
	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

// A table in memory takes the same last step as a file. Its columns come with their types, and are
// put in the pieces that a text is cut into, so that thresholds, counts and labels have one code.

// Columns is a table or a matrix in memory.
type Columns struct {
	table.Request
	// Typed are the source, the target, the scores, and then the qualifiers of each in turn; or else a matrix.
	Typed  []Typed
	Height int
	// Spellings says that the endpoints are codes for labels of other types, and spells the first of those.
	// A negative code is missing.
	Spellings []string
	// Across has the vertex of each column of a matrix. Those of the rows are 0, 1, 2 and so on.
	Across []int
	// Lone is a number of vertices that exist, whether they are in a row or not.
	Lone int
	// Known is what the caller has to add for the check.
	Known table.Outcome
}

// Typed is a column, or the rows of a matrix one after the other.
type Typed struct {
	Kind   string // as numpy has it: "i4", "i8", "f4", "f8" or "u1"; or "text", whose cells each end in a NUL
	Stride int    // the number of items from one cell to the next
	Data   []byte `json:"-"`
}

func (c *Typed) isText() bool { return c.Kind == "text" }

// gather converts the numbers of a column, from a given row on.
func gather[T int32 | int64 | float64](c *Typed, first int, into []T) {
	map[string]func(*Typed, int, []T){"i4": convert[int32, T], "i8": convert[int64, T], "f4": convert[float32, T], "f8": convert[float64, T], "u1": convert[uint8, T]}[c.Kind](c, first, into)
}

func convert[From uint8 | int32 | int64 | float32 | float64, T int32 | int64 | float64](c *Typed, first int, into []T) {
	all := unsafe.Slice((*From)(unsafe.Pointer(unsafe.SliceData(c.Data))), len(c.Data)/int(unsafe.Sizeof(From(0))))
	for i := range into {
		into[i] = T(all[(first+i)*c.Stride])
	}
}

// ReadColumns makes a graph of a table whose top has been given its roles, in the reading so far.
// Without roles, the columns are the source, the target and any score.
func ReadColumns(ctx context.Context, c *Columns, top *table.Sample, roles table.Roles, r table.Reading) (found *Found, err error) {
	defer memory.Catch(&err)
	found = &Found{Reading: r}
	in := newInput(&cells.Input{Ctx: ctx, Request: &c.Request, Reading: &found.Reading}, found, '\r')
	in.inMemory, in.spellings, in.outcome = true, c.Spellings, c.Known
	var g *graph.Graph
	if c.Across != nil {
		g, err = c.readMatrix(in)
	} else {
		g, err = c.readPairs(in, top, roles)
	}
	return found, cmp.Or(ctx.Err(), in.check(g, err))
}

func (c *Columns) readMatrix(in *input) (*graph.Graph, error) {
	m, values := newMatrixReader(in, table.Matrix{Header: true, RowLabels: true}), memory.Make[float64](len(c.Across))
	for m.size = len(values); m.rows < c.Height && in.Ctx.Err() == nil; {
		gather(&c.Typed[0], m.rows*m.size, values)
		memory.Push(&m.down, strconv.Itoa(m.rows))
		m.takeRow(0, values)
	}
	for _, v := range c.Across {
		memory.Push(&m.across, strconv.Itoa(v))
	}
	return m.build()
}

func (c *Columns) readPairs(in *input, top *table.Sample, roles table.Roles) (*graph.Graph, error) {
	if roles.Source == nil {
		roles = table.Roles{Source: []int{0}, Target: []int{1}}
		if c.Tests != nil {
			roles.Scores = []table.Score{{Position: 2}}
		}
	}
	l := &layout{Table: &cells.Table{Rows: cells.Rows{Input: in.Input}}, Roles: roles}
	p, s := newPairs(in, l, top), &piece{typed: c.Typed}
	if c.Known.Top != nil {
		in.outcome.Top, in.outcome.Roles = c.Known.Top, table.Roles{}
	}
	for v := range int32(c.Lone) {
		memory.Push(&p.b.lone, v)
	}
	const step = 1 << 12 // rows
	columns, integers := p.columns(), memory.Make[int64](step)
	for side := range 2 {
		if b := p.b.side(side); c.Typed[side].isText() {
			b.keepAsText()
		} else if b.index == nil && !c.areSmall(side, integers) {
			b.switchToNames()
		}
	}
	row := 0
	score := func(i int) (x float64, ok bool) {
		if c.Typed[2+i].isText() {
			return p.parseScore(i)
		}
		var one [1]float64
		gather(&c.Typed[2+i], s.first+row, one[:])
		return one[0], true
	}
	for ; s.first < c.Height && in.Ctx.Err() == nil; s.first += step {
		rows := min(step, c.Height-s.first)
		s.Reset(rows, len(columns))
		isSpelled := p.b.index != nil || p.b.right != nil
		if c.spell(s, integers[:rows], len(p.Scores), isSpelled); p.b.right == nil {
			p.sift(s)
		}
		for ; p.b.right != nil && len(s.left) < rows; row++ {
			memory.Push(&s.left, row)
		}
		for _, row = range s.left[:min(rows, len(s.left))] {
			for i, column := range columns {
				p.Fields = memory.Lengthen(p.Fields, column+1)
				if p.Fields[column] = s.Cell(i, row); i < 2 && !isSpelled {
					p.joined[i] = c.appendInteger(p.joined[i][:0], int64(s.vertices[i][row]))
					p.Fields[column] = p.joined[i]
				}
			}
			if err := p.add(p.label(0), p.label(1), score); err != nil {
				return nil, err
			}
		}
		p.addRoutine(s)
	}
	if err := p.finish(); err != nil {
		return nil, err
	}
	return p.b.build()
}

// areSmall reports whether the integers of an endpoint column can stand for themselves. room is for some of them.
func (c *Columns) areSmall(side int, room []int64) bool {
	limit := int64(math.MaxInt32)
	if c.Spellings != nil && c.Missing == "ignore" {
		return false // since only names are searched for padding
	} else if c.Tests != nil || c.Spellings != nil {
		limit = mostNamedBits
	}
	for first := 0; first < c.Height; first += len(room) {
		room = room[:min(len(room), c.Height-first)]
		gather(&c.Typed[side], first, room)
		for _, id := range room {
			if id >= limit || id < 0 && c.Spellings == nil {
				return false
			}
		}
	}
	return true
}

// spell puts the next cells of the columns in a piece's grid. It leaves out scores that are numbers, and such endpoints unless asked.
func (c *Columns) spell(s *piece, integers []int64, scores int, withEndpoints bool) {
	text := s.Text[:0]
	for i := range c.Typed {
		column, spans := &c.Typed[i], s.Columns[i]
		switch {
		case column.isText():
			at := 0
			for row := range spans {
				end := at + bytes.IndexByte(column.Data[at:], 0)
				spans[row], at = [2]int32{int32(len(text) + at), int32(len(text) + end)}, end+1
			}
			text, column.Data = memory.Extend(text, column.Data[:at]...), column.Data[at:]
		case i < 2 && withEndpoints || i >= 2+scores:
			gather(column, s.first, integers)
			for row, id := range integers {
				start := len(text)
				text = c.appendInteger(text, id)
				spans[row] = [2]int32{int32(start), int32(len(text))}
			}
		}
	}
	s.Text = memory.Lengthen(text, len(text)+cacheLine) // since a grid is read past its end
}

func (c *Columns) appendInteger(text []byte, id int64) []byte {
	if id < 0 && c.Spellings != nil {
		return text
	}
	return strconv.AppendInt(memory.Grow(text, mostDigits+2), id, 10)
}

// spelling returns the text of an integer label, or of the label that it is the code for.
func (in *input) spelling(id int64) string {
	if id >= 0 && id < int64(len(in.spellings)) {
		return in.spellings[id]
	}
	return strconv.FormatInt(id, 10)
}
