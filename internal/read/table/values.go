package table

import (
	"slices"

	"mincover/internal/system/memory"
)

// The endpoints of a table whose names do not tell them. Endpoints share their values.

// mostCompared is the number of columns that are compared with each other.
const mostCompared = 32

// candidate is two columns that may be the endpoints.
type candidate struct {
	pair
	source, target int
}

// chooseByValues looks among the given columns for the one pair that holds the same labels.
// Other pairs may do so too if they only describe the first, as the names of two genomes do
// their files. It reports whether there is such a pair.
func (r *guess) chooseByValues(s *Sample, left []int) bool {
	columns := map[int]*column{}
	left = slices.DeleteFunc(memory.Clone(left[:min(len(left), mostCompared)]), func(i int) bool {
		columns[i] = s.column(i) // fits
		return !columns[i].holdsLabels() || isQualifier(plain(s.Names[i]))
	})
	candidates := r.candidates(s, left, columns, text)
	if candidates == nil {
		candidates = r.candidates(s, left, columns, integers)
		if len(candidates) > 1 {
			return false
		}
	}
	best := slices.IndexFunc(candidates, func(p candidate) bool {
		return !slices.ContainsFunc(candidates, func(other candidate) bool { return !p.explains(other.pair) })
	})
	if best < 0 {
		return false
	}
	p := candidates[best]
	r.Source, r.Target = p.source, p.target
	if rival := slices.IndexFunc(candidates, func(other candidate) bool { return other.shared() > 0 }); rival >= 0 && p.shared() == 0 {
		r.doubtRival(s, Disjoint, candidates[rival].source, candidates[rival].target)
	}
	for _, i := range left {
		describesAnEnd := pair{p.a, p.a}.maps(pair{columns[i], columns[i]}) || pair{p.b, p.b}.maps(pair{columns[i], columns[i]})
		holdsOtherLabels := columns[i].kind == text && !describesAnEnd
		if holdsOtherLabels && !r.scored && !areTwins(s.Names[p.source], s.Names[p.target]) {
			r.warn(Always, "the columns %s are read as the endpoints, since they share their values, but %s holds labels too",
				s.describe(p.source, p.target), s.describe(i))
			break
		}
	}
	return true
}

// candidates returns the pairs of one kind that could be the endpoints, from left to right.
func (r *guess) candidates(s *Sample, left []int, columns map[int]*column, kind kind) (found []candidate) {
	ofKind := slices.DeleteFunc(memory.Clone(left), func(i int) bool { return columns[i].kind != kind })
	for k, i := range ofKind {
		for _, j := range ofKind[k+1:] {
			p := pair{columns[i], columns[j]}
			isThird := func(k int) bool { return k != i && k != j && inSeries(s.Names[i], s.Names[k]) }
			twins := areTwins(s.Names[i], s.Names[j]) && !slices.ContainsFunc(ofKind, isThird)
			// Counts and ratings share values by chance, so integers need their names' help.
			shares := p.shared() > 0 && (kind == text || twins || len(left) == 2 && p.simple() && len(s.Rows) > 2)
			// The few pairs that a filter has left may have no item in common.
			filtered := r.scored && (twins || len(ofKind) == 2 && (kind == text || len(left) == 2))
			mayAllBeLoops := twins && len(ofKind) == 2
			joinsSome := p.loops() < len(s.Rows) || mayAllBeLoops
			if (shares || filtered) && joinsSome {
				found = memory.Append(found, candidate{p, i, j})
			}
		}
	}
	return found
}

// maps reports whether each label of p always stands beside the same value of q.
func (p pair) maps(q pair) bool {
	beside := map[string]string{}
	for _, side := range []pair{{p.a, q.a}, {p.b, q.b}} {
		for row, label := range side.a.cells {
			if value, seen := beside[label]; seen && value != side.b.cells[row] {
				return false
			}
			beside[label] = side.b.cells[row]
		}
	}
	return true
}

// explains reports whether q only describes the endpoints p, in either order.
func (p pair) explains(q pair) bool { return p.maps(q) || p.maps(pair{q.b, q.a}) }

// skipRepeatedColumn looks at unnamed endpoints that are equal in every row, as where a family
// is named after its one member. It reports whether it has found the other endpoint further on.
func (r *guess) skipRepeatedColumn(columns []*column) bool {
	const firstFamily, firstMember, secondFamily, secondMember = 0, 1, 2, 3
	rows := len(columns[0].cells)
	differ := func(i, j int) bool { return pair{columns[i], columns[j]}.loops() < rows }
	if len(columns) <= secondMember || differ(firstFamily, firstMember) || differ(secondFamily, secondMember) {
		return false
	}
	rival := pair{columns[firstFamily], columns[secondFamily]}
	unrelatedNumbers := rival.a.kind != text && rival.shared() == 0
	if !rival.alike() || rival.loops() == rows || unrelatedNumbers {
		return false
	}
	r.Source, r.Target = firstMember, secondMember
	return true
}
