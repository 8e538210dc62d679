package cells

import (
	"regexp"
	"strings"

	"mincover/internal/read/table"
)

// Delimiters are those that need no option, the likeliest first.
const Delimiters = "\t;,| " + string(rune(twoColons))

// twoColons stands for the delimiter "::", which MovieLens and its kin have. The byte itself is in no text.
const twoColons = 1

var (
	quotedText = regexp.MustCompile(`(^|[\s,;|])(?:"[^"\n]*")+`)
	// attributeDict is how networkx ends a row. The commas and spaces in it part no columns.
	attributeDict = regexp.MustCompile(`([\s,;|])\{('.*)?\}\s*$`)
	decimalComma  = regexp.MustCompile(`^[-+]?[\d.]*\d,\d+([eE][-+]?\d+)?$`)
)

// withoutDicts reduces the attributes that networkx writes to {}.
func withoutDicts(lines []string) []string {
	for i, line := range lines {
		if strings.Contains(line, "{'") {
			lines[i] = attributeDict.ReplaceAllString(line, "${1}{}")
		}
	}
	return lines
}

// statesDelimiter reports whether a first line is Excel's "sep=;".
func statesDelimiter(line string) bool {
	return strings.HasPrefix(line, "sep=") && len(line) <= len("sep=;")
}

// FindDelimiter returns the delimiter that makes pairs of integers of the most
// rows or, failing that, the first that splits about as many rows as any.
func FindDelimiter(sample []string, quote byte) byte {
	if statesDelimiter(sample[0]) && sample[0] != "sep=" {
		return sample[0][len("sep=")]
	}
	text := strings.Join(sample, "\n")
	text = text[:min(len(text), 2*sampleSize)]
	if quote == '"' {
		text = quotedText.ReplaceAllString(text, "${1}q")
	}
	sample = strings.Split(text, "\n")
	best, bestScore := byte(' '), 0
	rowsBy := map[byte][]Row{}
	for _, delimiter := range []byte(Delimiters) {
		rows, parted, pairs := Dialect{Delimiter: delimiter, Quote: quote}.SampleRows(sample, 0), 0, 0
		for _, r := range rows {
			if len(r.Fields) >= 2 {
				parted++
			}
			pairs += r.Integers(0, 1) / 2
		}
		score := parted
		if 2*pairs > len(rows) {
			score += 2 * len(rows)
		}
		// Names hold spaces, so white space must do clearly better to win.
		if delimiter == ' ' {
			score /= 2
		}
		rowsBy[delimiter] = rows
		if score > bestScore {
			best, bestScore = delimiter, score
		}
	}
	for _, other := range []byte(Delimiters) {
		if other != best && best != '\t' && standsWithinCells(best, rowsBy[best], rowsBy[other]) {
			return other
		}
	}
	return best
}

// standsWithinCells reports whether the delimiter that parts the usual rows belongs to the cells
// of the other rows: as their decimal comma, or as a piece of the labels that two columns share.
func standsWithinCells(delimiter byte, usual, other []Row) bool {
	if len(other) == 0 {
		return false
	}
	// A title is left aside: it is above the table, and the delimiter is not in it.
	width := len(other[len(other)/2].Fields)
	for len(other) > 1 && len(other[0].Fields) != width && strings.IndexByte(other[0].Text, delimiter) < 0 {
		other = other[1:]
	}
	other = other[:max(len(other)-1, min(len(other), fewestLines))] // the last row of a long sample may be cut
	holding, decimals := 0, 0
	for _, r := range other {
		if len(r.Fields) != width || width < 2 {
			return false
		}
		for _, field := range r.Fields {
			if strings.IndexByte(field, delimiter) >= 0 {
				holding++
			}
			if decimalComma.MatchString(field) {
				decimals++
			}
		}
	}
	if delimiter == ',' && decimals == holding && holding > 0 {
		// "Room 1,2" could be two labels, and "1,2 3" hardly.
		return width > 2 || !strings.Contains(other[0].Text, ",") || table.Decimal.MatchString(other[0].Fields[0])
	}
	return holding >= 2*len(other)-2 && sharedLabel(other, mostCompared, delimiter) && !sharedLabel(usual, 2, 0)
}

// mostCompared is the number of columns among which two may share their labels.
const mostCompared = 4

// sharedLabel reports whether some text stands in two of the first columns. It must hold the given byte, unless that is 0.
func sharedLabel(rows []Row, columns int, holding byte) bool {
	columnOf := map[string]int{}
	for _, r := range rows {
		for column, field := range r.Fields[:min(len(r.Fields), columns)] {
			counts := field != "" && (holding == 0 || strings.IndexByte(field[:len(field)-1], holding) >= 0)
			if other, seen := columnOf[field]; counts && seen && other != column {
				return true
			}
			columnOf[field] = column
		}
	}
	return false
}
