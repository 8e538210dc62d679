package core_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
)

// layers lists the folders from the bottom up. A package belongs to the longest of them that holds it, and may import
// from its own layer and from those before it.
var layers = []string{
	"internal/system",
	"internal/sum",
	"internal/claim",
	"internal/card",
	"core/internal/base",
	"core/graph",
	"core/internal/borrowed",
	"internal/read",
	"core/format",
	"core/internal/shrink",
	"core/internal/find",
	"core/internal/prove",
	"core/internal",
	"core",
	"core/gonumgraph",
	"cbinding/internal",
	"cbinding",
	"pyext",
	"kernel",
}

// layerOf gives the position in layers of the package in folder, or -1 if none holds it.
func layerOf(folder string) int {
	found := -1
	for i, layer := range layers {
		holds := strings.HasPrefix(folder+"/", layer+"/")
		if holds && (found < 0 || len(layer) > len(layers[found])) {
			found = i
		}
	}
	return found
}

func TestImportsPointDownward(t *testing.T) {
	checked := 0
	checkFile := func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		folder := strings.TrimPrefix(filepath.ToSlash(filepath.Dir(path)), "../")
		if layerOf(folder) < 0 {
			t.Errorf("%s is in no layer", folder)
		}
		for _, spec := range file.Imports {
			imported, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), "mincover/")
			if !ours {
				continue
			}
			checked++
			if layerOf(imported) > layerOf(folder) {
				t.Errorf("%s imports %s, which stands above it", path, imported)
			}
		}
		return nil
	}
	for _, root := range []string{"internal", "core", "cbinding", "pyext", "kernel"} {
		if err := filepath.WalkDir(filepath.Join("..", root), checkFile); err != nil {
			t.Fatal(err)
		}
	}
	if checked == 0 {
		t.Fatal("no import of the module was found")
	}
}
