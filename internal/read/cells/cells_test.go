package cells

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"mincover/internal/read/table"
)

func tableOf(t *testing.T, text string, q table.Request, vertices ...string) *Table {
	t.Helper()
	in := &Input{Ctx: t.Context(), Request: &q, Reading: &table.Reading{File: "a"}}
	in.Open(strings.NewReader(text))
	in.Decode()
	var isVertex func(string) bool
	if vertices != nil {
		isVertex = func(cell string) bool { return strings.Contains("/"+strings.Join(vertices, "/")+"/", "/"+cell+"/") }
	}
	found := NewTable(in, isVertex)
	found.Begin(found.FindHeader())
	return found
}

func refuses(read func()) (err error) {
	defer table.Catch(&err)
	read()
	return nil
}

// show reads the rest of a table, and spells it as its names, its rows and any fault or doubt.
func show(t *Table) string {
	parts := []string{strings.Join(t.Names, "/")}
	t.Labels = []int{0, 1}
	if refuses(func() {
		for t.Scan() {
			if !t.IsBlank() {
				parts = append(parts, strings.Join(strings.Split(fmt.Sprintf("%q", t.Fields)[2:len(fmt.Sprintf("%q", t.Fields))-2], `" "`), "/"))
			}
		}
	}) != nil {
		parts = append(parts, "fault")
	}
	return strings.Join(parts, ", ") + strings.Repeat(" ?", len(t.Reading.Doubts))
}

func TestBytesBecomeCells(t *testing.T) {
	for text, want := range map[string]string{
		"from, to\n\"Ann Lee\", \"Bo, Jr\"\n":                       "from/to, Ann Lee/Bo, Jr",
		"s|a t|b\nt|b u|c\n":                                        ", s|a/t|b, t|b/u|c",
		"Ann|Bo Li|5\nBo Li|Cy Wu|6\n":                              ", Ann/Bo Li/5, Bo Li/Cy Wu/6",
		"ann bo 0,5\nbo cy 1,25\n":                                  ", ann/bo/0,5, bo/cy/1,25",
		"from\tto\tnote\na\tb\t\"x\nb\tc\t5\" pipe\n":               `from/to/note, a/b/\"x, b/c/5\" pipe`,
		"from,to,note\na,b,\"two\nlines\"\n":                        `from/to/note, a/b/two\nlines`,
		"from,to,note\na,b,\"x\nb,c,5\"\nc,d,y\n":                   `from/to/note, a/b/x\nb,c,5, c/d/y ?`,
		"from,to\n\"a,b\nb,c\n":                                     "from/to, fault",
		"\"from\" \"to\"\n\"5\\\" pipe\" \"b\"\n":                   `from/to, 5\" pipe/b`,
		"from,to\n\"C:\\\",\"D:\\\"\n":                              `from/to, C:\\/D:\\`,
		"Pairs of May\n\ngenome1;genome2\na.fa;b.fa\n# note\nc;d\n": "genome1/genome2, a.fa/b.fa, c/d",
		"genome1 genome2\ngenome2 genome3\n":                        ", genome1/genome2, genome2/genome3",
	} {
		if got := show(tableOf(t, text, table.Request{})); got != want {
			t.Errorf("%q gives %s, want %s", text, got, want)
		}
	}
}

func TestAListOfItemsIsToldFromItsHeaderByTheVertices(t *testing.T) {
	for text, want := range map[string]string{
		"ann\nbo\n":                       ", ann, bo",
		"Person_ID\nann\n":                "Person_ID, ann",
		"cy\nann\n":                       ", cy, ann",
		"Madrid\nann\nbo\n":               ", Madrid, ann, bo ?",
		"isolate\nS1\nS2\n":               "isolate, S1, S2",
		"isolate\nann\nbo\n":              "isolate, ann, bo ?",
		"# staff\nAnn Lee\nBo Li\n":       ", Ann Lee, Bo Li",
		"# 1\nann\n":                      ", # 1, ann",
		"Staff, 2024\nid,fee\nann,1\n":    "id/fee, ann/1",
		"Staff,\nPerson,Fee\nann,1\n":     "Person/Fee, ann/1",
		"f1 cy 0 0 1\nf1 ann 0 0 2\n":     ", f1/cy/0/0/1, f1/ann/0/0/2",
		"ann,unknown\nbo,2\ncy,3\ndi,4\n": ", ann/unknown, bo/2, cy/3, di/4",
	} {
		if got := show(tableOf(t, text, table.Request{Role: table.Nodes}, "ann", "bo", "Ann Lee", "S1", "# 1")); got != want {
			t.Errorf("%q gives %s, want %s", text, got, want)
		}
	}
}

func TestCellsShowTheirDecimalMark(t *testing.T) {
	for _, c := range []struct{ delimiter, cells, want string }{
		{";", "2,5 1.200 100", "[2.5 1200 100]"},
		{",", "2.5 1,200 1,200.5", "[2.5 1200 1200.5]"},
		{";", "1,200 7", "[1.2 7]"},
		{";", "1.200 7", "[1.2 7] ?"},
		{",", "1.200 7", "[1.2 7]"},
		{"\t", "1,200 7", "fault"},
		{";", "2,5 2.5 0.125", "[2.5 2.5 0.125]"},
		{";", "2,5 2.5 1.200", "fault"},
		{",", "NA -inf 1e-5 .5 1'200", "[NaN -Inf 1e-05 0.5 1200]"},
		{",", "0x10", "fault"},
	} {
		found, cells := tableOf(t, "", table.Request{Delimiter: c.delimiter}), strings.Fields(c.cells)
		numbers, values, allOK := found.Numbers(cells), []float64{}, true
		for _, cell := range cells {
			x, ok := numbers.Parse(append(make([]byte, 0, 64), cell...), true)
			values, allOK = append(values, x), allOK && ok
		}
		got := "fault"
		if refuses(numbers.Finish) == nil && allOK {
			got = fmt.Sprint(values) + strings.Repeat(" ?", len(found.Reading.Doubts))
		}
		if got != c.want {
			t.Errorf("%q between %q gives %s, want %s", c.cells, c.delimiter, got, c.want)
		}
	}
}

func TestTheQuickWaysRoundAsStrconvDoes(t *testing.T) {
	r, text := rand.New(rand.NewPCG(3, 4)), new(strings.Builder)
	for range 20_000 {
		x := (2*r.Float64() - 1) * powersOfTen[r.IntN(10)*r.IntN(2)]
		fmt.Fprintf(text, "%d,%s\n", r.Int64N(int64(powersOfTen[1+r.IntN(11)])), strconv.FormatFloat(x, "ffe"[r.IntN(3)], r.IntN(17), 64))
	}
	var g Grid
	g.Fill(Dialect{Delimiter: ',', Quote: '"'}, append(make([]byte, 0, text.Len()+overread), text.String()...), 2, []int{0, 1})
	numbers, ids := tableOf(t, "", table.Request{}).Numbers(nil), make([]int32, len(g.Ends))
	numbers.Parse([]byte("0.5"), true)
	g.Naturals(0, ids)
	usual, values := 0, make([]float64, len(ids))
	numbers.ParseUsual(&g, 1, values)
	for row, quick := range values {
		want, _ := strconv.ParseFloat(string(g.Cell(1, row)), 64)
		if x, ok := numbers.Parse(g.Cell(1, row), true); !ok || x != want || quick == quick && quick != want {
			t.Fatalf("%s gives %v and %v", g.Cell(1, row), x, quick)
		} else if quick == quick {
			usual++
		}
		if id, _ := strconv.Atoi(string(g.Cell(0, row))); id < 1<<31-1 && int(ids[row]) != id || id >= 1<<31-1 && ids[row] != -1 {
			t.Fatalf("%d gives %d", id, ids[row])
		}
	}
	if usual < 1000 {
		t.Errorf("only %d cells were usual", usual)
	}
}

func TestMarksAgreeWithTheirPortableTwin(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range 1000 {
		var chunk [64]byte
		want := uint64(0)
		for i := range chunk {
			chunk[i] = "\n,a\x8a\xac\x00-"[r.IntN(7)]
			if chunk[i] == '\n' || chunk[i] == ',' {
				want |= 1 << i
			}
		}
		if marksOf(&chunk, ',') != want || marksOfPortable(&chunk, ',') != want {
			t.Fatalf("%q", chunk)
		}
	}
}
