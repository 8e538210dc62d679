// Package translate turns a cell into a Go package for the compiler.
//
// Every cell becomes a package with the same import path, which holds the cell's own
// code and a copy of the earlier declarations that it needs. The dynamic linker makes
// the copies of a type, or of a variable, one. So lower-case fields and methods are
// reachable from every cell, state lasts, and a cell costs what it uses, however long
// the session. A package for each cell, importing the earlier ones, would hide those
// names, and could not add a method to an earlier type.
//
// The steps are: cut the cell into pieces (split.go); give each name that it declares a
// spelling of its own (names.go); check types (check.go); add what lets the Go kernel
// interrupt and survive it (rewrite.go); and write the package (program.go).
package translate

import (
	"fmt"
	"go/token"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// mark parts a name from the number that makes it unique. To Go it is a letter.
const mark = "ᐧ"

// Path is the import path of every cell's package.
const Path = "mincover_cells"

const (
	hooksPath   = "mincover/kernel/internal/hooks"
	displayPath = "mincover/kernel/display"
	// The number 0 is for the names that the translation itself needs.
	hooks       = "hooks" + mark + "0"
	packageName = "main" + mark + "0"
)

var (
	spelled = regexp.MustCompile(`[\pL\pN_]+` + mark + `\d+`)
	serial  = regexp.MustCompile(mark + `\d+`)
)

// AsWritten gives the names in a text the form that they have in cells.
func AsWritten(text string) string {
	if strings.Contains(text, mark) {
		text = serial.ReplaceAllString(text, "")
	}
	return strings.ReplaceAll(text, Path+".", "main.")
}

// A declaration is the translated source of something that a cell has declared.
// It needs the declarations whose spellings occur in its text.
type declaration struct {
	kind      token.Token
	spellings []string // that it declares; for a method, its type's
	text      string
	path      string // of an import
	loaded    bool   // it is part of a package that has been loaded
	opaque    bool   // it is a variable that can hold interfaces or functions

	// The types declared inside functions, and how many such the session had before: see identity.go.
	localTypes, localsBefore int
	numbered                 bool
}

// Scope is what the cells so far have declared. It never changes: a cell makes a new one.
type Scope struct {
	names        map[string]string // the spelling of each name in sight
	declarations []declaration     // also those out of sight
	dotImports   []string
	initialised  map[string]bool // the imported packages that have been loaded
	usedAhead    map[string]bool // the names that a declaration has used before their own
	counts       *counts
}

// counts is shared by all scopes of a session, since a cell that failed may have left its code loaded.
type counts struct{ spellings, localTypes int }

// predeclared are the variables that every cell has, and what they are in the package hooks.
var predeclared = map[string]string{"ctx" + mark + "0": "Context", "Display" + mark + "0": "Display"}

// NewScope returns the scope of a session's first cell.
func NewScope() *Scope {
	s := &Scope{names: map[string]string{}, initialised: map[string]bool{}, usedAhead: map[string]bool{}, counts: &counts{}}
	s.addImport(hooks, hooksPath)
	s.names["display"] = s.addImport(s.spell("display"), displayPath)
	for spelling, hook := range predeclared {
		s.names[AsWritten(spelling)] = spelling
		s.add(declaration{kind: token.VAR, spellings: []string{spelling}, text: fmt.Sprintf("var %s = %s.%s", spelling, hooks, hook)})
	}
	return s
}

func (s *Scope) clone() *Scope {
	return &Scope{maps.Clone(s.names), slices.Clone(s.declarations), slices.Clone(s.dotImports),
		maps.Clone(s.initialised), maps.Clone(s.usedAhead), s.counts}
}

// spell returns a new spelling of a name.
func (s *Scope) spell(name string) string {
	s.counts.spellings++
	return fmt.Sprint(name, mark, s.counts.spellings)
}

func (s *Scope) add(d declaration) { s.declarations = append(s.declarations, d) }

func (s *Scope) addImport(spelling, path string) string {
	s.add(declaration{kind: token.IMPORT, spellings: []string{spelling}, path: path, text: fmt.Sprintf("import %s %q", spelling, path)})
	return spelling
}

// qualifier returns a spelling for a package, which no cell need have imported.
func (s *Scope) qualifier(p *types.Package) string {
	if p.Path() == Path {
		return ""
	}
	for _, d := range s.declarations {
		if d.path == p.Path() {
			return d.spellings[0]
		}
	}
	return s.addImport(s.spell(p.Name()), p.Path())
}

// needs returns the declarations that a text needs, directly or not, in the order in which they were made.
func (s *Scope) needs(text string) (needed []*declaration) {
	declaring := map[string][]int{}
	for i, d := range s.declarations {
		for _, spelling := range d.spellings {
			declaring[spelling] = append(declaring[spelling], i)
		}
	}
	found := map[int]bool{}
	for texts := []string{text}; len(texts) > 0; texts = texts[1:] {
		for _, spelling := range spelled.FindAllString(texts[0], -1) {
			for _, i := range declaring[spelling] {
				if !found[i] {
					found[i], texts = true, append(texts, s.declarations[i].text)
				}
			}
		}
	}
	for _, i := range slices.Sorted(maps.Keys(found)) {
		needed = append(needed, &s.declarations[i])
	}
	return needed
}

// header returns the start of a file: the package clause and the imports, both the given ones and those among some declarations.
func header(name string, paths []string, among []*declaration) *strings.Builder {
	file := new(strings.Builder)
	fmt.Fprintf(file, "package %s\n", packageName)
	for _, path := range paths {
		fmt.Fprintf(file, "import %s %q\n", name, path)
	}
	for _, d := range among {
		if d.kind == token.IMPORT {
			fmt.Fprintln(file, d.text)
		}
	}
	return file
}
