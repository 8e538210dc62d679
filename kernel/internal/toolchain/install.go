package toolchain

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

const sourceFolder = "source"

// Program is the name of the kernel's executable in its folder.
const Program = "mincover-kernel"

// sourceParts are the parts of the module that the kernel and cells are built from.
var sourceParts = []string{"go.mod", "go.sum", "core", "internal", "kernel"}

// Install fills dir with a copy of the module and a kernel built from it, and compiles
// all that cells can import, so that no cell has to wait for that.
func Install(ctx context.Context, dir string) error {
	from, err := findModule()
	if err != nil {
		return err
	}
	// A failure must leave an earlier installation working, so the new one is first built aside.
	staging, err := os.MkdirTemp(dir, "new-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(staging)
	module := filepath.Join(staging, sourceFolder)
	if err := copyModule(from, module); err != nil {
		return err
	}
	t, err := find(ctx, module, os.Environ())
	if err != nil {
		return err
	}
	noteRoot := fmt.Sprintf(`-ldflags=-w -X "mincover/kernel/internal/toolchain.builtWith=%s"`, t.root)
	if _, err := t.run(ctx, t.goTool, "build", noteRoot, "-o", filepath.Join(staging, Program), "./kernel"); err != nil {
		return err
	}
	if _, err := t.list(ctx, slices.Concat(compiled, libraries)...); err != nil {
		return err
	}
	if err := os.RemoveAll(filepath.Join(dir, sourceFolder)); err != nil {
		return err
	}
	return errors.Join(os.Rename(module, filepath.Join(dir, sourceFolder)), os.Rename(filepath.Join(staging, Program), filepath.Join(dir, Program)))
}

// findModule returns the source of this program: its own copy, the clone that it was built in, or the working directory.
func findModule() (string, error) {
	const thisFile = "kernel/internal/toolchain/install.go"
	_, compiledAt, _, _ := runtime.Caller(0)
	for _, dir := range []string{installedModule(), strings.TrimSuffix(compiledAt, thisFile), "."} {
		if _, err := os.Stat(filepath.Join(dir, thisFile)); err == nil {
			return dir, nil
		}
	}
	return "", errors.New("cannot find mincover's source; run `make kernel` in a clone")
}

func copyModule(from, to string) error {
	source := os.DirFS(from)
	for _, part := range sourceParts {
		err := fs.WalkDir(source, part, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || !isSource(path) {
				return err
			}
			text, err := fs.ReadFile(source, path)
			if err != nil {
				return err
			}
			target := filepath.Join(to, path)
			return errors.Join(os.MkdirAll(filepath.Dir(target), 0o755), os.WriteFile(target, text, 0o644))
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// isSource keeps tests, and whatever else lies in a clone, out of the installation.
func isSource(path string) bool {
	return slices.Contains([]string{".go", ".s", ".h", ".mod", ".sum"}, filepath.Ext(path)) &&
		!strings.HasSuffix(path, "_test.go") && !strings.HasPrefix(filepath.Base(path), ".")
}
