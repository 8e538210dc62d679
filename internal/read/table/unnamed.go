package table

import (
	"slices"
	"strings"

	"mincover/internal/system/memory"
)

// The endpoints of a table whose columns have no names. They are the first two, unless
// the values speak against it.

// Only the first few columns are tried as other endpoints.
const mostRivals = 6

const (
	// In fewer rows than these, a pattern may be chance: a strict one, and a loose one.
	enoughRows, plentyOfRows = 12, 20
	// Two columns of endpoints share at least the first part of their values. Less than the second is poor.
	goodOverlap, poorOverlap = 0.5, 0.25
	// ratingScale is the largest rating, and so the most values that a column of ratings has.
	ratingScale = 10
)

func (r *guess) chooseByContent(s *Sample) {
	if len(s.Rows) == 0 {
		return
	}
	columns := memory.Make[*column](max(min(s.width(), mostRivals), 2))
	for i := range columns {
		columns[i] = s.column(i)
	}
	if !r.scored {
		r.doubtSquare(s)
		r.doubtRectangle(s)
		r.doubtTwoRows(s)
		r.doubtAdjacencyList(s)
	}
	if len(r.Doubts) == 0 && r.skipRepeatedColumn(columns) {
		return
	}
	if len(columns) > 2 && len(r.Doubts) == 0 {
		r.doubtRowNumbers(s, columns)
	}
	if len(columns) > 2 && r.Source == 0 {
		r.doubtOtherColumns(s, columns)
		r.doubtSplitLabels(s, columns)
	}
	if len(columns) > 2 && r.Source == 0 && !r.scored {
		r.doubtTriangles(s, columns)
	}
	r.doubtMeasurements(s, pair{columns[r.Source], columns[r.Target]})
}

// doubtRowNumbers looks for a first column that numbers the rows, as pandas and R write.
// A weighted path or a list of parents also begins so, but has no loop, and runs one way.
func (r *guess) doubtRowNumbers(s *Sample, columns []*column) {
	usual, rival := pair{columns[0], columns[1]}, pair{columns[1], columns[2]}
	rivalIsStrong := len(s.Rows) >= enoughRows && rival.sharesLabels()
	counts := usual.a.countsRows()
	countsWithHoles := usual.a.ascends() && rivalIsStrong && rival.balanced() // as after filtering
	if !counts && !countsWithHoles {
		return
	}
	if !rival.alike() || !rival.simple() && rival.loops()+rival.repeats() > usual.loops() {
		return
	}
	oneWay := usual.loops() == 0 && (usual.ordered() || pair{usual.b, usual.a}.ordered())
	mayBePath := !usual.apart() && (oneWay || isWalk(usual))
	if mayBePath || usual.apart() && rival.apart() {
		return
	}
	outrunsLabels := usual.a.most > max(rival.a.most, rival.b.most) || !s.whole() && usual.loops() > 0
	onlyCounts := counts && (outrunsLabels || usual.apart())
	if onlyCounts && rivalIsStrong && rival.simple() {
		r.Source, r.Target = 1, 2
		r.warn(Always, "the first column counts the rows, so the columns %s are read as the endpoints", s.describe(1, 2))
		return
	}
	r.warn(Always, "the columns %s are read as the endpoints, but the first may number the rows, with %s meant", s.describe(0, 1), s.describe(1, 2))
}

// isWalk reports whether each edge begins where the one before it ends.
func isWalk(p pair) bool {
	return p.loops() == 0 && slices.Equal(p.a.cells[1:], p.b.cells[:len(p.b.cells)-1])
}

// doubtOtherColumns looks for two columns that share their values where the first two do not.
func (r *guess) doubtOtherColumns(s *Sample, columns []*column) {
	usual := pair{columns[0], columns[1]}
	if isRelation(columns[0], columns[1], columns[2]) {
		doubt := r.warn
		if (pair{usual.a, columns[2]}).sharesLabels() && usual.a.kind == text {
			doubt = r.refuse
		}
		doubt(Disjoint, "column %s holds %s in every row, so the endpoints may be the columns %s", s.describe(1), quoted(usual.b.cells[0]), s.describe(0, 2))
		return
	}
	for j := 2; j < len(columns); j++ {
		for i := range j {
			rival := pair{columns[i], columns[j]}
			if i == 1 && s.whole() && sharesFarMore(rival, usual) {
				r.doubtRival(s, Always, i, j)
				return
			}
			if usual.shared() == 0 && outdoes(rival, i, usual) {
				r.doubtRival(s, Disjoint, i, j)
				return
			}
		}
	}
}

// isRelation reports whether the middle column is one word that stands between the endpoints, as in "ann knows bo".
func isRelation(first, middle, last *column) bool {
	isOneWord := middle.kind == text && middle.constant() && pair{first, middle}.shared() == 0
	lastIsAlike := last.kind == first.kind && len(last.distinct) > 1
	return isOneWord && lastIsAlike && (first.kind == integers || pair{first, last}.sharesLabels())
}

// sharesFarMore reports whether a rival pair has much in common, in many rows, and the usual pair little.
func sharesFarMore(rival, usual pair) bool {
	if len(rival.a.cells) < plentyOfRows || !rival.sharesLabels() {
		return false
	}
	rivalIsGood := rival.balanced() && rival.loops() == 0 && rival.overlap() >= goodOverlap
	mayBeBipartite := usual.shared() == 0 && usual.apart()
	usualIsPoor := usual.overlap() < poorOverlap && !usual.compact() && !mayBeBipartite
	return rivalIsGood && usualIsPoor
}

// outdoes reports whether a rival pair, which starts at the given column, makes better endpoints
// than the first two columns, which share no value. Those of a bipartite graph share none either,
// and its ratings may well equal some of its ids, so small numbers are no evidence.
func outdoes(rival pair, first int, usual pair) bool {
	noLabels := func(c *column) bool { return !c.holdsLabels() || c.holdsTimes() }
	leftOut := usual.a
	if first == 0 {
		leftOut = usual.b
	}
	alike := rival.alike() && !rival.apart() && rival.loops() < len(rival.a.cells)
	switch {
	case !alike:
		return false
	case first > 1:
		return rival.shared() > 0 && (noLabels(usual.a) || noLabels(usual.b) || usual.a.constant() && usual.b.constant())
	case noLabels(leftOut) && !noLabels(rival.a):
		return rival.shared() > 0 || !leftOut.holdsLabels()
	case rival.a.kind == text:
		return rival.shared() > 0
	}
	large := rival.b.most > ratingScale || len(rival.a.cells) >= plentyOfRows && rival.simple()
	leftOutIsNoEnd := first == 1 && (large || leftOut.constant()) || leftOut.kind == text && large
	return leftOutIsNoEnd && rival.shared() > 0 && rival.balanced() && usual.apart()
}

// doubtSplitLabels looks for names of two words that white space has cut in two.
func (r *guess) doubtSplitLabels(s *Sample, columns []*column) {
	usual := pair{columns[0], columns[1]}
	areWords := usual.a.kind == text && columns[2].kind == text
	if s.InMemory || !areWords || strings.HasPrefix(columns[2].cells[0], "{") {
		return
	}
	pairs := len(s.Rows) - usual.repeats()
	const leastRowsPerPair = 1.5
	recur := leastRowsPerPair*float64(pairs) <= float64(len(s.Rows))
	if pairs == len(usual.a.distinct) && recur && (pair{usual.a, columns[2]}).simple() {
		r.warn(Disjoint, "the columns %s are read as the endpoints, but always go together, like the words of one name; "+
			"quote such names, or part the columns by commas", s.describe(0, 1))
	}
}

// doubtTriangles looks for the faces of a mesh, whose sides recur from row to row.
func (r *guess) doubtTriangles(s *Sample, columns []*column) {
	const corners = 3
	const leastJoined = 70 // percent of the faces
	thirdHoldsVertices := len(columns[2].distinct) >= ratingScale && columns[2].kind == columns[0].kind
	if len(s.Rows) < enoughRows || !thirdHoldsVertices || !(pair{columns[1], columns[2]}).balanced() {
		return
	}
	side := func(row, i, j int) [2]string {
		return [2]string{min(columns[i].cells[row], columns[j].cells[row]), max(columns[i].cells[row], columns[j].cells[row])}
	}
	sides := map[[2]string]int{}
	for row := range s.Rows {
		for i := range corners {
			ends := side(row, i, (i+1)%corners)
			if ends[0] == ends[1] {
				return
			}
			sides[ends]++
		}
	}
	joined := 0
	for row := range s.Rows {
		if sides[side(row, 0, 2)] > 1 || sides[side(row, 1, 2)] > 1 {
			joined++
		}
	}
	if 100*joined >= leastJoined*len(s.Rows) && (pair{columns[1], columns[2]}).overlap() >= goodOverlap {
		r.warn(Always, "the columns 0 and 1 are read as the endpoints, but column 2 holds vertices too, as in a list of triangles")
	}
}

// doubtMeasurements looks for endpoints that are real numbers and join nothing, as coordinates and scores are.
func (r *guess) doubtMeasurements(s *Sample, chosen pair) {
	if chosen.a.kind != fractions && chosen.b.kind != fractions {
		return
	}
	condition := Disjoint
	if chosen.a.kind != chosen.b.kind {
		condition = Always
	}
	r.warn(condition, "the columns %s are read as the endpoints, but hold real numbers, as measurements do", s.describe(r.Source, r.Target))
}

// doubtAdjacencyList looks for rows that each list a vertex and all its neighbours.
func (r *guess) doubtAdjacencyList(s *Sample) {
	if len(s.Rows) <= 2 || !slices.ContainsFunc(s.Rows, func(row []string) bool { return len(row) > 2 }) {
		return
	}
	listed, arcs, lengths := map[string]bool{}, map[[2]string]bool{}, map[int]bool{}
	for _, row := range s.Rows {
		row = slices.DeleteFunc(memory.Clone(row), func(cell string) bool { return cell == "" })
		if len(row) == 0 || listed[row[0]] {
			return
		}
		listed[row[0]], lengths[len(row)] = true, true // fits
		for _, neighbour := range row[1:] {
			arcs[[2]string{row[0], neighbour}] = true
		}
	}
	within, mutual := 0, 0
	for arc := range arcs {
		if listed[arc[1]] && arc[0] != arc[1] {
			within++
			if arcs[[2]string{arc[1], arc[0]}] {
				mutual++
			}
		}
	}
	symmetric := mutual == within && within > 0 && (within == len(arcs) || !s.whole() && within >= plentyOfRows)
	if symmetric || len(lengths) > 2 && s.column(2).kind == s.column(0).kind {
		r.add(Always, Warning("two cells of each row are read as an edge, but the rows may each list a vertex and its neighbours").
			Or(Set("format", "adjlist").To("for that"), AsEdges))
	}
}

// doubtAllPairs looks for a matrix that was stacked into rows, with its zeros.
func (r *guess) doubtAllPairs(s *Sample) {
	const fewestRows = 2 * 2 // for all the pairs of two vertices
	if len(s.Rows) < fewestRows || len(s.Rows[0]) < edgeWidth {
		return
	}
	for i := range min(s.width(), mostRivals) {
		if i != r.Source && i != r.Target && !s.column(i).constant() {
			r.add(AllPairs, Warning("there is a row for every pair of vertices, and each is read as an edge whatever its value").
				Or(Choice("score").To("with a threshold"), NameEndpoints.To("if all are edges")))
			return
		}
	}
}
