package format

import (
	"regexp"
	"strings"

	"mincover/internal/table"
)

const delimiters = "\t;,| "

var (
	quotedText = regexp.MustCompile(`(^|[\s,;|])(?:"[^"]*")+`)
	// attributeDict is how networkx ends a row. The commas and spaces in it part no columns.
	attributeDict = regexp.MustCompile(`([\s,;|])\{('.*)?\}\s*$`)
)

// withoutDicts returns lines with the attributes that networkx writes reduced to {}.
func withoutDicts(lines []string) []string {
	bare := make([]string, len(lines))
	for i, line := range lines {
		if bare[i] = line; strings.Contains(line, "{'") {
			bare[i] = attributeDict.ReplaceAllString(line, "${1}{}")
		}
	}
	return bare
}

// findDelimiter returns the delimiter that makes pairs of integers of the most
// rows or, failing that, the first that splits about as many rows as any.
func findDelimiter(sample []string) byte {
	if len(sample[0]) == 5 && strings.HasPrefix(sample[0], "sep=") {
		return sample[0][4]
	}
	text := strings.Join(sample, "\n")
	sample = strings.Split(quotedText.ReplaceAllString(text[:min(len(text), 2*sampleSize)], "${1}q"), "\n")
	best, bestScore := byte(' '), 0
	for _, delimiter := range []byte(delimiters) {
		rows, parted, pairs := sampleRows(sample, delimiter, false), 0, 0
		for _, r := range rows {
			if len(r.fields) >= 2 {
				parted++
			}
			pairs += r.integers(0, 1) / 2
		}
		score := parted
		if 2*pairs > len(rows) {
			score += 2 * len(rows)
		}
		// Names hold spaces, so white space must do clearly better to win.
		if delimiter == ' ' {
			score /= 2
		}
		if score > bestScore {
			best, bestScore = delimiter, score
		}
	}
	return best
}

// doubtDelimiter looks for another delimiter that gives two columns with labels in common.
// That counts only if the chosen one gives none, as when it stands in a later column's text.
func (l *layout) doubtDelimiter(sample []string, first row) {
	for _, other := range []byte(delimiters) {
		if other == l.delimiter || strings.IndexByte(first.fields[0], other) < 0 {
			continue
		}
		sources, shared, even := map[string]bool{}, false, true
		rows := sampleRows(sample[first.line-1:], other, false)
		for _, r := range rows {
			even = even && len(r.fields) > 2 && strings.IndexByte(r.fields[0]+r.fields[1], l.delimiter) < 0
			sources[r.fields[0]] = true
		}
		for _, r := range rows {
			shared = shared || even && sources[r.fields[1]]
		}
		if shared && sample[first.line-1][0] != '"' {
			l.doubts = append(l.doubts, table.Doubt{If: table.Disjoint, Message: "the columns are parted by " + excerpt(string(l.delimiter)) +
				", but " + excerpt(string(other)) + " may be meant; set delimiter"})
			return
		}
	}
}
