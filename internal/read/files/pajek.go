package files

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"mincover/core/graph"
	"mincover/internal/read/cells"
	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

// Pajek: "*Vertices n", lines "v "name" ...", then sections "*Edges" or "*Arcs" of
// "u v [weight]", "*Edgeslist" or "*Arcslist" of "u v w ...", or a "*Matrix". A row may
// begin with the number of a relation, as in "1: u v". In a two-mode network, "*Vertices n k",
// the matrix has a row for each of the first k vertices and a column for each of the others.
// The names are the labels if every vertex has its own; otherwise the numbers are.

// pajekAsides are the sections of a project file that hold a value for each vertex, under a "*Vertices" of their own.
var pajekAsides = []string{"*partition", "*vector", "*permutation", "*cluster", "*hierarchy"}

type pajekReader struct {
	*numbered
	section   string
	firstMode int64 // the vertices of the first mode; 0 if there is just one
	matrixRow int32
	names     map[int32]string
	hasEdges  bool // a section of them has begun
}

func (p *pajekReader) matrixRows() int64 { return cmp.Or(p.firstMode, p.n) }

func (p *pajekReader) inUnfinishedMatrix() bool {
	return p.section == "*matrix" && int64(p.matrixRow) < p.matrixRows()
}

func (p *pajekReader) beginSection(in *input, line []byte) {
	fields := words(strings.ToLower(start(line)))
	switch {
	case p.numbered != nil && p.inUnfinishedMatrix():
		panic(in.Errorf("the matrix above has %d of its %d rows", p.matrixRow, p.matrixRows()))
	case fields[0] == "*vertices" && slices.Contains(pajekAsides, p.section):
		return
	case fields[0] == "*vertices":
		if len(fields) < 2 || naturals(fields[1:2]) == nil || p.numbered != nil {
			panic(in.Errorf(`expected one line "*Vertices <count>", not %s`, cells.Excerpt(line)))
		}
		p.numbered = newNumbered(in, naturals(fields[1:2])[0])
		const longestLine = 3 // "*Vertices n k"
		if counts := naturals(fields[1:min(len(fields), longestLine)]); len(counts) == 2 && counts[1] < counts[0] {
			p.firstMode = counts[1]
		}
	case fields[0] != "*network" && !slices.Contains(pajekAsides, fields[0]):
		p.hasEdges = true
	}
	p.section, p.matrixRow = fields[0], 0
}

func (p *pajekReader) readRow(line []byte) {
	if first, rest := word(line); bytes.HasSuffix(first, []byte(":")) && p.section != "*vertices" {
		line = rest
	}
	switch p.section {
	case "*edges", "*arcs":
		p.edge(line)
	case "*edgeslist", "*arcslist":
		u, rest := p.vertex(line)
		for text, rest := word(rest); len(text) > 0; text, rest = word(rest) {
			v, _ := p.vertex(text)
			p.ends.add(u, v)
		}
	case "*matrix":
		p.readMatrixRow(line)
	case "*vertices":
		v, rest := p.vertex(line)
		if fields, _, _ := (cells.Dialect{Delimiter: ' ', Quote: '"'}).Split(nil, rest[:min(len(rest), cells.MaxQuoted)]); len(fields) > 0 {
			memory.Expect(int64(len(fields[0])))
			memory.Put(p.names, v, p.in.Text(string(fields[0])))
		}
	default:
		panic(p.in.Errorf("the section %s is not read", cells.Excerpt(p.section)))
	}
}

func readPajek(in *input) *graph.Graph {
	p := &pajekReader{names: map[int32]string{}}
	for line, ok := in.nextEntry(nil); ok; line, ok = in.nextEntry(nil) {
		switch first, _ := word(line); {
		case first[0] == '*':
			p.beginSection(in, line)
		case slices.Contains(pajekAsides, p.section):
		case p.numbered == nil:
			panic(in.Errorf(`expected "*Vertices <count>", not %s`, cells.Excerpt(line)))
		default:
			p.readRow(line)
		}
	}
	if p.numbered == nil || !p.hasEdges && p.n > 0 || p.inUnfinishedMatrix() {
		panic(table.Refusal("a section *Vertices and a whole one of edges are needed: is the file cut short?"))
	}
	g := p.build()
	if len(p.names) < g.N() {
		return g
	}
	list := memory.Make[string](g.N())
	for v, name := range p.names {
		list[v] = name
	}
	if countDistinct(list) < len(list) {
		in.tell(table.Warning("some vertices share a name, so the labels are their numbers"))
		return g
	}
	return must(g.WithAttributes(graph.Attributes{Names: list}))
}

func (p *pajekReader) readMatrixRow(line []byte) {
	u, v := p.matrixRow, p.firstMode
	p.matrixRow++
	text, line := word(line)
	for ; len(text) > 0 && v < p.n && int64(u) < p.matrixRows(); v++ {
		if !isZero(text) {
			if _, ok := table.Entry(start(text)); !ok {
				panic(p.in.Errorf("%s in the matrix is not a number", cells.Excerpt(text)))
			}
			p.ends.add(u, int32(v))
		}
		text, line = word(line)
	}
	if len(text) > 0 || v < p.n {
		panic(p.in.Errorf("the matrix must have %d rows of %d values", p.matrixRows(), p.n-p.firstMode))
	}
}
