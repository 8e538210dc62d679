package toolchain

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

const sourceFolder = "source"

// Program is the name of the Go kernel's executable in its folder.
const Program = "mincover-kernel"

// sourceParts are the parts of the module that the Go kernel and cells are built from.
var sourceParts = []string{"go.mod", "go.sum", "core", "internal", "kernel"}

// Installation is what a Go kernel remembers of how it was installed. Jupyter is often
// started with a PATH that lacks Go, and the tools that pip brings are on no PATH.
type Installation struct {
	Version string // of mincover
	Go, CC  string // the go command, and the C compiler with its flags
}

// installationFile holds the Installation, in the Go kernel's copy of the module.
const installationFile = "installation.json"

// Installed returns the Installation of this program, which is empty if it has none.
func Installed() (found Installation) {
	if text, err := os.ReadFile(filepath.Join(installedModule(), installationFile)); err == nil {
		_ = json.Unmarshal(text, &found) // without it, the tools are looked for on the PATH
	}
	return found
}

// Install fills dir with a copy of the module in source and a Go kernel built from it, and compiles
// all that cells can import, so that no cell has to wait for that. What is empty is looked for.
func Install(ctx context.Context, dir, source string, with Installation) error {
	from, err := findModule(source)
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
	t, err := find(ctx, module, os.Environ(), with)
	if err != nil {
		return err
	}
	record, _ := json.Marshal(Installation{with.Version, filepath.Join(t.root, "bin", "go"), t.cc})
	if err := os.WriteFile(filepath.Join(module, installationFile), record, 0o644); err != nil {
		return err
	}
	if _, err := t.run(ctx, t.goTool, "build", "-ldflags=-w", "-o", filepath.Join(staging, Program), "./kernel"); err != nil {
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

// findModule returns the source of this program: the given folder, its own copy, the clone that it was built in, or the working directory.
func findModule(given string) (string, error) {
	const thisFile = "kernel/internal/toolchain/install.go"
	_, compiledAt, _, _ := runtime.Caller(0)
	for _, dir := range []string{cmp.Or(given, installedModule()), strings.TrimSuffix(compiledAt, thisFile), "."} {
		if _, err := os.Stat(filepath.Join(dir, thisFile)); err == nil {
			return dir, nil
		}
	}
	return "", errors.New("cannot find mincover's source; run `mincover kernel install`")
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
