package files

import "mincover/internal/system/memory"

// ScoredEdges lists the rows of a table, or the entries of a matrix, that have become edges, in no
// particular order. A pair that the file repeats is here as often. They are not sorted into the
// graph's rows, since that would slow every reading for the sake of the few who ask for a score.
type ScoredEdges struct {
	Ends   []int32   // two vertices of the graph for each
	Scores []float64 // that of the first test
}

// scoreList is a growing list of scores, which goes side by side with a list of endpoints.
type scoreList []float64

func (s *scoreList) add(scores ...float64) {
	*s = memory.Extend(doubled(*s, len(scores)), scores...)
}
