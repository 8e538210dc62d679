package table

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// sampleOf takes rows that are parted by "/". The first has the names, unless it is "-".
func sampleOf(text string) *Sample {
	s := new(Sample)
	for i, row := range strings.Split(text, "/") {
		if cells := strings.Fields(row); i > 0 {
			s.Rows = append(s.Rows, cells)
		} else if cells[0] != "-" {
			s.Names = cells
		}
	}
	s.Height = len(s.Rows)
	return s
}

// count fills in the counts of a table of items.
func (s *Sample) count(vertices []string) *Sample {
	for i := range s.width() {
		values := s.column(i)
		held := slices.DeleteFunc(slices.Clone(vertices), func(v string) bool { return !values.distinct[v] })
		s.Counts = append(s.Counts, Count{Vertices: len(held), Unique: values.unique()})
	}
	return s
}

// outcome spells the roles of a table of items, with a "?" if they are in doubt.
func outcome(s *Sample, q Request, pick func(Roles) []any) string {
	var r Reading
	roles, err := Choose(s, &q, &r)
	if err != nil {
		return "refused"
	}
	return fmt.Sprint(pick(roles)...) + strings.Repeat(" ?", len(r.Doubts))
}

func TestEndpointsAreTheColumnsThatShareTheirValues(t *testing.T) {
	for _, c := range []struct{ rows, score, want string }{
		{"note to from / x a b / y b c", "", "[2] [1]"},
		{"r left right other / 1 a b 0.1 / 2 b c 0.2", "r", "[1] [2]"},
		{"Ref_file Query_file r Ref_name Query_name / a b 1 A B / a c 1 A C / b c 1 B C", "r", "[0] [1]"},
		{"town_x town_y who whom r / T T a b 1 / T U a c 1 / T U b c 1", "r", "[2] [3]"},
		{"lender debtor witness / a b c / b c a / c a d", "", "refused"},
		{"x1 x2 x3 / 1 2 3 / 2 3 1 / 3 1 2", "", "refused"},
		{"hero friend town / a b T / b c U / a c V", "", "[0] [1]"},
		{"gene_x gene_y r n / a b 0.5 7 / c d 0.5 9", "r", "[0] [1]"},
		{"- / b b a a 0.1 / c c a a 0.2 / c c b b 0.3", "4", "[1] [3]"},
		{"FID1 IID1 FID2 IID2 r / F a G b 0.5", "r", "[1] [3]"},
		{"FID ID1 ID2 r / 0 a b 0.5 / 1 b c 0.5", "r", "[1] [2]"},
		{"a b r r / x y 1 2", "r", "refused"},
	} {
		var q Request
		if c.score != "" {
			q.Tests = []Test{{Column: Column{Name: c.score}}}
		}
		if got := outcome(sampleOf(c.rows), q, func(r Roles) []any { return []any{r.Source, r.Target} }); got != c.want {
			t.Errorf("%s gives %s, want %s", c.rows, got, c.want)
		}
	}
}

func TestLabelsAreTheColumnThatHoldsTheVertices(t *testing.T) {
	for _, c := range []struct {
		role                 Role
		rows, vertices, want string
	}{
		{Nodes, "id genome / 1 a / 2 b", "a b", "[1] []"},
		{Nodes, "- / F a 0 / G b 0", "a b", "[1] []"},
		{Nodes, "id rank / 1 2 / 7 1", "1 2", "[0] []"}, // which then lacks the 2
		{Nodes, "rank seat / 1 2 / 2 1", "1 2", "[0] [] ?"},
		{Nodes, "cost person / 1 2 / 2 1", "1 2", "[1] []"},
		{Nodes, "fee size / 0.5 1.5 / 0.25 2.5", "a b", "refused"},
		{Answer, "Unnamed:0 node selected / 0 1 True / 1 0 False", "0 1", "[1] [2]"},
		{Answer, "id keep / a TRUE / b FALSE", "a b", "[0] [1]"},
		{Answer, "id fee / a 1 / b 2", "a b", "refused"},
		{Answer, "id fee / a 1", "a b", "[0] []"},
	} {
		vertices := strings.Fields(c.vertices)
		q := Request{Role: c.role, Order: len(vertices)}
		if got := outcome(sampleOf(c.rows).count(vertices), q, func(r Roles) []any { return []any{r.Labels, r.Selected} }); got != c.want {
			t.Errorf("%s gives %s, want %s", c.rows, got, c.want)
		}
	}
}

func TestCoordinatesGoByTheirNamesAndThenByTheirValues(t *testing.T) {
	for _, c := range []struct {
		rows, metric string
		inMemory     bool
		want         string
	}{
		{"gbifID decimalLongitude decimalLatitude / 7 10 60 / 9 11 60", "haversine", false, "[0] [2 1]"},
		{"kind LAT LONG / v 60 10 / v 60 11", "haversine", false, "[] [1 2]"},
		{"a b / 10 60 / 11 60", "haversine", false, "[] [0 1] ?"},
		{"a b / 10 160 / 11 160", "haversine", false, "[] [0 1]"},
		{"X Y / 10 60 / 11 60", "haversine", false, "[] [1 0] ?"},
		{"lon lat / 10 60 / 11 60", "", false, "[] [0 1] ?"},
		{"lon lat / 10 60 / 11 60", "euclidean", false, "[] [0 1]"},
		{"plate max / 10 60 / 11 60", "", false, "[] [0 1]"},
		{"name x y year / a 1 2 1990 / b 2 3 1991", "", false, "[0] [1 2]"},
		{"x y year / 1 2 1990 / 2 3 1991", "", true, "[] [0 1] ?"},
		{"x y t / 1 2 0.5 / 2 3 0.25", "", true, "[] [0 1 2] ?"},
		{"f g h / 1 2 0.5 / 2 3 0.25", "", true, "[] [0 1 2]"},
		{"f g h / 1 2 0.5 / 2 3 0.25", "", false, "refused"},
		{"x y / 1 north / 2 south", "", false, "refused"},
	} {
		s := sampleOf(c.rows).count(nil)
		s.InMemory = c.inMemory
		if got := outcome(s, Request{Role: Points, Metric: c.metric}, func(r Roles) []any { return []any{r.Labels, r.Coordinates} }); got != c.want {
			t.Errorf("%s gives %s, want %s", c.rows, got, c.want)
		}
	}
}

func TestANameOfLabelsIsNotJustAnyWordThatEndsInID(t *testing.T) {
	for cell, want := range map[string]bool{
		"id": true, "#IID": true, "gbifID": true, "sample_id": true, "OBJECTID": true, "rsid": true,
		"David": false, "DAVID": false, "Madrid": false, "acid": false, "Sid": false, "void": false,
	} {
		if NamesLabels(cell) != want {
			t.Errorf("%s: %v", cell, !want)
		}
	}
}

func TestADoubtNamesItsPlaceAndItsWays(t *testing.T) {
	d := Warning("is it a header?").At(3).Or(Set("header", true), NameEndpoints.To("if not"))
	d.File = "a.csv"
	if d.Error() != `a.csv, line 3: is it a header? Set header="true", or source=..., target=... if not` {
		t.Error(d)
	}
}
