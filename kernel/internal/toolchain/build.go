package toolchain

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"plugin"
	"runtime"
	"strings"
)

// Build is one package on its way into the process, in a temporary folder.
//
// It calls the compiler and the linker itself. `go build` would look over every library
// again for each cell, and would leave the user's cells in the build cache.
type Build struct {
	*Toolchain
	dir, path string
	name      string // of the plugin, which no other has
}

// objectFormat is what differs between the plugins of Linux and those of macOS.
type objectFormat interface {
	// privateList returns the text that tells the C linker to keep a package's symbols within the plugin.
	privateList(path string) string
	// linkerFlags returns the C linker's flags, given a file of that text.
	linkerFlags(privateList string) string
	// itabReferences returns where a plugin holds the addresses of method tables, in bytes from one of its symbols.
	itabReferences(file, anchorName string) ([]int64, error)
}

func pluginFormat() objectFormat {
	if runtime.GOOS == "darwin" {
		return machO{}
	}
	return elfFormat{}
}

// archiveList is the file that tells the compiler and the linker where each package is.
const archiveList = "importcfg"

// Compile compiles the source of a package that has a func Run(). Its variables get no
// initial values, and reflection sees its names as rename gives them. Close the result.
func (l *Libraries) Compile(ctx context.Context, path, source string, imports []string, rename func(string) string) (*Build, error) {
	if err := errors.Join(l.refresh(ctx), l.need(ctx, imports...)); err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp(l.temporary, "mincover-cell-")
	if err != nil {
		return nil, err
	}
	l.builds++
	b := &Build{Toolchain: l.Toolchain, dir: dir, path: path, name: fmt.Sprint("plugin", l.builds)}
	var list strings.Builder
	fmt.Fprintf(&list, "packagefile %s=%s\n", path, b.file(path+".a"))
	for path, p := range l.packages {
		if p.Export != "" {
			fmt.Fprintf(&list, "packagefile %s=%s\n", path, p.Export)
		}
	}
	err = b.write(archiveList, list.String())
	if err == nil {
		err = b.compile(ctx, path, source)
	}
	if err == nil {
		err = adjustObject(b.file(path+".a"), path, rename)
	}
	if err != nil {
		return nil, errors.Join(err, b.Close())
	}
	return b, nil
}

// Close removes the files. A plugin that has been loaded stays.
func (b *Build) Close() error { return os.RemoveAll(b.dir) }

func (b *Build) file(name string) string { return filepath.Join(b.dir, name) }

func (b *Build) write(name, text string) error {
	return os.WriteFile(b.file(name), []byte(text), 0o600)
}

func (b *Build) tool(ctx context.Context, name string, args ...string) error {
	// A linker that is interrupted leaves its files behind, so they go where Close finds them.
	_, err := b.runIn(ctx, b.dir, []string{"TMPDIR=" + b.dir}, filepath.Join(b.toolDir, name), append([]string{"-importcfg", archiveList}, args...)...)
	return err
}

func (b *Build) compile(ctx context.Context, path, source string) error {
	if err := b.write(path+".go", source); err != nil {
		return err
	}
	return b.tool(ctx, "compile", "-p", path, "-o", path+".a", "-trimpath", b.dir, "-complete", "-dynlink", "-dwarf=false", "-pack", path+".go")
}

// Link makes a plugin of the package. Many packages of the same path can be loaded: they
// share their types, and what go:linkname names otherwise, and keep the rest to themselves.
func (b *Build) Link(ctx context.Context) error {
	private := pluginFormat().privateList(b.path)
	// Go's linker spends a third of its time on trying optional flags with a small C program. They are all declined.
	cLinker := `case "$*" in *trivial.c*) exit 1;; esac; exec ` + b.cc + ` "$@"`
	if err := errors.Join(b.write("private", private), b.write("link.sh", cLinker)); err != nil {
		return err
	}
	// Without the package plugin, the linker drops the code that fills a library's large maps
	// unless this cell reads them. A library is initialised once, so later cells would find them empty.
	if err := b.compile(ctx, b.name, fmt.Sprintf(`package main; import (_ "plugin"; p %q); var Run = p.Run`, b.path)); err != nil {
		return err
	}
	return b.tool(ctx, "link", "-buildmode=plugin", "-pluginpath", b.name, "-o", b.name+".so", "-s", "-w",
		"-extld", "/bin/sh link.sh", "-extldflags", pluginFormat().linkerFlags("private"), b.name+".a")
}

// Load loads the plugin, which initialises the libraries that are new to the process, and returns its Run.
func (b *Build) Load() (func(), error) {
	file := b.file(b.name + ".so")
	loaded, err := plugin.Open(file)
	if err != nil && strings.Contains(err.Error(), "different version of package") {
		return nil, fmt.Errorf("the Go kernel has been installed again since it started, or Go's settings have changed; restart it, or run `mincover kernel install` again (%w)", err)
	} else if err != nil {
		return nil, err
	}
	symbol, err := loaded.Lookup("Run")
	if err != nil {
		return nil, err
	}
	run := symbol.(*func())
	return *run, shareMethodTables(file, b.name+".Run", run)
}
