package files

import (
	"hash/maphash"
	"strings"

	"mincover/core/graph"
	"mincover/internal/read/cells"
	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

// pairs takes the rows of a table of pairs, one at a time. It keeps those that are edges,
// and of the others only their vertices, so that its memory does not follow the file's size.
type pairs struct {
	*layout
	in *input
	b  *labelled

	columns                   [2][]int
	joined                    [2][]byte // room for labels that are put together
	twoSides                  bool      // KONECT numbers both sides of a bipartite graph from 1
	numbers                   *cells.Numbers
	limits                    []table.Limits // by score
	allowsMissing, dropsLoops bool
	tally

	beside      []uint64 // a hash of the qualifiers of each name
	seed        maphash.Seed
	mergedLabel string

	routineWidth int // that of the first row, which has passed every check
	pieces       []piece
}

// verdict is what becomes of a row. Of those for its several scores, the last in this list counts.
type verdict uint8

const (
	isEdge verdict = iota
	failed
	unscored
	withSelf
	unsure // a score is missing or no number, or has something to teach about the decimal mark
)

// tally counts the rows by verdict.
type tally [unsure]int

func (t *tally) add(other tally) {
	for v, count := range other {
		t[v] += count
	}
}

func (t *tally) rows() int { return t[isEdge] + t[failed] + t[unscored] + t[withSelf] }

func newPairs(in *input, l *layout, b *labelled) *pairs {
	p := &pairs{layout: l, in: in, b: b, columns: [2][]int{l.Source, l.Target}, seed: maphash.MakeSeed()}
	p.twoSides = konectKind.MatchString(l.Lines[0]) && strings.Contains(l.Lines[0], "bip")
	p.dropsLoops = in.Request.Loops != "keep" && l.Scores != nil
	p.allowsMissing = in.Request.Missing == "ignore"
	for _, score := range l.Scores {
		memory.Push(&p.limits, in.Request.Limits(score.Test))
	}
	if l.Qualifiers != nil && b.index == nil {
		b.switchToNames()
	}
	var scores []string
	for _, r := range l.Top {
		for _, score := range l.Scores {
			if score.Position < len(r.Fields) {
				scores = memory.Append(scores, r.Fields[score.Position])
			}
		}
	}
	p.numbers = l.Numbers(scores)
	return p
}

// label returns the source or the target of the current row, which is empty if any of it is missing.
func (p *pairs) label(side int) []byte {
	columns, fields := p.columns[side], p.Fields
	if len(columns) == 1 && columns[0] < len(fields) && !p.twoSides {
		return unguard(fields[columns[0]])
	}
	label := p.joined[side][:0]
	if p.twoSides {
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

// add takes the current row, which has the given labels.
func (p *pairs) add(u, v []byte) (err error) {
	if p.Scores != nil && len(p.Fields) != p.Width {
		if err := p.CheckWidth(); err != nil {
			return err
		}
	}
	verdict := isEdge
	var firstScore float64
	for i, score := range p.Scores {
		if score.Position >= len(p.Fields) {
			return p.in.Errorf("the row has no column %s", score.Title)
		}
		cell := p.Fields[score.Position]
		x, ok := p.numbers.Parse(cell, true)
		if i == 0 {
			firstScore = x
		}
		verdict = max(verdict, p.judge(i, x, ok))
		if verdict == unsure {
			return table.ScoreFault(score.Title, p.shown(u), p.shown(v), p.in.Decoded(string(cell))).At(p.in.Line)
		}
	}
	if p.dropsLoops && string(u) == string(v) {
		verdict = withSelf
	}
	p.tally[verdict]++
	if verdict == isEdge {
		p.b.edge(u, v)
		if p.Scores != nil {
			p.b.scores.add(firstScore)
		}
	} else {
		p.b.mention(u, v)
	}
	if p.Qualifiers != nil && !p.b.merged {
		p.compareQualifiers(0, u)
		p.compareQualifiers(1, v)
	}
	p.b.acceptQuotedWord(p.Record)
	return err
}

// judge compares one of a row's scores with its thresholds. ok says that it is a number, or is missing.
func (p *pairs) judge(score int, x float64, ok bool) verdict {
	if limits := &p.limits[score]; ok && x == x {
		if limits.Hold(x) {
			return isEdge
		}
		return failed
	} else if ok && p.allowsMissing {
		return unscored
	}
	return unsure
}

func (p *pairs) shown(label []byte) string {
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
	} else if p.beside[v] != sum && !p.b.merged {
		p.b.merged, p.mergedLabel = true, p.shown(label)
	}
}

// finish records what became of the rows.
func (p *pairs) finish() error {
	r := p.in.Reading
	r.Rows, r.LeftOut = p.rows(), map[string]int{table.Failed: p.tally[failed], table.Unscored: p.tally[unscored], table.WithSelf: p.tally[withSelf]}
	r.State("format", "edgelist")
	if p.Scores == nil {
		for i := 0; i < len(p.b.ends) && p.in.Request.Loops == "ignore"; i += 2 {
			if p.b.ends[i] == p.b.ends[i+1] {
				r.LeftOut[table.WithSelf]++
			}
		}
		return nil
	}
	return p.numbers.Finish()
}

// facts returns what the pending doubts need to know of the whole table, whose graph is g.
func (p *pairs) facts(g *graph.Graph) table.Facts {
	rows, ends := p.in.Reading.Rows, p.b.ends
	isSource := memory.Make[bool](g.N())
	for i := 0; i < len(ends); i += 2 {
		isSource[ends[i]] = true
	}
	disjoint := true
	for i := 1; i < len(ends) && disjoint; i += 2 {
		disjoint = !isSource[ends[i]]
	}
	facts := table.Facts{}
	for condition, holds := range map[table.Condition]bool{
		table.Disjoint:  disjoint,
		table.Square:    rows == p.Width,
		table.AllPairs:  rows == g.N()*g.N() && g.Loops() == g.N(),
		table.OnlyLoops: rows > 1 && p.tally[withSelf] == rows,
		table.Merged:    p.b.merged,
	} {
		if holds {
			facts[condition] = p.mergedLabel
		}
	}
	return facts
}
