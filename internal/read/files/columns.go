package files

import (
	"bytes"
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"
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
	// Lone, unless it is 0, says that the vertices are the numbers below it, whether they are in a row or not.
	Lone int
	// Known is what the caller has to add for the check.
	Known table.Outcome
}

// RowsAPiece is the number of rows that a thread takes at once.
const RowsAPiece = 1 << 13

// Typed is a column, or the rows of a matrix one after the other.
type Typed struct {
	Kind   string // as numpy has it: "i4", "i8", "f4", "f8" or "u1"; or "text", whose cells each end in a NUL
	Stride int    // the number of items from one cell to the next
	Starts []int  // of every RowsAPiece cells of a text, and then its end
	Data   []byte `json:"-"`
}

func (c *Typed) isText() bool { return c.Kind == "text" }

// gather converts the numbers of a column, from a given row on.
func gather[T int32 | int64 | float64](c *Typed, first int, into []T) {
	switch c.Kind {
	case "i4":
		convert[int32](c, first, into)
	case "i8":
		convert[int64](c, first, into)
	case "f4":
		convert[float32](c, first, into)
	case "f8":
		convert[float64](c, first, into)
	default:
		convert[uint8](c, first, into)
	}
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
	defer table.Catch(&err)
	in := newInput(ctx, &c.Request, r, '\r')
	in.inMemory, in.spellings, in.outcome = true, c.Spellings, c.Known
	if c.Across != nil {
		return in.found, in.check(c.readMatrix(in))
	}
	return in.found, in.check(c.readPairs(in, top, roles))
}

func (c *Columns) readMatrix(in *input) *graph.Graph {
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

func (c *Columns) readPairs(in *input, top *table.Sample, roles table.Roles) *graph.Graph {
	if roles.Source == nil {
		roles = table.Roles{Source: []int{0}, Target: []int{1}}
		if c.Tests != nil {
			roles.Scores = []table.Score{{Position: 2}}
		}
	}
	p := newPairs(in, &layout{Table: &cells.Table{Rows: cells.Rows{Input: in.Input}}, Roles: roles, top: cmp.Or(c.Known.Top, top)})
	c.begin(p.b, &c.Typed[0])
	c.begin(p.b.side(1), &c.Typed[1])
	if c.Tests == nil { // and so nearly every row is an edge
		p.b.ends = doubled(p.b.ends, 2*c.Height)
	}
	threads, count := min(runtime.GOMAXPROCS(0), mostThreads), (c.Height+RowsAPiece-1)/RowsAPiece
	p.pieces = memory.Make[piece](min(threads, count))
	for first := 0; first < count && in.Ctx.Err() == nil; first += threads {
		pieces := p.pieces[:min(threads, count-first)]
		inParallel(len(pieces), len(pieces), func(i int) {
			c.fill(&pieces[i], first+i, p)
			p.sift(&pieces[i])
		})
		for i := range pieces {
			c.takeLeft(&pieces[i], p)
		}
	}
	return p.finish()
}

// begin tells what gathers the labels of a column whether those are names, or small integers that stand for themselves.
func (c *Columns) begin(b *labelled, column *Typed) {
	if column.isText() {
		b.keepAsText()
	}
	for v := range int32(c.Lone) {
		b.mentionNumber(v)
	}
	room, mayLeaveRows := memory.Make[int64](min(c.Height, RowsAPiece)), c.Tests != nil || c.Spellings != nil
	for first := 0; first < c.Height && b.index == nil && c.Lone == 0; first += RowsAPiece {
		ids := room[:min(RowsAPiece, c.Height-first)]
		gather(column, first, ids)
		least, most := slices.Min(ids), slices.Max(ids)
		// Only names are searched for padding.
		if most >= math.MaxInt32 || mayLeaveRows && most >= mostNamedBits || c.Spellings == nil && least < 0 || c.Spellings != nil && c.Missing == "ignore" {
			b.switchToNames()
		} else if mayLeaveRows && least >= 0 {
			b.mentionNumber(int32(most))
			for _, id := range ids {
				b.named[id>>wordShift] |= bitOf(int32(id))
			}
		}
	}
}

// fill puts some rows in a piece. Its grid lacks the scores that are numbers, and the endpoints that stand for themselves.
func (c *Columns) fill(s *piece, number int, p *pairs) {
	s.typed, s.first, s.Text = c.Typed, number*RowsAPiece, s.Text[:0]
	s.Reset(min(RowsAPiece, c.Height-s.first), len(c.Typed))
	for i, column := range c.Typed {
		start := len(s.Text)
		if column.isText() {
			s.Text = memory.Extend(s.Text, column.Data[column.Starts[number]:column.Starts[number+1]]...)
		} else if i < 2 && p.b.index != nil || i >= 2+len(p.Scores) {
			for row := range s.Ends {
				s.Text = memory.Append(c.appendInteger(s.Text, &column, s.first+row), 0)
			}
		}
		for row := 0; start < len(s.Text); row++ {
			end := start + bytes.IndexByte(s.Text[start:], 0)
			s.Columns[i][row], start = [2]int32{int32(start), int32(end)}, end+1
		}
	}
	s.Text = memory.Lengthen(s.Text, len(s.Text)+cacheLine) // since a grid is read past its end
}

// takeLeft takes the rows of a piece that are not routine, one by one, and then the others.
func (c *Columns) takeLeft(s *piece, p *pairs) {
	columns, row := p.columns(), 0
	p.Fields = memory.Lengthen(p.Fields, slices.Max(columns)+1)
	score := func(i int) (float64, bool) {
		if c.Typed[2+i].isText() {
			return p.parseScore(i)
		}
		gather(&c.Typed[2+i], s.first+row, s.scores[:1])
		return s.scores[0], true
	}
	for _, row = range s.left {
		for i, column := range columns {
			if p.Fields[column] = s.Cell(i, row); i < 2 && !c.Typed[i].isText() {
				p.joined[i] = c.appendInteger(p.joined[i][:0], &c.Typed[i], s.first+row)
				p.Fields[column] = p.joined[i]
			}
		}
		p.add(p.Fields[columns[0]], p.Fields[columns[1]], score)
	}
	p.addRoutine(s)
}

// appendInteger spells a cell of a column of integers, unless it is missing.
func (c *Columns) appendInteger(text []byte, column *Typed, row int) []byte {
	var id [1]int64
	if gather(column, row, id[:]); id[0] < 0 && c.Spellings != nil {
		return text
	}
	return strconv.AppendInt(memory.Grow(text, mostDigits+2), id[0], 10)
}

// spelling returns the text of an integer label, or of the label that it is the code for.
func (in *input) spelling(id int64) string {
	if id >= 0 && id < int64(len(in.spellings)) {
		return in.spellings[id]
	}
	return strconv.FormatInt(id, 10)
}
