package files

import (
	"mincover/core/graph"
	"mincover/internal/system/memory"
)

// An edge index, as PyTorch Geometric calls it: a row of sources above a row of targets.

func (l *layout) readEdgeIndex(in *input) (*graph.Graph, error) {
	b := newLabelled(in)
	var lengths []int
	in.Reading.Note("A row of sources above a row of targets")
	in.Reading.State("format", "edge-index")
	for l.Scan() {
		if l.IsBlank() {
			continue
		}
		if len(lengths) == 2 {
			return nil, in.Errorf("an edge index has just two rows, of sources and of targets")
		}
		before := len(b.lone)
		err := l.EachField(func(label []byte) error {
			if len(label) == 0 {
				return in.Errorf("endpoint %d of the row is missing", len(b.lone)-before+1)
			}
			b.edge(label, nil)
			return nil
		})
		if err != nil {
			return nil, err
		}
		lengths = memory.Append(lengths, len(b.lone)-before)
	}
	if l.Fault != nil {
		return nil, l.Fault
	}
	if len(lengths) != 2 || lengths[0] != lengths[1] {
		return nil, in.ErrorAt(0, "an edge index needs two rows of one length, and these have %v labels", lengths)
	}
	for i, source := range b.lone[:lengths[0]] {
		b.ends.add(source, b.lone[lengths[0]+i])
	}
	b.lone = nil
	return b.build()
}
