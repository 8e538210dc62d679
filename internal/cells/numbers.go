package cells

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"mincover/internal/table"
)

// Numbers reads cells as numbers, with a point or a comma as the decimal mark and the other between
// thousands. 2,5 and 1,200.5 show which is which. 1.200 does not, and goes by the cells that do.
type Numbers struct {
	t         *Table
	mark      byte
	proven    bool         // some cell can only have that mark
	mixed     bool         // some cell can only have the other
	hasWhole  bool         // some cell has neither
	twoWays   *table.Doubt // about the first cell that can have either
	byGrouped bool         // that cell was read as thousands
}

// Numbers chooses the decimal mark from some of the cells that are to be read.
func (t *Table) Numbers(cells []string) *Numbers {
	n := &Numbers{t: t, mark: '.'}
	if t.Request.Decimal != "" {
		n.mark = t.Request.Decimal[0]
		return n
	}
	onlyPoint, onlyComma, hasComma := false, false, false
	for _, cell := range cells {
		_, withPoint := parseWith(cell, '.')
		if withPoint && !strings.ContainsAny(cell, ".,") {
			continue
		}
		_, withComma := parseWith(cell, ',')
		onlyPoint, onlyComma = onlyPoint || withPoint && !withComma, onlyComma || withComma && !withPoint
		hasComma = hasComma || withComma && strings.Contains(cell, ",")
	}
	// A spreadsheet parts columns by semicolons where the comma is its decimal mark.
	if !onlyPoint && (onlyComma || hasComma && t.Delimiter == ';') {
		n.mark = ','
	}
	return n
}

// Parse returns the value of a cell, which is NaN if it is missing.
func (n *Numbers) Parse(cell []byte) (x float64, ok bool) {
	if x, decimals, ok := parseShort(cell, n.mark); ok {
		// Only three decimals after one to three digits could be thousands instead.
		twoWays := decimals == 3 && math.Abs(x) >= 1 && math.Abs(x) < 1000
		if !twoWays || n.twoWays != nil {
			n.proven, n.hasWhole = n.proven || decimals > 0 && !twoWays, n.hasWhole || decimals == 0
			return x, true
		}
	}
	return n.parseAny(string(cell))
}

func (n *Numbers) parseAny(cell string) (float64, bool) {
	x, ok := parseWith(cell, n.mark)
	if ok && (!strings.ContainsAny(cell, ".,") || n.proven && len(cell) > mostExactDigits) {
		return x, true
	}
	other, byOther := parseWith(cell, '.'+','-n.mark)
	switch {
	case ok && !byOther:
		n.proven = true
	case ok && n.twoWays == nil:
		n.twoWays = n.t.Errorf("is %s the number %v, or %v?", Excerpt(cell), x, other).Or(table.Set("decimal", "."), table.Set("decimal", ","))
		n.byGrouped = strings.IndexByte(cell, n.mark) < 0
	case !ok && byOther && n.t.Request.Decimal == "":
		n.mixed = true
		return other, true
	case !ok:
		return table.Special(cell)
	}
	return x, true
}

// Finish records the decimal mark, and returns a fault if some cell had two readings that the others did not settle.
func (n *Numbers) Finish() error {
	r := n.t.Reading
	if n.mark == ',' {
		r.Note("Decimal comma")
	}
	if !n.mixed {
		r.State("decimal", string(n.mark))
	}
	switch {
	case n.twoWays == nil || n.t.Request.Decimal != "":
	case n.mixed, n.byGrouped && !n.proven:
		return n.twoWays
	case !n.proven && n.mark == '.' && n.hasWhole && n.t.Delimiter == ';':
		n.twoWays.Cause += " It is read as the first"
		r.Doubt(n.twoWays)
	}
	return nil
}

// mostExactDigits is the number of digits whose value, and whose power of ten, a float64 holds exactly.
const mostExactDigits = 15

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// parseShort is the quick way for the usual cell, such as -0.25. One division of two exact numbers rounds rightly.
func parseShort(cell []byte, mark byte) (x float64, decimals int, ok bool) {
	sign := 1.0
	if len(cell) > 0 && cell[0] == '-' {
		sign, cell = -1, cell[1:]
	}
	if len(cell) == 0 || len(cell) > mostExactDigits {
		return 0, 0, false
	}
	digits := int64(0)
	for i, c := range cell {
		if c-'0' <= 9 {
			digits = 10*digits + int64(c-'0')
		} else if c != mark || decimals > 0 || i == len(cell)-1 {
			return 0, 0, false
		} else {
			decimals = len(cell) - 1 - i
		}
	}
	return sign * float64(digits) / powersOfTen[decimals], decimals, true
}

// The digits before the mark, in groups of three.
var grouped = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([.,' \x{a0}\x{202f}’]\d{3})+$`)

var withoutGroups = strings.NewReplacer(".", "", ",", "", "'", "", " ", "", "\u00a0", "", "\u202f", "", "’", "")

// parseWith reads a number that has the given decimal mark, if any.
func parseWith(cell string, mark byte) (float64, bool) {
	if cell == "" || cell[len(cell)-1]-'0' > 9 && cell[len(cell)-1] != mark {
		return 0, false
	}
	whole, fraction, hasMark := strings.Cut(cell, string(mark))
	if strings.ContainsFunc(whole, func(c rune) bool { return c == '.' || c == ',' || c == '\'' || c == ' ' || c > '~' }) {
		if !grouped.MatchString(whole) {
			return 0, false
		}
		whole = withoutGroups.Replace(whole)
		cell = whole
	}
	if hasMark && (mark != '.' || len(cell) == len(whole)) {
		cell = whole + "." + fraction
	}
	x, err := strconv.ParseFloat(cell, 64)
	return x, err == nil && !strings.ContainsAny(cell, "xX_")
}
