"""What cells can do that a Go file cannot, and what they survive."""

import threading
import time

import pytest

VALUES = {
    "declaring again": ("3 apples", 'import "fmt"; x := 2', "x := x + 1", 'var x = fmt.Sprint(x, " apples"); x'),
    "old functions keep old names": ("[1 2]", "x := 1; func get() int { return x }", "x, y := 2, 0; []int{get(), x}"),
    "constants again": ("7", "const (a = iota + 3; b)", "const (b = b + 2; c = b + 1); c"),
    "a var sees the earlier one": ("1", "var late = 1", "var early = late; var late = 2; early"),
    ":= assigns within a cell": ("0.5", "f := 2.0; p := &f; f, n := 1, 2; *p / float64(n)"),
    ":= with another type": ("a1", 'import "fmt"; v := 1; v, w := "a", v; fmt.Sprint(v, w)'),
    "a type again": (
        "main.T {1} main.T {a}",
        'import "fmt"; type T struct{ n int }; old := T{1}',
        'type T struct{ s string }; fmt.Sprintf("%T %[1]v %T %[2]v", old, T{"a"})',
    ),
    "a method for a type in use": (
        "[{<1>}] <1>",
        'import "fmt"; type N int; type box struct{ N N }; boxes := []box{{1}}; fmt.Sprint(boxes)',
        'func (n N) String() string { return fmt.Sprintf("<%d>", int(n)) }',
        "fmt.Sprint(boxes, boxes[0].N)",
    ),
    "later functions": ("true", "ok := even(4)\nfunc even(n int) bool { return n == 0 || !even(n-1) }\nok"),
    "a program, changed and run again": (
        "init 3\n",
        "package main\nvar a = b + 1\nvar b = 1\nfunc main() {}",
        'package main\nvar a = b + 1\nfunc main() { println(a) }\nvar b = 2\nfunc init() { print("init ") }',
    ),
    "unused things": (
        "1",
        """import ("os"; str "strings")
        func f(c chan int, v any) {
            a := 1; var b, d int
            for i, j := range "x" {}
            for k := 0; false; {}
            if l := 1; true {}
            switch m, n := 1, 2; {}
            switch o := v.(type) { case int: }
            select { case p, ok := <-c: q := 1; default: }
        }
        len("a"); 2 + 3; f(nil, 1); 1""",
    ),
    "a := that calls its reader": ("1", "memo := fill()\nfunc fill() int { return memo + 1 }\nmemo"),
    "a dot import": ("3", 'import . "math"', "func root(x float64) float64 { return Sqrt(x) }; root(9)"),
    "several values": ("1 a", 'func two() (int, string) { return 1, "a" }; two()'),
    "a nil error is not shown": ("12", 'import "strconv"; strconv.Atoi("12")'),
    "a value that shows itself": ("<b>", 'type T struct{}; func (T) HTML() string { return "<b>" }; T{}'),
    "a failed cell keeps what ran": ("[4 3]", "x, y := 3, 3", "x := 4; y := []int{}[x]", "y := no", "[]int{x, y}"),
    "nothing runs twice": ("1", "n := 0; func next() int { n++; return n }; var first = next()", "first", "n"),
    "commands among statements": ("a\nb\nc\n", 'import "fmt"; fmt.Println("a")\n$echo b\nfmt.Println("c")'),
    "the package log": ("said\n", 'import "log"; log.SetFlags(0); log.Print("said")'),
}


@pytest.mark.parametrize("name", VALUES)
def test_the_last_cell_shows(kernel, name):
    expected, *cells = VALUES[name]
    assert kernel.run(*cells) == expected


ERRORS = [
    ("line 2: expected", "x := 1\ny := )"),
    ("line 3: undefined: missing", "func f() {\n\n\tmissing()\n}"),
    ("line 2: cannot use word (variable of type string) as int value", 'word := ""\nvar n int = word'),
    ('line 1: the package "nope" is not among', 'import "nope"'),
    ('line 1: cells cannot import "mincover/internal/system/memory"', 'import "mincover/internal/system/memory"'),
    ("line 1: the method T.M is already declared", "type T int; func (T) M() {}", "func (T) M() {}"),
    ("line 1: missing function body", "func f()"),
    ("line 1: a is declared twice", "a, a := 1, 2"),
    ("line 1: cannot use 1 << 70 (untyped int constant 1180591620717411303424) as int value (", "1 << 70"),
    ("line 1: initialization cycle", "var a = f(); func f() int { return a }"),
    ("line 1: 1 + 1 (untyped int constant 2) is not used", "func() { 1 + 1 }()"),
    ("strconv.Atoi: parsing", 'import "strconv"; strconv.Atoi("x")'),
    ("panic: os.Exit(1)", 'import "os"; os.Exit(1)'),
    ("panic: bye", 'import ("io"; "log"); log.New(io.Discard, "", 0).Fatal("bye")'),
    ("panic: runtime error: index out of range", "func f(int) {}; none := []int{}; go f(none[0])"),
]


@pytest.mark.parametrize("case", ERRORS, ids=lambda case: case[0])
def test_an_error_is_in_the_cells_own_terms(kernel, case):
    expected, *cells = case
    assert kernel.run(*cells).startswith("error: " + expected)


def test_a_panic_names_the_lines_that_led_to_it(kernel):
    reply, _ = kernel.execute('\nfunc fail() { panic("boom") }')
    expected = f"error: panic: boom\n\tat cell [{reply['execution_count']}], line 2\n\tat line 3"
    assert kernel.run("\n\nfail()") == expected


def test_values_that_cannot_gain_a_method_are_pointed_out(kernel):
    note = kernel.run("type Tag int; tags := []any{Tag(1)}", "func (Tag) New() {}")
    assert "Values of Tag" in note and "tags" in note


def test_panics_in_goroutines_are_reported(kernel):
    shown = kernel.run("""import ("sync"; "time")
        var group sync.WaitGroup
        func fail[T any](v T) { panic(v) }
        go fail(1); go func() { panic(2) }(); group.Go(func() { panic(3) }); time.AfterFunc(0, func() { panic(4) })
        group.Wait(); time.Sleep(300 * time.Millisecond)""")
    assert all(f"panic in a goroutine: {n}" in shown for n in range(1, 5))


def test_endless_recursion_ends_only_its_cell(kernel):
    assert "stack overflow" in kernel.run("func deep(n int) int { return deep(n+1) + 1 }; deep(0)")
    assert kernel.run("func sum(n int) int { if n == 0 { return 0 }; return n + sum(n-1) }; sum(1e6)") == "500000500000"


def interrupt(kernel, code):
    """Runs code, and interrupts it once it has begun."""

    def hear(message):
        if message["content"].get("text", "").startswith("begun"):
            threading.Timer(0.1, kernel.manager.interrupt_kernel).start()

    reply = kernel.client.execute_interactive(f"$echo begun\n{code}", output_hook=hear, timeout=60)
    assert reply["content"]["ename"] == "Interrupted"


@pytest.mark.parametrize(
    "endless",
    [
        "for {}",
        "again: goto again",
        "func slow(n int) int { if n < 2 { return n }; return slow(n-1) + slow(n-2) }; slow(99)",
        "for { func() { defer func() { recover() }(); for {} }() }",
        'import "time"; time.Sleep(time.Hour)',
        "$sleep 1000",
        "select {}",
    ],
)
def test_an_interrupt_ends_a_cell(kernel, endless):
    interrupt(kernel, endless)


def test_state_and_a_solves_best_answer_survive_an_interrupt(kernel):
    kernel.run("""import ("context"; "math/rand"; "time"; "mincover/core"; "mincover/core/graph")
        kept, ends := context.Background(), make([]int32, 20000)
        for i := range ends { ends[i] = rand.Int31n(1000) }
        g, _ := graph.FromEdges(ctx, 1000, ends)
        wake, rounds := make(chan bool, 9), 0
        go func() { for range wake { rounds++ } }()""")
    interrupt(kernel, "r, _ := core.Solve(kept, g, core.Options{TimeLimit: core.Forever})")
    kernel.run("wake <- true")
    time.sleep(0.1)
    assert kernel.run("[]any{r.Status, kept.Err(), ctx.Err(), rounds}") == "[stopped <nil> <nil> 0]"
