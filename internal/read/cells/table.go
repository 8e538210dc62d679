package cells

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

// Table is a text table, with what its first lines show of it.
type Table struct {
	Rows
	Lines []string // the sample
	Top   []Row    // its rows; after Begin, those below the header
	Names []string // of the columns, or nil
	// HeaderLine is where the names stand, or else the line above the first row.
	HeaderLine int

	skipped  int                    // the lines before the sample
	isVertex func(cell string) bool // nil unless the table is read for a graph that is already there
}

// NewTable finds the dialect of a text. isVertex, if not nil, knows the labels that a list of items is about.
func NewTable(in *Input, isVertex func(cell string) bool) *Table {
	q := in.Request
	if q.Skip != nil {
		in.skipTo(*q.Skip)
	}
	t := &Table{Rows: Rows{Input: in, Dialect: Dialect{Quote: '"'}}, Lines: withoutDicts(in.Sample()), skipped: in.Line, isVertex: isVertex}
	if q.Quote != nil {
		t.Quote = (*q.Quote + "\x00")[0]
	}
	switch {
	case q.Delimiter == "\n":
	case q.Delimiter == "::":
		t.Delimiter = twoColons
	case q.Delimiter != "":
		t.Delimiter = q.Delimiter[0]
	default:
		t.Delimiter = FindDelimiter(t.Lines, t.Quote)
		if isVertex != nil && !statesDelimiter(t.Lines[0]) {
			t.Delimiter = t.delimiterOfItems()
		} else if q.Role == table.Points && t.Delimiter == ' ' && slices.ContainsFunc(t.Lines, table.Geometry.MatchString) {
			t.Delimiter = 0
		}
	}
	if t.Delimiter == 0 && isVertex != nil {
		t.IsLabel = func(line []byte) bool { return bytes.IndexByte(line, '"') < 0 && isVertex(string(line)) }
	}
	t.Numeric = isVertex == nil
	t.Top = t.sample(t.Lines, t.skipped)
	t.Numeric = len(t.Top) > 0 && t.Top[len(t.Top)-1].Integers(0, min(1, len(t.Top[len(t.Top)-1].Fields)-1)) == 2
	if t.Numeric != (isVertex == nil) {
		t.Top = t.sample(t.Lines, t.skipped)
	}
	return t
}

func (in *Input) skipTo(line int) {
	for more := true; more && in.Line < line; {
		_, more = in.Next()
	}
}

// delimiterOfItems returns the delimiter that shows a vertex in the most rows. For a plain list that is none.
func (t *Table) delimiterOfItems() (best byte) {
	most := 0
	for _, delimiter := range memory.Extend([]byte{0, t.Delimiter}, []byte(Delimiters)...) {
		rows := Dialect{Delimiter: delimiter, Quote: t.Quote}.SampleRows(t.Lines, 0)
		// A later one must do far better, since a word of a name may be a vertex too.
		if count := len(slices.DeleteFunc(rows, func(r Row) bool { return !t.holdsVertex(r) })); count > 2*most {
			best, most = delimiter, count
		}
	}
	if most == 0 && !t.isOneColumn() {
		return t.Delimiter
	}
	return best
}

// isOneColumn reports whether a table of items is a plain list, in which the delimiter is part of the labels.
func (t *Table) isOneColumn() bool {
	parted := t.SampleRows(t.Lines, 0)
	if len(parted) == 0 {
		return true
	}
	// No vertex is near the top. Then a table has rows of one width, and if only spaces part them, a header or numbers.
	last := parted[len(parted)-1]
	uneven := slices.ContainsFunc(parted[len(parted)/2:], func(r Row) bool { return len(r.Fields) != len(last.Fields) })
	isNamed := slices.ContainsFunc(parted[0].Fields, table.NamesLabels)
	isTable := isNamed || len(last.Fields) > 2 && table.Decimal.MatchString(last.Fields[len(last.Fields)-1]) ||
		strings.HasSuffix(t.Hint, ".id")
	return len(last.Fields) == 1 || uneven || t.Delimiter == ' ' && !isTable || t.Request.Role == table.Answer && !isNamed
}

// Begin passes over all that stands above the row Top[first], and over that too if it names the columns.
func (t *Table) Begin(first int, named bool) {
	skip := t.skipped
	t.HeaderLine = t.skipped
	if first > 0 {
		skip = t.Top[first-1].Line
		for skip+1 < t.Top[first].Line && !IsComment(t.Lines[skip-t.skipped], true) {
			skip++
		}
		if isRule := !strings.ContainsAny(shape(t.Top[0].Text), "Aa0"); !named && (!isRule || first > 1) {
			t.Reading.Doubt(table.Warning("the text above line %d is skipped as a title", t.Top[first].Line).Or(table.Set("skip", skip).To("if it is one")))
		}
	}
	if t.Top = t.Top[first:]; len(t.Top) > 0 {
		t.HeaderLine = t.Top[0].Line - 1
	}
	if named = named && len(t.Top) > 0; named {
		t.HeaderLine = t.Top[0].Line + strings.Count(strings.Join(t.Top[0].Fields, ""), "\n")
		for _, name := range t.Top[0].Fields {
			memory.Push(&t.Names, t.Decoded(name))
		}
		t.Top = t.Top[1:]
	}
	t.skipTo(t.HeaderLine)
	t.Width = len(t.Names)
	if len(t.Top) > 0 {
		t.Width = len(t.Top[len(t.Top)/2].Fields)
	}
	t.record(skip, named)
}

func (t *Table) record(skip int, named bool) {
	delimiter := strings.Replace(string(cmp.Or(t.Delimiter, '\n')), string(rune(twoColons)), "::", 1)
	t.Reading.Note("layout", delimiter, t.Request.Sheet, skip, named, t.HeaderLine)
	if t.Request.Sheet != "" {
		t.Reading.State("sheet", t.Request.Sheet)
		delete(t.Reading.Options, "encoding")
	} else {
		t.Reading.State("delimiter", delimiter)
		t.Reading.State("quote", strings.Trim(string(t.Quote), "\x00"))
	}
	t.Reading.State("skip", skip)
	t.Reading.State("header", named)
	t.Reading.State("decimal", nil)
}

// Sample returns rows of the sample as the package table takes them.
func (t *Table) Sample(names []string, rows []Row) *table.Sample {
	s := &table.Sample{Names: names, Height: table.Unknown, Text: strings.Join(t.Lines, "\n")}
	for _, r := range rows {
		memory.Push(&s.Rows, r.Fields)
	}
	if t.SampledWhole {
		s.Height = len(rows)
	}
	return s
}

// AlignNames is for a table whose columns are taken by name. Where the rows have one field more than
// the header, it is empty, or they begin with their own names, as R's write.table has it.
func (t *Table) AlignNames() {
	if t.Names == nil {
		return
	}
	for len(t.Names) > t.Width && t.Names[len(t.Names)-1] == "" {
		t.Names = t.Names[:len(t.Names)-1]
	}
	if t.Width == len(t.Names)+1 && slices.ContainsFunc(t.Top, func(r Row) bool { return r.Fields[len(r.Fields)-1] != "" }) {
		rowNames := t.Sample(t.Names, t.Top).BeginsWithKey()
		if !rowNames || t.mayBeCutAtComma(t.Top[0]) {
			panic(table.Refusal("the rows have %d fields, and the header %d; quote any cells that hold the separator", t.Width, len(t.Names)).At(t.Top[0].Line).
				Or(table.Choice("delimiter").To("if that is another")))
		}
		t.Names = memory.Extend([]string{""}, t.Names...)
		t.Reading.Note("row names")
	}
	t.Width = len(t.Names)
}

// mayBeCutAtComma reports whether a row has a word and ends in two integers, which may be one number with a comma in it.
func (t *Table) mayBeCutAtComma(r Row) bool {
	return t.Delimiter == ',' && !r.IsQuoted() && r.Integers(0) == 0 && r.Integers(t.Width-2, t.Width-1) == 2
}

// CheckWidth refuses the current row if its fields may have slipped into other columns.
// Those at its end may be left out where a delimiter shows which they are.
func (t *Table) CheckWidth() {
	switch n := len(t.Fields); {
	case n < t.Width && (t.Delimiter == ' ' || n == 1):
		panic(t.Errorf("row %d has fewer fields than the others, %d against %d, and does not show which are missing", t.Line, n, t.Width))
	case n > t.Width && slices.ContainsFunc(t.Fields[t.Width:], func(field []byte) bool { return len(field) > 0 && field[0] != '{' }):
		panic(t.Errorf("row %d has more fields than the others, %d against %d; quote any cells that hold the separator", t.Line, n, t.Width))
	}
	t.Fields = memory.Lengthen(t.Fields, t.Width)
}
