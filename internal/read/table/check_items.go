package table

import (
	"math"
	"regexp"
	"slices"
)

// The first question, for a table with a row for each item: would other columns have named or placed the items as well?

// otherLabels asks whether the rows of a table of nodes could go to other vertices than they did.
func (c *check) otherLabels() *Doubt {
	s, q := c.Top, c.request
	if q.Role != Nodes || q.ID != nil || len(c.Roles.Labels) == 0 || s.Counts[c.Roles.Labels[0]].Vertices < q.Order || q.Order == 0 {
		return nil
	}
	taken := c.Roles.Labels[0]
	if q.Nameless && len(s.Counts) > 1 && s.rank(taken) > namedAsThing && !s.column(taken).countsRows() {
		return Warning("the rows go to the vertices by the numbers in the column %s, and not in their order", s.describe(taken)).
			Or(Set("node_id", false).To("for their order"), Set("node_id", s.option(taken)))
	}
	for i, count := range s.Counts {
		holdsAll := count.Vertices == q.Order && count.Unique && s.rank(i) != describesLabel
		if holdsAll && s.rank(taken) >= anyColumn && !slices.Equal(s.column(taken).cells, s.column(i).cells) {
			return Warning("the labels are read from the column %s, but %s holds every vertex too", s.describe(taken), s.describe(i)).
				Or(Set("node_id", s.option(i)), Set("node_id", s.option(taken)))
		}
	}
	return nil
}

// otherCoordinates asks whether the points could be placed by more columns, or by fewer.
func (c *check) otherCoordinates() *Doubt {
	s, taken := c.Top, c.Roles.Coordinates
	if taken == nil || c.request.Coordinates != nil || s.isPacked(taken[0]) {
		return nil
	}
	all, named := s.numeric(c.Roles.Labels, c.request.Metric)
	for i := range s.Counts {
		isAxis := slices.ContainsFunc([]*regexp.Regexp{latitudeWord, longitudeWord, xWord, yWord}, func(word *regexp.Regexp) bool { return s.has(word, i) })
		isTaken, isSpare := slices.Contains(taken, i), !slices.Contains(c.Roles.Labels, i) && s.rank(i) != rowNumbers
		var d *Doubt
		switch {
		case s.isIndex(i):
		case !isTaken && len(named) == 0 && (s.isPacked(i) || len(taken) == 1 && (isAxis || isSpare || i > taken[0])):
			d = Refusal("the points would be placed by %s, without %s, which holds no plain numbers", s.describe(taken...), s.describe(i))
		case !isTaken && s.InMemory && c.request.Metric != "haversine" && slices.Contains(all, i):
			d = Warning("the coordinates are read from %s, without %s", s.describe(taken...), s.describe(i))
		case isTaken && !slices.Contains(named, i) && (len(named) > 0 || s.describesPoint(i)):
			d = Warning("the column %s is read as a coordinate, like every column of numbers", s.describe(i))
		}
		if d != nil {
			return d.Or(Choice("coordinates"))
		}
	}
	return nil
}

// degrees asks whether latitudes and longitudes are taken for a plane, or for each other.
func (c *check) degrees() *Doubt {
	s, taken := c.Top, c.Roles.Coordinates
	if taken != nil && c.request.Metric == "" && (s.axes(taken, latitudeWord, longitudeWord) != nil || s.Counts[taken[0]].Packing == "degrees") {
		return Warning("the coordinates in %s look like degrees, but are read as a plane, with the radius in degrees too", s.describe(taken...)).
			Or(Set("metric", "haversine").To("for kilometres"), Set("metric", "euclidean"))
	}
	if c.request.Metric != "haversine" || len(taken) != 2 || s.tellsOrder(taken[0], taken[1]) || s.InMemory && s.Names == nil {
		return nil
	}
	const pole = 90 // degrees
	if second := s.column(taken[1]); math.Max(-second.least, second.most) > pole || c.request.Coordinates != nil && !s.has(xWord, taken[0]) {
		return nil
	}
	return Warning("the column %s is read as the latitude, and %s as the longitude, but the names do not say so", s.describe(taken[0]), s.describe(taken[1])).
		Or(Choice("coordinates").To("with the latitude first"))
}
