package table

import (
	"fmt"
	"regexp"
	"slices"

	"mincover/internal/system/memory"
)

// A table with a row for each pair: which columns are its scores, and which its endpoints.
// Names propose the endpoints, or else values do, and without names they are the first two.
// Nothing here asks whether the guess is a good one. That is for Check.

func (c *chooser) chooseEdges() {
	for i, test := range c.request.Tests {
		for _, position := range c.find("score", []Column{test.Column}) {
			memory.Push(&c.Scores, Score{position, i, c.title(position)})
		}
	}
	c.Source, c.Target = c.find("source", c.request.Source), c.find("target", c.request.Target)
	if len(c.Source) != len(c.Target) {
		panic(Refusal("the source has %d columns, and the target %d", len(c.Source), len(c.Target)).Or(NameEndpoints.To("with as many each")))
	}
	if c.Source == nil {
		c.guessEndpoints()
	}
	if c.Matrix == nil {
		c.findQualifiers()
		c.reading.Note("endpoints", c.title(c.Source...), c.title(c.Target...))
		c.state("source", c.Source, c.request.Listed || c.Qualifiers != nil)
		c.state("target", c.Target, c.request.Listed || c.Qualifiers != nil)
	}
}

func (c *chooser) guessEndpoints() {
	width, areEdges := max(c.width(), len(c.Names)), c.request.Format == "edgelist"
	own, index := c.unused(&c.Roles, 0, width-c.Levels), c.unused(&c.Roles, width-c.Levels, width)
	s, indexed := c.only(own), c.only(memory.Concat(index, own))
	mayBeMatrix := c.InMemory && c.Scores == nil && !(areEdges && len(own) == 2)
	if m, found := FindMatrix(indexed, c.request); mayBeMatrix && found && (index == nil || m.RowLabels || m.RowNumbers) {
		if areEdges {
			panic(Refusal("this table looks like a matrix").Or(AsMatrix, NameEndpoints))
		}
		c.Matrix = &m
		c.reading.Note("matrix", m.Header, m.RowLabels)
		return
	}
	if index != nil && c.name(index[0]) != "" && namedPairs(s.Names, true) == nil && (len(own) < 2 || namedPairs(indexed.Names, true) != nil) {
		s = indexed
	}
	// An edge list in a file has custom on its side, even if its first rows have too few cells.
	isPlainFile := !c.InMemory && (c.Scores == nil || width == 0)
	source, target, found := 0, 1, true
	switch {
	case len(s.places) < 2 && !isPlainFile:
		panic(Refusal("a table of edges needs two columns of endpoints, and the columns of this one are %s", c.listColumns()))
	case len(s.places) < 2:
		s = c.Sample
	case len(s.places) == 2 && (c.Scores != nil || areEdges && c.InMemory), len(s.Names) == 1:
	case s.Names != nil && !(c.Levels > 0 && CountsColumns(s.Names)):
		source, target, found = s.endpointsByName(c.InMemory || c.Scores != nil, c.Scores != nil)
	case !areEdges || !isPlainFile:
		source, target = s.endpointsByContent()
	}
	if !found {
		panic(Refusal("which of the columns %s are the endpoints?", s.listColumns()).Or(NameEndpoints))
	}
	c.Source, c.Target = []int{s.place(source)}, []int{s.place(target)}
}

// geneticEndpoints are PLINK's names for the two people or variants of a row. Its other columns come in pairs too.
var geneticEndpoints = [][2]string{{"iid1", "iid2"}, {"snpa", "snpb"}}

func (s *Sample) endpointsByName(inMemory, scored bool) (source, target int, found bool) {
	plains := s.plainNames()
	for _, ends := range geneticEndpoints {
		if i, j := slices.Index(plains, ends[0]), slices.Index(plains, ends[1]); i >= 0 && j >= 0 {
			return i, j, true
		}
	}
	pairs := namedPairs(s.Names, inMemory)
	if pairs == nil {
		return s.endpointsByElimination(scored)
	}
	best := pairs[0]
	for _, other := range pairs[1:min(len(pairs), mostCompared)] {
		if other.family != mismatched && s.givesWay(best, other) {
			best = other
		}
	}
	if best.mayBeTimes() && s.column(best.source).kind == dates {
		others := slices.DeleteFunc(s.unexplained(attributeName, rarerAttributeName, endWord), func(i int) bool { return !s.column(i).holdsLabels() })
		if len(others) >= 2 {
			return others[0], others[1], len(others) == 2
		}
	}
	return best.source, best.target, true
}

// givesWay reports whether a pair of names stands for a beginning and an end, beside a pair of endpoints.
func (s *Sample) givesWay(p, other namedPair) bool {
	values, others := s.pair(p.source, p.target), s.pair(other.source, other.target)
	areApart := other.word != p.word && other.target != p.target && other.target != p.source && other.source != p.target
	if !p.mayBeTimes() || !areApart || !others.a.holdsLabels() || others.holdsSpans() && other.mayBeTimes() {
		return false
	}
	return values.holdsSpans() || p.word == "start" && values.a.kind != text && values.ordered()
}

// unexplained returns the columns whose plain names match none of the patterns.
func (s *Sample) unexplained(patterns ...*regexp.Regexp) (columns []int) {
	for i, name := range s.plainNames() {
		if !slices.ContainsFunc(patterns, func(p *regexp.Regexp) bool { return p.MatchString(name) }) {
			columns = memory.Append(columns, i)
		}
	}
	return columns
}

// endpointsByElimination takes the two columns that are left when weights, times and the like are set aside.
func (s *Sample) endpointsByElimination(scored bool) (source, target int, found bool) {
	left := s.unexplained(weightName)
	if beginsWithIndex := len(s.Names) > 2 && s.Names[0] == ""; beginsWithIndex || !slices.Equal(left, []int{0, 1}) {
		left = s.unexplained(attributeName)
	}
	if len(left) > 2 {
		left = s.unexplained(attributeName, rarerAttributeName)
	}
	if qualified := qualifiedPairs(s.Names); len(left) > 2 && len(qualified) == 1 && s.pair(qualified[0][0], qualified[0][1]).sharesLabels() {
		left = qualified[0][:]
	}
	if len(left) > 2 {
		left = s.holdersOfOneKind(left, scored)
	}
	if len(left) != 2 {
		return 0, 0, false
	}
	return left[0], left[1], true
}

// holdersOfOneKind returns the one pair among some columns that holds the same labels. Other pairs may do so too if they
// only describe that one, as the names of two genomes do their files. Without any, it returns the columns that are named as ids.
func (s *Sample) holdersOfOneKind(columns []int, scored bool) []int {
	columns = slices.DeleteFunc(columns[:min(len(columns), mostCompared)], func(i int) bool { return !s.column(i).holdsLabels() || isQualifier(plain(s.Names[i])) })
	found := s.candidates(columns, text, scored)
	if found == nil {
		if found = s.candidates(columns, integers, scored); len(found) != 1 {
			return slices.DeleteFunc(columns, func(i int) bool { return !identifierName.MatchString(s.Names[i]) || s.column(i).kind == text })
		}
	}
	for _, p := range found {
		if !slices.ContainsFunc(found, func(q [2]int) bool { return !s.pair(p[0], p[1]).explains(s.pair(q[0], q[1])) }) {
			return p[:]
		}
	}
	return nil
}

// candidates returns the pairs of one kind that could be the endpoints, from left to right.
func (s *Sample) candidates(columns []int, kind kind, scored bool) (found [][2]int) {
	ofKind := slices.DeleteFunc(memory.Clone(columns), func(i int) bool { return s.column(i).kind != kind })
	for k, i := range ofKind {
		for _, j := range ofKind[k+1:] {
			p, twins := s.pair(i, j), areTwins(s.Names[i], s.Names[j]) && !s.hasThird(i, j, ofKind)
			// Counts and ratings share values by chance, so integers need their names' help.
			shares := p.shared() > 0 && (kind == text || twins || len(columns) == 2 && p.simple() && len(s.Rows) > 2)
			// The few pairs that a filter has left may have no item in common.
			filtered := scored && (twins || len(ofKind) == 2 && (kind == text || len(columns) == 2))
			joinsSome := p.loops() < len(s.Rows) || twins && len(ofKind) == 2
			if (shares || filtered) && joinsSome {
				found = memory.Append(found, [2]int{i, j})
			}
		}
	}
	return found
}

// endpointsByContent takes the first two columns, unless they repeat each other, as where a family is
// named after its one member, or the first plainly counts the rows or tells their times.
func (s *Sample) endpointsByContent() (source, target int) {
	const firstFamily, firstMember, secondFamily, secondMember = 0, 1, 2, 3
	areEqual := func(i, j int) bool { return s.pair(i, j).loops() == len(s.Rows) }
	if families := s.pair(firstFamily, secondFamily); s.width() > secondMember && areEqual(firstFamily, firstMember) && areEqual(secondFamily, secondMember) {
		if families.alike() && !areEqual(firstFamily, secondFamily) && (families.a.kind == text || families.shared() > 0) {
			return firstMember, secondMember
		}
	}
	usual, next := s.pair(0, 1), s.pair(1, 2)
	if len(s.Rows) < enoughRows || !next.sharesLabels() {
		return 0, 1
	}
	outrunsLabels := usual.a.most > max(next.a.most, next.b.most) || !s.whole() && usual.loops() > 0
	onlyCounts := usual.a.countsRows() && s.mayNumberRows() && next.simple() && (outrunsLabels || usual.apart())
	rises := usual.a.kind == integers && slices.IsSorted(usual.a.numbers) && usual.overlap() < poorOverlap && !usual.compact()
	if onlyCounts || rises && next.balanced() && next.avoidsLoops() {
		return 1, 2
	}
	return 0, 1
}

// mayNumberRows reports whether the first column may number the rows, as pandas and R write them, before
// two endpoints. A weighted path or a list of parents also begins so, but has no loop, and runs one way.
func (s *Sample) mayNumberRows() bool {
	usual, next := s.pair(0, 1), s.pair(1, 2)
	countsWithHoles := usual.a.ascends() && len(s.Rows) >= enoughRows && next.sharesLabels() && next.balanced() // as after filtering
	if !usual.a.countsRows() && !countsWithHoles || !next.alike() || !next.simple() && next.loops()+next.repeats() > usual.loops() {
		return false
	}
	if usual.apart() {
		return !next.apart()
	}
	return !usual.runsOneWay()
}

// KING and PLINK name a person by family, id and sample, and a variant by its place, since its id may be missing.
// Linked records go by their data set. Where an id alone repeats, two items would become one vertex.
var (
	ofItem    = regexp.MustCompile(`^(fid|sid|family|familyid|(source)?dataset)[12ablr]$`)
	ofVariant = regexp.MustCompile(`^(chr|chrom|bp|pos)[12ab]$`)
	variantID = regexp.MustCompile(`^(snp|id|rsid)[12ab]$`)
)

func isQualifier(name string) bool { return ofItem.MatchString(name) || ofVariant.MatchString(name) }

func (c *chooser) findQualifiers() {
	source, target, plains := plain(c.name(c.Source[0])), plain(c.name(c.Target[0])), c.plainNames()
	if namedInFull := c.request.Listed || len(c.Source) > 1; namedInFull || !areNumberedTwins(source, target) || isQualifier(source) {
		return
	}
	for i, name := range plains {
		j, last := -1, len(name)-1
		if (ofItem.MatchString(name) || ofVariant.MatchString(name) && variantID.MatchString(source)) && name[last] == source[len(source)-1] {
			j = slices.Index(plains, name[:last]+target[len(target)-1:])
		} else if name == "fid" && !c.column(i).countsRows() { // KING's pairs within one family, and not a GIS's row numbers
			j = i
		}
		if j >= 0 {
			memory.Push(&c.Qualifiers, [2]int{i, j})
		}
	}
}

// HeaderAsRow returns the source and the target of a row that repeats the header, as where
// parts were joined. It returns nothing if there is no header, or if its names are labels too.
func (s *Sample) HeaderAsRow(r *Roles) (names [2]string) {
	names = [2]string{s.name(r.Source[0]), s.name(r.Target[0])}
	for _, name := range names {
		if _, isNumber := number(name); isNumber || len(s.Rows) == 0 || s.column(r.Source[0]).distinct[name] || s.column(r.Target[0]).distinct[name] {
			return [2]string{}
		}
	}
	return names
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

// ScoreFault returns the fault of a row whose score is missing, or is no number.
func ScoreFault(score, source, target, cell string) *Doubt {
	pair := fmt.Sprintf("the score %s of the pair (%s, %s)", quoted(score), quoted(source), quoted(target))
	if _, missing := Special(cell); !missing {
		return Refusal("%s is %s, which is no number", pair, quoted(cell))
	}
	if cell != "" {
		pair += ", " + quoted(cell) + ","
	}
	return Refusal("%s is missing", pair).Or(SkipMissing)
}
