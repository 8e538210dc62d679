package cells

import (
	"bytes"
	"encoding/binary"
	"math/bits"

	"mincover/internal/system/memory"
)

// Grid is some columns of the lines of a Block, for readers that take a column at a time.
// Such loops are short, and seldom guess a branch wrong, which a loop over rows of cells does often.
type Grid struct {
	Text    []byte       // with room to read past its end
	Ends    []int32      // of each line
	Columns [][][2]int32 // where each cell begins and ends, for each column that was asked for
	// Odd marks the lines that are anything but a plain row of the given width. Their cells are empty.
	Odd []bool
	// Cut says that the grid ends before a line that leaves a quote open.
	Cut bool

	marks  []int32
	fields [][]byte
}

// overread is the number of bytes that may be read past the end of a Block.
const overread = chunkSize

const (
	wordSize  = 8  // bytes that are tested at once, as one integer
	chunkSize = 64 // bytes whose marks make the bits of one integer
)

// Reset makes room for some rows and columns, none of them odd. It reuses the grid's memory.
func (g *Grid) Reset(rows, columns int) {
	g.Ends, g.Odd, g.Columns, g.Cut = sized(g.Ends, rows), sized(g.Odd, rows), sized(g.Columns, columns), false
	clear(g.Odd)
	for i := range g.Columns {
		g.Columns[i] = sized(g.Columns[i], rows)
	}
}

// Line returns a line without its end.
func (g *Grid) Line(row int) []byte { return g.Text[g.Start(row):g.Ends[row]] }

// Start returns where a line begins, or for one past the last where the lines end.
func (g *Grid) Start(row int) int {
	if row == 0 {
		return 0
	}
	return int(g.Ends[row-1]) + 1
}

// Cell returns the text of a cell.
func (g *Grid) Cell(column, row int) []byte {
	span := g.Columns[column][row]
	return g.Text[span[0]:span[1]]
}

// Fill cuts whole lines into the cells that Rows would find in the given columns.
func (g *Grid) Fill(d Dialect, text []byte, width int, columns []int) {
	g.Reset(bytes.Count(text, []byte{'\n'}), len(columns))
	g.Text = text[:len(text)+overread]
	if !g.findMarks(d, text, width) {
		g.splitEach(d, text, width, columns)
		return
	}
	for i, column := range columns {
		g.cutColumn(d, g.Columns[i], column, width)
	}
	for row := range g.Ends {
		if g.Text[g.Start(row)] <= '%' && IsComment(g.Line(row), d.Numeric) {
			g.Odd[row] = true
		}
	}
}

func sized[T any](list []T, length int) []T { return memory.Grow(list[:0], length)[:length] }

// These have, in each byte of a word, the lowest bit and all but the highest.
const ones, lows = 0x0101010101010101, 0x7f7f7f7f7f7f7f7f

// zeroBytes returns the highest bit of each byte of x that is 0.
func zeroBytes(x uint64) uint64 { return ^(x&lows + lows | x | lows) }

// findMarks lists where every cell ends, and reports whether the lines are regular:
// all of the given width, with no quotes but around whole cells, and no runs of white space.
func (g *Grid) findMarks(d Dialect, text []byte, width int) bool {
	want := len(g.Ends) * width
	if want > len(text) || d.Delimiter == twoColons || d.Delimiter == ' ' && bytes.IndexByte(text, '\t') >= 0 {
		return false
	}
	marks, count := sized(g.marks, want+chunkSize+wordSize), 0
	g.marks = marks
	for at := 0; at < len(text) && count <= want; at += chunkSize {
		mask := marksOf((*[chunkSize]byte)(g.Text[at:]), d.Delimiter)
		if len(text)-at < chunkSize {
			mask &= 1<<(len(text)-at) - 1
		}
		// Eight at a time, used or not, so that the loop mostly runs once.
		next := count + bits.OnesCount64(mask)
		for ; count < next; count += wordSize {
			for i := range (*[wordSize]int32)(marks[count:]) {
				marks[count+i], mask = int32(at+bits.TrailingZeros64(mask)), mask&(mask-1)
			}
		}
		count = next
	}
	if count != want {
		return false
	}
	for row := range g.Ends {
		g.Ends[row] = marks[row*width+width-1]
		if text[g.Ends[row]] != '\n' {
			return false
		}
	}
	quotes := bytes.Count(text, []byte{d.Quote})
	for i, start := 0, int32(0); i < want && (quotes > 0 || d.Delimiter == ' '); i, start = i+1, marks[i]+1 {
		end := marks[i]
		if end == start && d.Delimiter == ' ' {
			return false
		}
		if isInQuotes(text, start, end, d.Quote) {
			quotes -= 2
		}
	}
	return quotes == 0
}

// isInQuotes reports whether a cell begins with a quote, and ends with another that is not escaped.
func isInQuotes(text []byte, start, end int32, quote byte) bool {
	return end > start+1 && text[start] == quote && text[end-1] == quote && text[end-2] != '\\'
}

// marksOfPortable returns a bit for each byte that is the delimiter or ends a line.
func marksOfPortable(chunk *[chunkSize]byte, delimiter byte) (mask uint64) {
	for i := 0; i < chunkSize; i += wordSize {
		word := binary.LittleEndian.Uint64(chunk[i:])
		found := zeroBytes(word^ones*uint64(delimiter)) | zeroBytes(word^ones*'\n')
		mask |= (found >> 7 * 0x0102040810204080) >> 56 << i // gathers the eight bits in the top byte
	}
	return mask
}

// cutColumn takes the cells of a column from the marks.
func (g *Grid) cutColumn(d Dialect, spans [][2]int32, column, width int) {
	text, marks := g.Text, g.marks
	for row, at := 0, column; row < len(spans); row, at = row+1, at+width {
		start, end := int32(0), marks[at]
		if at > 0 {
			start = marks[at-1] + 1
		}
		// A cell that begins and ends with a visible ASCII character, and no quote, has nothing to take off.
		if first := text[start]; first-'!' > '~'-'!' || text[max(end, 1)-1]-'!' > '~'-'!' || first == d.Quote {
			start, end = g.trimmed(d, start, end)
		}
		spans[row] = [2]int32{start, end}
	}
}

func (g *Grid) trimmed(d Dialect, start, end int32) (int32, int32) {
	if end > start && g.Text[start] == d.Quote {
		return start + 1, end - 1
	}
	g.fields, _, _ = d.Split(g.fields[:0], g.Text[start:end])
	if len(g.fields[0]) == 0 {
		return start, start
	}
	start = int32(cap(g.Text) - cap(g.fields[0]))
	return start, start + int32(len(g.fields[0]))
}

// splitEach is Fill for lines that are not regular.
func (g *Grid) splitEach(d Dialect, text []byte, width int, columns []int) {
	for row := range g.Ends {
		start := g.Start(row)
		g.Ends[row] = int32(start + bytes.IndexByte(text[start:], '\n'))
		line := g.Line(row)
		fields, rest, seen := d.Split(g.fields[:0], line)
		isComment := IsComment(line, d.Numeric)
		g.fields = fields
		if seen == open && !isComment {
			g.Ends, g.Cut = g.Ends[:row], true
			for i := range g.Columns {
				g.Columns[i] = g.Columns[i][:row]
			}
			return
		}
		g.Odd[row] = isComment || rest != nil || len(fields) != width || seen != unquoted && bytes.IndexByte(line, '\\') >= 0
		for i, column := range columns {
			g.Columns[i][row] = [2]int32{}
			if g.Odd[row] || len(fields[column]) == 0 {
				continue
			}
			// A cell that was put together from pieces is not in the text.
			at := cap(g.Text) - cap(fields[column])
			g.Odd[row] = at < 0 || at >= len(text) || &text[at] != &fields[column][0]
			if !g.Odd[row] {
				g.Columns[i][row] = [2]int32{int32(at), int32(at + len(fields[column]))}
			}
		}
	}
}

// eightDigits returns the value of the first count bytes of a word, from 0 to 8, and whether they are all digits.
// It shifts the other bytes out, and then each multiplication joins neighbours: digits into pairs, those into fours, and those into one.
func eightDigits(word uint64, count int32) (value uint64, ok bool) {
	word = (word ^ ones*'0') << (uint(64-8*count) & 127)
	ok = (word+ones*(0x7f-9)|word)&^lows == 0
	word = (word * (10<<8 + 1)) >> 8 & 0x00ff00ff00ff00ff
	word = (word * (100<<16 + 1)) >> 16 & 0x0000ffff0000ffff
	return (word * (10000<<32 + 1)) >> 32, ok
}

// Naturals puts the value of each cell of a column in values, or -1 unless it is a number below 2^31 - 1 in its plain spelling.
func (g *Grid) Naturals(column int, values []int32) {
	const mostDigits, limit = 10, 1<<31 - 1
	for row, span := range g.Columns[column] {
		text, length := g.Text[span[0]:], span[1]-span[0]
		value, ok := eightDigits(binary.LittleEndian.Uint64(text), min(length, wordSize))
		if length > wordSize && length <= mostDigits {
			rest, restOK := eightDigits(binary.LittleEndian.Uint64(text[wordSize:]), length-wordSize)
			value, ok = value*uint64(powersOfTen[length-wordSize])+rest, ok && restOK
		}
		values[row] = int32(value)
		fits := length > 0 && length <= mostDigits && value < limit
		padded := text[0] == '0' && length > 1
		if !ok || !fits || padded {
			values[row] = -1
		}
	}
}
