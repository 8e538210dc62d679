package files

import (
	"mincover/core/graph"
	"mincover/internal/system/memory"
)

// An edge index, as PyTorch Geometric calls it: a row of sources above a row of targets.

func (l *layout) readEdgeIndex(in *input) (*graph.Graph, error) {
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
			return nil, in.Errorf("an edge index has just two rows, of sources and of targets")
		}
		lengths = memory.Append(lengths, 0)
		count := &lengths[len(lengths)-1]
		err := l.EachField(func(label []byte) error {
			switch *count++; {
			case len(label) == 0:
				return in.Errorf("endpoint %d of the row is missing", *count)
			case len(lengths) == 1:
				b.edge(label, nil)
				sources = memory.Append(sources, memory.Clone(label))
			case *count <= len(sources):
				b.edge(sources[*count-1], label)
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	if l.Fault != nil {
		return nil, l.Fault
	}
	if len(lengths) != 2 || lengths[0] != lengths[1] {
		return nil, in.ErrorAt(0, "an edge index needs two rows of one length, and these have %v labels", lengths)
	}
	return b.build()
}
