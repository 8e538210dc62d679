package files

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"mincover/internal/read/table"
)

// oddTable returns a table of scored pairs in a random dialect, with a few odd rows of many kinds.
func oddTable(r *rand.Rand) string {
	pick := func(from ...string) string { return from[r.IntN(len(from))] }
	delimiter, quote, mark := pick(",", "\t", ";", " ", "  ", ", "), pick("", "", `"`), "."
	if delimiter == ";" {
		mark = ","
	}
	pattern, n, oddity := pick("%d", "%d", "v%d", "a rather long name %d", "'=%d", "1%08d"), 5+r.IntN(200), r.Float64()*r.Float64()/20
	if strings.Contains(pattern, " ") && delimiter[0] == ' ' {
		quote = `"`
	}
	families := r.IntN(3) == 0
	rows := []string{strings.Join([]string{"IID1", "IID2", "r", map[bool]string{true: "FID1", false: "x"}[families], "FID2"}, delimiter)}
	for range 600 {
		u, v := r.IntN(n), r.IntN(n)
		score := strings.Replace(fmt.Sprintf(pick("%.2f", "%.3f", "%.6f", "%.12f", "%.0f", "%g", "%e"), 3*r.Float64()-1), ".", mark, 1)
		row := []string{quote + fmt.Sprintf(pattern, u) + quote, quote + fmt.Sprintf(pattern, v) + quote, score, fmt.Sprint(u % 7), fmt.Sprint(v % 7)}
		if r.Float64() < oddity {
			row[r.IntN(2)] = pick("word", "007", "7.0", `"two`+"\n"+`lines"`, `"a""b"`, `"5\" pipe"`, "'=1", "=1", "''=1", "Zoë", "3000000000", "200000000", "# note")
		}
		if r.Float64() < oddity {
			row[2] = pick("NA", "inf", "-0", "1200", "12"+mark+"5", mark+"5", `"1"`)
		}
		if r.Float64() < oddity/4 {
			row[3+r.IntN(2)] = pick("9", `"stray`, `5"`)
		}
		if r.Float64() < oddity/20 {
			row[r.IntN(3)] = pick("", "x y", "x,y")
		}
		rows = append(rows, strings.Join(row, delimiter))
		if r.Float64() < oddity {
			rows = append(rows, pick("", "# a, b, c, d, e", "#"))
		}
	}
	return strings.Join(rows, pick("\n", "\r\n")) + pick("", "\n")
}

// inOrder spells the scored edges, in an order that does not depend on the reader's.
func inOrder(e *Found) []string {
	edges := make([]string, len(e.ScoredEnds)/2)
	for i, score := range e.Scores {
		edges[i] = fmt.Sprint(e.ScoredEnds[2*i:2*i+2], score)
	}
	slices.Sort(edges)
	return edges
}

func TestSkimmingChangesNothing(t *testing.T) {
	defer func(bytes, before, after int) {
		bytesAThread = bytes
		rowsBeforeSkimming, rowsAfterCut = before, after
	}(bytesAThread, rowsBeforeSkimming, rowsAfterCut)
	graphs, tables := 0, 300
	if testing.Short() {
		tables = 40
	}
	for seed := range uint64(tables) {
		r := rand.New(rand.NewPCG(seed, 1))
		text, q := oddTable(r), table.Request{Loops: []string{"", "keep", "ignore"}[r.IntN(3)]}
		if r.IntN(3) > 0 {
			q.Tests = []table.Test{{Column: table.Column{Name: "r"}, Above: new(table.Limit(0.9))}}
			q.Missing = "ignore"
			q.Absolute = r.IntN(2) == 0
			if seed%2 == 0 {
				q.Tests = append(q.Tests, table.Test{Column: table.Column{Name: "FID2"}, Below: new(table.Limit(5))})
			}
		}
		read := func() string {
			found, err := Read(t.Context(), Source{Content: strings.NewReader(text), Name: "a", Request: q})
			if err != nil {
				return err.Error()
			}
			graphs++
			return fmt.Sprint(found.Graph.CSR(), found.Graph.Attributes(), found.Reading, inOrder(found))
		}
		rowsBeforeSkimming = math.MaxInt
		oneByOne := read()
		bytesAThread = 200 + r.IntN(3000)
		rowsBeforeSkimming, rowsAfterCut = 2, 3
		if skimmed := read(); skimmed != oneByOne {
			t.Fatalf("seed %d:\n%.300s\n%.300s\n...%s\n...%s", seed, oneByOne, skimmed, oneByOne[max(len(oneByOne)-400, 0):], skimmed[max(len(skimmed)-400, 0):])
		}
	}
	if graphs < tables {
		t.Errorf("only %d of the readings gave a graph", graphs)
	}
}
