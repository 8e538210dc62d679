package table

import (
	"regexp"
	"slices"
	"strings"

	"mincover/internal/system/memory"
)

// A table with a row for each point: which columns place it, and which names it.

// The names of axes, as whole words: decimalLatitude and POINT_X have one, and plate and max none.
var (
	latitudeWord  = regexp.MustCompile(`latitud|\b(lat|ddlat|declat|breite|breitengrad)\b`)
	longitudeWord = regexp.MustCompile(`longitud|\b(lon|long|lng|ddlon|ddlong|declon|declong|länge|längengrad)\b`)
	xWord         = regexp.MustCompile(`\b(x|xcoord|east|easting)\b`)
	yWord         = regexp.MustCompile(`\b(y|ycoord|north|northing)\b`)
	zWord         = regexp.MustCompile(`\b(z|zcoord)\b`)
	wordBreak     = regexp.MustCompile(`(\p{Ll})(\p{Lu})|[_.]`)
)

func (s *Sample) has(word *regexp.Regexp, column int) bool {
	return word.MatchString(strings.ToLower(wordBreak.ReplaceAllString(s.name(column), "$1 $2")))
}

// axes returns the one column that has each word, or nil.
func (s *Sample) axes(columns []int, words ...*regexp.Regexp) (found []int) {
	for _, word := range words {
		one := slices.DeleteFunc(memory.Clone(columns), func(i int) bool { return !s.has(word, i) })
		if len(one) != 1 || slices.Contains(found, one[0]) {
			return nil
		}
		found = memory.Append(found, one[0])
	}
	return found
}

// isPacked reports whether each cell of a column is a whole point or shape.
func (s *Sample) isPacked(column int) bool { return s.Counts[column].Packing != "" }

func (c *chooser) choosePoints() {
	c.Labels, c.Coordinates = c.find("labels", c.request.ID), c.find("coordinates", c.request.Coordinates)
	if c.Coordinates == nil {
		c.Coordinates = c.ranked(c.placesPoints)
	}
	if c.request.ID == nil && !c.request.Nameless {
		c.guessNameOfPoint()
	}
	if c.request.Coordinates == nil && !c.guessCoordinates() {
		panic(Refusal("which of the columns place the points? They are %s", c.listColumns()).Or(Choice("coordinates")))
	}
	switch first := c.Coordinates[0]; {
	case c.request.Metric == "haversine" && c.Counts[first].Packing == "projected":
		panic(Refusal("haversine takes degrees, but the points in %s are projected", c.describe(first)).Or(Set("metric", "euclidean").To("with the radius in their unit")))
	case c.request.Metric != "haversine", c.isPacked(first):
		c.reading.Note("coordinates", c.titles(c.Coordinates))
	case len(c.Coordinates) != 2:
		panic(Refusal("haversine takes two columns, latitude and longitude, not %d", len(c.Coordinates)).Or(Choice("coordinates")))
	default:
		isAsOnAMap := c.has(xWord, first) && c.has(yWord, c.Coordinates[1]) && c.request.Coordinates == nil
		if !c.tellsOrder(first, c.Coordinates[1]) && (isAsOnAMap || c.tellsOrder(c.Coordinates[1], first)) {
			slices.Reverse(c.Coordinates)
		}
		c.reading.Note("degrees", c.title(c.Coordinates[0]), c.title(c.Coordinates[1]))
	}
	c.state("coordinates", c.Coordinates, true)
	if c.state("labels", c.Labels, false); len(c.Labels) == 0 {
		c.reading.State("labels", false)
	}
	c.reading.Note("labels", c.title(c.Labels...))
}

// tellsOrder reports whether the names of two columns say that the latitude is the first.
func (s *Sample) tellsOrder(first, second int) bool {
	return s.has(latitudeWord, first) || s.has(longitudeWord, second)
}

// numeric returns the columns that could be coordinates, and those of them that are named as axes.
func (s *Sample) numeric(labels []int, metric string) (all, named []int) {
	for i := range s.Counts {
		values := s.column(i)
		isIndex := s.isIndex(i) || i == 0 && s.Names != nil && s.rank(i) == rowNumbers
		holdsNumbers := values.kind == integers || values.kind == fractions || len(s.Rows) == 0 || s.InMemory && (values.kind == truths || values.isEmpty())
		if holdsNumbers && !isIndex && !slices.Contains(labels, i) {
			all = memory.Append(all, i)
		}
	}
	named = s.axes(all, latitudeWord, longitudeWord)
	if plane := s.axes(all, xWord, yWord); plane != nil && metric != "haversine" {
		named = memory.Extend(plane, s.axes(all, zWord)...)
	} else if named == nil {
		named = plane
	}
	return all, memory.Sorted(named)
}

// describesPoint reports whether a column of numbers is named as something else than a feature.
func (s *Sample) describesPoint(i int) bool {
	return slices.Contains([]string{"year", "weight", "cost"}, plain(s.name(i))) || NamesLabels(s.name(i)) && s.column(i).kind == integers
}

// placesPoints reports whether a column is packed, and outranks any named axes.
func (c *chooser) placesPoints(column int) bool {
	kind, metric := c.Counts[column].Packing, c.request.Metric
	if kind == "" || slices.Contains(c.Labels, column) {
		return false
	}
	all, named := c.numeric(c.Labels, metric)
	switch {
	case metric == "cosine" && c.ranked(func(i int) bool { return c.Counts[i].Packing == "lists" }) != nil:
		return kind == "lists"
	case metric == "haversine": // and a list does not tell its latitude from its longitude
		return c.axes(named, latitudeWord, longitudeWord) == nil && kind != "lists" && (len(named) == 0 || kind != "shapes")
	case len(named) == 0, kind == "projected", kind == "degrees" && c.column(named[0]).most <= 360:
		return true // beside a known system, axes are often a copy, or are left from an earlier one
	}
	return kind != "shapes" && c.InMemory && c.hasFeatures(all, named)
}

func (s *Sample) hasFeatures(all, named []int) bool {
	return slices.ContainsFunc(all, func(i int) bool { return !slices.Contains(named, i) && !s.describesPoint(i) })
}

// guessNameOfPoint takes an index, a column that is named as ids, or one of words that all differ.
func (c *chooser) guessNameOfPoint() {
	_, named := c.numeric(nil, "")
	hasAxes := c.Coordinates != nil || len(named) > 0 // or else feature1 and point2 may be axes
	found := c.ranked(func(i int) bool {
		values := c.column(i)
		isNamed := NamesLabels(c.name(i)) || NamesThings(c.name(i)) && hasAxes || i == 0 && c.Names != nil && c.name(i) == ""
		isKey := c.Counts[i].Unique && (isNamed || values.kind == text || values.padded || len(c.Counts) > mostListed && c.leadsVectors(i))
		return !slices.Contains(c.Coordinates, i) && c.Counts[i].Packing != "lists" && values.holdsLabels() && (isKey || c.rank(i) == namedAsID)
	})
	if slices.Contains(found, 0) && c.rank(0) != rowNumbers {
		found = []int{0}
	}
	// An index that is left over from filtering the rows gives way to their ids.
	if index := len(c.Counts) - 1; c.isIndex(index) && (found == nil || c.rank(index) != unnamedIndex || c.column(index).kind != integers) {
		found = []int{index}
	}
	c.Labels = found[:min(len(found), 1)]
}

// leadsVectors reports whether a column looks like the ids before embeddings.
func (c *chooser) leadsVectors(i int) bool {
	mayLead := c.request.Metric == "cosine" && i == 0 && len(c.Counts) > 1 && c.Counts[0].Unique
	return mayLead && c.column(0).kind == integers && (c.column(1).kind == fractions || c.column(0).ascends())
}

// guessCoordinates takes a packed column, or named axes, or else all the numbers. It reports whether it could choose.
func (c *chooser) guessCoordinates() bool {
	if c.Coordinates != nil { // places have no cosine
		return len(c.Coordinates) == 1 && (c.request.Metric != "cosine" || c.Counts[c.Coordinates[0]].Packing == "lists")
	}
	all, named := c.numeric(c.Labels, c.request.Metric)
	// Unnamed numbers in a file may be anything, but cosine is for many features, as a DataFrame usually has.
	areFeatures := c.InMemory || c.request.Metric == "cosine" && all != nil && !c.leadsVectors(all[0])
	if c.Coordinates = all; len(named) > 0 && !(areFeatures && c.request.Metric != "haversine" && c.hasFeatures(all, named)) {
		c.Coordinates = named
	}
	return all != nil && (len(named) > 0 || len(all) <= 2 || areFeatures)
}
