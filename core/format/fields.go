package format

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
)

const (
	// maxColumns is the most fields that are held at once. A field takes 24 bytes, and may be 1 in the file.
	maxColumns = 1 << 16
	// A quoted field may span lines up to this many bytes; past that its quote is unclosed.
	maxQuoted = 1 << 16
)

// record splits the row that starts with line, and reads on while a quote is open.
func (l *layout) record(in *input, fields [][]byte, line []byte) (_ [][]byte, rest []byte, err error) {
	fields, rest, open := split(fields, line, l.delimiter)
	if !open {
		return fields, rest, nil
	}
	first, whole := in.line, slices.Clone(line[:min(len(line), maxQuoted+1)])
	for open {
		more, ok := in.next()
		if !ok || len(whole) > maxQuoted || len(more) > maxQuoted {
			return nil, nil, in.errorAt(first, "a quote is never closed")
		}
		if whole = append(append(whole, '\n'), more...); bytes.IndexByte(more, '"') >= 0 {
			fields, rest, open = split(fields[:0], whole, l.delimiter)
		}
	}
	return fields, rest, nil
}

// wholeRecord is record for a row that must be held whole.
func (l *layout) wholeRecord(in *input, fields [][]byte, line []byte) ([][]byte, error) {
	fields, rest, err := l.record(in, fields, line)
	if rest != nil {
		return nil, in.errorf("the row has more than the limit of %d fields", maxColumns)
	}
	return fields, err
}

// eachField visits the fields of the row that starts with line, however many there are.
func (l *layout) eachField(in *input, line []byte, visit func(field []byte) error) (err error) {
	for more := true; more && err == nil; more = line != nil && in.ctx.Err() == nil {
		l.fields, line, err = l.record(in, l.fields[:0], line)
		for i := 0; i < len(l.fields) && err == nil; i++ {
			err = visit(l.fields[i])
		}
	}
	return err
}

// split appends the fields of line, trimmed and unquoted. The delimiter ' ' stands
// for any run of white space. rest is nil unless there are more than maxColumns.
// open reports a quote that the line does not close.
//
// encoding/csv is several times slower, and knows nothing of runs of white space.
func split(fields [][]byte, line []byte, delimiter byte) (_ [][]byte, rest []byte, open bool) {
	blank := func(c byte) bool { return (c == ' ' || c == '\t') && (c != delimiter || c == ' ') }
	for i := 0; ; i++ {
		for i < len(line) && blank(line[i]) {
			i++
		}
		if i >= len(line) && delimiter == ' ' {
			return fields, nil, false
		}
		if len(fields) == maxColumns {
			return fields, line[i:], false
		}
		var quoted []byte
		if i < len(line) && line[i] == '"' {
			if quoted, i = unquote(line, i); quoted == nil {
				return fields, nil, true
			}
		}
		first := i
		for i < len(line) && line[i] != delimiter && (delimiter != ' ' || line[i] != '\t') {
			i++
		}
		field := line[first:i]
		if n := len(field); n > 0 && (field[n-1]-'!' > '~'-'!' || field[0] > '~') {
			field = bytes.Trim(field, " \t\u00a0\x1a")
		}
		if quoted != nil {
			field = append(quoted, field...)
		}
		if fields = append(fields, field); i >= len(line) {
			return fields, nil, false
		}
	}
}

// unquote returns the text of the quoted field at line[start], or nil, and its end.
func unquote(line []byte, start int) (text []byte, end int) {
	text = []byte{}
	for i := start + 1; i < len(line); i++ {
		if line[i] == '"' {
			if i++; i == len(line) || line[i] != '"' {
				return text, i
			}
		}
		text = append(text, line[i])
	}
	return nil, len(line)
}

// A spreadsheet runs a cell that starts with one of these as a formula.
const formulaStarts = "=+-@\t\r"

// guard puts an apostrophe before a label that a spreadsheet would run.
func guard(label string) string {
	bare := strings.TrimLeft(label, "'")
	if _, err := strconv.ParseInt(label, 10, 64); err != nil && bare != "" && strings.Contains(formulaStarts, bare[:1]) {
		return "'" + label
	}
	return label
}

// unguard undoes guard.
func unguard(label []byte) []byte {
	if len(label) > 1 && label[0] == '\'' && guard(string(label[1:])) == string(label) {
		return label[1:]
	}
	return label
}

// quote returns label as a field that split gives back unchanged.
func quote(label string) string {
	if label == strings.TrimSpace(label) && !strings.ContainsAny(label, " \t\n\r,;|\"#%{:\x1a") && !isFragment(label) && !strings.HasPrefix(label, "[") {
		return label
	}
	return `"` + strings.ReplaceAll(label, `"`, `""`) + `"`
}
