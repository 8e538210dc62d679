package table

import (
	"math"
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

// packing tells what a column holds if each of its cells is a whole point, or else is "". The caller unpacks
// such cells, and shows only their kind here, after a NUL: "lists" of numbers; geometry in "degrees",
// "projected", or just "points" where its system is unknown; or "shapes" that are not all points.
func (s *Sample) packing(column int) string {
	if len(s.Rows) == 0 || column >= len(s.Rows[0]) || !strings.HasPrefix(s.Rows[0][column], "\x00") {
		return ""
	}
	return s.Rows[0][column][1:]
}

func (s *Sample) isPacked(column int) bool { return s.packing(column) != "" }

// axis returns those of the columns whose names have a word.
func (s *Sample) axis(word *regexp.Regexp, columns []int) []int {
	return slices.DeleteFunc(memory.Clone(columns), func(i int) bool {
		return !word.MatchString(strings.ToLower(wordBreak.ReplaceAllString(s.name(i), "$1 $2")))
	})
}

// axes returns the one column that has each word, or nil.
func (s *Sample) axes(columns []int, words ...*regexp.Regexp) (found []int) {
	for _, word := range words {
		one := s.axis(word, columns)
		if len(one) != 1 || slices.Contains(found, one[0]) {
			return nil
		}
		found = memory.Append(found, one[0])
	}
	return found
}

// choosePoints leaves no Coordinates if a table has packed columns and none of them places the points.
// The caller then shows their cells, which may be labels, and asks again.
func (c *chooser) choosePoints() (err error) {
	c.Labels, err = c.find("labels", c.request.ID)
	if err != nil {
		return err
	}
	c.Coordinates, err = c.find("coordinates", c.request.Coordinates)
	if err != nil {
		return err
	}
	if c.request.ID == nil {
		c.guessNameOfPoint()
	}
	if c.Coordinates == nil {
		if err := c.guessCoordinates(); err != nil {
			return err
		}
	}
	isPacked := len(c.Coordinates) == 1 && c.isPacked(c.Coordinates[0])
	switch {
	case !isPacked && c.ranked(c.isPacked) != nil:
		c.Coordinates = nil
		return nil
	case c.request.Metric == "haversine" && isPacked && c.packing(c.Coordinates[0]) == "projected":
		return Refusal("haversine takes degrees, but the points in %s are projected", c.describe(c.Coordinates...)).
			Or(Set("metric", "euclidean").To("with the radius in their unit"))
	case c.request.Metric != "haversine", isPacked:
		c.doubtDegrees()
		c.noteCoordinates()
	case len(c.Coordinates) != 2:
		return Refusal("haversine takes two columns, latitude and longitude, not %d", len(c.Coordinates)).Or(Choice("coordinates"))
	default:
		c.putLatitudeFirst()
		c.reading.Note("Latitude %s, longitude %s", c.title(c.Coordinates[0]), c.title(c.Coordinates[1]))
	}
	c.state("coordinates", c.Coordinates, true)
	c.reading.State("labels", false)
	if c.Labels == nil {
		c.reading.Note("Points go by their row, from 0")
	} else {
		c.reading.Note("Labels in %s", c.title(c.Labels...))
		c.state("labels", c.Labels, len(c.Labels) > 1)
	}
	return nil
}

func (c *chooser) noteCoordinates() {
	var titles []string
	for _, i := range c.Coordinates[:min(len(c.Coordinates), mostListed)] {
		titles = memory.Append(titles, c.title(i))
	}
	if len(c.Coordinates) > mostListed {
		titles = memory.Append(titles, "more")
	}
	c.reading.Note("Coordinates %s", List(titles, "and"))
}

// guessNameOfPoint takes an index, a column that is named as ids, or one of words that all differ.
func (c *chooser) guessNameOfPoint() {
	if c.request.Nameless {
		return
	}
	hasNamedAxes := c.hasNamedAxes() // or else feature1 and point2 may be axes
	found := c.ranked(func(i int) bool {
		values := c.column(i)
		named := NamesLabels(c.name(i)) || NamesThings(c.name(i)) && hasNamedAxes || i == 0 && c.Names != nil && c.name(i) == ""
		isKey := c.Counts[i].Unique && (named || values.kind == text || values.padded || len(c.Counts) > mostListed && c.leadsVectors(i))
		return !slices.Contains(c.Coordinates, i) && !c.isPacked(i) && values.holdsLabels() && (isKey || c.rank(i) == namedAsID)
	})
	if slices.Contains(found, 0) && c.rank(0) != rowNumbers {
		found = []int{0}
	}
	// An index that is left over from filtering the rows gives way to their ids.
	index := len(c.Names) - 1
	isLeftOver := c.Indexed && c.rank(index) == unnamedIndex && c.column(index).kind == integers
	if c.Indexed && (found == nil || !isLeftOver) {
		found = []int{index}
	}
	if found != nil {
		c.Labels = found[:1]
	}
}

// leadsVectors reports whether a column looks like the ids before embeddings.
func (c *chooser) leadsVectors(i int) bool {
	mayLead := c.request.Metric == "cosine" && i == 0 && len(c.Counts) > 1 && c.Counts[0].Unique
	return mayLead && c.column(0).kind == integers && (c.column(1).kind == fractions || c.column(0).ascends())
}

func (c *chooser) hasNamedAxes() bool {
	all := c.ranked(func(int) bool { return true })
	return c.Coordinates != nil || c.ranked(c.isPacked) != nil || c.axes(all, xWord, yWord) != nil || c.axes(all, latitudeWord, longitudeWord) != nil
}

func (c *chooser) guessCoordinates() error {
	var numeric []int
	for i := range c.Counts {
		values := c.column(i)
		isIndex := c.Indexed && i == len(c.Names)-1 || i == 0 && c.Names != nil && c.rank(i) == rowNumbers
		holdsNumbers := values.kind == integers || values.kind == fractions || len(c.Rows) == 0 || values.kind == truths && c.InMemory
		mayPlace := holdsNumbers || c.InMemory && values.isEmpty()
		if mayPlace && !isIndex && !slices.Contains(c.Labels, i) {
			numeric = memory.Append(numeric, i)
		}
	}
	named := c.axes(numeric, latitudeWord, longitudeWord)
	if plane := c.axes(numeric, xWord, yWord); plane != nil && (named == nil || c.request.Metric != "haversine") {
		named = plane
		if c.request.Metric != "haversine" {
			named = memory.Extend(plane, c.axes(numeric, zWord)...)
		}
	}
	slices.Sort(named)
	others := slices.DeleteFunc(memory.Clone(numeric), func(i int) bool { return slices.Contains(named, i) })
	isAttribute := func(i int) bool {
		name := plain(c.name(i))
		return name == "year" || name == "weight" || name == "cost" || NamesLabels(c.name(i)) && c.column(i).kind == integers
	}
	hasFeatures := slices.ContainsFunc(others, func(i int) bool { return !isAttribute(i) })
	packed := c.ranked(func(i int) bool { return c.outranksAxes(i, named, hasFeatures) })
	// Places have no cosine.
	suited := slices.DeleteFunc(memory.Clone(packed), func(i int) bool { return c.request.Metric == "cosine" && c.packing(i) != "lists" })
	if len(suited) == 1 || packed == nil && c.ranked(c.isPacked) != nil {
		c.Coordinates = suited
		return nil
	}
	// Unnamed numbers in a file may be anything, but cosine is for many features, as a DataFrame usually has.
	mayBeFeatures := c.InMemory || c.request.Metric == "cosine" && len(numeric) > 0 && !c.leadsVectors(numeric[0])
	c.Coordinates = numeric
	switch {
	case len(numeric) == 0, packed != nil, named == nil && len(numeric) > 2 && !mayBeFeatures:
		return Refusal("which of the columns place the points? They are %s", c.listColumns()).Or(Choice("coordinates"))
	case named == nil:
		if i := slices.IndexFunc(numeric, isAttribute); i >= 0 {
			c.reading.Doubt(Warning("the column %s is read as a coordinate, like every column of numbers", c.describe(numeric[i])).Or(Choice("coordinates")))
		}
		return c.refuseLostAxis()
	case len(others) == 0, !mayBeFeatures, c.request.Metric == "haversine":
		c.Coordinates = named
	case !hasFeatures:
		c.Coordinates = named
		c.reading.Doubt(Warning("the coordinates are read from %s, without %s", c.describe(named...), c.describe(others...)).Or(Choice("coordinates")))
	default: // a DataFrame of numbers is usually one of features
		c.reading.Doubt(Warning("all %d columns of numbers are read as coordinates, but just %s may be meant", len(numeric), c.describe(named...)).Or(Choice("coordinates")))
	}
	return nil
}

// outranksAxes reports whether a packed column places the points, and not the named axes, which may be none.
func (c *chooser) outranksAxes(column int, named []int, hasFeatures bool) bool {
	switch kind := c.packing(column); {
	case kind == "", slices.Contains(c.Labels, column):
		return false
	case c.request.Metric == "haversine": // and a list does not tell its latitude from its longitude
		return c.axes(named, latitudeWord, longitudeWord) == nil && kind != "lists" && (named == nil || kind != "shapes")
	case named == nil, kind == "projected", kind == "degrees" && c.column(named[0]).most <= 360:
		return true // beside a known system, axes are often a copy, or are left from an earlier one
	default:
		return kind == "lists" && c.request.Metric == "cosine" || kind != "shapes" && hasFeatures && c.InMemory
	}
}

// refuseLostAxis looks for a column that would have been a coordinate, had its cells been numbers.
func (c *chooser) refuseLostAxis() error {
	for i := range c.Counts {
		if slices.Contains(c.Coordinates, i) || c.Indexed && i == len(c.Names)-1 {
			continue
		}
		isAxis := slices.ContainsFunc([]*regexp.Regexp{latitudeWord, longitudeWord, xWord, yWord}, func(word *regexp.Regexp) bool {
			return len(c.axis(word, []int{i})) > 0
		})
		isUnexplained := !slices.Contains(c.Labels, i) && c.rank(i) != rowNumbers
		mayBeLost := isAxis || isUnexplained
		if len(c.Coordinates) == 1 && (mayBeLost || i > c.Coordinates[0]) {
			return Refusal("only the column %s holds numbers, and %s does not", c.describe(c.Coordinates...), c.describe(i)).Or(Choice("coordinates"))
		}
	}
	return nil
}

// putLatitudeFirst goes by the names, and then by the values. Otherwise the order stands.
func (c *chooser) putLatitudeFirst() {
	first, second := c.Coordinates[:1], c.Coordinates[1:]
	has := func(word *regexp.Regexp, column []int) bool { return len(c.axis(word, column)) > 0 }
	pastThePoles := func(column []int) bool {
		const pole = 90 // degrees
		values := c.column(column[0])
		return math.Max(-values.least, values.most) > pole
	}
	const unsure = "the column %s is read as the latitude, and %s as the longitude, but the names do not say so"
	switch {
	case has(latitudeWord, first) || has(longitudeWord, second):
	case has(longitudeWord, first) || has(latitudeWord, second):
		slices.Reverse(c.Coordinates)
	case c.request.Coordinates != nil && !has(xWord, first), c.InMemory && c.Names == nil, pastThePoles(second) && !has(xWord, second):
		// The manual has latitude first, and nothing speaks against it.
	case has(xWord, first) && has(yWord, second) && c.request.Coordinates != nil:
		c.reading.Doubt(Warning(unsure, c.describe(first...), c.describe(second...)).Or(Choice("coordinates").To("with the latitude first")))
	default:
		if has(xWord, first) && has(yWord, second) { // as on a map
			slices.Reverse(c.Coordinates)
		}
		if !pastThePoles(second) {
			c.reading.Doubt(Warning(unsure, c.describe(first...), c.describe(second...)).Or(Choice("coordinates").To("with the latitude first")))
		}
	}
}

// doubtDegrees looks for latitudes and longitudes that would be taken for a plane.
func (c *chooser) doubtDegrees() {
	subject, degrees := "columns", c.axes(c.Coordinates, latitudeWord, longitudeWord)
	if c.packing(c.Coordinates[0]) == "degrees" {
		subject, degrees = "points in", c.Coordinates
	}
	if degrees != nil && c.request.Metric == "" {
		c.reading.Doubt(Warning("the %s %s look like degrees, but are read as a plane, with the radius in degrees too", subject, c.describe(degrees...)).
			Or(Set("metric", "haversine").To("for kilometres"), Set("metric", "euclidean")))
	}
}
