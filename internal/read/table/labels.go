package table

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"mincover/internal/system/memory"
)

// Signs that labels are not what was meant: two spellings of one, or a mark for one that is missing.

// MostCompared is the number of labels that are compared with each other.
const MostCompared = 1 << 18

// longestCompared is the size in bytes past which a label is no name that someone has typed.
const longestCompared = 1 << 16

// Case says which labels that differ only in case look alike.
type Case string

const (
	AnyCase   Case = "any"
	WordsCase Case = "words" // short names and generated ids often differ in case alone
	NoCase    Case = "none"
)

// Lookalikes returns up to two pairs of labels, by position, that differ only in case, spacing or Unicode form.
func Lookalikes(labels []string, rule Case) (pairs [][2]int) {
	labels = labels[:min(len(labels), MostCompared)]
	const bytesPerLabel = 100 // for its entry, and its copy in lower case
	memory.Expect(bytesPerLabel * int64(len(labels)))
	seen := make(map[string]int, len(labels)) // fits
	for i, key := range labels {
		if len(key) > longestCompared {
			continue
		}
		if strings.ContainsFunc(key, func(c rune) bool { return c <= ' ' || c > '~' }) {
			key = strings.Join(strings.Fields(norm.NFKC.String(key)), " ")
		}
		if rule == AnyCase || rule == WordsCase && isWordy(key) {
			key = strings.ToLower(key)
		}
		other, found := seen[key]
		if !found {
			seen[key] = i
			continue
		}
		pairs = memory.Append(pairs, [2]int{other, i})
		if len(pairs) == 2 {
			break
		}
	}
	return pairs
}

// isWordy reports whether a label is neither a short code nor a generated id.
func isWordy(label string) bool {
	return !strings.ContainsFunc(label, unicode.IsDigit) && len([]rune(label)) > 2
}

// DoubtPlaceholder looks among the items of a table of scores for a mark that stands for a missing name.
func DoubtPlaceholder(labels []string) *Doubt {
	areCodes := !slices.ContainsFunc(labels, func(label string) bool { return len(label) != 2 }) // NA is Namibia
	for _, mark := range []string{".", "NA", "<NA>", "#N/A", "NaN"} {
		if slices.Contains(labels, mark) && !areCodes {
			return Warning("%s is read as the label of one vertex, but may stand for any name that is missing", quoted(mark)).
				Or(AsText.To("if it is a label"))
		}
	}
	return nil
}

// DoubtLoops looks at a graph in which so many of the vertices that are in some edge have a loop.
// Nearly all do where each item was compared with itself, as in a matrix of similarities.
func DoubtLoops(loops, vertices int) *Doubt {
	const nearlyAll = 90 // percent
	if loops < 2 || 100*loops < nearlyAll*vertices {
		return nil
	}
	return Warning("%d of the %d items pair with themselves, as when the whole diagonal of a matrix is set, "+
		"and so are in every cover and in no independent set", loops, vertices).Or(Set("loops", "ignore"), Set("loops", "keep"))
}
