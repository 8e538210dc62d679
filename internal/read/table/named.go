package table

import (
	"slices"
	"strings"

	"mincover/internal/system/memory"
)

// The endpoints of a table whose columns have names. The names propose, and the
// values are then asked whether they agree.

// geneticEndpoints are PLINK's names for the two people or variants of a row. Its other columns come in pairs too.
var geneticEndpoints = [][2]string{{"iid1", "iid2"}, {"snpa", "snpb"}}

func (r *guess) chooseByName(s *Sample) {
	plains := s.plainNames()
	for _, ends := range geneticEndpoints {
		if i, j := slices.Index(plains, ends[0]), slices.Index(plains, ends[1]); i >= 0 && j >= 0 {
			r.Source, r.Target = i, j
			return
		}
	}
	if pairs := namedPairs(s.Names, s.InMemory || r.scored); len(pairs) > 0 {
		r.chooseAmong(s, pairs)
	} else {
		r.chooseByElimination(s)
	}
	if r.refusal() != nil {
		return
	}
	for _, chosen := range []string{s.Names[r.Source], s.Names[r.Target]} {
		if i := slices.Index(s.Names, chosen); len(s.Names) > 2 && slices.Contains(s.Names[i+1:], chosen) {
			r.add(Always, Warning("more than one column is named %s, and the first is read", quoted(chosen)).Or(NameEndpoints.To("by position")))
		}
	}
	r.doubtNamesThatAreLabels(s)
}

func (s *Sample) pair(first, second int) pair { return pair{s.column(first), s.column(second)} }

// chooseAmong takes the first pair of endpoint names that does not hold times.
func (r *guess) chooseAmong(s *Sample, pairs []namedPair) {
	const mostPairs = 16
	pairs = pairs[:min(len(pairs), mostPairs)]
	best := pairs[0]
	for _, other := range pairs[1:] {
		if other.family != mismatched && best.apartFrom(other) && s.givesWay(best, other) {
			best = other
		}
	}
	r.Source, r.Target = best.source, best.target
	if best.mayBeTimes() {
		r.doubtTimes(s, best)
	}
	if best.family == numbered {
		r.doubtSeries(s, best)
	}
	for _, other := range pairs {
		if other.rivals(best) && s.pair(other.source, other.target).sharesLabels() {
			r.doubtRival(s, Disjoint, other.source, other.target)
		}
	}
}

// rivals reports whether the names of p are other names for endpoints than those of best, and no worse.
func (p namedPair) rivals(best namedPair) bool {
	asGood := p.family != mismatched && !p.mayBeTimes() && p.family <= best.family
	return asGood && best.apartFrom(p) && p.word != best.word
}

func (p namedPair) apartFrom(q namedPair) bool {
	return p.source != q.source && p.source != q.target && p.target != q.source && p.target != q.target
}

// givesWay reports whether a pair of names stands for a beginning and an end, beside a pair of endpoints.
func (s *Sample) givesWay(p, other namedPair) bool {
	values, others := s.pair(p.source, p.target), s.pair(other.source, other.target)
	if !p.mayBeTimes() || other.word == p.word {
		return false
	}
	if !others.a.holdsLabels() || others.holdsSpans() && other.mayBeTimes() {
		return false
	}
	return values.holdsSpans() || p.word == "start" && values.a.kind != text && values.ordered()
}

// doubtTimes looks at columns named like from and to, which may be the times of edges between two other columns.
func (r *guess) doubtTimes(s *Sample, p namedPair) {
	values := s.pair(p.source, p.target)
	if values.a.kind == text || !values.ordered() {
		return
	}
	const mostOthers = 8
	var others []int
	for _, i := range s.unexplained(isAttribute, isRarerAttribute, endWord.MatchString) {
		isOther := i != p.source && i != p.target
		if isOther && len(others) < mostOthers && s.column(i).holdsLabels() {
			others = memory.Append(others, i)
		}
	}
	if values.a.kind == dates && len(others) == 2 {
		r.Source, r.Target = others[0], others[1]
		return
	}
	if values.a.kind == dates && len(others) > 2 {
		r.refuse(Always, "the columns %s hold dates", s.describe(p.source, p.target))
		return
	}
	for k, i := range others {
		for _, j := range others[k+1:] {
			rival := s.pair(i, j)
			namesVertices := rival.a.kind == text && rival.simple() || LooksLikeName(s.Names[i]) && LooksLikeName(s.Names[j])
			if rival.sharesLabels() && namesVertices {
				r.doubtRival(s, Always, i, j)
				return
			}
		}
	}
	const message = "the columns %s are read as the endpoints, but may be the times or places at which something begins and ends"
	datesBesideMore := values.a.kind == dates && len(s.Names) > 2
	if datesBesideMore || len(others) > 0 && values.holdsSpans() {
		r.warn(Always, message, s.describe(p.source, p.target))
	} else if len(others) > 1 && !values.compact() {
		r.warn(Disjoint, message, s.describe(p.source, p.target))
	}
}

// doubtSeries looks for a node3 beside node1 and node2: the rows are then no edges.
func (r *guess) doubtSeries(s *Sample, p namedPair) {
	for i, name := range s.Names[:min(len(s.Names), mostNames)] {
		if stem, ok := stemOfNumbered(plain(name), "3", "c"); ok && stem == p.word {
			r.warn(Always, "the columns %s are read as the endpoints, and %q is left out", s.describe(p.source, p.target), s.Names[i])
			return
		}
	}
}

func (r *guess) doubtRival(s *Sample, condition Condition, first, second int) {
	r.warn(condition, "the columns %s are read as the endpoints, but %s, which share their values, may be meant", s.describe(r.Source, r.Target), s.describe(first, second))
}

func isAttribute(name string) bool      { return attributeName.MatchString(name) }
func isRarerAttribute(name string) bool { return rarerAttributeName.MatchString(name) }
func isWeight(name string) bool         { return name == "weight" || name == "weights" }

// unexplained returns the columns whose plain names pass none of the tests.
func (s *Sample) unexplained(tests ...func(string) bool) (columns []int) {
	for i, name := range s.Names {
		if !slices.ContainsFunc(tests, func(test func(string) bool) bool { return test(plain(name)) }) {
			columns = memory.Append(columns, i)
		}
	}
	return columns
}

// chooseByElimination takes the two columns that are left when weights, times and the like are set aside.
func (r *guess) chooseByElimination(s *Sample) {
	left := s.unexplained(isWeight)
	beginsWithIndex := len(s.Names) > 2 && s.Names[0] == ""
	if !slices.Equal(left, []int{0, 1}) || beginsWithIndex {
		left = s.unexplained(isAttribute)
	}
	if len(left) > 2 {
		left = s.unexplained(isAttribute, isRarerAttribute)
	}
	if qualified := qualifiedPairs(s.Names); len(left) > 2 && len(qualified) == 1 && s.pair(qualified[0][0], qualified[0][1]).sharesLabels() {
		left = qualified[0][:]
	}
	if len(left) != 2 {
		if len(left) < 2 || !r.chooseByValues(s, left) {
			r.refuse(Always, "which of the columns %s are the endpoints?", s.listColumns())
		}
		return
	}
	r.Source, r.Target = left[0], left[1]
	values := s.pair(r.Source, r.Target)
	for _, i := range left {
		if name := plain(s.Names[i]); quantityName.MatchString(name) && s.column(i).kind != text {
			r.warn(Always, "the column %q is read as endpoints, but is named like a measurement", s.Names[i])
			return
		}
	}
	if slices.Contains([]string{"id", "node", "nodeid", "vertex", "vertexid"}, plain(s.Names[r.Source])) && values.a.unique() && len(s.Rows) > 1 {
		r.warn(Disjoint, "the columns %s share no value, and the first has a row for each id: is this a table of nodes?",
			s.describe(r.Source, r.Target))
	}
	r.doubtMeasurements(s, values)
	if !r.scored {
		r.doubtRectangle(s)
	}
}

// doubtNamesThatAreLabels looks for a first edge that has been taken for the names of the columns.
func (r *guess) doubtNamesThatAreLabels(s *Sample) {
	source, target := s.Names[r.Source], s.Names[r.Target]
	areCustomary := slices.Contains([]string{"a b", "u v", "x y", "i j", "0 1", "1 2"}, strings.ToLower(source+" "+target))
	if source == "1" && s.column(r.Source).distinct["1"] {
		areCustomary = false
	}
	if !s.InMemory || areCustomary || NamesEndpoints(s.Names) {
		return
	}
	values := s.pair(r.Source, r.Target)
	isLabel := func(name string) bool {
		_, isNumber := number(name)
		return values.a.distinct[name] || values.b.distinct[name] || isNumber && values.a.kind == integers
	}
	if isLabel(source) || isLabel(target) {
		r.add(Always, Warning("the column names %s look like labels: if the first edge was taken for a header, load the table without one",
			s.describe(r.Source, r.Target)).Or(NameEndpoints.To("if they are names")))
	}
}

// BeginsWithRowNames reports whether rows that have one cell more than there are names begin with
// it, as R and pandas print them, rather than end with it. quoted says that the first cell is in quotes.
func BeginsWithRowNames(s *Sample, quoted bool) bool {
	if len(s.Names) < 2 || !s.column(0).unique() {
		return false
	}
	first, source, target := s.column(0), 0, 1
	if quoted && first.countsRows() && !s.column(len(s.Names)).isEmpty() {
		return true
	}
	if pairs := namedPairs(s.Names, false); len(pairs) > 0 {
		source, target = min(pairs[0].source, pairs[0].target), max(pairs[0].source, pairs[0].target)
	}
	usual, shifted := s.pair(source, target), s.pair(source+1, target+1)
	if !shifted.alike() {
		return false
	}
	if first.kind == text || source > 0 {
		return !usual.sharesLabels() && shifted.sharesLabels() || first.countsRows() && usual.a.kind != usual.b.kind
	}
	return first.ascends() && (quoted || usual.loops() > 0 && shifted.simple() || usual.apart() && !shifted.apart())
}

// BeginsWithKey reports whether the first column could name the rows: its cells all differ, and are no measurements.
func (s *Sample) BeginsWithKey() bool { return s.column(0).unique() && s.column(0).holdsLabels() }
