package format

import (
	"bytes"
	"strconv"
	"strings"
)

// split appends the fields of line, trimmed and unquoted. The delimiter ' ' stands
// for any run of white space. open reports a quote that the line does not close.
//
// encoding/csv is several times slower, and knows nothing of runs of white space.
func split(fields [][]byte, line []byte, delimiter byte) (_ [][]byte, open bool) {
	blank := func(c byte) bool { return (c == ' ' || c == '\t') && (c != delimiter || c == ' ') }
	for i := 0; ; i++ {
		for i < len(line) && blank(line[i]) {
			i++
		}
		if i >= len(line) && delimiter == ' ' {
			return fields, false
		}
		var quoted []byte
		if i < len(line) && line[i] == '"' {
			if quoted, i = unquote(line, i); quoted == nil {
				return fields, true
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
			return fields, false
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
	if label == strings.TrimSpace(label) && !strings.ContainsAny(label, " \t\n\r,;|\"#%{:\x1a") {
		return label
	}
	return `"` + strings.ReplaceAll(label, `"`, `""`) + `"`
}
