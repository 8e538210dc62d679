package files

import (
	"slices"
	"strconv"
	"strings"

	"mincover/internal/read/cells"
	"mincover/internal/read/table"
	"mincover/internal/system/memory"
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
	if isOneWord && !table.IsFragment(label) && !strings.HasPrefix(label, "[") {
		return label
	}
	return `"` + strings.ReplaceAll(label, `"`, `""`) + `"`
}

// sameInteger returns two names, such as 7 and 7.0, that become one vertex when a
// written file is read, or two empty strings.
func sameInteger(labels []string) (first, second string) {
	ids, words, losesDigits := asIntegers(labels)
	if words > 0 || losesDigits || slices.ContainsFunc(labels, isPower) {
		return "", ""
	}
	seen := map[int64]string{}
	for i, id := range ids {
		if other, found := seen[id]; found {
			return other, labels[i]
		}
		memory.Put(seen, id, labels[i])
	}
	return "", ""
}

// isPlainInteger reports whether a label is read as an integer even if it stands in quotes.
func isPlainInteger(label string) bool { return cells.Integer.MatchString(label) && !isPower(label) }
