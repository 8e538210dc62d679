package format

import (
	"bytes"

	"mincover/core/graph"
)

// Adjacency lists, as networkx writes them: a vertex, then any number of its
// neighbours. A colon may follow the vertex.

func readAdjList(in *input) (*graph.Graph, error) {
	sample := in.sample()
	l := layout{delimiter: ' '}
	if in.opt.Delimiter != "" {
		l.delimiter = in.opt.Delimiter[0]
	} else if found := findDelimiter(sample); found != '\t' {
		l.delimiter = found
	}
	b := newLabelled(in)
	var fields [][]byte
	for line, ok := in.next(); ok; line, ok = in.next() {
		if isComment(line, true) {
			continue
		}
		if l.delimiter != ' ' && bytes.IndexByte(line, '"') < 0 {
			line = bytes.Replace(line, []byte(": "), []byte{l.delimiter}, 1)
		}
		var err error
		if fields, err = l.record(in, fields[:0], line); err != nil {
			return nil, err
		}
		if len(bytes.Join(fields, nil)) == 0 {
			continue
		}
		vertex := unguard(fields[0])
		if bytes.HasPrefix(line, fields[0]) { // not quoted
			vertex = bytes.TrimSuffix(vertex, []byte(":"))
		}
		if len(vertex) == 0 {
			return nil, in.errorf("the vertex is missing in %s", excerpt(line))
		}
		err = b.edge(vertex, nil)
		for _, neighbour := range fields[1:] {
			if len(neighbour) > 0 && err == nil {
				err = b.edge(vertex, unguard(neighbour))
			}
		}
		if err != nil {
			return nil, err
		}
		b.acceptQuotedWord(line)
	}
	return b.build()
}

func writeAdjList(out *output) {
	labels := out.labels()
	for v, row := range out.rows() {
		out.text(labels[v])
		for _, u := range row {
			if u >= v {
				out.text(" ", labels[u])
			}
		}
		out.text("\n")
	}
}
