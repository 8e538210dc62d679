package toolchain

import (
	"context"
	"encoding/json"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// libraries are the packages that cells can import, as patterns of the go command.
var libraries = []string{"std", "mincover/core/...", "mincover/kernel/display", "gonum.org/v1/gonum/...", "gonum.org/v1/plot/..."}

// compiled makes `go list` compile packages, and all that they import, as plugins need them.
var compiled = []string{"-buildmode=plugin", "-export", "-deps"}

// Package is a library, as `go list` describes it.
type Package struct {
	ImportPath string
	Name       string
	Dir        string
	GoFiles    []string
	Export     string // the compiled archive, in the build cache
	Error      *struct{ Err string }
}

// Libraries holds the packages that one Go kernel has imported.
type Libraries struct {
	*Toolchain
	packages  map[string]*Package
	paths     []string
	files     *token.FileSet
	importer  types.Importer
	temporary string // where builds go
	builds    int
}

// Open returns the libraries of an installed Go kernel. The tools run with the given environment.
func Open(ctx context.Context, environment []string) (*Libraries, error) {
	module := installedModule()
	if _, err := os.Stat(module); err != nil {
		return nil, fmt.Errorf("the Go kernel's copy of the source is missing; run `mincover kernel install` again (%w)", err)
	}
	t, err := find(ctx, module, environment, Installed())
	if err != nil {
		return nil, err
	}
	l := &Libraries{Toolchain: t, packages: map[string]*Package{}, files: token.NewFileSet()}
	l.importer = importer.ForCompiler(l.files, "gc", l.openArchive)
	l.temporary, err = filepath.Abs(os.TempDir())
	if err != nil {
		return nil, err
	}
	// Every plugin holds these.
	if err := l.need(ctx, "plugin", "runtime/cgo", "mincover/kernel/internal/hooks"); err != nil {
		return nil, err
	}
	return l, nil
}

func (t *Toolchain) list(ctx context.Context, args ...string) (found []*Package, err error) {
	said, err := t.run(ctx, t.goTool, append([]string{"list", "-e", "-json=ImportPath,Name,Dir,GoFiles,Export,Error"}, args...)...)
	for decoder := json.NewDecoder(strings.NewReader(said)); err == nil && decoder.More(); {
		found = append(found, new(Package))
		err = decoder.Decode(found[len(found)-1])
	}
	return found, err
}

// Paths returns the paths of the libraries, internal ones too.
func (l *Libraries) Paths(ctx context.Context) []string {
	if l.paths == nil {
		found, _ := l.list(ctx, append([]string{"-find"}, libraries...)...)
		for _, p := range found {
			if p.Name != "main" {
				l.paths = append(l.paths, p.ImportPath)
			}
		}
	}
	return l.paths
}

// need makes sure that libraries are compiled.
func (l *Libraries) need(ctx context.Context, paths ...string) error {
	paths = slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return l.packages[path] != nil })
	if len(paths) == 0 {
		return nil
	}
	return l.compileLibraries(ctx, paths)
}

func (l *Libraries) compileLibraries(ctx context.Context, paths []string) error {
	found, err := l.list(ctx, slices.Concat(compiled, paths)...)
	if err != nil {
		return err
	}
	for _, p := range found {
		switch {
		case p.Name == "main", p.Name == "" && slices.Contains(paths, p.ImportPath):
			return fmt.Errorf("the package %q is not among those that cells can import; see %%help", p.ImportPath)
		case p.Error != nil:
			return fmt.Errorf("the package %q cannot be built: %s", p.ImportPath, strings.TrimSpace(p.Error.Err))
		}
		l.packages[p.ImportPath] = p
	}
	return nil
}

// refresh compiles the libraries again if the build cache has been cleaned or trimmed since.
func (l *Libraries) refresh(ctx context.Context) error {
	for _, p := range l.packages {
		if _, err := os.Stat(p.Export); p.Export != "" && err != nil {
			return l.compileLibraries(ctx, slices.Collect(maps.Keys(l.packages)))
		}
	}
	return nil
}

// Import returns the types of a library.
func (l *Libraries) Import(ctx context.Context, path string) (*types.Package, error) {
	if err := l.need(ctx, path); err != nil {
		return nil, err
	}
	if _, err := os.Stat(l.packages[path].Export); err != nil {
		if err := l.refresh(ctx); err != nil {
			return nil, err
		}
	}
	return l.importer.Import(path)
}

func (l *Libraries) openArchive(path string) (io.ReadCloser, error) {
	return os.Open(l.packages[path].Export)
}
