package files

import (
	"hash/maphash"
	"strings"

	"mincover/core/graph"
	"mincover/internal/cells"
	"mincover/internal/table"
)

// pairs takes the rows of a table of pairs, one at a time. It keeps those that are edges,
// and of the others only their vertices, so that its memory does not follow the file's size.
type pairs struct {
	*layout
	in *input
	b  *labelled

	columns    [2][]int
	joined     [2][]byte // room for labels that are put together
	between    byte      // their parts
	twoSides   bool      // KONECT numbers both sides of a bipartite graph from 1
	numbers    *cells.Numbers
	dropsLoops bool

	failed, unscored, loops int
	beside                  map[string]uint64 // a hash of the qualifiers of each label
	seed                    maphash.Seed
	mergedLabel             string
}

func newPairs(in *input, l *layout, b *labelled) *pairs {
	p := &pairs{layout: l, in: in, b: b, columns: [2][]int{l.Source, l.Target}, beside: map[string]uint64{}, seed: maphash.MakeSeed()}
	p.twoSides = konectKind.MatchString(l.Lines[0]) && strings.Contains(l.Lines[0], "bip")
	p.dropsLoops = in.Request.Loops == "ignore" || in.Request.Loops == "" && l.Scores != nil
	if !in.asTuples {
		p.between = '\t'
	}
	var scores []string
	for _, r := range l.Top {
		for _, score := range l.Scores {
			if score.Position < len(r.Fields) {
				scores = append(scores, r.Fields[score.Position])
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
		label = append(label, [2]string{"left ", "right "}[side]...)
	}
	for _, column := range columns {
		if column >= len(fields) || len(fields[column]) == 0 {
			return nil
		}
		label = append(append(label, unguard(fields[column])...), p.between)
	}
	p.joined[side] = label
	return label[:len(label)-1]
}

// add takes the current row, which has the given labels.
func (p *pairs) add(u, v []byte) (err error) {
	p.in.Reading.Rows++
	isEdge := true
	if p.Scores != nil {
		if isEdge, err = p.passes(u, v); err != nil {
			return err
		}
	} else if p.dropsLoops && string(u) == string(v) {
		p.loops++
	}
	if p.Qualifiers != nil && !p.b.merged {
		p.compareQualifiers(0, u)
		p.compareQualifiers(1, v)
	}
	if isEdge {
		err = p.b.edge(u, v)
	} else {
		err = p.b.mention(u, v)
	}
	p.b.acceptQuotedWord(p.Record)
	return err
}

// passes reports whether the current row is past every threshold, and counts it if not.
func (p *pairs) passes(u, v []byte) (bool, error) {
	q := p.in.Request
	if len(p.Fields) != p.Width {
		if err := p.CheckWidth(); err != nil {
			return false, err
		}
	}
	passing, unscored := true, false
	for _, score := range p.Scores {
		if score.Position >= len(p.Fields) {
			return false, p.in.Errorf("the row has no column %s", score.Title)
		}
		x, ok := p.numbers.Parse(p.Fields[score.Position])
		if !ok || x != x && q.Missing != "ignore" {
			return false, table.ScoreFault(score.Title, p.shown(u), p.shown(v), p.in.Text(string(p.Fields[score.Position]))).At(p.in.Line)
		}
		passing, unscored = passing && q.Tests[score.Test].Passes(x, q.Absolute), unscored || x != x
	}
	switch {
	case p.dropsLoops && string(u) == string(v):
		p.loops++
		return false, nil
	case unscored:
		p.unscored++
	case !passing:
		p.failed++
	}
	return passing, nil
}

func (p *pairs) shown(label []byte) string {
	return strings.ReplaceAll(p.in.Text(string(label)), string(p.between), " ")
}

// compareQualifiers looks whether a label has stood beside other qualifiers before.
func (p *pairs) compareQualifiers(side int, label []byte) {
	var sum uint64
	for _, columns := range p.Qualifiers {
		if columns[side] < len(p.Fields) {
			sum = 31*sum + maphash.Bytes(p.seed, p.Fields[columns[side]])
		}
	}
	if before, seen := p.beside[string(label)]; !seen {
		p.beside[string(label)] = sum
	} else if before != sum && !p.b.merged {
		p.b.merged, p.mergedLabel = true, p.shown(label)
	}
}

// finish records what became of the rows.
func (p *pairs) finish() error {
	r := p.in.Reading
	r.LeftOut = map[string]int{table.Failed: p.failed, table.Unscored: p.unscored, table.WithSelf: p.loops}
	if r.State("format", "edgelist"); p.Scores == nil {
		return nil
	}
	return p.numbers.Finish()
}

// facts returns what the pending doubts need to know of the whole table, whose graph is g.
func (p *pairs) facts(g *graph.Graph) table.Facts {
	rows, ends := p.in.Reading.Rows, p.b.ends
	isSource := make([]bool, g.N())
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
		table.OnlyLoops: rows > 1 && p.loops == rows,
		table.Merged:    p.b.merged,
	} {
		if holds {
			facts[condition] = p.mergedLabel
		}
	}
	return facts
}
