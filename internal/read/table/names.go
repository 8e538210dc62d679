package table

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"mincover/internal/system/memory"
)

// What the names of columns say. All patterns match the outcome of plain.

const (
	things      = `node|vertex|id|user|person|name|character|protein|gene|author|actor|col|column`
	sourceWords = `source|src|from|start|origin|sender|tail|head`
	targetWords = `target|tgt|dst|dest|destination|to|end|receiver|recipient|tail|head`
	quantities  = `weights?|count|score|cost|length|distance|rating|time|timestamp|degree|amount|price|capacity|duration|` +
		`strength|similarity|correlation|probability|frequency|since|until`
)

var (
	sourceName   = regexp.MustCompile(`^(node|vertex|id)?(` + sourceWords + `)((?:node|vertex)?(?:id|name|label)?)$`)
	targetName   = regexp.MustCompile(`^(node|vertex|id)?(` + targetWords + `)((?:node|vertex)?(?:id|name|label)?)$`)
	numberedName = regexp.MustCompile(`^((?:` + things + `)(?:id)?)(\d+|[ab])$`)
	// endWord finds the word in names such as from_city, whose column describes an endpoint.
	endWord = regexp.MustCompile(`^(` + sourceWords + `|` + targetWords + `)(.+)$|^(.+)(source|src|from|target|dst|dest|to)$`)

	// quantityName is a measurement, and neither of the endpoints.
	quantityName = regexp.MustCompile(`^(` + quantities + `)$`)
	// In a table whose endpoints have no telling names, these are set aside in turn.
	weightName    = regexp.MustCompile(`^weights?$`)
	attributeName = regexp.MustCompile(`^(|edgeid|index|unnamed0|w|weights?|value|count|score|cost|length|distance|rating|sign|` +
		`type|label|time|timestamp|date|year|notes?|comments?|remarks?|description)$`)
	rarerAttributeName = regexp.MustCompile(`^(` + quantities + `|t|ts|datetime|createdat|key|colou?r|kind|relation|interaction)$`)

	columnName     = regexp.MustCompile(`^(?i:[abuvxyij]|start|end|head|tail|weight|.*[\W_]id|(` + things + `)[\W_]?[012ab])$`)
	identifierName = regexp.MustCompile(`^\pL+\d?([ _.](?i:u?id|name|title)|\p{Ll}(Id|ID|Name))$|^(?i:id)_\pL+$`)
	idEnding       = regexp.MustCompile(`^[^\d]*([\W_](?i:id)|\p{Ll}I[dD])$`)
	thingName      = regexp.MustCompile(`^(sample|genome|individual|subject|participant|patient|member|account|site|station|place|point|object|` +
		`feature|variable|variant|sequence|accession|strain|isolate|species|taxon|document|doc|file|record|row|` + things + `)s?$|^vertices$`)
	comparedName = regexp.MustCompile(`^((query|subject|target|ref|reference|hit)(id|name|file)?|[qs]seqid)$`)
	roleName     = regexp.MustCompile(`^(` + things + `|friend|follower|followee|followed|following|parent|child|employee|manager|` +
		`item|product|customer|movie|paper|citing|cited|caller|callee|buyer|seller|neighbou?r|winner|loser|column[01])$|^(friend|follower|neighbou?r)s$`)
)

// plain returns the letters and digits of a name, in lower case.
func plain(name string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, name)
}

// LooksLikeName reports whether a cell is far more likely to head a column of vertices than to be one.
func LooksLikeName(cell string) bool {
	return identifierName.MatchString(cell) || roleName.MatchString(plain(cell))
}

// NamesLabels reports whether a cell says outright that it heads a column of labels: id, name, gbifID or sample_id, but not David.
func NamesLabels(cell string) bool {
	name := plain(cell)
	stem, endsInID := strings.CutSuffix(name, "id")
	abbreviated := len(stem) <= 2 && (cell == strings.ToLower(cell) || cell == strings.ToUpper(cell)) && !strings.ContainsAny(stem, "aoy")
	return slices.Contains(idNames, name) || slices.Contains(labelNames, name) || idEnding.MatchString(cell) ||
		endsInID && (abbreviated || NamesThings(stem))
}

// NamesThings reports whether a cell is a word for the things that a list may hold. It could still be one of them.
func NamesThings(cell string) bool {
	name := strings.TrimSuffix(plain(cell), "name")
	return roleName.MatchString(name) || thingName.MatchString(name)
}

// NamesTwoThings reports whether two cells are such as genome1 and genome2, or query and subject.
// It returns their word, which labels may begin with too.
func NamesTwoThings(first, second string) (word string, ok bool) {
	a, b := plain(first), plain(second)
	if areNumberedTwins(a, b) {
		return a[:len(a)-1], NamesThings(a[:len(a)-1])
	}
	return a, comparedName.MatchString(a) && comparedName.MatchString(b)
}

// areNumberedTwins reports whether two plain names are the same but for a last 1 and 2, a and b, or the like.
func areNumberedTwins(first, second string) bool {
	last := len(first) - 1
	return last > 0 && len(second) == len(first) && first[:last] == second[:last] &&
		slices.Contains([]string{"12", "21", "ab", "ba", "xy", "ij", "01", "lr"}, first[last:]+second[last:])
}

var lastMark = regexp.MustCompile(`[\W_]?\d+$|[\W_]\pL$`)

// Stem returns a name without the number or the letter that ends it, as in pick1 and user_a.
func Stem(name string) string { return lastMark.ReplaceAllString(name, "") }

// hasThird reports whether one of some columns continues the series of two others, as x3 does that of x1 and x2.
func (s *Sample) hasThird(first, second int, columns []int) bool {
	stem := Stem(s.name(first))
	return stem != "" && stem == Stem(s.name(second)) && slices.ContainsFunc(columns, func(i int) bool {
		return i != first && i != second && s.name(i) != stem && Stem(s.name(i)) == stem
	})
}

// CountsColumns reports whether some names are 0, 1, 2, ..., which pandas gives to columns without any.
func CountsColumns(names []string) bool {
	for i, name := range names {
		if name != strconv.Itoa(i) {
			return false
		}
	}
	return len(names) > 1
}

func (s *Sample) plainNames() []string {
	plains := memory.Make[string](min(len(s.Names), mostNames))
	for i := range plains {
		plains[i] = plain(idSpace.ReplaceAllString(s.Names[i], "id"))
	}
	return plains
}

// areTwins reports whether two names are those of one thing at two ends, as genome1 and genome2 are, or Ref_file and Query_file.
func areTwins(first, second string) bool {
	const shortestWord = 3
	a, b := plain(first), plain(second)
	return areNumberedTwins(a, b) || a != b && strings.Replace(a, "1", "2", 1) == b ||
		min(len(a), len(b)) > shortestWord && a[len(a)-shortestWord:] == b[len(b)-shortestWord:]
}

// Numbered returns the "node" and the "7" of a cell such as node7, which could head a column or be a label, or else nothing.
func Numbered(cell string) (stem, number string) {
	if match := numberedName.FindStringSubmatch(plain(cell)); match != nil {
		return match[1], match[2]
	}
	return "", ""
}

// NamesEndpoints reports whether two of the names are those of endpoints, such as source and target.
func NamesEndpoints(names []string) bool {
	return slices.ContainsFunc(namedPairs(names, false), func(p namedPair) bool { return p.family != letters })
}

// family is the kind of a pair of names. Lower ones are preferred.
type family int

const (
	matched    family = iota // source and target, from and to, and the like
	letters                  // u and v
	numbered                 // node1 and node2, user_a and user_b
	mismatched               // source and to
)

// namedPair is two columns whose names say that they are endpoints.
type namedPair struct {
	source, target int
	family         family
	word           string // of the source, such as "from"
	sameEnding     bool   // as in source_id and target_id
}

// mayBeTimes reports whether the names are also those of a beginning and an end.
func (p namedPair) mayBeTimes() bool { return p.word == "from" || p.word == "start" }

var partners = map[string]string{
	"source": "target tgt dst dest destination", "src": "target tgt dst dest destination", "origin": "target tgt dst dest destination",
	"from": "to", "start": "end", "sender": "receiver recipient", "tail": "head", "head": "tail",
}

// inMemoryOrder ranks pairs that are equally good, for a table in memory or with scores. In an edge list the leftmost wins.
// Each order is released: it decides, for one, between source_id and source_name as the labels.
var inMemoryOrder = []string{
	"source target", "from to", "src dst", "src dest", "source destination", "u v",
	"node1 node2", "id1 id2", "sourceid targetid", "fromid toid", "start end",
}

// A table is searched for endpoints in this many columns.
const mostNames = 256

// namedPairs returns the pairs of endpoint names, the likeliest first.
func namedPairs(names []string, inMemory bool) (pairs []namedPair) {
	plains := (&Sample{Names: names}).plainNames()
	for i, first := range plains {
		source := sourceName.FindStringSubmatch(first)
		firstStem, firstNumber := Numbered(first)
		isFirst := firstNumber == "1" || firstNumber == "a"
		if source == nil && first != "u" && !isFirst {
			continue
		}
		for j, second := range plains {
			target := targetName.FindStringSubmatch(second)
			secondStem, secondNumber := Numbered(second)
			switch {
			case i == j:
			case source != nil && target != nil:
				p := namedPair{i, j, mismatched, source[2], source[1] == target[1] && source[3] == target[3]}
				if slices.Contains(strings.Fields(partners[source[2]]), target[2]) {
					p.family = matched
				}
				pairs = memory.Append(pairs, p)
			case first == "u" && second == "v":
				pairs = memory.Append(pairs, namedPair{i, j, letters, "u", true})
			case isFirst && (secondNumber == "2" || secondNumber == "b"):
				pairs = memory.Append(pairs, namedPair{i, j, numbered, firstStem, firstStem == secondStem})
			}
		}
	}
	rank := func(p namedPair) int {
		if place := slices.Index(inMemoryOrder, plains[p.source]+" "+plains[p.target]); inMemory && place >= 0 {
			return place - len(inMemoryOrder)
		}
		if !inMemory && p.family == letters {
			return 2*int(mismatched) + 2
		}
		if p.sameEnding {
			return 2 * int(p.family)
		}
		return 2*int(p.family) + 1
	}
	slices.SortStableFunc(pairs, func(p, q namedPair) int { return cmp.Compare(rank(p), rank(q)) })
	return pairs
}

// qualifiedPairs returns the pairs of names such as from_city and to_city.
func qualifiedPairs(names []string) (pairs [][2]int) {
	names = names[:min(len(names), mostNames)]
	for i, first := range names {
		match := endWord.FindStringSubmatch(plain(first))
		if match == nil || quantityName.MatchString(match[2]+match[3]) || attributeName.MatchString(match[2]+match[3]) {
			continue
		}
		for _, partner := range strings.Fields(partners[match[1]+match[4]]) {
			if j := slices.IndexFunc(names, func(name string) bool { return plain(name) == match[3]+partner+match[2] }); j >= 0 {
				pairs = memory.Append(pairs, [2]int{i, j})
			}
		}
	}
	return pairs
}
