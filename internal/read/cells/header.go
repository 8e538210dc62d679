package cells

import (
	"slices"
	"strings"

	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

// Where the rows of a table begin, and whether the first names the columns.

// A title takes up to this many rows, or the second many if the caller has named a column.
const longestTitle, longestPreamble = 10, 100

// FindHeader returns the first row of Top below any title, and whether it names the columns.
func (t *Table) FindHeader() (first int, named bool) {
	q := t.Request
	if len(t.Top) == 0 {
		return 0, false
	}
	if i := t.rowWithAskedNames(); i >= 0 && q.Header != "false" {
		return i, true
	} else if q.Role == table.Edges && q.Tests == nil {
		first, named = t.findHeaderOfEdges()
	} else {
		first, named = t.findHeaderOfItems()
	}
	return first, q.Header == "true" || q.Header == "" && named
}

// titleRoom returns the rows among which the first of the table is.
func (t *Table) titleRoom(most int) []Row {
	if t.Request.Skip != nil {
		most = 1
	}
	return t.Top[:min(len(t.Top), most)]
}

// rowWithAskedNames returns the first row that has a column that the caller has named, or -1.
func (t *Table) rowWithAskedNames() int {
	width := len(t.Top[len(t.Top)/2].Fields)
	asked := t.Request.NamedColumns(width)
	return slices.IndexFunc(t.titleRoom(longestPreamble), func(r Row) bool {
		names := memory.Make[string](len(r.Fields))
		for i, field := range r.Fields {
			names[i] = t.Decoded(field)
		}
		return (r.Filled() > 1 || width <= 2) && slices.ContainsFunc(asked, func(c table.Column) bool { return c.Find(names, 0) != nil })
	})
}

func (t *Table) findHeaderOfEdges() (first int, named bool) {
	rows, top := t.Top, t.titleRoom(longestTitle)
	for i, r := range top {
		fits := i == len(rows)-1 || len(r.Fields) <= len(rows[len(rows)-1].Fields)+1 || i == 0 && len(r.Fields) == len(rows[1].Fields)
		headsEdges := fits && table.NamesEndpoints(r.Fields) && (i == 0 || !isEdge(top[i-1], r, rows[i:]))
		if t.Request.Header != "false" && (headsEdges || headsNumberedRows(r, rows[i+1:])) {
			return i, true
		}
		likeTheLast := i > 0 && r.Filled() > 1 && r.Filled() == top[i-1].Filled()
		if r.Integers(0, 1) == 2 || likeTheLast {
			break // the edges have begun
		}
	}
	// A title is text, of another width than the table.
	width, numeric := len(rows[len(rows)/2].Fields), rows[len(rows)-1].Integers(0, 1) == 2
	isTitle := func(i int) bool {
		r, next := rows[i], rows[i+1]
		aboveHeader := len(next.Fields) == width && namesColumns(next, rows[i+2:])
		isPadded := r.Filled() == 1 && (next.Filled() != 2 || next.Integers(0, 1) == 0 && numeric || aboveHeader) // or an edge that has lost an end
		return isPadded || len(r.Fields) == 1 || len(r.Fields) != width && (numeric || aboveHeader && !recurs(r.Fields[0], rows[i+1:]))
	}
	for first < len(top)-1 && top[first].Integers(0) == 0 && isTitle(first) {
		first++
	}
	body := slices.DeleteFunc(memory.Clone(rows[first+1:]), func(r Row) bool { return r.Text == rows[first].Text }) // as where parts were joined
	return first, namesColumns(rows[first], body)
}

// FindHeaderOfLists is FindHeader for an adjacency list, whose header is such as "pupil, pick1, pick2".
// No cell of that, or of a title above it, is a number or stands in a later row.
func (t *Table) FindHeaderOfLists() (first int, named bool) {
	for i, r := range t.titleRoom(longestTitle) {
		body := t.Top[i+1:]
		if t.Request.Header != "" || len(body) == 0 || slices.ContainsFunc(r.Fields, func(cell string) bool { return cell != "" && (!isWord(cell) || recurs(cell, body)) }) {
			break
		}
		isSeries := r.Filled() > 2 && table.Stem(r.Fields[2]) == table.Stem(r.Fields[1]) && table.Stem(r.Fields[1]) != table.Stem(r.Fields[0])
		if isSeries && StandsOut(Row{Fields: r.Fields[1:]}, body) || r.Filled() > 1 && (table.NamesEndpoints(r.Fields) || i == 0 && namesColumns(r, body)) {
			return i, true
		}
	}
	return 0, t.Request.Header == "true"
}

// headsNumberedRows reports whether a row is the header of R's write.table, which has no name for the quoted numbers of the rows.
func headsNumberedRows(r Row, below []Row) bool {
	return r.IsQuoted() && len(below) > 0 && len(r.Fields) > 1 && len(below[0].Fields) == len(r.Fields)+1 && below[0].IsQuoted() && below[0].Fields[0] == "1"
}

// StandsOut reports whether the first two cells of a row are words of another shape than any below them.
func StandsOut(r Row, below []Row) bool {
	const fewestToCompare = 3
	isAlike := func(cell string) bool { return shape(cell) == shape(r.Fields[0]) || shape(cell) == shape(r.Fields[1]) }
	return len(below) >= fewestToCompare && !slices.ContainsFunc(below, func(b Row) bool { return slices.ContainsFunc(b.Fields[:min(len(b.Fields), 2)], isAlike) })
}

// isEdge reports whether a row above a would-be header is one of the edges, and no title.
func isEdge(r, header Row, below []Row) bool {
	return r.Filled() == header.Filled() && (recurs(r.Fields[0], below) || recurs(r.Fields[1], below) || LabelledAlike(header, []Row{r}))
}

// recurs reports whether a cell stands in some row.
func recurs(cell string, rows []Row) bool {
	return slices.ContainsFunc(rows, func(r Row) bool { return slices.Contains(r.Fields, cell) })
}

// LabelledAlike reports whether a header such as node1, node2 stands above labels such as node7.
func LabelledAlike(header Row, body []Row) bool {
	if len(header.Fields) < 2 {
		return false
	}
	stem, number := table.Numbered(header.Fields[0])
	hasNumbers := slices.ContainsFunc(header.Fields[2:], table.Decimal.MatchString)
	if len(body) == 0 || hasNumbers {
		return stem != "" && hasNumbers
	}
	stemBelow, numberBelow := table.Numbered(body[0].Fields[0])
	return stem != "" && stemBelow == stem && shape(numberBelow) == shape(number)
}

// namesColumns reports whether a row without the usual names of endpoints is a header all the same.
func namesColumns(r Row, body []Row) bool {
	if headsIndex(r) {
		return true
	}
	for column, name := range r.Fields { // a word above a column of numbers is its name
		if isWord(name) && r.Integers(0, 1) == 0 && holdsNumbers(body, column) {
			return true
		}
	}
	if len(r.Fields) < 2 {
		return false
	}
	if word, ok := table.NamesTwoThings(r.Fields[0], r.Fields[1]); ok && len(body) > 0 && !slices.ContainsFunc(r.Fields, table.Decimal.MatchString) {
		isLike := func(cell string) bool { return strings.HasPrefix(strings.ToLower(cell), word) || cell == r.Fields[1] }
		return !slices.ContainsFunc(body, func(b Row) bool { return slices.ContainsFunc(b.Fields, isLike) })
	}
	if strings.EqualFold(r.Fields[0], "u") && strings.EqualFold(r.Fields[1], "v") {
		return len(body) > 0 && !recurs(r.Fields[0], body) && !recurs(r.Fields[1], body)
	}
	return table.LooksLikeName(r.Fields[0]) && table.LooksLikeName(r.Fields[1]) && !slices.ContainsFunc(r.Fields, table.Decimal.MatchString) &&
		!slices.ContainsFunc(body, func(b Row) bool { return slices.ContainsFunc(b.Fields[:min(len(b.Fields), 2)], table.LooksLikeName) })
}

// headsIndex reports whether a row is the header of pandas, which leaves its index column unnamed.
func headsIndex(r Row) bool {
	return len(r.Fields) > 2 && r.Fields[0] == "" && (r.Integers(1, 2) == 0 || r.Fields[1] == "0" && r.Fields[2] == "1")
}

// holdsNumbers reports whether there are rows, and each has a number or an empty cell in a column.
func holdsNumbers(rows []Row, column int) bool {
	return len(rows) > 0 && !slices.ContainsFunc(rows, func(r Row) bool {
		return column >= len(r.Fields) || r.Fields[column] != "" && !table.Decimal.MatchString(r.Fields[column])
	})
}

// IsNumberedHeader reports whether the first row is pandas's 0, 1, ... above labels that are all words.
func IsNumberedHeader(rows []Row) bool {
	return len(rows) > 1 && table.CountsColumns(rows[0].Fields) && len(rows[0].Fields) == len(rows[1].Fields) &&
		!slices.ContainsFunc(rows[1:], func(r Row) bool { return r.Integers(0, 1) > 0 })
}

// CommentedNames returns the names of the columns if a comment above the first row has them, or
// else nil: the last one, as numpy's savetxt and PLINK write it, or BLAST's "# Fields:".
// They must be names of endpoints, or have one that the caller has asked for.
func (t *Table) CommentedNames() []string {
	if len(t.Top) == 0 {
		return nil
	}
	above, asked := t.Lines[:t.Top[0].Line-t.skipped-1], t.Request.NamedColumns(t.Width)
	for i, line := range slices.Backward(above) {
		text, isBLAST := strings.CutPrefix(strings.TrimLeft(line, "#% \t"), "Fields:")
		mayName := i == len(above)-1 || isBLAST && len(asked) > 0
		if !IsComment(line, true) || !mayName {
			continue
		}
		for _, d := range []byte{t.Delimiter, ',', ' '} {
			rows := Dialect{Delimiter: d, Quote: t.Quote}.SampleRows([]string{text}, 0)
			if len(rows) != 1 || len(rows[0].Fields) != len(t.Top[0].Fields) {
				continue
			}
			names := rows[0].Fields
			namesIDs := len(names) == 2 && table.NamesLabels(names[0]) && table.NamesLabels(names[1])
			if namesIDs || table.NamesEndpoints(names) || slices.ContainsFunc(asked, func(c table.Column) bool { return c.Find(names, 0) != nil }) {
				t.Reading.Note("commented names", t.skipped+i+1)
				return names
			}
		}
	}
	return nil
}
