package table

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"mincover/internal/system/memory"
)

// What the values of one column, or of two, look like. The rules of this package are written in these terms.

// MaxExactInteger is where floats begin to skip integers.
const MaxExactInteger = 1 << 53

const (
	// In fewer rows than these, a pattern may be chance: a strict one, a loose one, and one with exceptions.
	enoughRows, plentyOfRows, sampleIsLarge = 12, 20, 500
	// Two columns of endpoints share at least the first part of their values. Less than the second is poor.
	goodOverlap, poorOverlap = 0.5, 0.25
	// ratingScale is the largest rating, and so the most values that a column of ratings has.
	ratingScale = 10
	// mostCompared is the number of columns that are compared with each other.
	mostCompared = 32
)

// kind is what most cells of a column hold.
type kind int

const (
	text kind = iota
	integers
	fractions // numbers, of which some are not whole
	dates
	truths
)

var (
	// Decimal matches any number, with a point or a comma.
	Decimal = regexp.MustCompile(`^[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?$`)
	date    = regexp.MustCompile(`^(\d{4}[-/]\d\d?([-/]\d\d?)?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?/\d\d|\d\d?:\d\d(:\d\d)?)($|[ T])`)
)

// number parses a decimal number, with a point or a comma.
func number(cell string) (float64, bool) {
	cell = strings.Replace(cell, "−", "-", 1)
	if !Decimal.MatchString(cell) {
		return 0, false
	}
	x, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	return x, err == nil
}

// Special returns the value of a word that stands among numbers: NaN for one that
// is missing, 1 and 0 for true and false, or an infinity.
func Special(cell string) (float64, bool) {
	if len(cell) > len("-infinity") {
		return 0, false
	}
	switch strings.ToLower(cell) {
	case "", ".", "na", "n/a", "<na>", "#n/a", "nan", "-nan", "none", "null":
		return math.NaN(), true
	case "false":
		return 0, true
	case "true":
		return 1, true
	case "inf", "+inf", "infinity":
		return math.Inf(1), true
	case "-inf", "-infinity":
		return math.Inf(-1), true
	}
	return 0, false
}

// IsTruth reports whether a cell says true or false.
func IsTruth(cell string) bool {
	return strings.EqualFold(cell, "true") || strings.EqualFold(cell, "false")
}

// column is one column of a sample.
type column struct {
	kind     kind
	cells    []string  // whole numbers are in their plain spelling, so that 7.0 equals 7
	numbers  []float64 // by row, NaN where the cell is none
	distinct map[string]bool
	padded   bool // some integer is spelled with a leading zero, as only an id is
	least    float64
	most     float64
}

func (s *Sample) column(index int) *column {
	if s.columns = memory.Lengthen(s.columns, index+1); s.columns[index] != nil {
		return s.columns[index]
	}
	cells := memory.Make[string](len(s.Rows))
	for i, row := range s.Rows {
		if index < len(row) {
			cells[i] = row[index]
		}
	}
	s.columns[index] = columnOf(cells)
	return s.columns[index]
}

func (s *Sample) pair(first, second int) pair { return pair{s.column(first), s.column(second)} }

func columnOf(cells []string) *column {
	c := &column{distinct: map[string]bool{}, least: math.Inf(1), most: math.Inf(-1)}
	var count [truths + 1]int
	for _, cell := range cells {
		x, isNumber := number(cell)
		switch {
		case cell == "":
		case isNumber && x != math.Trunc(x):
			count[fractions]++
		case isNumber:
			count[integers]++
			c.padded = c.padded || hasLeadingZero(cell)
			if math.Abs(x) < MaxExactInteger {
				cell = strconv.FormatInt(int64(x), 10)
			}
		case date.MatchString(cell):
			count[dates]++
		case IsTruth(cell):
			count[truths]++
		case cell == "NA" || cell == "nan": // missing, or labels like the others
		default:
			count[text]++
		}
		if isNumber {
			c.least, c.most = min(c.least, x), max(c.most, x)
		} else {
			x = math.NaN()
		}
		c.cells, c.numbers = memory.Append(c.cells, cell), memory.Append(c.numbers, x)
		if cell != "" {
			c.distinct[cell] = true
		}
	}
	switch numbers := count[integers] + count[fractions]; {
	case count[dates] > count[text]+numbers:
		c.kind = dates
	case count[truths] > 0 && count[text]+numbers == 0:
		c.kind = truths
	case numbers > count[text] && count[fractions] > 0:
		c.kind = fractions
	case numbers > count[text]:
		c.kind = integers
	}
	return c
}

func hasLeadingZero(cell string) bool {
	return len(cell) > 1 && cell[0] == '0' && cell[1] >= '0' && cell[1] <= '9'
}

// holdsLabels reports whether the cells are of a kind that usually names vertices.
func (c *column) holdsLabels() bool {
	return len(c.distinct) > 0 && (c.kind == text || c.kind == integers)
}

func (c *column) isEmpty() bool { return len(c.distinct) == 0 }

func (c *column) constant() bool { return len(c.distinct) == 1 && len(c.cells) > 1 }

func (c *column) unique() bool { return len(c.distinct) == len(c.cells) }

// countsRows reports whether the cells are 0, 1, 2, ... or 1, 2, 3, ...
func (c *column) countsRows() bool {
	return c.ascends() && (c.least == 0 || c.least == 1) && c.most-c.least == float64(len(c.cells)-1)
}

func (c *column) ascends() bool {
	return c.kind == integers && c.unique() && slices.IsSorted(c.numbers)
}

// holdsTimes reports whether the cells are dates, years, or moments since 1990 counted
// from 1970 in seconds or a thousandth part of them.
func (c *column) holdsTimes() bool {
	const (
		firstYear, lastYear     = 1850, 2100
		firstDay, lastDay       = 1900_01_01, 2100_12_31
		firstSecond, lastSecond = 6e8, 2.2e9
		milli, micro, nano      = 1e3, 1e6, 1e9
	)
	within := func(least, most float64) bool { return c.kind != text && c.least >= least && c.most <= most }
	inUnit := func(perSecond float64) bool { return within(firstSecond*perSecond, lastSecond*perSecond) }
	return c.kind == dates || within(firstYear, lastYear) || within(firstDay, lastDay) ||
		slices.ContainsFunc([]float64{1, milli, micro, nano}, inUnit)
}

// pair is two columns, taken as the endpoints of edges.
type pair struct{ a, b *column }

func (p pair) shared() (count int) {
	for cell := range p.a.distinct {
		if p.b.distinct[cell] {
			count++
		}
	}
	return count
}

// overlap returns the part of the poorer column's values that the other has too.
func (p pair) overlap() float64 {
	return float64(p.shared()) / float64(max(min(len(p.a.distinct), len(p.b.distinct)), 1))
}

// sharesLabels reports whether the columns hold the same kind of label, and some of the same.
func (p pair) sharesLabels() bool { return p.alike() && p.shared() > 0 }

// balanced reports whether neither column has many times the values of the other, as ids have beside ratings.
func (p pair) balanced() bool {
	const many = 4
	return len(p.a.distinct) <= many*len(p.b.distinct) && len(p.b.distinct) <= many*len(p.a.distinct)
}

// apart reports whether the values are of different kinds, or are numbers whose ranges lie far from each other.
func (p pair) apart() bool {
	if p.a.kind != p.b.kind || p.a.kind != integers {
		return p.a.kind != p.b.kind
	}
	const leastDistance = 10
	distance := max(p.a.least-p.b.most, p.b.least-p.a.most)
	return distance > max(p.b.most-p.b.least, leastDistance)
}

// compact reports whether the values fill most of their range, as vertex numbers do.
func (p pair) compact() bool {
	const roomPerValue = 3
	values := len(p.a.distinct) + len(p.b.distinct) - p.shared()
	return p.a.kind == integers && p.b.kind == integers && max(p.a.most, p.b.most)-min(p.a.least, p.b.least) < roomPerValue*float64(values)
}

func (p pair) loops() (count int) {
	for i, cell := range p.a.cells {
		if cell == p.b.cells[i] {
			count++
		}
	}
	return count
}

// repeats returns the number of rows that equal an earlier one.
func (p pair) repeats() int {
	seen := map[[2]string]bool{}
	for i, cell := range p.a.cells {
		seen[[2]string{cell, p.b.cells[i]}] = true
	}
	return len(p.a.cells) - len(seen)
}

// simple reports whether the edges have hardly any loops and repeats.
func (p pair) simple() bool {
	const oneRowIn = 10
	return oneRowIn*(p.loops()+p.repeats()) <= len(p.a.cells)
}

// alike reports whether the columns hold the same kind of label.
func (p pair) alike() bool { return p.a.holdsLabels() && p.a.kind == p.b.kind }

// ordered reports whether no row has a larger value in a than in b.
func (p pair) ordered() bool {
	for i, x := range p.a.numbers {
		if x > p.b.numbers[i] {
			return false
		}
	}
	return true
}

// isWalk reports whether each edge begins where the one before it ends.
func (p pair) isWalk() bool {
	return p.loops() == 0 && slices.Equal(p.a.cells[1:], p.b.cells[:len(p.b.cells)-1])
}

// runsOneWay reports whether the edges are listed as those of a path or a tree are.
func (p pair) runsOneWay() bool {
	return p.isWalk() || p.loops() == 0 && (p.ordered() || pair{p.b, p.a}.ordered())
}

// avoidsLoops reports whether no row has one value twice, though by chance several would.
func (p pair) avoidsLoops() bool {
	const several = 5
	counts, meetings := map[string]int{}, 0
	for _, cell := range p.a.cells {
		counts[cell]++
	}
	for _, cell := range p.b.cells {
		meetings += counts[cell]
	}
	return p.loops() == 0 && meetings >= several*len(p.a.cells)
}

// explains reports whether q only describes the endpoints p: each label always stands beside the same value, in either order.
func (p pair) explains(q pair) bool {
	maps := func(first, second *column) bool {
		beside, values := map[string]string{}, memory.Concat(first.cells, second.cells)
		for i, label := range memory.Concat(p.a.cells, p.b.cells) {
			if value, seen := beside[label]; seen && value != values[i] {
				return false
			}
			beside[label] = values[i]
		}
		return true
	}
	return maps(q.a, q.b) || maps(q.b, q.a)
}

// holdsSpans reports whether the columns look like the beginnings and ends of times.
func (p pair) holdsSpans() bool {
	areTimes := p.a.holdsTimes() && p.b.holdsTimes() || p.a.kind == fractions || p.b.kind == fractions
	return p.a.kind == dates || p.a.kind != text && p.ordered() && areTimes
}
