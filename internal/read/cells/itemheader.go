package cells

import (
	"slices"
	"strings"
	"unicode"

	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

// The title and the header of a table that is known to have a row for each item or for each scored
// pair. That makes it easier than a bare edge list: a word above numbers is a name, and a row that
// holds a vertex of the graph is none.

func (t *Table) findHeaderOfItems() (first int, named bool) {
	top := t.titleRoom(longestTitle)
	for first < len(top)-1 && t.isTitle(first, top) {
		first++
	}
	if t.Request.Header != "" {
		return first, false
	}
	named, unsure := t.isHeader(t.Top[first], t.Top[first+1:])
	if unsure && t.Request.Role != table.Answer { // whose labels are all checked
		taken := map[bool]string{true: "a header, but may be a row", false: "a row, but may be a header"}[named]
		t.Reading.Doubt(table.Warning("%s is read as %s", Excerpt(t.Decoded(top[first].Text)), taken).At(top[first].Line).Or(table.SayHeader...))
	}
	return first, named
}

// isTitle reports whether a row stands above the table.
func (t *Table) isTitle(i int, top []Row) bool {
	r, width := top[i], len(t.Top[(i+1+len(t.Top))/2].Fields)
	if t.holdsVertex(r) {
		return false
	}
	for j := i + 1; j < len(top) && !t.holdsVertex(top[j]) && t.Request.Header != "false"; j++ {
		namesLabels, headsNumbers := slices.ContainsFunc(top[j].Fields, table.NamesLabels), HeadsNumbers(top[j], t.Top[j+1:])
		sparse := r.Filled() == 1 && width > 1 || len(r.Fields) != width
		headsList := width == 1 && j == i+1 && (namesLabels || table.NamesThings(top[j].Text) || headsNumbers) &&
			!t.looksLikeLabel(r.Fields[0], 0, t.Top[j+1:])
		twoSigns := namesLabels && (headsNumbers || sparse) || headsNumbers && sparse
		mayBeHeader := !sparse && slices.ContainsFunc(r.Fields, table.NamesLabels)
		if (headsList || twoSigns) && !mayBeHeader {
			return true
		}
	}
	isText := r.Integers(0) == 0 && !table.Decimal.MatchString(r.Fields[len(r.Fields)-1])
	headsNamedRows := len(r.Fields) == width-1 && len(top[i+1].Fields) == width && (width > 2 || r.IsQuoted() || !strings.Contains(r.Text, " "))
	return (len(r.Fields) != width || r.Filled() == 1 && width > 2) && (isText || r.Filled() == 1) && !headsNamedRows
}

func (t *Table) holdsVertex(r Row) bool {
	return t.isVertex != nil && slices.ContainsFunc(r.Fields, t.isVertex)
}

func isWord(cell string) bool {
	_, special := table.Special(cell)
	return !special && !IsNumber(cell)
}

// IsNumber reports whether a cell is a number, with either decimal mark.
func IsNumber(cell string) bool {
	_, withPoint := parseWith(cell, '.')
	_, withComma := parseWith(cell, ',')
	return withPoint || withComma
}

// HeadsNumbers reports whether a row has a word above each column of numbers, and there is one.
func HeadsNumbers(r Row, below []Row) bool {
	if len(below) == 0 {
		return false
	}
	below = below[:min(len(below), longestPreamble)]
	shift, found := max(len(below[len(below)/2].Fields)-len(r.Fields), 0), false
	for column, name := range r.Fields {
		numbers, words := 0, 0
		for _, b := range below {
			if cell := b.Fields[min(column+shift, len(b.Fields)-1)]; isWord(cell) {
				words++
			} else if cell != "" {
				numbers++
			}
		}
		if numbers > words && IsNumber(name) {
			return false
		}
		found = found || numbers > words && isWord(name)
	}
	return found && shift <= 1
}

// isHeader reports whether the first row of a table names its columns, and whether that is a mere guess.
func (t *Table) isHeader(r Row, below []Row) (named, unsure bool) {
	if t.Request.Tests != nil {
		return t.headsScores(r, below), false
	}
	column := t.columnOfVertices(below)
	label := r.Fields[min(column, len(r.Fields)-1)]
	namesLabels := slices.ContainsFunc(r.Fields, table.NamesLabels)
	repeatsIt := func(b Row) bool { return column < len(b.Fields) && b.Fields[column] == label }
	isVertex := t.isVertex != nil && t.isVertex(label) && !(isWord(label) && slices.ContainsFunc(below, repeatsIt))
	hasNumber := slices.ContainsFunc(r.Fields, IsNumber)
	switch {
	case len(below) > 0 && len(r.Fields) == len(below[len(below)/2].Fields)-1, r.Fields[0] == "" && r.Filled() == len(r.Fields)-1:
		return true, false // the column of row names has no name
	case isVertex:
		return label == "node" && t.Request.Role == table.Answer && strings.HasSuffix(strings.ToLower(t.Hint), ".csv"), false // as we write it
	case namesLabels:
		return true, false
	case t.Request.Role == table.Points && isWord(r.Fields[0]) && len(r.Fields) > 3 && table.CountsColumns(r.Fields[1:]):
		return true, false // the label of a vector, and its axes
	case table.CountsColumns(r.Fields) || r.Text == "0":
		return t.headsLikePandas(r, below)
	case len(r.Fields) > 1 && HeadsNumbers(r, below):
		return true, false
	case t.Request.Role == table.Points:
		return !hasNumber && !slices.ContainsFunc(r.Fields, table.Geometry.MatchString), false
	}
	// The row holds an item that is in no edge, or names. Only its looks can tell.
	alike := t.looksLikeLabel(label, column, below)
	isAllWords := len(r.Fields) > 1 && !hasNumber
	if table.NamesThings(label) || isAllWords && !strings.HasSuffix(t.Hint, ".id") { // which is how PLINK lists people
		return true, alike && len(below) > 0
	}
	if t.Request.Role != table.Answer && HeadsNumbers(r, below) {
		return true, false
	}
	return false, !alike && (!strings.ContainsFunc(label, unicode.IsDigit) || strings.Contains(label, " "))
}

// looksLikeLabel reports whether a cell has the shape of some label in a column. The row just
// below it does not count unless it holds a vertex, since that may be the header.
func (t *Table) looksLikeLabel(cell string, column int, below []Row) bool {
	if len(below) > 1 && !t.holdsVertex(below[0]) {
		below = below[1:]
	}
	return len(below) == 0 || slices.ContainsFunc(below, func(b Row) bool { return column < len(b.Fields) && shape(b.Fields[column]) == shape(cell) })
}

// headsLikePandas looks at a first row 0, 1, ..., which are the names that pandas gives to columns without any.
func (t *Table) headsLikePandas(r Row, below []Row) (named, unsure bool) {
	for column := range r.Fields {
		isPlainInteger := func(b Row) bool {
			return column >= len(b.Fields) || strings.Trim(b.Fields[column], "-0123456789") == ""
		}
		if len(below) > 0 && !slices.ContainsFunc(below, isPlainInteger) {
			return true, !isWord(below[0].Fields[column]) && t.Request.Role == table.Points && len(r.Fields) <= 3
		}
	}
	return false, false
}

// headsScores reports whether the first row has a word where the scores are, and no labels of the other rows.
func (t *Table) headsScores(r Row, below []Row) bool {
	if IsNumberedHeader(memory.Extend([]Row{r}, below...)) || r.Fields[0] == "" {
		return true
	}
	for _, test := range t.Request.Tests {
		for _, column := range test.Column.Find(nil, MaxColumns) {
			if column >= len(r.Fields) || isWord(r.Fields[column]) {
				return !recurs(r.Fields[0], below) || table.NamesEndpoints(r.Fields)
			}
		}
	}
	return len(t.Request.NamedColumns(len(r.Fields))) > 0 && !slices.ContainsFunc(r.Fields, IsNumber)
}

// columnOfVertices returns the first of the columns in which the most rows have a vertex.
func (t *Table) columnOfVertices(rows []Row) int {
	counts := []int{0}
	for _, r := range rows {
		counts = memory.Lengthen(counts, len(r.Fields))
		for column, cell := range r.Fields {
			if t.isVertex != nil && t.isVertex(cell) {
				counts[column]++
			}
		}
	}
	return slices.Index(counts, slices.Max(counts))
}

// shape returns the kinds of a label's characters, with each run as one: Aa for Ann, and A0 for NA12878.
func shape(label string) string {
	kinds := []rune(label)
	for i, c := range kinds {
		switch {
		case unicode.IsUpper(c):
			kinds[i] = 'A'
		case unicode.IsLetter(c):
			kinds[i] = 'a'
		case unicode.IsDigit(c):
			kinds[i] = '0'
		}
	}
	return string(slices.Compact(kinds))
}
