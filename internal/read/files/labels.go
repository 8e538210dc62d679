package files

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"

	"mincover/core/graph"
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
	lone       []int32   // vertices that were named without an edge
	named      []uint64  // the same as bits, for a table of scores, in which most rows name them again
	index      *names.Index
	numeric    bool // the labels are expected to be numbers
	oddLine    int  // where the first label that is no number stands
	oddLabel   string
	powers     []string // the labels such as 1e+05 that are new on this line
	asText     bool     // no label becomes an integer
	hasGuarded bool     // some label begins with an apostrophe
	merged     bool     // some label is known to stand for several items
}

func newLabelled(in *input) *labelled {
	b := &labelled{in: in, asText: in.Request.Labels == "text"}
	if b.asText {
		b.index = names.New()
	}
	return b
}

func plainNumber(label []byte) (int32, bool) {
	n, ok := natural(label)
	return int32(n), ok && n < math.MaxInt32 && (label[0] != '0' || len(label) == 1)
}

// edge adds the edge between two labels; with a nil v, just the vertex u.
func (b *labelled) edge(u, v []byte) {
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
		x, y = b.intern(u), b.intern(v)
	}
	if lone {
		b.lone = memory.Append(doubled(b.lone, 1), x)
	} else {
		b.ends.add(x, y)
	}
}

// vertex adds a vertex that begins a row. A file that only repeats a few such rows is refused
// before it has filled the memory.
func (b *labelled) vertex(label []byte) error {
	const repeatsAllowed = 1 << 12
	const firstLook = 1 << 22 // rows; it looks again each time that they have doubled
	if rows := len(b.lone); rows >= firstLook && rows&(rows-1) == 0 && len(b.ends) < rows/repeatsAllowed {
		if distinct := countDistinct(b.lone); distinct < rows/repeatsAllowed {
			return b.in.Errorf("%d rows have named just %d vertices: this is no adjacency list", rows, distinct)
		}
	}
	b.edge(label, nil)
	return nil
}

// acceptQuotedWord stops expecting numbers if the first word stands on the line
// just added and that has quotes: a word in quotes is meant as a label. So is
// "1e+05", which R leaves unquoted when it is a number.
func (b *labelled) acceptQuotedWord(line []byte) {
	if b.oddLine == b.in.Line && slices.Contains(line, '"') {
		b.numeric = false
	}
	for _, name := range b.powers {
		b.asText = b.asText || bytes.Contains(line, []byte(`"`+name+`"`))
	}
	b.powers = b.powers[:0]
}

func (b *labelled) switchToNames() {
	b.index, b.numeric = names.New(), b.numeric || len(b.ends) > 0 || b.named != nil
	b.lone, b.named = memory.Extend(b.lone, members(b.named)...), nil
	var digits []byte
	for _, list := range [][]int32{b.ends, b.lone} {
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
		if b.oddLine == 0 && !cells.Integer.MatchString(name) {
			b.oddLine, b.oddLabel = b.in.Line, name
		}
		b.hasGuarded = b.hasGuarded || strings.HasPrefix(name, "'")
		if isPower(name) {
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

// mention adds the vertices of a row that is no edge, in memory that does not grow with the rows.
func (b *labelled) mention(u, v []byte) {
	if b.index == nil {
		x, plainU := plainNumber(u)
		y, plainV := plainNumber(v)
		if plainU && plainV && max(x, y) < mostNamedBits {
			b.named = memory.Lengthen(b.named, int(max(x, y)>>wordShift)+1)
			b.named[x>>wordShift] |= bitOf(x)
			b.named[y>>wordShift] |= bitOf(y)
			return
		}
		b.switchToNames()
	}
	b.intern(u)
	b.intern(v)
}

// isPower reports whether a label is an integer with an exponent and no point, such as 1e+05.
func isPower(label string) bool {
	return strings.LastIndexByte(label, '+') > 0 && !strings.Contains(label, ".") && cells.Integer.MatchString(label)
}

func (b *labelled) build() (*graph.Graph, error) {
	var a graph.Attributes
	b.in.Reading.State("labels", nil)
	if b.index == nil {
		b.lone = memory.Extend(b.lone, members(b.named)...)
		a.IDs = b.rankNumbers()
	} else if ids, err := b.integers(); err != nil {
		return nil, err
	} else if ids != nil {
		a.IDs = slices.Compact(memory.Sorted(ids))
		rank := memory.Make[int32](len(ids))
		for i, id := range ids {
			place, _ := slices.BinarySearch(a.IDs, id)
			rank[i] = int32(place)
		}
		b.renumber(rank)
	} else {
		a.Names = b.texts()
	}
	g, err := graph.FromEdges(b.in.Ctx, len(a.IDs)+len(a.Names), b.ends)
	if err != nil {
		return nil, err
	}
	if b.scores != nil {
		b.in.scored = ScoredEdges{b.ends, b.scores}
	}
	return g.WithAttributes(a)
}

// texts returns the labels as names.
func (b *labelled) texts() []string {
	q, all := b.in.Request, b.index.All()
	for i, name := range all {
		all[i] = b.in.Text(name)
	}
	b.in.Reading.State("labels", "text")
	rule, scored := table.AnyCase, q.Tests != nil && q.Role == table.Edges
	if scored { // the order of the rows, and so the threshold, is not to change the vertices' order
		rule = table.WordsCase
		b.renumber(names.Sort(all))
	}
	if q.Labels == "text" || scored && q.TrustLabels {
		return all
	}
	if pairs := table.Lookalikes(all, rule); pairs != nil {
		b.in.Reading.Doubt(table.Warning("%+q and %+q look alike, and are read as different vertices", all[pairs[0][0]], all[pairs[0][1]]).
			Or(table.AsText.To("if they are")))
	}
	if d := table.DoubtPlaceholder(all); d != nil && scored && !b.merged {
		b.in.Reading.Doubt(d)
	}
	return all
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
	ranks := newRanks(largest, len(b.ends))
	for _, list := range all {
		ranks.add(list)
	}
	ids := ranks.finish()
	if len(ids) <= int(largest) {
		for i, id := range b.ends {
			b.ends[i] = ranks.rank(id)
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
	ids, words, padded := asIntegers(b.index)
	if b.numeric && words > 0 && 2*words <= len(ids) {
		odd := b.in.ErrorAt(b.oddLine, "%s is not an integer like the other labels", cells.Excerpt(b.oddLabel)).Or(table.AsText.To("if it is a label"))
		if b.in.Request.Tests == nil {
			return nil, odd
		} else if !b.in.Request.TrustLabels {
			b.in.Reading.Doubt(odd)
		}
	}
	if id, err := strconv.ParseInt(padded, 10, 64); err == nil && b.index.Find(strconv.AppendInt(nil, id, 10)) >= 0 {
		b.in.Reading.Doubt(table.Warning(`%q and "%d" are read as different vertices, and all labels as text`, padded, id).Or(table.AsText.To("if they are")))
	}
	if words > 0 || padded != "" {
		return nil, nil
	}
	return ids, nil
}

// asIntegers returns the value of each name, the number of those that are no integers,
// and one that would lose something by becoming one, such as 007.
func asIntegers(index *names.Index) (ids []int64, words int, padded string) {
	ids = memory.Make[int64](index.Len())
	for i := range ids {
		name := index.Name(i)
		if !cells.IsDigit(name[len(name)-1]) && name[len(name)-1] != '.' || name[0] > '9' {
			words++
			continue
		}
		id, err := strconv.ParseInt(name, 10, 64)
		switch {
		case err == nil && strconv.FormatInt(id, 10) == name:
		case !cells.Integer.MatchString(name):
			words++
		case err == nil:
			if padded == "" || index.Find(strconv.AppendInt(nil, id, 10)) >= 0 {
				padded = name
			}
		default:
			value, _ := strconv.ParseFloat(name, 64)
			id = int64(value)
			if value != math.Trunc(value) || math.Abs(value) >= table.MaxExactInteger {
				padded = name
			}
		}
		ids[i] = id
	}
	return ids, words, padded
}

// sameInteger returns two names, such as 7 and 7.0, that become one vertex when a
// written file is read, or two empty strings.
func sameInteger(labels []string) (first, second string) {
	if slices.ContainsFunc(labels, func(name string) bool { return !cells.Integer.MatchString(name) || isPower(name) }) {
		return "", ""
	}
	index := names.New()
	for _, label := range labels {
		index.Add([]byte(label))
	}
	ids, _, padded := asIntegers(index)
	seen := map[int64]string{}
	for i, id := range ids {
		if other, found := seen[id]; found && padded == "" {
			return other, index.Name(i)
		}
		memory.Put(seen, id, index.Name(i))
	}
	return "", ""
}
