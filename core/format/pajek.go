package format

import (
	"strings"

	"mincover/core/graph"
)

// Pajek: "*Vertices n", lines "v "name" ...", then sections "*Edges" or "*Arcs" of
// "u v [weight]", "*Edgeslist" or "*Arcslist" of "u v w ...", or a "*Matrix".
// The names are the labels if every vertex has its own; otherwise the numbers are.

func readPajek(in *input) (*graph.Graph, error) {
	var b *numbered
	var section string
	var matrixRow int32
	names := map[int32]string{}
	for line, ok := in.next(); ok; line, ok = in.next() {
		first, rest := word(line)
		var err error
		switch {
		case len(first) == 0 || first[0] == '%' || first[0] == '#':
		case first[0] == '*':
			section, matrixRow = strings.ToLower(string(first)), 0
			if count, _ := word(rest); section == "*vertices" {
				n, ok := natural(count)
				if !ok || b != nil {
					return nil, in.errorf(`expected one line "*Vertices <count>", not %s`, excerpt(line))
				}
				b, err = newNumbered(in, n)
			}
		case b == nil:
			err = in.errorf(`expected "*Vertices <count>", not %s`, excerpt(line))
		case section == "*edges", section == "*arcs":
			err = b.edge(line)
		case section == "*vertices":
			var v int32
			if v, err = b.vertex(first); err == nil {
				if fields, _ := split(nil, rest, ' '); len(fields) > 0 {
					names[v] = in.text(fields[0])
				}
			}
		case section == "*edgeslist", section == "*arcslist":
			err = pajekList(b, first, rest)
		case section == "*matrix":
			err = pajekMatrixRow(b, matrixRow, line)
			matrixRow++
		default:
			err = in.errorf("the section %s is not read", excerpt(section))
		}
		if err != nil {
			return nil, err
		}
	}
	if b == nil || section == "*vertices" && b.n > 0 || section == "*matrix" && int64(matrixRow) < b.n {
		return nil, in.errorAt(0, "a section *Vertices and a whole one of edges are needed: is the file cut short?")
	}
	g, err := b.build()
	if err != nil || len(names) < g.N() {
		return g, err
	}
	list, seen := make([]string, g.N()), map[string]bool{}
	for v, name := range names {
		list[v], seen[name] = name, true
	}
	if len(seen) < len(list) {
		in.opt.warn("%s: some vertices share a name, so the labels are their numbers", in.name)
		return g, nil
	}
	return g.WithAttributes(graph.Attributes{Names: list})
}

func pajekList(b *numbered, first, rest []byte) error {
	u, err := b.vertex(first)
	for text, rest := word(rest); len(text) > 0 && err == nil; text, rest = word(rest) {
		var v int32
		if v, err = b.vertex(text); err == nil {
			err = b.ends.add(u, v)
		}
	}
	return err
}

func pajekMatrixRow(b *numbered, u int32, line []byte) error {
	values := words(string(line))
	if int64(u) >= b.n || int64(len(values)) != b.n {
		return b.in.errorf("the matrix must have %d rows of %[1]d values", b.n)
	}
	for v, value := range values {
		if strings.Trim(value, "0.") != "" {
			if err := b.ends.add(u, int32(v)); err != nil {
				return err
			}
		}
	}
	return nil
}
