package format

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"mincover/core/graph"
	"mincover/core/internal/base/work"
)

// describe lists the edges and isolated vertices of g by label.
func describe(g *graph.Graph) string {
	var items []string
	for v := range int32(g.N()) {
		row := g.AppendNeighbors(nil, v)
		if len(row) == 0 {
			items = append(items, g.Label(v))
		}
		for _, u := range row {
			if g.Label(v) <= g.Label(u) {
				items = append(items, g.Label(v)+"~"+g.Label(u))
			}
		}
	}
	slices.Sort(items)
	if w := g.Attributes().Weights; w != nil {
		items = append(items, fmt.Sprint(w))
	}
	return strings.Join(items, " ")
}

var readable = []struct{ name, text, want string }{
	{"a.txt", "1 2\n2 3\n", "1~2 2~3"},
	{"a.txt", "# Nodes: 3 Edges: 2\r\n#from\tto\r\n1\t2\r\n2\t3", "1~2 2~3"},
	{"a.txt", "\xef\xbb\xbf1,2\r2,3\r\r", "1~2 2~3"},
	{"a.txt", "\xff\xfe1\x00 \x002\x00\n\x00", "1~2"},
	{"a.txt", "1 2 1,5\n2 3 2,5\n", "1~2 2~3"},
	{"a.txt", "1 2 {}\n2 3 {'weight': 4}\n", "1~2 2~3"},
	{"a.txt", "1.000e+00 2.000e+00\n2.0 3\n", "1~2 2~3"},
	{"a.csv", "1e+05,2\n3,100000\n3E+00,2\n", "100000~2 100000~3 2~3"},
	{"a.csv", "source,target\n100000,\"1e+05\"\n", "100000~1e+05"},
	{"a.csv", "\"\",\"from\",\"to\"\n\"1\",1e+05,2\n", "100000~2"},
	{"a.txt", "-1 4611686018427387904\n", "-1~4611686018427387904"},
	{"a.txt", "2000000000 5\n", "2000000000~5"},
	{"a.txt", "007 7\n", "007~7"},
	{"a.txt", "a b\nb c\nc c\n", "a~b b~c c~c"},
	{"a.txt", "My edge list\n1 2\n2 3\n", "1~2 2~3"},
	{"a.txt", "% bip unweighted\n% 2 2 1\n1 1\n2 1\n", "left 1~right 1 left 2~right 1"},
	{"a.csv", "Friends, 2020\n\nWeight;TARGET;Source\n1,5;\"b; x\";a\n;;\n2;c d;a\n", "a~b; x a~c d"},
	{"a.csv", "Friends,,\nfrom,to,w\na,b,1\n", "a~b"},
	{"a.csv", "sep=|\nx|y\n1|2\n", "1~2"},
	{"a.csv", ",x,y\n0,5,6\n1,6,7\n", "5~6 6~7"},
	{"a.csv", "hero,friend,weight\nAnn Lee,Bo,1\n", "Ann Lee~Bo"},
	{"a.csv", "source,target,note\na,b,\"two\nlines\"\nb,c,\n", "a~b b~c"},
	{"a.csv", "#go,#c\n#c,#zig\n", "#c~#go #c~#zig"},
	{"a.csv", "source,target\nZo\xeb,Al\n", "Al~Zoë"},
	{"a.csv", "source,target\n", ""},
	{"a.tsv", "Report\t\n\t\nx\ty\n1\t2\n", "1~2"},
	{"a.txt", "0 1 1 1600003833\n1 2 1 1600002880\n", "0~1 1~2"},
	{"a.txt", "0 0 0 1 1 2\n1 2 3 2 3 3\n", "0~1 0~2 0~3 1~2 1~3 2~3"},
	{"a.txt", "a -> b\nb -> c\n", "a~b b~c"},
	{"a.csv", ",a,b,c\na,0,1,0\nb,1,0,0\nc,0,0,0\n", "a~b c"},
	{"a.sif", "a pp b c\nd\n", "a~b a~c d"},
	{"a.mtx", "1 2\n2 3\n", "1~2 2~3"},
	{"a.wclq", strings.Repeat("c a long note\n", 2000) + "p edge 2 1\ne 1 2\n", "1~2"},
	{"a.adjlist", "# c\n1: 2 3\n4\n", "1~2 1~3 4"},
	{"a", "%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 0.5\n2 2 -1\n", "1~2 2~2 3"},
	{"a", "%%MatrixMarket matrix coordinate pattern symmetric\n% 3 3 1\n2 1\n", "1~2 3"},
	{"a", "c hi\nP EDGE 3 1\nn 1 2.5\nE 1 2\n", "1~2 3 [2.5 1 1]"},
	{"a", "p edge 2 1\ne 1 2\ne 2 1\n", "1~2"},
	{"a", "p td 3 2\n1 2\n2 3\n", "1~2 2~3"},
	{"a", "11\np edge 3 2\n\x00\x80\x40", "1~2 2~3"},
	{"a", "4 2\n2\n1 3\n2\n\n", "1~2 2~3 4"},
	{"a.graph", "3 1\n2\n1", "1~2 3"},
	{"a.graph", "2 1 1\n2 9\n1 9\n", "1~2"},
	{"a.graph", "2 1 100\n9 2\n9 1\n", "1~2"},
	{"a.graph", "% c\n2 1 111 2\n9 5 6 2 8\n9 7 6 1 8\n", "1~2 [5 7]"},
	{"a", "*Vertices 3\n1 \"a b\" 0.1\n2 c\n3 d\n*Arcs\n1 2 1.0\n*Edgeslist\n3 1 2\n", "a b~c a b~d c~d"},
	{"a", "*vertices 2\n*matrix\n0 1\n0.0 0\n", "1~2"},
}

func TestFilesGiveTheirGraph(t *testing.T) {
	for _, c := range readable {
		g, err := Read(t.Context(), strings.NewReader(c.text), c.name, Options{})
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
		} else if got := describe(g); got != c.want {
			t.Errorf("%q gives %q, want %q", c.text, got, c.want)
		}
	}
}

var faulty = []struct{ name, text, want string }{
	{"a.txt", "", "holds no edges"},
	{"a.txt", "1 2\n2 3\n3", "line 3: an endpoint is missing"},
	{"a.txt", "1 2\n2 x\n", `line 2: "x" is not an integer`},
	{"a.csv", "x,y\nNaN,2\n2,3\n", `line 2: "NaN" is not an integer`},
	{"a.csv", "x,y\n1,2\n#N/A,2\n2,3\n", `line 3: "#N/A" is not an integer`},
	{"a.csv", "source,weight\na,1\n", "which of the columns"},
	{"a.txt", "0 1 2 3\n1 2\n", `format="adjlist"`},
	{"a.txt", "# Nodes: 3 Edges: 5\n1 2\n", "cut short"},
	{"a.txt", "1 2\n\x00\x00\x00", "line 2: a NUL byte"},
	{"a.tsv", "1\t2\t5\n1\t\t5\n2\t3\t5\n", "line 2: an endpoint is missing"},
	{"a.csv", "source,target\na,\n", "line 2: an endpoint is missing"},
	{"a.csv", "a,\nb,c\n", "line 1: an endpoint is missing"},
	{"a.csv", "source,target\n\"a,b\n", "line 2: a quote is never closed"},
	{"a.csv", "buyer,seller,broker\n1,2,3\n", `["buyer" "seller" "broker"]`},
	{"a.csv", "hero,friend\na,b\nb,c\n", "Set header"},
	{"a.gz", "\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\x03\x33", "cut short"},
	{"a.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 2\n", "must be square"},
	{"a.mtx", "3 3 2\n1 2\n", "cut short"},
	{"a.mtx", "3 3 1\n1 4\n", "line 2: vertex 4 is out of range"},
	{"a", "p edge 2147483648 0\n", "more than the limit"},
	{"a", "p edge 2000000000 1\ne 1 2\n", "isolated vertices"},
	{"a", "p edge 2 99999999999999\ne 1 2\n", "cut short"},
	{"a", "p edge 2 1\nn 1 nan\ne 1 2\n", "line 2: the weight of vertex 1"},
	{"a", "11\np edge 3 2\n\x00\x80", "cut short"},
	{"a.graph", "3 2\n2\n1 3\n", "cut short"},
	{"a.graph", "2 1 1\n2\n1 9\n", "line 2: the edge from 1 to 2 lacks its weight"},
	{"a.net", "*Vertices 3\n1 a\n", "cut short"},
	{"a", "<?xml version='1.0'?>\n<graphml>", "only the Python package"},
}

func TestFaultsNameTheCauseAndThePlace(t *testing.T) {
	for _, c := range faulty {
		g, err := Read(t.Context(), strings.NewReader(c.text), c.name, Options{})
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q gives %v, %v; want %q", c.text, g, err, c.want)
		}
	}
}

func TestOptionsSettleWhatAFileLeavesOpen(t *testing.T) {
	for _, c := range []struct {
		text string
		opt  Options
		want string
	}{
		{"buyer,seller,broker\n1,2,3\n", Options{Source: "buyer", Target: "Broker"}, "1~3"},
		{"1 2 3\n", Options{Source: "1", Target: "2"}, "2~3"},
		{"hero,friend\na,b\nb,c\n", Options{Header: "true"}, "a~b b~c"},
		{"from,to\nto,be\n", Options{Header: "false"}, "be~to from~to"},
		{"1 2\n2 x\n", Options{Labels: "text"}, "1~2 2~x"},
		{"a:b\n", Options{Delimiter: ":"}, "a~b"},
		{"\xe0 \xe1\n", Options{Encoding: "cp1251"}, "а~б"},
		{"0 1 2\n1 2\n", Options{Format: "adjlist"}, "0~1 0~2 1~2"},
		{"user_id,club_id\n1,1\n2,1\n", Options{TwoMode: "true"}, "club_id\t1~user_id\t1 club_id\t1~user_id\t2"},
		{"source,target\na,b\nc,\n", Options{Missing: "ignore"}, "a~b c"},
	} {
		if g, err := Read(t.Context(), strings.NewReader(c.text), "a", c.opt); err != nil || describe(g) != c.want {
			t.Errorf("%q with %+v: %v, %v", c.text, c.opt, g, err)
		}
	}
}

func TestANameThatLooksLikeAPowerIsWrittenAsText(t *testing.T) {
	g, err := Read(t.Context(), strings.NewReader("100000 1e+05\n"), "a", Options{Labels: "text"})
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "a.csv")
	if err := WriteFile(t.Context(), path, g, Options{}); err != nil {
		t.Fatal(err)
	}
	if got, _ := os.ReadFile(path); string(got) != "source,target\n100000,\"1e+05\"\n" {
		t.Errorf("%q", got)
	}
}

func TestWritingWarnsJustWhenLabelsWouldMerge(t *testing.T) {
	for edge, merges := range map[string]bool{
		"7 7.0": true, "7.00 7.0": true, "7 8.0": false, "7 007": false, "7.1 7.10": false, "100000 1e+05": false, "a b": false,
	} {
		g, err := Read(t.Context(), strings.NewReader(edge+"\n"), "a", Options{Labels: "text"})
		if err != nil {
			t.Fatal(err)
		}
		path, warned := filepath.Join(t.TempDir(), "a.csv"), false
		if err := WriteFile(t.Context(), path, g, Options{Warn: func(string) { warned = true }}); err != nil {
			t.Fatal(err)
		}
		back, err := ReadFile(t.Context(), path, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if warned != merges || (back.N() == 1) != merges {
			t.Errorf("%s: warned %v, and %d vertices came back", edge, warned, back.N())
		}
	}
}

func TestLineEndsSurviveTheBufferBoundary(t *testing.T) {
	const n = 60000
	var text strings.Builder
	fmt.Fprintf(&text, "%d %d\r\n", n, n/2)
	for v := range n {
		fmt.Fprintf(&text, "%d\r\n", v^1+1)
	}
	if g, err := Read(t.Context(), strings.NewReader(text.String()), "a.graph", Options{}); err != nil || g.M() != n/2 {
		t.Error(g, err)
	}
}

func TestAnArchiveGivesItsOneGraph(t *testing.T) {
	for _, names := range [][]string{{"README.txt", "g/a.adjlist"}, {"a.adjlist", "b.adjlist"}} {
		var zipped, tarred bytes.Buffer
		z, a := zip.NewWriter(&zipped), tar.NewWriter(&tarred)
		for _, name := range names {
			w, _ := z.Create(name)
			fmt.Fprint(w, "1 2 3\n")
			a.WriteHeader(&tar.Header{Name: name, Size: 6})
			fmt.Fprint(a, "1 2 3\n")
		}
		z.Close()
		a.Close()
		for _, archive := range []*bytes.Buffer{&zipped, &tarred} {
			g, err := Read(t.Context(), archive, "a", Options{})
			if names[0] == "README.txt" && (err != nil || g.M() != 2) ||
				names[0] != "README.txt" && (err == nil || !strings.Contains(err.Error(), "b.adjlist")) {
				t.Errorf("%v: %v, %v", names, g, err)
			}
		}
	}
}

func TestWrittenFilesReadBack(t *testing.T) {
	plain, _ := graph.FromEdges(t.Context(), 5, []int32{0, 1, 1, 2, 2, 2, 3, 4, 0, 4})
	for endings, a := range map[string]graph.Attributes{
		".txt .csv.gz .tsv.xz .adjlist.zst": {Names: []string{"=1+1", "'=x", "a, \"b\"\nc", "#7", "to:"}},
		".txt .csv .adjlist":                {Names: []string{"1", "2", "3", "x", "5"}},
		".txt .mtx .gr .csv .adjlist":       {IDs: []int64{1, 2, 3, 4, 5}},
		".dimacs .graph":                    {IDs: []int64{1, 2, 3, 4, 5}, Weights: []float64{1, 0.25, -3, 1 << 53, 0}},
	} {
		g, _ := plain.WithAttributes(a)
		for _, ending := range strings.Fields(endings) {
			var warnings []string
			path, opt := filepath.Join(t.TempDir(), "g"+ending), Options{Warn: func(s string) { warnings = append(warnings, s) }}
			if err := WriteFile(t.Context(), path, g, opt); err != nil {
				t.Fatal(err)
			}
			if back, err := ReadFile(t.Context(), path, opt); err != nil || describe(back) != describe(g) {
				t.Errorf("%s: %v, %v", ending, back, err)
			}
			// METIS allows neither the loop nor the weights.
			if want := map[string]int{".graph": 2}[ending]; len(warnings) != want {
				t.Errorf("%s: %q", ending, warnings)
			}
		}
	}
}

func TestAFailedWriteLeavesTheOldFile(t *testing.T) {
	g, _ := graph.FromEdges(t.Context(), 2, []int32{0, 1})
	dir := t.TempDir()
	path := filepath.Join(dir, "g.mtx")
	os.WriteFile(path, []byte("old"), 0o600)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	err := WriteFile(ctx, path, g, Options{})
	text, _ := os.ReadFile(path)
	if files, _ := os.ReadDir(dir); err == nil || string(text) != "old" || len(files) != 1 {
		t.Errorf("error %v, content %q, %d files", err, text, len(files))
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range slices.Concat(readable, faulty) {
		f.Add(c.name, []byte(c.text))
	}
	f.Fuzz(func(t *testing.T, name string, text []byte) {
		g, err := Read(t.Context(), bytes.NewReader(text), name, Options{})
		if fault := new(work.PanicError); errors.As(err, &fault) {
			t.Fatal(err)
		}
		if err == nil {
			if _, err := graph.Borrow(t.Context(), g.CSR()); err != nil {
				t.Fatal(err)
			}
		}
	})
}
