package files

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"mincover/internal/read/cells"
	"mincover/internal/read/names"
	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

// labelled gathers a graph whose vertices are known only by their labels.
//
// While every label is a small number in its plain spelling, ends holds the
// numbers themselves and no table is needed. From the first other label on, it
// holds their numbers in index. Integer labels end in ascending order; names stay in the
// order in which they first appeared.
type labelled struct {
	in         *input
	ends       endpoints
	scores     scoreList // of each edge in ends, or nil
	named      []uint64  // a bit for each number that was named without an edge
	index      *names.Index
	numeric    bool         // the labels are expected to be numbers
	odd        table.Placed // the first label that is no number
	powers     []string     // the labels such as 1e+05 that are new on this line
	asText     bool         // no label becomes an integer
	hasGuarded bool         // some label begins with an apostrophe
	// right gathers the targets if they are another kind of thing than the sources.
	// Each of the two then has its own end of an edge twice.
	right *labelled
}

func newLabelled(in *input) *labelled {
	b := &labelled{in: in}
	if in.Request.IsTwoMode() && !in.hasOwnSides {
		b.right = &labelled{in: in}
	}
	if in.Request.Labels == "text" && !in.inMemory {
		b.keepAsText()
		b.side(1).keepAsText()
	}
	return b
}

func (b *labelled) keepAsText() { b.asText, b.index = true, cmp.Or(b.index, names.New()) }

// side returns what gathers the sources, for 0, or the targets.
func (b *labelled) side(side int) *labelled {
	if side == 1 && b.right != nil {
		return b.right
	}
	return b
}

func plainNumber(label []byte) (int32, bool) {
	n, ok := natural(label)
	return int32(n), ok && n < math.MaxInt32 && (label[0] != '0' || len(label) == 1)
}

// edge adds the edge between two labels.
func (b *labelled) edge(u, v []byte) {
	if b.right != nil {
		b.right.edge(v, v)
		v = u
	}
	x, plainU := plainNumber(u)
	y, plainV := plainNumber(v)
	if b.index != nil || !plainU || !plainV {
		b.switchToNames()
		x, y = b.intern(u), b.intern(v)
	}
	b.ends.add(x, y)
}

// acceptQuotedWord stops expecting numbers if the first word stands on the line
// just added and that has quotes: a word in quotes is meant as a label. So is
// "1e+05", which R leaves unquoted when it is a number.
func (b *labelled) acceptQuotedWord(line []byte) {
	if b.odd.Line == b.in.Line && slices.Contains(line, '"') {
		b.numeric = false
	}
	for _, name := range b.powers {
		b.asText = b.asText || bytes.Contains(line, []byte(`"`+name+`"`))
	}
	b.powers = b.powers[:0]
}

// switchToNames gives the numbers so far their places in an index, unless there is one.
func (b *labelled) switchToNames() {
	if b.index != nil {
		return
	}
	b.index, b.numeric = names.New(), b.numeric || len(b.ends) > 0 || b.named != nil && b.in.outcome.Roles.Source != nil
	var digits []byte
	for _, list := range [][]int32{b.ends, members(b.named)} {
		for i, id := range list {
			digits = strconv.AppendInt(digits[:0], int64(id), 10)
			list[i] = b.intern(digits)
		}
	}
}

func (b *labelled) intern(label []byte) int32 {
	known := b.index.Len()
	v := b.index.Add(label)
	if int(v) == known {
		name := b.index.Name(known)
		if b.odd.Cell == "" && !b.asText && !isInteger(name) {
			b.odd = table.Placed{Cell: name, Line: b.in.Line}
		}
		b.hasGuarded = b.hasGuarded || strings.HasPrefix(name, "'")
		if !b.asText && isPower(name) {
			memory.Push(&b.powers, name)
		}
	}
	return v
}

// Ids below this may be held as bits, which take 16 MiB.
const mostNamedBits = 1 << 27

func (b *labelled) isNamed(id int32) bool {
	return int(id>>wordShift) < len(b.named) && b.named[id>>wordShift]&bitOf(id) != 0
}

// mention adds a vertex without an edge, in memory that does not grow with the rows. It returns what stands for it in ends.
func (b *labelled) mention(label []byte) int32 {
	if x, isPlain := plainNumber(label); b.index == nil && isPlain && x < mostNamedBits {
		b.mentionNumber(x)
		return x
	}
	b.switchToNames()
	return b.intern(label)
}

func (b *labelled) mentionNumber(id int32) {
	b.named = memory.Lengthen(b.named, int(id>>wordShift)+1)
	b.named[id>>wordShift] |= bitOf(id)
}

func isInteger(label string) bool {
	_, isNatural := natural(label)
	return isNatural || label[0] <= '9' && (len(label) > mostDigits && strings.Trim(label, "0123456789") == "" || cells.Integer.MatchString(label))
}

// isPower reports whether a label is an integer with an exponent and no point, such as 1e+05.
func isPower(label string) bool {
	return strings.LastIndexByte(label, '+') > 0 && !strings.Contains(label, ".") && cells.Integer.MatchString(label)
}
