package cells

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

// Rows reads the rows of an input, and passes over comments.
type Rows struct {
	*Input
	Dialect
	// Width is the number of fields in a row, and Labels are the columns that hold labels.
	// A quote that does not pair up is taken as text where it upsets neither.
	Width  int
	Labels []int
	// IsLabel, if set, knows the lines that are a label as they stand, whatever else they look like.
	IsLabel func(line []byte) bool

	// These are of the current row, and valid until the next.
	Record []byte // its first line
	Fields [][]byte
	Rest   []byte // what follows the first MaxColumns fields, or nil

	sampling bool // nothing is a fault or a doubt yet

	noted, doubted bool // the reading has been told of a stray quote, and of one that joins rows
}

// Scan moves to the next row, and reports whether there is one.
func (r *Rows) Scan() bool {
	for line, ok := r.Next(); ok; line, ok = r.Next() {
		if r.ScanLine(line) {
			return true
		}
	}
	return false
}

// ScanLine makes a line the current row, unless it is a comment. If it leaves a quote open, Next must just have returned it.
func (r *Rows) ScanLine(line []byte) bool {
	r.Record = line
	if r.IsLabel != nil && r.IsLabel(line) {
		r.Fields, r.Rest = memory.Append(r.Fields[:0], line), nil
		return true
	}
	if len(line) > 0 && line[0] <= '%' && IsComment(line, r.Numeric) {
		return false
	}
	var seen quoting
	if r.Fields, r.Rest, seen = r.Split(r.Fields[:0], line); seen != unquoted {
		r.mendQuotes(seen)
	}
	return true
}

// ScanWhole is Scan for rows that must be held whole.
func (r *Rows) ScanWhole() bool {
	more := r.Scan()
	if more && r.Rest != nil {
		panic(r.Errorf("the row has more than the limit of %d fields", MaxColumns))
	}
	return more
}

// EachField visits the fields of the current row, however many there are.
func (r *Rows) EachField(visit func(field []byte)) {
	for seen := unquoted; r.Ctx.Err() == nil; r.Fields, r.Rest, seen = r.Split(r.Fields[:0], r.Rest) {
		if seen == open {
			panic(r.Errorf("a quote is never closed"))
		}
		for _, field := range r.Fields {
			visit(field)
		}
		if r.Rest == nil {
			break
		}
	}
}

// IsBlank reports whether the current row has nothing in it.
func (r *Rows) IsBlank() bool {
	return r.Rest == nil && !slices.ContainsFunc(r.Fields, func(field []byte) bool { return len(field) > 0 })
}

// mendQuotes splits a line with quotes again if they are R's, or reads on while one is open.
func (r *Rows) mendQuotes(seen quoting) {
	if doubled := r.withoutEscapes(r.Record); doubled != nil {
		r.Fields, r.Rest, seen = r.Split(r.Fields[:0], doubled)
	}
	if seen != open {
		return
	}
	length, column := len(r.Record), len(r.Fields)
	text := r.ahead(r.Record, MaxQuoted)
	table.Must(r.Err)
	r.Record = text[:length]
	whole := r.ended && len(text) <= length+MaxQuoted
	end := r.endOfRow(text[:min(len(text), length+MaxQuoted)], length, whole)
	if end > 0 {
		r.doubtSwallowedRows(text[:end])
		r.consume(end)
		return
	}
	r.consume(length)
	asText := Dialect{Delimiter: r.Delimiter}
	before, _, _ := r.Split(r.Fields[:0], r.Record)
	fields, rest, _ := asText.Split(nil, r.Record)
	if !r.sampling && (len(fields) != r.Width || slices.Contains(r.Labels, column)) {
		panic(r.Errorf("a quote is never closed").Or(table.Set("quote", "").To("if quotes are part of the text")))
	}
	r.Fields, r.Rest = memory.Extend(before, fields[min(column, len(fields)):]...), rest
	if !r.sampling && !r.noted {
		r.noted = true
		r.Reading.Note("stray quote", r.Line)
	}
}

// endOfRow returns the end of a row whose first line leaves a quote open, and has its fields.
// It returns 0 if no quote closes that one at the end of a field. whole says that the file ends with text.
func (r *Rows) endOfRow(text []byte, end int, whole bool) int {
	var fields [][]byte
	var rest []byte
	seen := open
	for seen == open {
		closing := r.closingQuote(text, end)
		if closing < 0 {
			return 0
		}
		end = closing + bytes.IndexByte(text[closing:], '\n')
		if end < closing && !whole {
			return 0
		} else if end < closing {
			end = len(text)
		}
		if after := text[closing+1 : r.fieldEnd(text[:end], closing+1)]; len(bytes.TrimSpace(after)) > 0 {
			return 0
		}
		fields, rest, seen = r.Split(fields[:0], text[:end])
	}
	r.Fields, r.Rest = fields, rest
	return end
}

// doubtSwallowedRows looks at a row of several lines, each of which would be a whole row but for the quotes.
func (r *Rows) doubtSwallowedRows(row []byte) {
	if r.sampling || r.doubted || r.Request.Quote != nil || r.Width < 2 {
		return
	}
	for line := range bytes.SplitSeq(row, []byte{'\n'}) {
		if fields, _, _ := (Dialect{Delimiter: r.Delimiter}).Split(nil, line); len(fields) != r.Width {
			return
		}
	}
	r.doubted = true
	r.Reading.Doubt(table.Warning("a quote joins %d lines into one row, though each looks like a row itself", bytes.Count(row, []byte{'\n'})+1).
		At(r.Line+1).Or(table.Set("quote", "").To("if they are rows"), table.Set("quote", string(r.Quote))))
}

// cellError matches a spreadsheet's error value, which is a broken endpoint and no comment.
var cellError = regexp.MustCompile(`^#(N/A|REF!|VALUE!|NAME\?|NUM!|NULL!|DIV/0!)`)

// IsComment reports whether a line is a comment. Among names, "#go,#python" is an edge.
func IsComment[T string | []byte](line T, numeric bool) bool {
	for len(line) > 0 && (line[0] == ' ' || line[0] == '\t') {
		line = line[1:]
	}
	if len(line) == 0 || line[0] != '#' && line[0] != '%' {
		return false
	}
	mayBeError := len(line) >= len("#N/A") && line[1] >= 'D' && line[1] <= 'V' // which saves most comments the pattern
	if mayBeError && cellError.MatchString(string(line)) {
		return false
	}
	return numeric || len(line) == 1 || strings.IndexByte(" \t#%-=", line[1]) >= 0
}
