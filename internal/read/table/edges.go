package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"mincover/internal/system/memory"
)

// A table with a row for each pair: which columns are its scores, and which its endpoints.

// guess is two columns that are taken for the endpoints, and the signs that others are meant.
type guess struct {
	Source, Target int
	Doubts         []Doubt
	scored         bool // the caller has named a column of scores, so the rows are surely pairs
}

func (r *guess) add(condition Condition, d *Doubt) {
	d.If = condition
	if d.Ways == nil {
		d.Or(NameEndpoints)
	}
	memory.Push(&r.Doubts, *d)
}

// warn and refuse add a doubt that naming the endpoints settles.
func (r *guess) warn(condition Condition, cause string, args ...any) {
	r.add(condition, Warning(cause, args...))
}

func (r *guess) refuse(condition Condition, cause string, args ...any) {
	r.add(condition, Refusal(cause, args...))
}

// refusal returns the doubt that refuses the table whatever its other rows hold, or nil.
func (r *guess) refusal() *Doubt {
	if i := slices.IndexFunc(r.Doubts, func(d Doubt) bool { return d.Refuse && d.If == Always }); i >= 0 {
		return &r.Doubts[i]
	}
	return nil
}

func (c *chooser) chooseEdges() (err error) {
	var scores []int
	for i, test := range c.request.Tests {
		found, err := c.find("score", []Column{test.Column})
		if err != nil {
			return err
		}
		for _, position := range found {
			scores, c.Scores = memory.Append(scores, position), memory.Append(c.Scores, Score{position, i, c.title(position)})
		}
	}
	if c.request.Source != nil {
		err = c.takeEndpoints()
	} else {
		err = c.guessEndpoints(scores)
	}
	if err != nil || c.Matrix != nil {
		return err
	}
	c.findQualifiers()
	c.reading.Note("Endpoints %s and %s", c.title(c.Source...), c.title(c.Target...))
	c.state("source", c.Source, c.request.Listed || c.Qualifiers != nil)
	c.state("target", c.Target, c.request.Listed || c.Qualifiers != nil)
	return nil
}

// takeEndpoints takes the columns that the caller has named.
func (c *chooser) takeEndpoints() (err error) {
	c.Source, err = c.find("source", c.request.Source)
	if err != nil {
		return err
	}
	c.Target, err = c.find("target", c.request.Target)
	if err != nil {
		return err
	}
	if len(c.Source) != len(c.Target) {
		return Refusal("the source has %d columns, and the target %d", len(c.Source), len(c.Target)).Or(NameEndpoints.To("with as many each"))
	}
	return nil
}

func (c *chooser) guessEndpoints(scores []int) error {
	rest, r := c.Sample, &guess{Target: 1, scored: scores != nil}
	if r.scored {
		rest = c.without(scores)
	}
	onlyTwo := max(rest.width(), len(rest.Names)) == 2
	areEdges := c.request.Format == "edgelist"
	// An edge list in a file has custom on its side: its first two columns are the endpoints.
	isPlainFile := !c.InMemory && !r.scored
	isEmptyFile := !c.InMemory && rest.width()+len(c.Names) == 0
	switch {
	case rest.width() < 2 && !isPlainFile && !isEmptyFile:
		return Refusal("a table of edges needs two columns of endpoints, and the columns of this one are %s", c.listColumns())
	case onlyTwo && r.scored, onlyTwo && areEdges && c.InMemory, len(rest.Names) == 1, rest.Names == nil && areEdges && isPlainFile:
		// There is nothing to choose.
	case c.InMemory && !r.scored && c.findMatrix():
		if areEdges {
			return Refusal("this table looks like an adjacency matrix").Or(Set("format", "matrix").To("for that"), NameEndpoints)
		}
		return nil
	case rest.Names != nil:
		r.chooseByName(rest)
	default:
		r.chooseByContent(rest)
	}
	if d := r.refusal(); d != nil {
		return d
	}
	if r.scored {
		r.warn(OnlyLoops, "the columns %s are read as the endpoints, but are equal in every row", rest.describe(r.Source, r.Target))
	} else if !areEdges || c.InMemory && !onlyTwo {
		r.doubtAllPairs(rest)
	}
	// Unnamed columns beyond the second are the weakest of evidence. For any table but a plain
	// file, a doubt about them refuses.
	weak := rest.Names == nil && !onlyTwo && r.Source == 0 && !isPlainFile
	for _, d := range r.Doubts {
		d.Refuse = d.Refuse || weak && d.If != OnlyLoops
		if d.Refuse || !areEdges || !isPlainFile {
			memory.Push(&c.Pending, d)
		}
	}
	c.Source, c.Target = []int{rest.place(r.Source)}, []int{rest.place(r.Target)}
	return nil
}

func (c *chooser) findMatrix() bool {
	m, found := FindMatrix(c.Sample)
	if found {
		c.Matrix = &m
		c.reading.Note("%v", m)
	}
	return found
}

// KING and PLINK name a person by family, id and sample, and a variant by its place, since its
// id may be missing. Where an id alone repeats, two items would become one vertex.
var (
	ofPerson  = regexp.MustCompile(`^(fid|sid|family|familyid)[12ab]$`)
	ofVariant = regexp.MustCompile(`^(chr|chrom|bp|pos)[12ab]$`)
	variantID = regexp.MustCompile(`^(snp|id|rsid)[12ab]$`)
)

func isQualifier(name string) bool { return ofPerson.MatchString(name) || ofVariant.MatchString(name) }

func (c *chooser) findQualifiers() {
	source, target := plain(c.name(c.Source[0])), plain(c.name(c.Target[0]))
	namedInFull := c.request.Listed || len(c.Source) > 1
	if namedInFull || !areNumberedTwins(source, target) || isQualifier(source) {
		return
	}
	plains := c.plainNames()
	for i, name := range plains {
		j := -1
		if ofPerson.MatchString(name) || ofVariant.MatchString(name) && variantID.MatchString(source) {
			if stem, isOfSource := strings.CutSuffix(name, source[len(source)-1:]); isOfSource {
				j = slices.Index(plains, stem+target[len(target)-1:])
			}
		} else if name == "fid" && !c.column(i).countsRows() { // KING's pairs within one family, and not a GIS's row numbers
			j = i
		}
		if j >= 0 {
			memory.Push(&c.Qualifiers, [2]int{i, j})
		}
	}
	if c.Qualifiers == nil {
		return
	}
	kind := "family or sample"
	if ofVariant.MatchString(plains[c.Qualifiers[0][0]]) {
		kind = "place"
	}
	merged := Warning("the id %s occurs in more than one %s, and is read as one vertex", theLabel, kind)
	all := memory.Extend([][2]int{{c.Source[0], c.Target[0]}}, c.Qualifiers...)
	slices.SortFunc(all, func(p, q [2]int) int { return p[0] - q[0] })
	whole := make([][]string, 2)
	for _, columns := range all {
		for side, column := range columns {
			memory.Push(&whole[side], c.title(column))
		}
	}
	merged.Or(Set(NameEndpoints.Option, whole).To("to keep them apart")).If = Merged
	c.Pending = memory.Extend([]Doubt{*merged}, c.Pending...)
}

func (s *Sample) plainNames() []string {
	plains := memory.Make[string](min(len(s.Names), mostNames))
	for i := range plains {
		plains[i] = plain(s.Names[i])
	}
	return plains
}

// ScoreFault returns the fault of a row whose score is missing, or is no number.
func ScoreFault(score, source, target, cell string) *Doubt {
	pair := fmt.Sprintf("the score %s of the pair (%s, %s)", quoted(score), quoted(source), quoted(target))
	if _, missing := Special(cell); !missing {
		return Refusal("%s is %s, which is no number", pair, quoted(cell))
	}
	if cell != "" {
		pair += ", " + quoted(cell) + ","
	}
	return Refusal("%s is missing", pair).Or(Set("missing", "ignore").To("if such rows are no edges"))
}
