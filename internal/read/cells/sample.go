package cells

import (
	"regexp"
	"slices"
	"strings"

	"mincover/internal/system/memory"
)

// The first lines of a file, cut into the rows from which its layout is worked out.

// Row is a row of the sample that is neither blank nor a comment.
type Row struct {
	Line   int // in the file
	Fields []string
	Text   string // its first line
}

// Filled returns the number of fields that are not empty.
func (r Row) Filled() (count int) {
	for _, field := range r.Fields {
		if field != "" {
			count++
		}
	}
	return count
}

// Integer matches 7, -7, 007, and the 7.0, 7.000e+00 and 1e+05 of pandas, numpy and R.
var Integer = regexp.MustCompile(`^[-+]?\d+(\.0*|(\.\d+)?[eE]\+\d+)?$`)

// Integers returns how many of the columns hold one.
func (r Row) Integers(columns ...int) (count int) {
	for _, c := range columns {
		if c < len(r.Fields) && Integer.MatchString(r.Fields[c]) {
			count++
		}
	}
	return count
}

// IsQuoted reports whether the row begins with a quote.
func (r Row) IsQuoted() bool { return strings.HasPrefix(r.Text, `"`) }

// SampleRows splits some lines as their file will be split. They come after the given number of its lines.
func (d Dialect) SampleRows(lines []string, after int) []Row {
	return (&Rows{Dialect: d}).sample(lines, after)
}

func (r *Rows) sample(lines []string, after int) (rows []Row) {
	text := &Input{buffer: []byte(strings.Join(lines, "\n") + "\n"), ended: true, Line: after}
	r = &Rows{Input: text, Dialect: r.Dialect, IsLabel: r.IsLabel, sampling: true}
	for r.Scan() {
		row := Row{Line: r.Line, Text: string(r.Record)}
		for _, field := range r.Fields {
			memory.Push(&row.Fields, string(field))
			row.Line -= strings.Count(row.Fields[len(row.Fields)-1], "\n")
		}
		isLabel := r.IsLabel != nil && r.IsLabel(r.Record)
		isLoneCell := row.Filled() == 1 && !IsComment(row.Text, r.Delimiter != 0)
		if isLabel || isLoneCell || row.Filled() > 1 {
			rows = memory.Append(rows, row)
		}
	}
	return slices.DeleteFunc(rows, func(row Row) bool { return row.Line == 1 && statesDelimiter(row.Text) })
}
