package files

import (
	"mincover/core/graph"
	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

// An edge index, as PyTorch Geometric calls it: a row of sources above a row of targets.

func (l *layout) readEdgeIndex(in *input) *graph.Graph {
	b := newLabelled(in)
	var sources [][]byte
	var lengths []int
	in.Reading.Note("edge index")
	in.Reading.State("format", "edge-index")
	for l.Scan() {
		if l.IsBlank() {
			continue
		}
		if len(lengths) == 2 {
			panic(in.Errorf("an edge index has just two rows, of sources and of targets"))
		}
		lengths = memory.Append(lengths, 0)
		count := &lengths[len(lengths)-1]
		l.EachField(func(label []byte) {
			switch *count++; {
			case len(label) == 0:
				panic(in.Errorf("endpoint %d of the row is missing", *count))
			case len(lengths) == 1:
				b.mention(label)
				sources = memory.Append(sources, memory.Clone(label))
			case *count <= len(sources):
				b.edge(sources[*count-1], label)
			}
		})
	}
	if len(lengths) != 2 || lengths[0] != lengths[1] {
		panic(table.Refusal("an edge index needs two rows of one length, and these have %v labels", lengths))
	}
	return b.build()
}
