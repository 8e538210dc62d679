package memory_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// The code that handles graphs and files. The C interface and gopy's are not here: they run partly on their caller's
// thread, where nothing may panic, and so they check only what can be large.
var checkedFolders = []string{"core", "internal/read", "cbinding/internal"}

// exempt matches what serves only the tests, and the cards for notebooks, which show a few items.
var exempt = regexp.MustCompile(`_test\.go$|/\w+test/|/html\.go$`)

// standIns names what to call in place of each function that allocates without a look.
var standIns = map[string]string{
	"append": "memory.Append, Push or Extend", "make": "memory.Make or memory.Empty",
	"slices.Clone": "memory.Clone", "bytes.Clone": "memory.Clone", "slices.Concat": "memory.Concat",
	"slices.Grow": "memory.Grow", "slices.Insert": "memory.Grow", "slices.AppendSeq": "memory.Grow",
	"slices.Collect": "memory.Append", "slices.Values": "memory.Sorted", "slices.Repeat": "memory.Repeat",
	"bytes.Repeat": "memory.Repeat", "io.ReadAll": "memory.Grow", "os.ReadFile": "memory.Grow",
}

// uncheckedIn lists the places in a package that allocate without a look, and have no comment that begins with "fits".
func uncheckedIn(files []*ast.File, positions *token.FileSet) (places []string) {
	info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
	// Imports are not resolved, which still leaves constants and maps of numbers their types.
	_, _ = (&types.Config{Error: func(error) {}}).Check("", positions, files, info)
	for _, file := range files {
		excused := map[int]bool{}
		for _, comment := range file.Comments {
			excused[positions.Position(comment.Pos()).Line] = strings.HasPrefix(comment.Text(), "fits")
		}
		for node := range ast.Preorder(file) {
			standIn, at := standInFor(node, info), positions.Position(node.Pos())
			if standIn != "" && !excused[at.Line] {
				places = append(places, fmt.Sprintf("%s:%d: use %s", at.Filename, at.Line, standIn))
			}
		}
	}
	return places
}

func standInFor(node ast.Node, info *types.Info) string {
	switch node := node.(type) {
	case *ast.CallExpr:
		if name := types.ExprString(node.Fun); standIns[name] != "" && !isSmall(name, node) {
			return standIns[name]
		}
	case *ast.AssignStmt:
		if slices.ContainsFunc(node.Lhs, func(target ast.Expr) bool { return isEntryByNumber(target, info) }) {
			return "memory.Put"
		}
	}
	return ""
}

// isSmall reports whether a call makes a channel or something of a written size, or appends written text.
func isSmall(name string, call *ast.CallExpr) bool {
	literal, endsInLiteral := call.Args[len(call.Args)-1].(*ast.BasicLit)
	if name == "make" {
		_, isChannel := call.Args[0].(*ast.ChanType)
		return isChannel || endsInLiteral || len(call.Args) == 1
	}
	isText := endsInLiteral && (literal.Kind == token.CHAR || call.Ellipsis.IsValid())
	return name == "append" && isText
}

// isEntryByNumber reports whether an expression is an entry of a map whose keys are no words, and so may be vertices.
func isEntryByNumber(target ast.Expr, info *types.Info) bool {
	entry, ok := target.(*ast.IndexExpr)
	if !ok || info.TypeOf(entry.X) == nil {
		return false
	}
	table, ok := info.TypeOf(entry.X).Underlying().(*types.Map)
	return ok && strings.Contains(table.Key().Underlying().String(), "int")
}

func TestAllArraysComeFromThisPackage(t *testing.T) {
	positions, packages := token.NewFileSet(), map[string][]*ast.File{}
	t.Chdir("../../..")
	for _, folder := range checkedFolders {
		err := fs.WalkDir(os.DirFS("."), folder, func(path string, _ fs.DirEntry, err error) error {
			if err != nil || !strings.HasSuffix(path, ".go") || exempt.MatchString(path) {
				return err
			}
			file, err := parser.ParseFile(positions, path, nil, parser.ParseComments)
			packages[filepath.Dir(path)] = append(packages[filepath.Dir(path)], file)
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	if len(packages) < len(checkedFolders) {
		t.Fatal("no source was found")
	}
	for _, files := range packages {
		for _, place := range uncheckedIn(files, positions) {
			t.Errorf(`%s; or end the line in "// fits" if it has its room already, or cannot grow with the input`, place)
		}
	}
}

func TestTheRuleSeesEachWayToAllocate(t *testing.T) {
	const source = `package p
func f(n int, list []int32, seen map[[2]int32]bool, options map[string]int, text []byte) {
	list = make([]int32, n)
	list = append(list, 7)
	list = slices.Clone(list)
	seen[[2]int32{}] = true
	list = make([]int32, 4)
	list = append(list[:0], 7) // fits
	text = append(text, "word"...)
	options["n"] = n
}`
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, "p.go", source, parser.ParseComments)
	if err != nil {
		t.Fatal(err)
	}
	want := []string{"p.go:3: use " + standIns["make"], "p.go:4: use " + standIns["append"], "p.go:5: use memory.Clone", "p.go:6: use memory.Put"}
	if got := uncheckedIn([]*ast.File{file}, positions); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
