// Package certificate writes down the steps that techniques report (package proof), in the format of the
// checker VeriPB 3.0. It is the one package that knows that format.
//
// The proof is a single sum of inequalities, which comes to "every cover weighs at least so much". Where a reduction
// changes what a vertex stands for, the vertex gets a new variable, defined from older ones, and its edges
// are derived from theirs (graph.go, ledger.go). So the proof only ever defines and derives.
//
// The format could also say "some best cover holds v", and rewrite the objective. That would be shorter, but it
// needs old edges deleted, of which the checker warns, and it cannot be said within a branch. Except for learnt
// clauses (cores.go), the proof leaves nothing to unit propagation, which can cost the checker time for each neighbour of a hub.
package certificate

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/internal/system/memory"
)

// Problem is a cover problem with whole weights, of any sign.
type Problem struct {
	weights []int64
	// The edges from u to itself and to higher vertices are higher[first[u]:first[u+1]], ascending.
	// The edge at place i is constraint i+1.
	first  []int64
	higher []int32
}

// NewProblem returns the problem of a graph that has a weight for each vertex. neighbours appends the row of a vertex to a list.
func NewProblem(weights []int64, neighbours func(list []int32, v int32) []int32) *Problem {
	p := &Problem{weights: weights, first: memory.Make[int64](len(weights) + 1)}
	var row []int32
	for u := range int32(len(weights)) {
		row = neighbours(row[:0], u)
		for _, v := range row {
			if v >= u {
				memory.Push(&p.higher, v)
			}
		}
		slices.Sort(p.higher[p.first[u]:])
		p.first[u+1] = int64(len(p.higher))
	}
	return p
}

// edge returns the constraint of an edge or a loop, or none.
func (p *Problem) edge(u, v int32) constraint {
	u, v = min(u, v), max(u, v)
	place, found := slices.BinarySearch(p.higher[p.first[u]:p.first[u+1]], v)
	if !found {
		return none
	}
	return constraint(p.first[u] + int64(place) + 1)
}

// Free returns the vertices that a best set may need, those with a positive weight and no loop, and their subgraph.
func (p *Problem) Free() (g *csr.Graph, vertices []int32) {
	const notFree = -1
	rank, g := memory.Make[int32](len(p.weights)), new(csr.Graph)
	for v := range int32(len(p.weights)) {
		rank[v] = notFree
		if p.weights[v] > 0 && p.edge(v, v) == none {
			rank[v] = int32(len(vertices))
			vertices, g.W = memory.Append(vertices, v), memory.Append(g.W, p.weights[v])
		}
	}
	if allOnes(g.W) {
		g.W = nil
	}
	eachArc := func(visit func(from, to int32)) {
		for _, u := range vertices {
			for _, v := range p.higher[p.first[u]:p.first[u+1]] {
				if rank[v] != notFree {
					visit(rank[u], rank[v])
					visit(rank[v], rank[u])
				}
			}
		}
	}
	g.Off = memory.Make[int64](len(vertices) + 1)
	eachArc(func(from, _ int32) { g.Off[from+1]++ })
	for v := range vertices {
		g.Off[v+1] += g.Off[v]
	}
	g.Adj = memory.Make[int32](g.Arcs())
	next := memory.Clone(g.Off)
	eachArc(func(from, to int32) {
		g.Adj[next[from]] = to
		next[from]++
	})
	return g, vertices
}

func allOnes(weights []int64) bool {
	return !slices.ContainsFunc(weights, func(weight int64) bool { return weight != 1 })
}

// Write writes the problem in the OPB format, with a comment of one line.
func (p *Problem) Write(file io.Writer, comment string) error {
	out := bufio.NewWriterSize(file, bufferSize)
	fmt.Fprintf(out, "* #variable= %d #constraint= %d\n* %s\nmin:", len(p.weights), len(p.higher), comment)
	var line []byte
	for v, weight := range p.weights {
		line = strconv.AppendInt(append(line[:0], ' '), weight, 10)
		line = strconv.AppendInt(append(line, " x"...), int64(v)+1, 10)
		out.Write(line)
	}
	out.WriteString(" ;\n")
	for u := range p.weights {
		for _, v := range p.higher[p.first[u]:p.first[u+1]] {
			line = strconv.AppendInt(append(line[:0], "1 x"...), int64(u)+1, 10)
			if int(v) != u {
				line = strconv.AppendInt(append(line, " 1 x"...), int64(v)+1, 10)
			}
			if _, err := out.Write(append(line, " >= 1 ;\n"...)); err != nil {
				return err
			}
		}
	}
	return out.Flush()
}

// Begin starts the proof for an independent set of the problem, the complement of its cover. It returns
// the account of the whole graph, in which loops have already used up their vertices' weights.
func Begin(file io.Writer, p *Problem, set bitset.Set) (*Writer, *Ledger) {
	n := len(p.weights)
	w := &Writer{out: bufio.NewWriterSize(file, bufferSize), problem: p, last: constraint(len(p.higher)), values: memory.Make[bool](n + 1)}
	fmt.Fprintf(w.out, "pseudo-Boolean proof version 3.0\nf %d;\n", len(p.higher))
	w.nothing = w.rule(append(w.line[:0], "rup >= 0"...))
	w.open()
	variables := memory.Make[literal](n)
	for v := range variables {
		variables[v] = literal(v + 1)
		w.values[v+1] = !set.Has(int32(v))
	}
	ledger := newLedger(newGraph(w, variables, p.edge), memory.Clone(p.weights))
	for v, weight := range p.weights {
		if loop := p.edge(int32(v), int32(v)); loop != none && weight > 0 {
			w.add(loop, weight)
			ledger.rest[v] = 0
		}
	}
	return w, ledger
}

// End concludes the proof, whose sum must say that no independent set weighs more than limit.
// It returns what the checker confirms: the least that a cover can weigh, and what the given one does.
func (w *Writer) End(limit int64) (lower, upper int64, err error) {
	lower = -limit
	for v, weight := range w.problem.weights {
		lower += weight
		if w.values[v+1] {
			upper += weight
		}
	}
	whole := w.closeAsConstraint()
	fmt.Fprintf(w.out, "output NONE;\nconclusion BOUNDS %d : %d %d :", lower, whole, upper)
	for v := range w.problem.weights {
		variable := literal(v + 1)
		if !w.holds(variable) {
			variable = -variable
		}
		w.line = w.appendLiteral(w.line[:0], variable)
		w.out.Write(w.line)
	}
	if len(w.problem.weights) == 0 {
		w.out.WriteString(" y1") // the checker takes an empty list for no cover at all
	}
	w.out.WriteString(";\nend pseudo-Boolean proof;\n")
	return lower, upper, w.out.Flush()
}
