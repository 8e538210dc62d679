package files

import (
	"strconv"
	"strings"

	"mincover/internal/read/cells"
)

// How a label is spelled in a file that we write, so that it comes back the same and no spreadsheet runs it.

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

// quote returns label as a field that a reader gives back unchanged.
func quote(label string) string {
	isOneWord := label == strings.TrimSpace(label) && !strings.ContainsAny(label, " \t\n\r,;|\"#%{:\x1a")
	if isOneWord && !isFragment(label) && !strings.HasPrefix(label, "[") {
		return label
	}
	return `"` + strings.ReplaceAll(label, `"`, `""`) + `"`
}

// isPlainInteger reports whether a label is read as an integer even if it stands in quotes.
func isPlainInteger(label string) bool { return cells.Integer.MatchString(label) && !isPower(label) }
