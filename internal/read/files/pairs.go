package files

import (
	"hash/maphash"
	"strings"

	"mincover/core/graph"
	"mincover/internal/read/cells"
	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

// pairs takes the rows of a table of pairs, from a text or from memory. It keeps those that are
// edges, and of the others only their vertices, so that its memory does not follow the table's size.
type pairs struct {
	*layout
	in *input
	b  *labelled

	joined                    [2][]byte // room for labels that are put together
	header                    [2]string // the labels of a row that repeats it
	numbers                   *cells.Numbers
	limits                    []table.Limits // by score
	allowsMissing, dropsLoops bool
	tally

	beside []uint64 // a hash of the qualifiers of each name
	seed   maphash.Seed

	routineWidth int // that of the first row, which has passed every check
	pieces       []piece
}

// verdict is what becomes of a row. Of those for its several scores, the last in this list counts.
type verdict uint8

const (
	isEdge verdict = iota
	failed
	missing
	withSelf
	isHeader
	unsure // a score is missing or no number, or has something to teach about the decimal mark
)

// tally counts the rows by verdict.
type tally [unsure]int

func (t *tally) rows() int { return t[isEdge] + t[failed] + t[missing] + t[withSelf] + t[isHeader] }

func newPairs(in *input, l *layout) *pairs {
	q, top := in.Request, l.top
	p := &pairs{layout: l, in: in, b: newLabelled(in), header: top.HeaderAsRow(&l.Roles), seed: maphash.MakeSeed()}
	p.allowsMissing, p.dropsLoops = q.Missing == "ignore", q.Loops != "keep" && l.Scores != nil && p.b.right == nil
	in.outcome.Top, in.outcome.Roles = top, l.Roles
	if last := max(l.Source[0], l.Target[0]); last < len(top.Names) && top.Names[l.Source[0]] != top.Names[l.Target[0]] {
		in.sides = [2]string{top.Names[l.Source[0]], top.Names[l.Target[0]]}
	}
	if p.b.right != nil {
		l.Qualifiers = nil
	} else if l.Qualifiers != nil {
		p.b.switchToNames()
	}
	var scores []string
	for _, score := range l.Scores {
		memory.Push(&p.limits, q.Limits(score.Test))
		for _, row := range top.Rows {
			scores = memory.Extend(scores, row[min(score.Position, len(row)):min(score.Position+1, len(row))]...)
		}
	}
	p.numbers = l.Numbers(scores)
	return p
}

// label returns the source or the target of the current row, which is empty if any of it is missing.
func (p *pairs) label(side int) []byte {
	columns, fields := [2][]int{p.Source, p.Target}[side], p.Fields
	if len(columns) == 1 && columns[0] < len(fields) && !p.in.hasOwnSides {
		return unguard(fields[columns[0]])
	}
	label := p.joined[side][:0]
	if p.in.hasOwnSides {
		label = append(label, [2]string{"left ", "right "}[side]...) // fits
	}
	for _, column := range columns {
		if column >= len(fields) || len(fields[column]) == 0 {
			return nil
		}
		label = memory.Append(memory.Extend(label, unguard(fields[column])...), p.in.between)
	}
	p.joined[side] = label
	return label[:len(label)-1]
}

// add takes the current row, which has the given labels. score returns the value of one of its scores, if that has one.
func (p *pairs) add(u, v []byte, score func(i int) (float64, bool)) {
	if len(u) > 0 && string(u) == p.header[0] && string(v) == p.header[1] {
		p.tally[isHeader]++
		return
	}
	verdict, firstScore := isEdge, 0.0
	if len(u) == 0 || len(v) == 0 {
		verdict = missing
	}
	for i := 0; i < len(p.Scores) && len(u) > 0 && len(v) > 0; i++ {
		x, ok := score(i)
		if i == 0 {
			firstScore = x
		}
		if verdict = max(verdict, p.judge(i, x, ok)); verdict == unsure {
			panic(table.ScoreFault(p.Scores[i].Title, p.shown(u), p.shown(v), p.in.Decoded(string(p.Fields[p.Scores[i].Position]))).At(p.in.Line))
		}
	}
	if p.dropsLoops && len(u) > 0 && string(u) == string(v) {
		verdict = withSelf
	}
	p.tally[verdict]++
	if verdict == isEdge {
		p.b.edge(u, v)
		if p.Scores != nil {
			p.b.scores.add(firstScore)
		}
	}
	for side, label := range [2][]byte{u, v} {
		if verdict != isEdge && len(label) > 0 {
			p.b.side(side).mention(label)
		}
		if p.Qualifiers != nil && len(label) > 0 && p.in.outcome.Merged == "" {
			p.compareQualifiers(side, label)
		}
	}
}

// parseScore reads one of the current row's scores from its cell.
func (p *pairs) parseScore(i int) (float64, bool) {
	return p.numbers.Parse(p.Fields[p.Scores[i].Position], true)
}

// judge compares one of a row's scores with its thresholds. ok says that it is a number, or is missing.
func (p *pairs) judge(score int, x float64, ok bool) verdict {
	if limits := &p.limits[score]; ok && x == x {
		if limits.Hold(x) {
			return isEdge
		}
		return failed
	} else if ok && p.allowsMissing {
		return missing
	}
	return unsure
}

func (p *pairs) shown(label []byte) string {
	if code, ok := natural(label); ok && p.in.spellings != nil {
		return p.in.spelling(code)
	}
	return strings.ReplaceAll(p.in.Text(string(label)), string(p.in.between), " ")
}

// withQualifier adds a cell to a hash of what a row says of its source or its target.
func (p *pairs) withQualifier(sum uint64, cell []byte) uint64 {
	const multiplier = 31 // so that the order of the cells counts
	return multiplier*sum + maphash.Bytes(p.seed, cell)
}

// compareQualifiers looks whether a label of the current row has stood beside other qualifiers before.
func (p *pairs) compareQualifiers(side int, label []byte) {
	var sum uint64
	for _, columns := range p.Qualifiers {
		if columns[side] < len(p.Fields) {
			sum = p.withQualifier(sum, p.Fields[columns[side]])
		}
	}
	if v := int(p.b.index.Find(label)); v == len(p.beside) {
		memory.Push(&p.beside, sum)
	} else if p.beside[v] != sum {
		p.in.outcome.Merged = p.shown(label)
	}
}

// finish records what became of the rows, and builds their graph.
func (p *pairs) finish() *graph.Graph {
	r := p.in.Reading
	r.Rows += p.rows()
	r.LeftOut = map[string]int{table.Failed: p.tally[failed], table.Missing: p.tally[missing], table.WithSelf: p.tally[withSelf], table.Heading: p.tally[isHeader]}
	for i := 0; i < len(p.b.ends) && p.in.Request.Loops == "ignore" && p.b.right == nil; i += 2 {
		if p.b.ends[i] == p.b.ends[i+1] {
			r.LeftOut[table.WithSelf]++
		}
	}
	if r.State("missing", nil); p.in.Request.Missing != "" {
		r.State("missing", p.in.Request.Missing)
	}
	if p.Scores != nil && !p.in.inMemory {
		p.numbers.Finish()
	}
	return p.b.build()
}
