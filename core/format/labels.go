package format

import (
	"bytes"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"

	"mincover/core/graph"
	"mincover/internal/memory"
)

// labelled gathers a graph whose vertices are known only by their labels.
//
// While every label is a small number in its plain spelling, ends holds the
// numbers themselves and no table is needed. From the first other label on, it
// holds places in names. Integer labels end in ascending order; names stay in the
// order in which they first appeared.
type labelled struct {
	in       *input
	ends     endpoints
	lone     []int32 // vertices that were named without an edge
	index    map[string]int32
	names    []string
	numeric  bool // the labels are expected to be numbers
	oddLine  int  // where the first label that is no number stands
	oddLabel string
	powers   []string // the labels such as 1e+05 that are new on this line
	asText   bool     // no label becomes an integer

	nameBytes, checkedBytes int64 // that the names take now, and took at the last check
}

func newLabelled(in *input) *labelled {
	b := &labelled{in: in, asText: in.opt.Labels == "text"}
	if b.asText {
		b.index = map[string]int32{}
	}
	return b
}

func plainNumber(label []byte) (int32, bool) {
	n, ok := natural(label)
	return int32(n), ok && n < math.MaxInt32 && (label[0] != '0' || len(label) == 1)
}

// edge adds the edge between two labels; with a nil v, just the vertex u.
func (b *labelled) edge(u, v []byte) error {
	lone := v == nil
	if lone {
		v = u
	}
	x, plainU := plainNumber(u)
	y, plainV := plainNumber(v)
	if b.index != nil || !plainU || !plainV {
		if b.index == nil {
			b.switchToNames()
		}
		if err := b.checkRoom(u, v); err != nil {
			return err
		}
		x, y = b.intern(u), b.intern(v)
	}
	if lone {
		return appendChecked(&b.lone, "reading the vertices", x)
	}
	return b.ends.add(x, y)
}

// vertex adds a vertex that begins a row. A file that only repeats a few such rows is refused
// before it has filled the memory.
func (b *labelled) vertex(label []byte) error {
	const repeatsAllowed = 1 << 12
	if rows := len(b.lone); rows >= 1<<22 && rows&(rows-1) == 0 && len(b.ends) < rows/repeatsAllowed {
		if distinct := countDistinct(b.lone); distinct < rows/repeatsAllowed {
			return b.in.errorf("%d rows have named just %d vertices: this is no adjacency list", rows, distinct)
		}
	}
	return b.edge(label, nil)
}

// checkRoom compares the memory at hand with what the names take, each time that has grown by a step.
// They are copied twice more on their way to a caller in another language.
func (b *labelled) checkRoom(u, v []byte) error {
	if need := b.nameBytes + int64(len(u)+len(v)); need > b.checkedBytes+memory.Large/4 {
		b.checkedBytes = b.nameBytes
		return memory.Check("reading the labels", 3*need)
	}
	return nil
}

// acceptQuotedWord stops expecting numbers if the first word stands on the line
// just added and that has quotes: a word in quotes is meant as a label. So is
// "1e+05", which R leaves unquoted when it is a number.
func (b *labelled) acceptQuotedWord(line []byte) {
	if b.oddLine == b.in.line && slices.Contains(line, '"') {
		b.numeric = false
	}
	for _, name := range b.powers {
		b.asText = b.asText || bytes.Contains(line, []byte(`"`+name+`"`))
	}
	b.powers = b.powers[:0]
}

func (b *labelled) switchToNames() {
	b.index, b.numeric = map[string]int32{}, b.numeric || len(b.ends) > 0
	var digits []byte
	for _, list := range [][]int32{b.ends, b.lone} {
		for i, id := range list {
			digits = strconv.AppendInt(digits[:0], int64(id), 10)
			list[i] = b.intern(digits)
		}
	}
}

func (b *labelled) intern(label []byte) int32 {
	v, known := b.index[string(label)]
	if !known {
		v = int32(len(b.names))
		name := string(label)
		b.index[name], b.names = v, append(b.names, name)
		b.nameBytes += int64(len(name)) + 32
		if b.oddLine == 0 && !integer.MatchString(name) {
			b.oddLine, b.oddLabel = b.in.line, name
		}
		if isPower(name) {
			b.powers = append(b.powers, name)
		}
	}
	return v
}

// integer matches 7, -7, 007, and the 7.0, 7.000e+00 and 1e+05 of pandas, numpy and R.
var integer = regexp.MustCompile(`^[-+]?\d+(\.0*|(\.\d+)?[eE]\+\d+)?$`)

// isPower reports whether a label is an integer with an exponent and no point, such as 1e+05.
func isPower(label string) bool {
	return strings.LastIndexByte(label, '+') > 0 && !strings.Contains(label, ".") && integer.MatchString(label)
}

func (b *labelled) build() (*graph.Graph, error) {
	var a graph.Attributes
	if b.index == nil {
		a.IDs = b.rankNumbers()
	} else if ids, err := b.integers(); err != nil {
		return nil, err
	} else if ids != nil {
		a.IDs = slices.Compact(slices.Sorted(slices.Values(ids)))
		rank := make([]int32, len(ids))
		for i, id := range ids {
			place, _ := slices.BinarySearch(a.IDs, id)
			rank[i] = int32(place)
		}
		b.renumber(rank)
	} else {
		for i, name := range b.names {
			b.names[i] = b.in.text([]byte(name))
		}
		a.Names = b.names
		b.warnOfLookalikes()
	}
	g, err := graph.FromEdges(b.in.ctx, len(a.IDs)+len(a.Names), b.ends)
	if err != nil {
		return nil, err
	}
	return g.WithAttributes(a)
}

func (b *labelled) renumber(rank []int32) {
	for i, v := range b.ends {
		b.ends[i] = rank[v]
	}
}

// rankNumbers replaces each number in ends by its rank, and returns the numbers.
func (b *labelled) rankNumbers() []int64 {
	all := [][]int32{b.ends, b.lone}
	largest := int32(-1)
	for _, list := range all {
		for _, id := range list {
			largest = max(largest, id)
		}
	}
	// One bit an id and one count a word keep the table in cache, and small for sparse ids.
	table := newRanks(largest, len(b.ends))
	for _, list := range all {
		table.add(list)
	}
	ids := table.finish()
	if len(ids) <= int(largest) {
		for i, id := range b.ends {
			b.ends[i] = table.rank(id)
		}
	}
	return ids
}

// integers returns the value of every name if all are integers that lose nothing
// by becoming one, or else nil. A few words among numbers are taken for a fault.
func (b *labelled) integers() ([]int64, error) {
	if b.asText {
		return nil, nil
	}
	ids, words, padded := make([]int64, len(b.names)), 0, ""
	for i, name := range b.names {
		id, err := strconv.ParseInt(name, 10, 64)
		switch {
		case err == nil && strconv.FormatInt(id, 10) == name:
		case !integer.MatchString(name):
			words++
		case err == nil:
			if _, clash := b.index[strconv.FormatInt(id, 10)]; clash || padded == "" {
				padded = name
			}
		default:
			value, _ := strconv.ParseFloat(name, 64)
			if id = int64(value); value != math.Trunc(value) || math.Abs(value) >= 1<<53 {
				padded = name
			}
		}
		ids[i] = id
	}
	if b.numeric && words > 0 && 2*words <= len(ids) {
		return nil, b.in.errorAt(b.oddLine, `%s is not an integer like the other labels; if it is a label, set labels="text"`,
			excerpt(b.oddLabel))
	}
	if id, err := strconv.ParseInt(padded, 10, 64); err == nil {
		if _, clash := b.index[strconv.FormatInt(id, 10)]; clash {
			b.in.opt.warn(`%s: %q and "%d" are read as different vertices, and all labels as text`, b.in.name, padded, id)
		}
	}
	if words > 0 || padded != "" {
		return nil, nil
	}
	return ids, nil
}

// sameInteger returns two names, such as 7 and 7.0, that become one vertex when a
// written file is read, or two empty strings.
func sameInteger(names []string) (first, second string) {
	if slices.ContainsFunc(names, func(name string) bool { return !integer.MatchString(name) || isPower(name) }) {
		return "", ""
	}
	ids, _ := (&labelled{names: names}).integers() // only words cause errors, and there are none
	seen := make(map[int64]string, len(ids))
	for i, id := range ids {
		if other, found := seen[id]; found {
			return other, names[i]
		}
		seen[id] = names[i]
	}
	return "", ""
}

// warnOfLookalikes tells of two names that differ only in case, spacing or Unicode form.
func (b *labelled) warnOfLookalikes() {
	if b.in.opt.Labels == "text" {
		return
	}
	seen := map[string]string{}
	for _, name := range b.names[:min(len(b.names), 1<<18)] {
		if len(name) > maxQuoted {
			continue
		}
		key := strings.ToLower(strings.Join(strings.Fields(norm.NFKC.String(name)), " "))
		if other, found := seen[key]; found {
			b.in.opt.warn(`%s: %+q and %+q look alike, and are read as different vertices; labels="text" silences this`, b.in.name, other, name)
			return
		}
		seen[key] = name
	}
}

// text returns a label as UTF-8. Bytes that are not are read as Windows-1252, with one warning.
func (in *input) text(label []byte) string {
	if utf8.Valid(label) {
		return string(label)
	}
	runes := make([]rune, len(label))
	for i, c := range label {
		if runes[i] = charmap.Windows1252.DecodeByte(c); runes[i] == utf8.RuneError {
			runes[i] = rune(c) // the five unassigned bytes must stay distinct
		}
	}
	if in.opt.Encoding == "" {
		in.opt.Encoding = "windows-1252"
		in.opt.warn("%s is not UTF-8, so labels such as %q are read as Windows-1252; set encoding if that is wrong",
			in.name, string(runes))
	}
	return string(runes)
}
