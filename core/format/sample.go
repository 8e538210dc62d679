package format

import (
	"regexp"
	"slices"
	"strings"
)

// The first lines of a file, cut into the rows from which its layout is worked out.

// row is a line of the sample that is neither blank nor a comment.
type row struct {
	line   int
	fields []string
}

func (r row) filled() int {
	return len(slices.DeleteFunc(slices.Clone(r.fields), func(f string) bool { return f == "" }))
}

func (r row) integers(columns ...int) (count int) {
	for _, c := range columns {
		if c < len(r.fields) && integer.MatchString(r.fields[c]) {
			count++
		}
	}
	return count
}

// cells returns the fields of the rows.
func cells(rows []row) [][]string {
	all := make([][]string, len(rows))
	for i, r := range rows {
		all[i] = r.fields
	}
	return all
}

// cellError matches a spreadsheet's error value, which is a broken endpoint and no comment.
var cellError = regexp.MustCompile(`^#(N/A|REF!|VALUE!|NAME\?|NUM!|NULL!|DIV/0!)`)

// isComment reports whether a line is a comment. Among names, "#go,#python" is an edge.
func isComment[T string | []byte](line T, numeric bool) bool {
	for len(line) > 0 && (line[0] == ' ' || line[0] == '\t') {
		line = line[1:]
	}
	if len(line) == 0 || line[0] != '#' && line[0] != '%' {
		return false
	}
	if len(line) > 3 && line[1] >= 'D' && line[1] <= 'V' && cellError.MatchString(string(line)) {
		return false
	}
	return numeric || len(line) == 1 || strings.IndexByte(" \t#%-=", line[1]) >= 0
}

func sampleRows(sample []string, delimiter byte, numeric bool) (rows []row) {
	for i := 0; i < len(sample); i++ {
		line := sample[i]
		if isComment(line, numeric) || i == 0 && strings.HasPrefix(line, "sep=") {
			continue
		}
		r := row{line: i + 1}
		fields, _, open := split(nil, []byte(line), delimiter)
		for ; open && i+1 < len(sample) && i < r.line+20; i++ {
			line += "\n" + sample[i+1]
			fields, _, open = split(nil, []byte(line), delimiter)
		}
		if open {
			fields = append(fields, []byte(line), []byte(line)) // the reader will report it
		}
		for _, f := range fields {
			r.fields = append(r.fields, string(f))
		}
		if r.filled() > 0 && (r.filled() > 1 || !isComment(line, true)) {
			rows = append(rows, r)
		}
	}
	return rows
}
