package table

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"mincover/internal/read/names"
	"mincover/internal/system/memory"
)

// The second question: are the labels atoms, of one kind? They are no lists, rows or pieces of those, no measurements,
// rounded numbers, padding or words of the header, and no two spellings of one name.

const (
	mostLabels   = 1 << 18 // that are compared with each other
	longestLabel = 1 << 16 // in bytes; a longer one is no name that someone has typed
)

// doubted returns the labels that are looked at. Those are none if the caller vouches for them.
func (c *check) doubted() []string {
	if c.request.Labels == "text" || c.request.TrustLabels {
		return nil
	}
	return c.Labels[:min(len(c.Labels), mostLabels)]
}

// asLabels returns the way to vouch for the labels.
func (c *check) asLabels(purpose string) Way {
	if c.ByHand {
		return Choice("nodes").To("to list every vertex, " + purpose)
	}
	return AsText.To(purpose)
}

func (c *check) stranger() *Doubt {
	odd := c.Stranger
	if odd.Cell == "" || c.request.Tests != nil && c.request.TrustLabels {
		return nil
	}
	d := Warning("%.60q is not an integer like the other labels", odd.Cell).At(odd.Line)
	if v := c.mark(); v >= 0 && odd.Cell == c.Labels[v] {
		d.Or(SkipMissing)
	}
	d.Refuse = c.request.Tests == nil
	return d.Or(AsText.To("if it is a label"))
}

// Arrow matches what stands between the ends of an edge in a notation.
const Arrow = `(?:<?[-=]{1,2}>|<-{1,2}|--|[→←↔—–])`

var punctuation = regexp.MustCompile(`^(` + Arrow + `|[-:=]|\{\}|\{'.*)$|^.+\s` + Arrow + `\s|^\S+:$|^\w+=[^=]`)

// IsFragment reports whether a label looks like a piece of some notation: an arrow, or half of something in brackets.
func IsFragment(label string) bool {
	opened := strings.Count(label, "(") + strings.Count(label, "[") + strings.Count(label, "{")
	closed := strings.Count(label, ")") + strings.Count(label, "]") + strings.Count(label, "}")
	return opened != closed || strings.ContainsAny(label, "-:={→←↔—–") && punctuation.MatchString(label)
}

// pieces asks whether the labels of a text were cut out of something larger: a notation, or names of two words.
func (c *check) pieces() *Doubt {
	s := c.Top
	if s == nil || s.Text == "" || !c.Lists && (!c.guessed || s.Names != nil && s.width() <= len(s.Names)+1) {
		return nil
	}
	var broken []string
	for i, row := range s.Rows {
		if !c.Lists {
			row = []string{c.ends.a.cells[i], c.ends.b.cells[i]}
		}
		if k := slices.IndexFunc(row, func(cell string) bool { return IsFragment(cell) && !strings.Contains(s.Text, `"`+cell+`"`) }); k >= 0 {
			broken = memory.Append(broken, row[k])
		}
	}
	if c.request.Labels != "text" && broken != nil && 2*len(broken) >= len(s.Rows) {
		d := Warning("%.60q looks like a piece of some notation, not like a label", broken[0]).Or(AsText.To("if it is one"))
		d.Refuse = s.Names == nil && c.request.Tests == nil
		return d
	}
	if c.Lists && c.request.Delimiter == "" && c.reading.Options["delimiter"] == " " && pairsWords(s.Rows) {
		return Warning("each word is read as a vertex, but the words always come in the same pairs, as in names that hold a space; " +
			"write such a file with a tab as its delimiter").Or(Set("delimiter", " ").To("if they are vertices"))
	}
	return nil
}

// pairsWords reports whether every row consists of pairs of words, which recur and never change partners.
func pairsWords(rows [][]string) bool {
	partner, pairs := map[string]string{}, 0
	for _, row := range rows {
		if len(row)%2 != 0 || Decimal.MatchString(row[0]) {
			return false
		}
		for i := 0; i < len(row); i += 2 {
			if known, found := partner[row[i]]; found && known != row[i+1] && !Decimal.MatchString(known) {
				return false
			}
			partner[row[i]] = row[i+1]
			pairs++
		}
	}
	return pairs > len(partner) && pairs > len(rows)
}

// measurements asks whether an endpoint column holds amounts or times.
func (c *check) measurements() *Doubt {
	if !c.guessed || c.request.Tests != nil && len(c.spare) == 0 {
		return nil
	}
	s, a, b := c.Top, c.ends.a, c.ends.b
	for _, i := range []int{c.Roles.Source[0], c.Roles.Target[0]} {
		if quantityName.MatchString(plain(s.name(i))) && s.column(i).kind != text && c.request.Tests == nil {
			return c.aboutColumns(s.describe(i)+" is named like a measurement", NameEndpoints)
		}
	}
	others := len(slices.DeleteFunc(memory.Clone(c.spare), func(i int) bool { return !s.column(i).holdsLabels() }))
	switch {
	case c.mayBeSpans() && (a.kind == dates && len(s.Names) > 2 || others > 0 && c.ends.holdsSpans() || others > 1 && !c.ends.compact() && c.disjoint()):
		return c.aboutColumns("may be the times or places at which something begins and ends", NameEndpoints)
	case (a.kind == fractions || b.kind == fractions) && !c.namesVouch() && (a.kind != b.kind || c.disjoint()):
		return c.aboutColumns("hold real numbers, as measurements do", NameEndpoints)
	}
	return nil
}

// Geometry matches the start of a cell of WKT.
var Geometry = regexp.MustCompile(`(?i)^(SRID=\d+;)?(MULTI)?(POINT|LINESTRING|POLYGON) ?Z?M? ?\(+[-+.\d]`)

// compounds asks whether the labels that stand at only one end are made of others, as lists, rows and pairs with a
// score are. Labels at both ends may be anything, since they evidently name the same things.
func (c *check) compounds() *Doubt {
	if c.IDs != nil || len(c.Roles.Source) > 1 {
		return nil
	}
	labels, known := c.doubted(), map[string]bool{}
	var parted, compound int
	var example string
	var firsts, seconds []string
	for v, label := range labels {
		if parted == sampleIsLarge || len(label) > longestLabel || !strings.ContainsFunc(label, func(c rune) bool { return c == ',' || c == ';' || c == '|' || c == ' ' || c == '[' }) {
			continue
		}
		for i := len(known); i < len(labels) && parted == 0; i++ {
			known[labels[i]] = true
		}
		parted++
		pieces := strings.FieldsFunc(label, func(c rune) bool { return strings.ContainsRune(`,;| ()[]{}'"`, c) })
		held := len(slices.DeleteFunc(memory.Clone(pieces), func(piece string) bool { return !known[piece] }))
		isList := strings.HasPrefix(label, "[") && strings.HasSuffix(label, "]") && (held > 0 || strings.ContainsAny(label, `,'"`))
		holdsLabels := len(pieces) > 1 && (2*held > len(pieces) || 2*held == len(pieces) && (label[0] == '(' || known[pieces[len(pieces)-1]]))
		hasScore := label[0] == '(' && len(pieces) == 2 && columnOf(pieces[1:]).kind == fractions && columnOf(pieces[:1]).kind != fractions
		if (isList || holdsLabels || hasScore || Geometry.MatchString(label)) && !c.isAtBothEnds(v) {
			compound, example = compound+1, label
		} else if len(pieces) > 2 {
			firsts, seconds, example = memory.Append(firsts, pieces[0]), memory.Append(seconds, pieces[1]), cmp.Or(example, label)
		}
	}
	areRows := len(firsts) > 1 && 2*len(firsts) >= c.Rows && (pair{columnOf(firsts), columnOf(seconds)}).overlap() >= goodOverlap
	beginsOtherwise := func(label string) bool {
		return !strings.HasPrefix(label, example[:1]) || unicode.IsLower(rune(label[0]))
	}
	switch {
	case 2*compound > parted && (compound < parted || slices.ContainsFunc(labels, beginsOtherwise)): // or else both ends are compounds alike
		return Warning("%.60q is read as one label, but looks like several things; give each neighbour a row of its own, "+
			"and a score a column", example).Or(c.asLabels("if it is one"))
	case areRows && c.guessed && c.Top.Names == nil && !c.Top.InMemory && c.request.Delimiter == "" && c.disjoint():
		return Warning("%s is read as one label, but looks like a row", quoted(example)).Or(Choice("delimiter"), c.asLabels("if it is one"))
	}
	return nil
}

var power = regexp.MustCompile(`^-?\d(?:[.,](\d+))?[eE]\+(\d+)$`)

// rounded asks whether ids have lost digits: spreadsheets show 12 or more as 1.31507E+11, and a float holds about 16.
func (c *check) rounded() *Doubt {
	const spreadsheetExponent, longestExponent = 11, 40
	for _, label := range c.doubted() {
		if strings.IndexByte(label, '+') < 0 || !power.MatchString(label) {
			continue
		}
		parts := power.FindStringSubmatch(label)
		exponent, _ := strconv.Atoi(parts[2])
		value, _ := number(label)
		if isCut := exponent >= spreadsheetExponent && parts[1] != "" && len(parts[1]) < exponent; (isCut || value >= MaxExactInteger) && exponent < longestExponent {
			return Warning("the label %s is a rounded number, as when ids are too long for a float or a spreadsheet, so different ids "+
				"may have become one; export and load them as integers or text", quoted(label)).Or(c.asLabels("if it is whole"))
		}
	}
	return nil
}

// The first marks stand for a missing name wherever they are, and the others only if they are at one end.
var (
	sureMarks   = []string{"NA", "<NA>", "N/A", "#N/A", "NaN", "NULL", `\N`}
	likelyMarks = []string{"", ".", "-", "?", "-1", "nan", "None", "null"}
)

// Padding returns the number of the label that stands for a missing one, or -1.
// Several such marks, or -1 among other negative numbers, are rather words of a vocabulary.
func Padding(labels []string, isAtBothEnds func(v int) bool) int {
	found, areCodes, negatives := -1, true, 0
	for v, label := range labels {
		areCodes = areCodes && len(label) == 2 && !unicode.IsDigit(rune(label[1])) // NA is Namibia
		if strings.HasPrefix(label, "-") {
			negatives++
		}
		if len(label) <= len("<NA>") && (slices.Contains(sureMarks, label) || slices.Contains(likelyMarks, label)) {
			if found >= 0 && labels[found] != label {
				return -1
			}
			found = v
		}
	}
	if found < 0 || areCodes || labels[found] == "-1" && negatives > 1 || slices.Contains(likelyMarks, labels[found]) && isAtBothEnds(found) {
		return -1
	}
	return found
}

// mark returns the number of the label that Padding finds.
func (c *check) mark() int {
	return Padding(c.Labels, func(v int) bool { return c.isAtBothEnds(v) && c.request.Tests == nil })
}

func (c *check) padding() *Doubt {
	if c.doubted() == nil || c.request.Missing == "error" || c.Merged != "" || c.Roles.Matrix != nil {
		return nil
	}
	v := c.mark()
	if v < 0 {
		return nil
	}
	d := Warning("%s is read as the label of one vertex, but may stand for any name that is missing", quoted(c.Labels[v]))
	if c.request.Missing == "" {
		c.reading.State("missing", "error")
		d.Or(SkipMissing)
	}
	return d.Or(c.asLabels("if it is a label"))
}

// namesAsLabels asks whether the first edge of a table in memory was taken for its header.
func (c *check) namesAsLabels() *Doubt {
	if !c.guessed || !c.Top.InMemory || c.Top.Names == nil || c.namesVouch() {
		return nil
	}
	source, target := c.Top.name(c.Roles.Source[0]), c.Top.name(c.Roles.Target[0])
	areCustomary := slices.Contains([]string{"a b", "x y", "i j", "0 1", "1 2"}, strings.ToLower(source+" "+target)) && !(source == "1" && c.ends.a.distinct["1"])
	isLabel := func(name string) bool {
		return c.ends.a.distinct[name] || c.ends.b.distinct[name] || Decimal.MatchString(name) && c.ends.a.kind == integers
	}
	if areCustomary || !isLabel(source) && !isLabel(target) {
		return nil
	}
	return c.aboutColumns("their names look like labels: if the first edge was taken for a header, load the table without one")
}

// lookalikes asks whether two labels differ only in type, case, spacing, Unicode form or leading zeros.
func (c *check) lookalikes() *Doubt {
	labels := c.doubted()
	hasOtherKey := func(label string) bool { return c.key(label) != label }
	if c.IDs != nil || c.Roles.Matrix != nil || c.Distinct && !slices.ContainsFunc(labels, hasOtherKey) { // a matrix lists each of its labels
		return nil
	}
	keys, firsts, excused := names.New(), memory.Empty[int](len(labels)), !c.ByHand
	for v, label := range labels {
		key := int(keys.Add([]byte(c.key(label))))
		if key == len(firsts) {
			firsts = memory.Append(firsts, v)
		}
		switch other := firsts[key]; {
		case other == v || other < c.Left && v >= c.Left:
			firsts[key] = v
		case labels[other] != label:
			return Warning("%+.60q and %+.60q look alike, and are read as different vertices", min(labels[other], label), max(labels[other], label)).Or(c.asLabels("if they are"))
		case c.Otherwise != "" && !c.Lists:
			return Warning("the text %+.60q and the number %.60[1]s look alike, and are read as different vertices; %s", label, c.Otherwise)
		case excused:
			return Warning("the text %+.60q and the number %.60[1]s look alike, and are read as different vertices", label).Or(c.asLabels("if they are"))
		default:
			excused = true
		}
	}
	return nil
}

// key returns what a label has in common with those that look like it.
func (c *check) key(label string) string {
	if len(label) > longestLabel {
		return label
	}
	if strings.ContainsFunc(label, func(c rune) bool { return c <= ' ' || c > '~' }) {
		label = strings.Join(strings.Fields(norm.NFKC.String(label)), " ")
	}
	switch {
	case c.ByHand:
	case hasLeadingZero(label) && strings.Trim(label, "0123456789") == "":
		return strings.TrimLeft(label[:len(label)-1], "0") + label[len(label)-1:]
	case !strings.ContainsFunc(label, unicode.IsDigit) && len([]rune(label)) > 2: // codes and generated ids often differ in case alone
		return strings.ToLower(label)
	}
	return label
}
