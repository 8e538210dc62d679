package cells

import (
	"encoding/binary"
	"math"
	"math/bits"
	"regexp"
	"strconv"
	"strings"

	"mincover/internal/read/table"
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
	ofSpreadsheet := hasComma && t.Delimiter == ';'
	if !onlyPoint && (onlyComma || ofSpreadsheet) {
		n.mark = ','
	}
	return n
}

// Parse returns the value of a cell, which is NaN if it is missing. Unless learn is set it changes
// nothing, and fails for a cell that would have changed what is known of the decimal mark.
func (n *Numbers) Parse(cell []byte, learn bool) (x float64, ok bool) {
	if x, ok := n.parseQuickly(cell); ok {
		return x, true
	}
	if learn {
		return n.parseAny(string(cell))
	}
	trial := *n
	x, ok = trial.parseAny(string(cell))
	return x, ok && trial == *n
}

func (n *Numbers) parseAny(cell string) (float64, bool) {
	x, ok := parseWith(cell, n.mark)
	if ok && !strings.ContainsAny(cell, ".,") {
		n.hasWhole = true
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

// Finish records the decimal mark, and refuses the text if some cell had two readings that the others did not settle.
func (n *Numbers) Finish() {
	r := n.t.Reading
	if n.mark == ',' {
		r.Note("decimal comma")
	}
	if !n.mixed {
		r.State("decimal", string(n.mark))
	}
	mayBeThousands := n.mark == '.' && n.hasWhole && n.t.Delimiter == ';'
	switch {
	case n.twoWays == nil || n.t.Request.Decimal != "":
	case n.mixed, n.byGrouped && !n.proven:
		panic(n.twoWays)
	case !n.proven && mayBeThousands:
		n.twoWays.Cause += " It is read as the first"
		r.Doubt(n.twoWays)
	}
}

// mostExactDigits is the number of digits whose value, and whose power of ten, a float64 holds exactly.
const mostExactDigits = 15

// groupSize is the number of digits between two marks of thousands.
const groupSize = 3

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// ParseUsual is Parse for the cells of a column that have one digit, the mark, and up to eight more,
// as most scores do. It gives NaN for the others. It learns nothing.
func (n *Numbers) ParseUsual(g *Grid, column int, values []float64) {
	for row, span := range g.Columns[column] {
		text := (*[2 * wordSize]byte)(g.Text[span[0]:])
		decimals, sign := span[1]-span[0]-2, 0
		if text[0] == '-' {
			sign = 1
		}
		decimals -= int32(sign)
		digit := text[sign] - '0'
		fraction, ok := eightDigits(binary.LittleEndian.Uint64(text[sign+2:]), decimals)
		isUsual := ok && digit <= 9 && text[sign+1] == n.mark && uint32(decimals-1) < wordSize
		mayBeThousands := decimals == groupSize && digit > 0 && n.twoWays == nil
		if !isUsual || !n.proven || mayBeThousands {
			values[row] = math.NaN()
			continue
		}
		power := powersOfTen[decimals]
		values[row] = (float64(digit)*power + float64(int64(fraction))) / power * float64(1-2*sign)
	}
}

// parseQuickly takes the usual cell, such as -0.25, once such cells have nothing more to teach.
// One division of two exact numbers rounds rightly.
func (n *Numbers) parseQuickly(cell []byte) (x float64, ok bool) {
	sign, all := 1.0, cell
	if len(cell) > 0 && cell[0] == '-' {
		sign, cell = -1, cell[1:]
	}
	const wordsRead = 3 // which may go past the cell's end
	if len(cell) == 0 || cap(cell) < wordsRead*wordSize {
		return 0, false
	}
	word := func(at int32) uint64 { return binary.LittleEndian.Uint64(cell[at : at+wordSize]) }
	length := int32(min(len(cell), 2*wordSize))
	whole := min(int32(bits.TrailingZeros64(zeroBytes(word(0)^ones*uint64(n.mark)))/8), length)
	decimals := length - whole - 1
	digits, ok := eightDigits(word(0), whole)
	if decimals < 0 {
		return sign * float64(digits), ok && n.hasWhole
	}
	fraction, fractionOK := eightDigits(word(whole+1), min(decimals, wordSize))
	if decimals > wordSize {
		rest, restOK := eightDigits(word(whole+1+wordSize), decimals-wordSize)
		fraction, fractionOK = fraction*uint64(powersOfTen[decimals-wordSize])+rest, fractionOK && restOK
	}
	isShort := len(cell) <= mostExactDigits && whole != wordSize && decimals != 0
	if !ok || !fractionOK || !isShort {
		return n.parseLong(all)
	}
	// Only three decimals after one to three digits could be thousands instead.
	if decimals == groupSize && digits > 0 && whole <= groupSize {
		ok = n.twoWays != nil
	} else {
		ok = n.proven
	}
	return sign * (float64(digits)*powersOfTen[decimals] + float64(fraction)) / powersOfTen[decimals], ok
}

// parseLong takes a number with many digits, or with an exponent.
func (n *Numbers) parseLong(cell []byte) (float64, bool) {
	if !n.proven || n.mark != '.' || len(cell) <= 2 {
		return 0, false
	}
	isHex := Lower(cell[1]) == 'x' || Lower(cell[2]) == 'x' // which ParseFloat would take
	if isHex || !IsDigit(cell[len(cell)-1]) {
		return 0, false
	}
	x, err := strconv.ParseFloat(string(cell), 64)
	return x, err == nil
}

// IsDigit reports whether a byte is one of 0 to 9.
func IsDigit(c byte) bool { return c-'0' <= '9'-'0' }

// Lower returns an ASCII letter in lower case. It makes no other byte a letter.
func Lower(c byte) byte { return c | ('a' - 'A') }

// The digits before the mark, in groups of three.
var grouped = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([.,' \x{a0}\x{202f}’]\d{3})+$`)

var withoutGroups = strings.NewReplacer(".", "", ",", "", "'", "", " ", "", "\u00a0", "", "\u202f", "", "’", "")

// parseWith reads a number that has the given decimal mark, if any.
func parseWith(cell string, mark byte) (float64, bool) {
	if cell == "" || !IsDigit(cell[len(cell)-1]) && cell[len(cell)-1] != mark {
		return 0, false
	}
	if rest, found := strings.CutPrefix(cell, "−"); found { // the minus of typography
		cell = "-" + rest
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
