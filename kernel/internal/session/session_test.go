package session

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"mincover/kernel/display"
)

func start(t *testing.T) *Session {
	s, err := New(func(display.Data) {})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// last runs cells and returns the text of the last one's value, or its error.
func last(s *Session, cells ...string) (text string) {
	for _, cell := range cells {
		data, err := s.Run(cell)
		if text = fmt.Sprint(data["text/plain"]); err != nil {
			text = "error: " + err.Error()
		}
	}
	return text
}

func TestCellsGiveGosAnswerOrAClearError(t *testing.T) {
	for _, c := range []struct {
		want  string
		cells []string
	}{
		{"4", []string{"x := 3", "x := x + 1", "x"}},
		{"5", []string{"var x = 3", "var x = x + 1", "var x int = x + 1; x"}},
		{"3 apples", []string{`import "fmt"`, "x := 3", `x := fmt.Sprint(x, " apples"); x`}},
		{"[2 1]", []string{"a, b := 1, 2", "a, b := b, a", "[]int{a, b}"}},
		{"[2 1]", []string{"a, b := 1, 2", "a, b = b, a", "[]int{a, b}"}},
		{"3", []string{"x := 3", "x := undefined", "x"}},
		{"3", []string{"x := 3", "x := []int{}[x]", "x"}},
		{"7", []string{"const (a = iota + 3; b)", "const (b = b + 2; c = b + 1)", "c"}},
		{"2", []string{"func f() int { return 1 }", "func f() int { return 2 }", "f()"}},
		{"true", []string{"func even(n int) bool { return n == 0 || odd(n-1) }\n\nfunc odd(n int) bool { return n != 0 && even(n-1) }\neven(10)"}},
		{"AB", []string{"import \"strings\"\nfunc up(s string) string { return strings.ToUpper(s) }\nx := up(\"ab\")\nx"}},
		{"B", []string{`import "strings"`, `import ("strings"; "fmt")`, `strings.ToUpper("b")`}},
		{"8", []string{"x := 7", "type P struct{ x int }\np := []P{{x: x}}\nm := map[int]int{x: 1}\np[0].x + m[7]"}},
		{"2", []string{"type T int\nfunc (T) M() int { return 1 }", "type T int\nfunc (T) M() int { return 2 }\nT(0).M()"}},
		{"error: line 1: the method T.M is already", []string{"type T int\nfunc (T) M() {}", "func (T) M() {}"}},
		{"45", []string{"sum := 0\nfor i := 0; i < 10; i++ { sum += i }; sum"}},
		{"3", []string{"var fs []func() int\nfor i := 0; i < 3; i++ { fs = append(fs, func() int { return i }) }\nfs[0]() + fs[1]() + fs[2]()"}},
		{"1", []string{"package main\nn := 0\nfunc main() { n++ }", "y := 2", "n"}},
		{"12", []string{`import "strconv"`, `strconv.Atoi("12")`}},
		{"error: strconv.Atoi", []string{`import "strconv"`, `strconv.Atoi("x")`}},
		{"1 a", []string{`func two() (int, string) { return 1, "a" }; two()`}},
		{"<nil>", []string{`func none() {}; none()`}},
		{"<nil>", []string{`import "sort"; sort.Ints(nil)`}},
		{"1", []string{"n := 0; func count() { n++ }; count()", "n"}},
		{"error: line 2: undefined: min\nCells lack", []string{"\nmin(1, 2)"}},
		{"error: line 1: undefined: max\nCells lack", []string{"x := max(1, 2)"}},
		{"error: the interpreter cannot compile this (nil type)\nCells lack", []string{"n := 0; for i := range 3 { n += i }; n"}},
		{`error: line 1: package slices "slices" has no symbol Sort`, []string{`import "slices"; a := []int{2, 1}; slices.Sort(a); a`}},
		{"error: line 1: undefined: clear", []string{"m := map[int]int{1: 1}; clear(m)"}},
		{"error: line 1: undefined: f", []string{"x := f(1)"}},
		{"5ns", []string{`import "time"; time.Duration(5)`}},
		{"ab", []string{`import "strings"; var b strings.Builder; b.WriteString("ab")`, "b.String()"}},
		{"2", []string{"type C struct{ n int }\nfunc (c *C) Up() int { c.n++; return c.n }\nc := &C{}\nc.Up()", "c.Up()"}},
		{"4", []string{"func twice[T int | string](x T) T { return x + x }\nfunc four() int { y := 2; return twice(y) }", "four()"}},
		{"[7 true 0 false]", []string{`m, k := map[string]int{"a": 7}, "b"; v, ok := m["a"]; w, has := m[k]; []any{v, ok, w, has}`}},
		{"[1 true]", []string{`var x any = 1; v, ok := x.(int); []any{v, ok}`}},
		{"error: the interpreter cannot compile", []string{`c := make(chan int); close(c); v, ok := <-c; []any{v, ok}`}},
		{"6", []string{"var ps []*int\nfor _, v := range []int{1, 2, 3} { ps = append(ps, &v) }\n*ps[0] + *ps[1] + *ps[2]"}},
		{"error: panic: boom", []string{`panic("boom")`}},
		{"error: the cell was ended", []string{"func f(n int) int { return f(n+1) + 1 }; f(0)"}},
		{"error: panic", []string{`import "os"; os.Exit(1)`}},
		{"5", []string{"c := make(chan float64)\nfunc f(c chan float64, x float64) { defer func() { c <- x }(); panic(1) }\ngo f(c, 5)\n<-c"}},
		{"error: line 2: expected", []string{"x := 1\ny := )"}},
		{`error: line 1: the package "nope"`, []string{`import "nope"`}},
		{"<b>1</b>", []string{"type T struct{}\nfunc (T) HTML() string { return \"<b>1</b>\" }\nT{}"}},
	} {
		if got := last(start(t), c.cells...); got != c.want && !(strings.HasPrefix(c.want, "error") && strings.HasPrefix(got, c.want)) {
			t.Errorf("%q gives %q, want %q", c.cells, got, c.want)
		}
	}
}

func TestStateAndClosuresSurviveAnInterrupt(t *testing.T) {
	s := start(t)
	if got := last(s, `import ("context"; "time"; "math/rand"; "mincover/core"; "mincover/core/graph")
		double := func(x int) int { return 2 * x }
		kept := context.Background()
		ends := make([]int32, 20000)
		for i := range ends { ends[i] = rand.Int31n(1000) }
		g, _ := graph.FromEdges(ctx, 1000, ends)`); got != "<nil>" {
		t.Fatal(got)
	}
	for _, endless := range []string{"for {}", "time.Sleep(time.Hour)", "$sleep 1000",
		"r, _ := core.Solve(kept, g, core.Options{TimeLimit: core.Forever})"} {
		time.AfterFunc(200*time.Millisecond, s.Interrupt)
		if _, err := s.Run(endless); !errors.Is(err, ErrInterrupted) {
			t.Errorf("%s: %v", endless, err)
		}
	}
	if got := last(s, `[]any{double(21), r.Status, kept.Err()}`); got != "[42 stopped <nil>]" {
		t.Error(got)
	}
}

func TestCompletionAndHelp(t *testing.T) {
	s := start(t)
	last(s, `import "mincover/core"; var result *core.Result`)
	for typed, want := range map[string]string{"x := core.So": "Solve", "result.Ga": "Gap", "resu": "result", `import "mincover/core/f`: "mincover/core/format"} {
		if got, _ := s.Complete(typed, len(typed)); !slices.Equal(got, []string{want}) {
			t.Errorf("%q completes to %v", typed, got)
		}
	}
	for typed, want := range map[string]string{"core.Solve(f(x), ": "Solve runs a method", "result.Bound": "Bound is proven"} {
		if got := s.Inspect(typed, len(typed)); !strings.Contains(got, want) {
			t.Errorf("the help on %q is %q", typed, got)
		}
	}
}
