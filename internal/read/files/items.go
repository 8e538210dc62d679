package files

import (
	"bytes"
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"mincover/internal/read/cells"
	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

// Tables with a row for each item: nodes, points, or the vertices of an answer.
// They are no larger than the graph's labels, so they are handed over whole, by column.

// Items is such a table.
type Items struct {
	Names   []string // nil if there is no header
	Columns []Column
	Lines   []int32 `json:"-"` // of each row
	// Promised holds the two numbers of a first line "s vc n k", as PACE's solutions have.
	Promised []int64
}

// Column is its cells, as they are spelled and, unless Kind is "text", as numbers.
type Column struct {
	Kind    string    // "integer", "real" or "truth", if all the cells are that or are missing; or else "text"
	Text    []byte    `json:"-"` // the cells, each ended by a NUL
	Numbers []float64 `json:"-"` // NaN where a cell is missing
}

var solutionLine = regexp.MustCompile(`(?i)^\s*s\s+vc\s+(\d+)\s+(\d+)`)

func readItems(in *input) *Items {
	items := new(Items)
	if in.Request.Role == table.Answer {
		sample := in.Sample()
		if i := slices.IndexFunc(sample, solutionLine.MatchString); i >= 0 && !in.isVertex(sample[i]) {
			items.Promised = naturals(solutionLine.FindStringSubmatch(sample[i])[1:])
			in.Request.Delimiter, in.Request.Header, in.Request.Skip, in.vertices = ",", "false", new(i+1), nil
		}
	}
	var isVertex func(string) bool
	if in.Request.Role != table.Points {
		isVertex = func(cell string) bool { return in.isVertex(cell) || in.isVertex(in.spelled([]byte(cell))) }
	}
	t := cells.NewTable(in.Input, isVertex)
	t.Begin(t.FindHeader())
	if items.Promised != nil {
		t.Width = 1
	} else if t.Names == nil && len(in.Request.NamedColumns(t.Width)) > 0 {
		t.Names = t.CommentedNames()
	}
	t.AlignNames()
	t.Rows.Labels = []int{0}
	items.Names, items.Columns = t.Names, memory.Make[Column](max(t.Width, 1))
	for size := int64(0); t.ScanWhole(); {
		first, _ := word(t.Record)
		isRemark := len(t.Fields) == 1 && t.Width > 1 && cells.IsComment(t.Record, true) || items.Promised != nil && bytes.EqualFold(first, []byte("c"))
		repeatsHeader := slices.EqualFunc(t.Fields, t.Names, func(cell []byte, name string) bool { return string(cell) == name && !in.isVertex(name) })
		if t.IsBlank() || isRemark || repeatsHeader {
			continue
		}
		t.CheckWidth()
		for i := range items.Columns {
			cell := t.Fields[i]
			if in.needsDecoding(cell) {
				cell = []byte(in.Text(string(unguard(cell))))
			}
			items.Columns[i].Text = memory.Append(memory.Extend(items.Columns[i].Text, cell...), 0)
		}
		memory.Push(&items.Lines, int32(in.Line))
		// Each cell will be a number too, and an object in Python.
		const bytesACell, copiesOfText = 100, 4
		before := size
		size += copiesOfText*int64(len(t.Record)) + bytesACell*int64(t.Width)
		if size/memory.Large != before/memory.Large {
			table.Must(memory.Check("reading "+in.Reading.File, size))
		}
	}
	in.Reading.Rows = len(items.Lines)
	items.dropEmptyEnd()
	items.readNumbers(t)
	return items
}

// needsDecoding reports whether a cell may have another encoding or a guarding apostrophe, and is no vertex as it stands.
func (in *input) needsDecoding(cell []byte) bool {
	isGuarded := len(cell) > 0 && cell[0] == '\''
	if !isGuarded && !slices.ContainsFunc(cell, func(c byte) bool { return c > '~' }) {
		return false
	}
	return !in.isVertex(string(cell)) || isGuarded && in.isVertex(in.spelled(cell))
}

// spelled returns a cell as the label that a reader of edges would make of it: 7 for 7.0, and =a for '=a.
func (in *input) spelled(cell []byte) string {
	text := in.Decoded(string(unguard(cell)))
	if strings.ContainsAny(text, ".+") && cells.Integer.MatchString(text) {
		x, _ := strconv.ParseFloat(text, 64)
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return text
}

// dropEmptyEnd takes off the columns that only a separator at the end of each line has made.
func (items *Items) dropEmptyEnd() {
	for last := len(items.Columns) - 1; last > 0 && len(items.Columns[last].Text) == len(items.Lines); last-- {
		if items.Names != nil && items.Names[last] != "" {
			return
		}
		items.Columns, items.Names = items.Columns[:last], items.Names[:min(len(items.Names), last)]
	}
}

// cells yields those of a column, or for one without any an empty one.
func (c *Column) cells() iter.Seq[[]byte] {
	return bytes.SplitSeq(bytes.TrimSuffix(c.Text, []byte{0}), []byte{0})
}

// kind returns what all the cells are.
func (c *Column) kind() string {
	whole, numbers, truths := 0, 0, 0
	for cell := range c.cells() {
		digits := bytes.TrimPrefix(cell, []byte("-"))
		switch areDigits := len(digits) > 0 && len(bytes.Trim(digits, "0123456789")) == 0; {
		case len(digits) > 1 && digits[0] == '0' && cells.IsDigit(digits[1]):
			return "text" // or an id such as 007 would lose its zeros
		case areDigits:
			if _, err := strconv.ParseInt(string(cell), 10, 64); err != nil {
				return "text" // or a longer one its last digits
			}
			whole++
		case cells.IsNumber(string(cell)) || bytes.EqualFold(digits, []byte("inf")):
			numbers++
		case table.IsTruth(string(cell)):
			truths++
		case len(cell) > 0:
			return "text"
		}
	}
	switch {
	case truths > 0 && whole+numbers > 0, whole+numbers+truths == 0:
		return "text"
	case truths > 0:
		return "truth"
	case numbers > 0:
		return "real"
	}
	return "integer"
}

// readNumbers gives the columns their kinds, and reads those of numbers with one decimal mark.
func (items *Items) readNumbers(t *cells.Table) {
	const mostLookedAt = 10_000 // in each column
	var reals []string
	for i := range items.Columns {
		c, left := &items.Columns[i], mostLookedAt
		c.Kind = c.kind()
		for cell := range c.cells() {
			if left--; c.Kind != "real" || left < 0 {
				break
			}
			reals = memory.Append(reals, string(cell))
		}
	}
	numbers := t.Numbers(reals)
	for i := range items.Columns {
		c := &items.Columns[i]
		for cell := range c.cells() {
			if c.Kind != "real" && c.Kind != "truth" {
				break
			}
			t.Line = int(items.Lines[len(c.Numbers)])
			x, ok := numbers.Parse(cell, true)
			if memory.Push(&c.Numbers, x); !ok {
				c.Kind, c.Numbers = "text", nil
			}
		}
	}
	numbers.Finish()
}
