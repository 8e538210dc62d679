package files

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"mincover/core/graph"
	"mincover/internal/read/cells"
	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

// Edge lists as people and programs print them: a -> b, (1, 2), or (0, 0) (0, 1) {}
// for labels that are tuples. A notation is taken only if every row of the sample has
// it, and every later row must have it too.

// A notation matches a whole row. Its two groups are the endpoints.
type notation struct {
	example string
	row     *regexp.Regexp
}

const (
	arrow     = table.Arrow
	bareLabel = `[^\s,;|()\[\]{}<>"']+`
	anyLabel  = `("[^"]*"|'[^']*'|` + bareLabel + `)`
	phrase    = `("[^"]*"|` + bareLabel + `(?: ` + bareLabel + `)*)`
	tuple     = `(\([^()]*\)|\[[^\[\]]*\])`
	edgeValue = `(?:[-+]?[\d.]+(?:[eE][-+]?\d+)?|\{.*\})`
)

var notations = []notation{
	{"a -> b", regexp.MustCompile(`^\s*` + anyLabel + `\s+(?:` + arrow + `|-)\s+` + anyLabel + `(?:\s+` + edgeValue + `)?\s*[;,]?\s*$`)},
	{"a->b", regexp.MustCompile(`^\s*("[^"]*"|[\pL\d_.]+)` + arrow + `("[^"]*"|[\pL\d_.]+);?\s*$`)},
	{"Ann Lee -> Bo", regexp.MustCompile(`^\s*` + phrase + ` +` + arrow + ` +` + phrase + `;?\s*$`)},
	{"(a, b)", regexp.MustCompile(`^\s*[(\[{]\s*` + anyLabel + `\s*,\s*` + anyLabel + `\s*(?:,\s*` + edgeValue + `\s*)?[)\]}]\s*,?\s*$`)},
	{"(0, 0) (0, 1)", regexp.MustCompile(`^\s*` + tuple + `[ ,]\s*` + tuple + `(?:[ ,]\s*` + edgeValue + `)?\s*$`)},
}

func findNotation(sample []string) *notation {
	lines := slices.DeleteFunc(memory.Clone(sample), func(line string) bool { return cells.IsComment(line, true) || strings.TrimSpace(line) == "" })
	for i, n := range notations {
		if len(lines) > 0 && !slices.ContainsFunc(lines, func(line string) bool { return !n.row.MatchString(line) }) {
			return &notations[i]
		}
	}
	return nil
}

func (n *notation) read(in *input) *graph.Graph {
	b := newLabelled(in)
	in.Reading.Note("notation", n.example)
	in.Reading.State("format", "edgelist")
	in.Reading.State("header", false)
	for line, ok := in.Next(); ok; line, ok = in.Next() {
		if cells.IsComment(line, true) || len(bytes.TrimSpace(line)) == 0 {
			continue
		}
		var ends [][]byte
		if len(line) <= cells.MaxQuoted {
			ends = n.row.FindSubmatch(line)
		}
		if ends == nil {
			panic(in.Errorf("expected a row like %s, as those above, not %s", n.example, cells.Excerpt(line)))
		}
		for i, label := range ends[1:] {
			if label[0] == '"' || label[0] == '\'' {
				ends[i+1] = label[1 : len(label)-1]
			}
			if len(ends[i+1]) == 0 {
				panic(in.Errorf("an endpoint is missing in %s", cells.Excerpt(line)))
			}
		}
		in.Reading.Rows++
		b.edge(ends[1], ends[2])
	}
	return b.build()
}
