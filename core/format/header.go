package format

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"mincover/internal/table"
)

// Where the rows of an edge list begin, and whether the first names the columns.

// findHeader returns the first row below any title, and whether it names the columns.
func findHeader(rows []row, opt *Options) (first int, named bool) {
	top := rows[:min(len(rows), 10)]
	for i, r := range top {
		_, isPosition := natural(opt.Source)
		asked := opt.Source != "" && !isPosition && columnOf(r.fields, opt.Source) >= 0
		fits := i == len(rows)-1 || len(r.fields) <= len(rows[len(rows)-1].fields)+1 || i == 0 && len(r.fields) == len(rows[1].fields)
		if opt.Header != "false" && (asked || fits && table.NamesEndpoints(r.fields) && (i == 0 || !isEdge(top[i-1], r, rows[i:]))) {
			return i, true
		}
		if r.integers(0, 1) == 2 || i > 0 && r.filled() > 1 && r.filled() == top[i-1].filled() {
			break // the edges have begun
		}
	}
	// A title is text, of another width than the table.
	width, numeric := len(rows[len(rows)/2].fields), rows[len(rows)-1].integers(0, 1) == 2
	for first < len(top)-1 && top[first].integers(0) == 0 &&
		(top[first].filled() == 1 && (top[first+1].filled() != 2 || top[first+1].integers(0, 1) == 0 && numeric) || len(top[first].fields) == 1 ||
			len(top[first].fields) != width && numeric) {
		first++
	}
	if opt.Header != "" {
		return first, opt.Header == "true"
	}
	return first, namesColumns(rows[first], rows[first+1:])
}

// isEdge reports whether a row above a would-be header is one of the edges, and no title.
func isEdge(r, header row, below []row) bool {
	return r.filled() == header.filled() && (recurs(r.fields[0], below) || recurs(r.fields[1], below) || labelledAlike(header, []row{r}))
}

// recurs reports whether a cell stands in some row.
func recurs(cell string, rows []row) bool {
	return slices.ContainsFunc(rows, func(r row) bool { return slices.Contains(r.fields, cell) })
}

// labelledAlike reports whether a header such as node1, node2 stands above labels such as node7.
func labelledAlike(header row, body []row) bool {
	if len(header.fields) < 2 {
		return false
	}
	stem := table.NumberedStem(header.fields[0])
	hasNumbers := slices.ContainsFunc(header.fields[2:], decimal.MatchString)
	return stem != "" && (hasNumbers || len(body) > 0 && table.NumberedStem(body[0].fields[0]) == stem)
}

// namesColumns reports whether a row without the usual names of endpoints is a header all the same.
func namesColumns(r row, body []row) bool {
	if len(r.fields) > 2 && r.fields[0] == "" && (r.integers(1, 2) == 0 || r.fields[1] == "0" && r.fields[2] == "1") {
		return true // pandas leaves its index column unnamed
	}
	for column, name := range r.fields { // a word above a column of numbers is its name
		_, err := strconv.ParseFloat(name, 64)
		if err != nil && name != "" && len(body) > 0 && r.integers(0, 1) == 0 && !slices.ContainsFunc(body, func(b row) bool {
			return column >= len(b.fields) || b.fields[column] != "" && !decimal.MatchString(b.fields[column])
		}) {
			return true
		}
	}
	if len(r.fields) < 2 {
		return false
	}
	if strings.EqualFold(r.fields[0], "u") && strings.EqualFold(r.fields[1], "v") {
		return len(body) > 0 && !slices.ContainsFunc(body, func(b row) bool { return columnOf(b.fields, "u") >= 0 || columnOf(b.fields, "v") >= 0 })
	}
	return table.LooksLikeName(r.fields[0]) && table.LooksLikeName(r.fields[1]) && !slices.ContainsFunc(r.fields, decimal.MatchString) &&
		!slices.ContainsFunc(body, func(b row) bool { return slices.ContainsFunc(b.fields[:min(len(b.fields), 2)], table.LooksLikeName) })
}

// countsColumns reports whether a row is 0, 1, 2, ...: the names that pandas gives to columns without any.
func countsColumns(r row) bool {
	for i, field := range r.fields {
		if field != strconv.Itoa(i) {
			return false
		}
	}
	return len(r.fields) > 1
}

// commentedNames returns the names of the columns if the comment above the first row has
// them, as numpy's savetxt writes it, or else nil.
func commentedNames(sample []string, first row, delimiter byte) []string {
	if first.line < 2 || !isComment(sample[first.line-2], true) {
		return nil
	}
	for _, d := range []byte{delimiter, ',', ' '} {
		rows := sampleRows([]string{strings.TrimLeft(sample[first.line-2], "#% \t")}, d, false)
		if len(rows) == 1 && len(rows[0].fields) == len(first.fields) && table.NamesEndpoints(rows[0].fields) {
			return rows[0].fields
		}
	}
	return nil
}

var decimal = regexp.MustCompile(`^[-+]?\d*[.,]?\d+([eE][-+]?\d+)?$`)

func columnOf(names []string, want string) int {
	if i := slices.Index(names, want); i >= 0 {
		return i
	}
	return slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, want) })
}
