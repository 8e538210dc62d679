package format

import (
	"strings"

	"mincover/core/graph"
)

// Matrix Market, coordinate form: a banner, "%" comments, "rows columns entries",
// then "i j [value]". Every stored entry is an edge, whatever its value. The
// Network Repository's files may have one "%" in the banner, or the size line in
// a comment.

func readMatrixMarket(in *input) (*graph.Graph, error) {
	var b *numbered
	var size, commented []int64
	for line, ok := in.next(); ok; line, ok = in.next() {
		first, _ := word(line)
		if len(first) == 0 {
			continue
		}
		if first[0] == '%' || first[0] == '#' {
			text := strings.ToLower(strings.TrimSpace(string(line)))
			if bannerStart.MatchString(text) && strings.Contains(text, " array") {
				return nil, in.errorf("a dense array is not read; save the matrix in coordinate form")
			}
			if numbers := naturals(words(strings.TrimLeft(text, "%#"))); len(numbers) == 3 && numbers[0] == numbers[1] {
				commented = numbers
			}
			continue
		}
		if b == nil {
			size = naturals(words(string(line)))
			isSize := len(size) == 3 && size[0] == size[1]
			switch {
			case isSize:
			case commented != nil:
				size = commented
			case len(size) == 3:
				return nil, in.errorf("the matrix is %d by %d, and a graph's must be square", size[0], size[1])
			default:
				return nil, in.errorf(`expected "<rows> <columns> <entries>", not %s`, excerpt(line))
			}
			var err error
			if b, err = newNumbered(in, size[0]); err != nil {
				return nil, err
			}
			if isSize {
				continue
			}
		}
		if err := b.edge(line); err != nil {
			return nil, err
		}
	}
	if b == nil {
		return nil, in.errorAt(0, `the line "<rows> <columns> <entries>" is missing`)
	}
	if err := b.expect(size[2], "entries"); err != nil {
		return nil, err
	}
	return b.build()
}

func writeMatrixMarket(out *output) {
	out.printf("%%%%MatrixMarket matrix coordinate pattern symmetric\n%d %[1]d %d\n", out.g.N(), out.edgeCount())
	out.numberedEdges("")
}
