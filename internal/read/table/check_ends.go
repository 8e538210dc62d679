package table

import (
	"regexp"
	"slices"
	"strings"

	"mincover/internal/system/memory"
)

// The third question: are both ends the same kind of thing? If they are not, and an id is at both, two things become one vertex.

// mergedItems asks whether an id stands for several items, which other columns tell apart.
func (c *check) mergedItems() *Doubt {
	if c.Merged == "" {
		return nil
	}
	kind := "family, sample or data set"
	if ofVariant.MatchString(plain(c.Top.name(c.Roles.Qualifiers[0][0]))) {
		kind = "place"
	}
	all := memory.Extend([][2]int{{c.Roles.Source[0], c.Roles.Target[0]}}, c.Roles.Qualifiers...)
	slices.SortFunc(all, func(p, q [2]int) int { return p[0] - q[0] })
	var sources, targets []string
	for _, columns := range all {
		sources, targets = memory.Append(sources, c.Top.title(columns[0])), memory.Append(targets, c.Top.title(columns[1]))
	}
	return Warning("the id %s occurs in more than one %s, and is read as one vertex", quoted(c.Merged), kind).
		Or(Set(NameEndpoints.Option, []any{sources, targets}).To("to keep them apart"))
}

func (c *check) twoKinds() *Doubt {
	ways := []Way{TwoModes, Set("two_mode", false).To("if they are one")}
	switch {
	case c.request.TwoMode != nil:
	case c.Entries.Mismatched:
		return Refusal("the rows and the columns have different labels, as in a crosstab, but an adjacency matrix has the same on both sides").
			Or(ways...).Or(NameEndpoints.To("if each row is an edge"))
	case c.Entries.Incidence && c.request.Format != "matrix" && c.request.Role != Adjacency:
		return Warning("the matrix is read as one of adjacency, but its columns have two entries each and differ from its rows, as one of incidence has").Or(ways...)
	case c.ends.a != nil && len(c.Roles.Source) == 1 && c.endsDiffer():
		c.reading.State("two_mode", false)
		return Warning("some ids are in both of the columns %s, and are read as one vertex, but the columns seem to number different things",
			c.Top.describe(c.Roles.Source[0], c.Roles.Target[0])).Or(ways...)
	}
	return nil
}

// endsDiffer reports whether the endpoints share an id, though their names, or else their values, show two kinds.
func (c *check) endsDiffer() bool {
	first, second := c.Top.name(c.Roles.Source[0]), c.Top.name(c.Roles.Target[0])
	if one, other := kindNamed(first), kindNamed(second); one != "" && other != "" {
		mostNamesAreShared := c.ends.a.kind == text && c.ends.overlap() >= goodOverlap && !strings.ContainsAny(c.ends.a.cells[0], "0123456789")
		return one != other && !mostNamesAreShared && !c.disjoint()
	}
	namesDiffer := NamesLabels(first) && NamesLabels(second)
	return c.IDs != nil && c.Loops > 0 && (namesDiffer || c.Rows >= plentyOfRows) && !c.namesVouch() && !areTwins(first, second) && c.areNumberedApart()
}

// areNumberedApart reports whether each end fills a range of ids of its own from 0 or 1, and an id
// meets itself about as often as chance would have it. Among things of one kind that is rare, or the rule.
func (c *check) areNumberedApart() bool {
	var last [2]int32
	for i, v := range c.Ends {
		last[i&1] = max(last[i&1], v)
	}
	if c.Ends == nil || c.IDs[0] < 0 || 5*min(last[0], last[1]) > 4*max(last[0], last[1]) || c.ends.ordered() || (pair{c.ends.b, c.ends.a}).ordered() {
		return false
	}
	counts, byChance := c.mentions(), 0.0
	for side, mentions := range counts {
		used := len(slices.DeleteFunc(memory.Clone(mentions), func(count int32) bool { return count == 0 }))
		if 10*int64(used) < 8*c.IDs[last[side]] {
			return false
		}
	}
	for v, count := range counts[0] {
		byChance += float64(count) * float64(counts[1][v]) / float64(len(c.Ends)/2)
	}
	const spread = 3
	return float64(c.Loops) > byChance/spread && float64(c.Loops) < spread*(byChance+1)
}

var (
	idSpace = regexp.MustCompile(`(?i)id\((.+)\)$`) // as in Neo4j's :START_ID(Person)
	people  = regexp.MustCompile(`^(user|person|people|member|customer|client|author|actor|actress|student|pupil|employee|patient|player|participant|` +
		`viewer|reader|voter|reviewer|developer|contributor|director|doctor|friend|follower|woman|buyer|character|hero|legislator)s?$`)
	objects = regexp.MustCompile(`^(movie|film|item|product|club|group|event|book|paper|article|song|track|album|playlist|tag|page|repo|repository|` +
		`project|course|class|company|firm|organi[sz]ation|board|game|business|restaurant|venue|place|location|city|team|skill|job|post|comment|topic|` +
		`category|genre|order|basket|transaction|invoice|store|shop|bill|committee|gene|disease|drug|compound|pathway|document|word|recipe|` +
		`ingredient|video|channel|forum|anime|hotel|school|hospital|clinic|plant|pollinator|site|species|comic|meeting|app|question|artist)s?$`)
	idEndings = regexp.MustCompile(`(ids?|name|no|nr|number|key|code|idx|index)?\d*$`)
)

// kindNamed returns the kind of thing that the name of a column tells, or "". All people are of one kind.
func kindNamed(name string) string {
	if space := idSpace.FindStringSubmatch(name); space != nil {
		return space[1]
	}
	stem := strings.TrimPrefix(idEndings.ReplaceAllString(plain(name), ""), "id")
	if people.MatchString(stem) {
		return "people"
	} else if match := objects.FindStringSubmatch(stem); match != nil {
		return match[1]
	}
	return ""
}
