package core_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"mincover/core"
	"mincover/core/graph"
	"mincover/core/internal/base/prooftest"
	"mincover/core/internal/base/rng"
)

func graphToCertify(t *testing.T, n int, ends ...int32) *graph.Graph {
	g, err := graph.FromEdges(t.Context(), n, ends)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func fileText(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestTheCheckerConfirmsWhatSolveProves(t *testing.T) {
	checker, stem := prooftest.Find(t), filepath.Join(t.TempDir(), "proof")
	kinds := []struct {
		draw  func(r *rng.Rand) float64
		scale float64 // of the weights in the file, or 0 if they are rounded
	}{
		{nil, 1},
		{func(r *rng.Rand) float64 { return float64(r.Below(9) - 2) }, 1},
		{func(r *rng.Rand) float64 { return float64(r.Below(1 << 30)) }, 1},
		{func(r *rng.Rand) float64 { return float64(10*r.Below(30)+1) / 100 }, 100},
		{func(r *rng.Rand) float64 { return r.Float() - 0.1 }, 0},
		{func(r *rng.Rand) float64 { return r.Float() * 1e-300 }, 0},
	}
	for seed := range 120 {
		r, kind := rng.New(uint64(seed)), kinds[seed/2%len(kinds)]
		n := 1 + r.Below(45)
		ends := make([]int32, 2*n*r.Below(5)) // loops too
		for i := range ends {
			ends[i] = int32(r.Below(n))
		}
		opt := core.CertifyOptions{Problem: []core.Problem{core.Cover, core.IndependentSet}[seed%2]}
		total := float64(n)
		for v := 0; kind.draw != nil && v < n; v++ {
			opt.Weights = append(opt.Weights, kind.draw(&r))
			total += opt.Weights[v] - 1
		}
		g := graphToCertify(t, n, ends...)
		solved, err := core.Solve(t.Context(), g, core.Options{Problem: opt.Problem, Weights: opt.Weights, Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		c, err := core.Certify(t.Context(), g, solved.Vertices, stem, opt)
		if err != nil || !c.Optimal || c.Weight != solved.Weight || c.Bound != c.Weight {
			t.Fatalf("seed %d: %+v, %v for %v", seed, c, err, solved)
		}
		lower, upper, err := checker.Check(stem)
		cover := c.Weight
		if opt.Problem == core.IndependentSet {
			cover = total - c.Weight
		}
		if err != nil || lower != upper || kind.scale > 0 && float64(upper) != math.Round(kind.scale*cover) {
			t.Fatalf("seed %d: confirmed %d to %d for a cover of %v: %v", seed, lower, upper, cover, err)
		}
	}
}

func TestTheBoundOfAPoorAnswerIsInTheCallersUnits(t *testing.T) {
	g, stem := graphToCertify(t, 3, 0, 1, 1, 2), filepath.Join(t.TempDir(), "proof")
	for _, unit := range []float64{1, 0.25, math.Pi, 1e200} {
		weights := []float64{2 * unit, 3 * unit, 2 * unit}
		for problem, answer := range map[core.Problem][]int32{core.Cover: {0, 2}, core.IndependentSet: {1}} {
			want := map[core.Problem]float64{core.Cover: 3 * unit, core.IndependentSet: 4 * unit}[problem]
			c, err := core.Certify(t.Context(), g, answer, stem, core.CertifyOptions{Problem: problem, Weights: weights})
			if err != nil {
				t.Fatal(err)
			}
			tooStrong := problem == core.Cover && c.Bound > want || problem == core.IndependentSet && c.Bound < want
			if c.Optimal || tooStrong || math.Abs(c.Bound-want) > 1e-14*want {
				t.Errorf("%+v, where the best is %v", c, want)
			}
		}
	}
}

func TestTheProblemFileIsPlain(t *testing.T) {
	g, stem := graphToCertify(t, 4, 2, 0, 1, 1, 0, 1), filepath.Join(t.TempDir(), "proof")
	if _, err := core.Certify(t.Context(), g, []int32{0, 1}, stem, core.CertifyOptions{Weights: []float64{1.5, 2, 0, -1}}); err != nil {
		t.Fatal(err)
	}
	want := `* #variable= 4 #constraint= 3
* Minimum vertex cover. xi is 1 if the cover holds the i-th vertex. The weights are multiplied by 10^1.
min: 15 x1 20 x2 0 x3 -10 x4 ;
1 x1 1 x2 >= 1 ;
1 x1 1 x3 >= 1 ;
1 x2 >= 1 ;
`
	if got := fileText(t, stem+".opb"); got != want {
		t.Errorf("the file is\n%s", got)
	}
}

func TestAGraphWithoutVerticesIsCertified(t *testing.T) {
	checker, stem := prooftest.Find(t), filepath.Join(t.TempDir(), "proof")
	c, err := core.Certify(t.Context(), graphToCertify(t, 0), nil, stem, core.CertifyOptions{})
	if err != nil || !c.Optimal {
		t.Fatal(c, err)
	}
	if lower, upper, err := checker.Check(stem); err != nil || lower != 0 || upper != 0 {
		t.Error(lower, upper, err)
	}
}

func TestTheCheckerRejectsForgeries(t *testing.T) {
	checker, stem := prooftest.Find(t), filepath.Join(t.TempDir(), "proof")
	cycle := graphToCertify(t, 5, 0, 1, 1, 2, 2, 3, 3, 4, 4, 0)
	if _, err := core.Certify(t.Context(), cycle, []int32{0, 1, 2, 3}, stem, core.CertifyOptions{}); err != nil {
		t.Fatal(err)
	}
	if lower, upper, err := checker.Check(stem); err != nil || lower != 3 || upper != 4 {
		t.Fatal(lower, upper, err)
	}
	firstRule := regexp.MustCompile(`rup [^;]*;`).FindString(fileText(t, stem+".pbp"))
	for _, forgery := range []struct{ what, ending, old, new string }{
		{"a bound that is raised by one", ".pbp", "BOUNDS 3", "BOUNDS 4"},
		{"another graph, with as many edges", ".opb", "1 x1 1 x5 >= 1", "1 x1 1 x4 >= 1"},
		{"an assumption", ".pbp", firstRule, "a >= 0;"},
	} {
		path := stem + forgery.ending
		honest := fileText(t, path)
		for _, text := range []string{strings.Replace(honest, forgery.old, forgery.new, 1), honest} {
			if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
			if _, _, err := checker.Check(stem); text != honest && err == nil || !strings.Contains(honest, forgery.old) {
				t.Errorf("%s was not rejected", forgery.what)
			}
		}
	}
}

func TestAFailureLeavesTheOldFiles(t *testing.T) {
	g, folder := graphToCertify(t, 3, 0, 1, 1, 2), t.TempDir()
	stem := filepath.Join(folder, "proof")
	if _, err := core.Certify(t.Context(), g, []int32{1}, stem, core.CertifyOptions{}); err != nil {
		t.Fatal(err)
	}
	state := func() string {
		entries, _ := os.ReadDir(folder)
		return fmt.Sprint(entries, fileText(t, stem+".opb"), fileText(t, stem+".pbp"))
	}
	before := state()
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, err := core.Certify(stopped, g, []int32{0, 2}, stem, core.CertifyOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("a stopped run gives %v", err)
	}
	for want, call := range map[string]struct {
		answer []int32
		stem   string
		opt    core.CertifyOptions
	}{
		"leaves the edge (1, 2) uncovered":   {[]int32{0}, stem, core.CertifyOptions{}},
		"leaves the edge (0, 1) uncovered":   {nil, stem, core.CertifyOptions{}},
		"holds both ends of the edge (0, 1)": {[]int32{0, 1}, stem, core.CertifyOptions{Problem: core.IndependentSet}},
		"out of range":                       {[]int32{3}, stem, core.CertifyOptions{}},
		`not "clique"`:                       {[]int32{1}, stem, core.CertifyOptions{Problem: core.Clique}},
		"1 weights for 3":                    {[]int32{1}, stem, core.CertifyOptions{Weights: []float64{1}}},
		"must not be negative":               {[]int32{1}, stem, core.CertifyOptions{TimeLimit: -1}},
		"needs a name":                       {[]int32{1}, folder + "/", core.CertifyOptions{}},
	} {
		if _, err := core.Certify(t.Context(), g, call.answer, call.stem, call.opt); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, and should say %q", err, want)
		}
	}
	if state() != before {
		t.Error("the folder has changed")
	}
}
