package translate

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strconv"
)

// A name can be declared again while earlier code keeps the old meaning, so each
// declaration gets a spelling of its own. Within a piece every use of the word is spelled
// alike, local ones too, which leaves Go's scopes as they are. Only what follows a dot
// and the keys of struct literals depend on types, and are mended after a first check.

// translation is the work on one cell.
type translation struct {
	*Cell
	scope    *Scope // a copy, which gains the cell's declarations but not yet its names
	importer types.Importer
	declarer map[string][]int // the pieces that declare each name
	imported []string

	pkg    *types.Package
	info   *types.Info
	faults []types.Error
}

func newTranslation(s *Scope, c *Cell, importer types.Importer) *translation {
	return &translation{Cell: c, scope: s.clone(), importer: importer}
}

// importAll reads the cell's imports.
func (t *translation) importAll() error {
	for _, p := range t.pieces {
		spec, ok := p.node.(*ast.ImportSpec)
		if !ok {
			continue
		}
		path, _ := strconv.Unquote(spec.Path.Value)
		if path == "display" {
			path = displayPath
		}
		if !Importable(path) {
			return t.errorAt(spec.Pos(), "cells cannot import "+spec.Path.Value+"; see %help")
		}
		library, err := t.importer.Import(path)
		if err != nil {
			return t.errorAt(spec.Pos(), err.Error())
		}
		t.imported = append(t.imported, path)
		name := library.Name()
		if spec.Name != nil {
			name = spec.Name.Name
		}
		if name == "." {
			maps.DeleteFunc(t.scope.names, func(name, _ string) bool { return token.IsExported(name) && library.Scope().Lookup(name) != nil })
			t.scope.dotImports = append(slices.DeleteFunc(t.scope.dotImports, func(old string) bool { return old == path }), path)
		} else if name != "_" {
			p.spellings = map[string]string{name: t.scope.addImport(t.scope.spell(name), path)}
		}
	}
	return nil
}

// findAssignments follows Go's rule that a := which declares something new only assigns
// to the variables that it shares with its block. The block is the cell.
func (t *translation) findAssignments() {
	isVariable := map[string]bool{}
	for _, p := range t.pieces {
		old, anyNew := map[string]bool{}, false
		for _, name := range p.names() {
			if isVariable[name.Name] {
				old[name.Name] = true
			} else if name.Name != "_" {
				anyNew = true
			}
			isVariable[name.Name] = name.Name != "_" && (p.kind == token.VAR || p.kind == token.DEFINE)
		}
		if p.kind == token.DEFINE && anyNew {
			p.assigns = old
		}
	}
}

// spellAll spells every name in the cell.
func (t *translation) spellAll() {
	t.declarer = map[string][]int{}
	for i, p := range t.pieces {
		if p.kind != token.IMPORT {
			p.spellings = map[string]string{}
		}
		for _, id := range p.names() {
			if name := AsWritten(id.Name); name != "_" && !p.assigns[name] {
				p.spellings[name] = t.scope.spell(name)
			}
		}
		for name := range p.spellings {
			t.declarer[name] = append(t.declarer[name], i)
		}
	}
	for i, p := range t.pieces {
		if p.kind == special || p.kind == token.IMPORT {
			continue
		}
		for _, id := range wordsInScope(p.node) {
			id.Name = t.meaning(AsWritten(id.Name), i)
		}
		for _, id := range p.names() {
			if spelling := p.spellings[AsWritten(id.Name)]; spelling != "" {
				id.Name = spelling
			}
		}
	}
}

// meaning returns the spelling that a name has in the piece with the given index.
func (t *translation) meaning(name string, index int) string {
	user, declarers := t.pieces[index], t.declarer[name]
	before, itself := slices.BinarySearch(declarers, index)
	if itself && (user.kind == token.FUNC || user.kind == token.TYPE) {
		return user.spellings[name]
	}
	if before > 0 {
		return t.pieces[declarers[before-1]].spellings[name]
	}
	if !itself && len(declarers) > 0 && t.seesAhead(name, index, declarers[0]) {
		return t.pieces[declarers[0]].spellings[name]
	}
	if spelling := t.scope.names[name]; spelling != "" {
		return spelling
	}
	return name
}

// seesAhead reports whether one piece sees a name that a later one declares.
func (t *translation) seesAhead(name string, user, declarer int) bool {
	switch t.pieces[declarer].kind {
	case token.IMPORT, token.FUNC, token.TYPE:
		return true
	case token.DEFINE:
		return false
	}
	if kind := t.pieces[user].kind; kind == token.FUNC || kind == token.TYPE {
		return true
	}
	if slices.ContainsFunc(t.pieces[user:declarer], func(p *piece) bool { return !p.isDeclaration() }) {
		return false
	}
	// In "var old = x; var x = 2" an earlier x is meant if there is one, unless
	// the cell is a whole program, or is one that looked ahead and is run again.
	isKnown := t.scope.names[name] != "" || types.Universe.Lookup(name) != nil
	if isKnown && t.declarer["main"] == nil && !t.scope.usedAhead[name] {
		return false
	}
	t.scope.usedAhead[name] = true
	return true
}

// wordsInScope returns the identifiers in a node but for those of fields, methods and labels.
func wordsInScope(root ast.Node) (words []*ast.Ident) {
	other := map[*ast.Ident]bool{}
	leaveOut := func(list *ast.FieldList) {
		for _, field := range list.List {
			for _, name := range field.Names {
				other[name] = true
			}
		}
	}
	for node := range ast.Preorder(root) {
		switch n := node.(type) {
		case *ast.SelectorExpr:
			other[n.Sel] = true
		case *ast.StructType:
			leaveOut(n.Fields)
		case *ast.InterfaceType:
			leaveOut(n.Methods)
		case *ast.FuncDecl:
			other[n.Name] = true
		case *ast.LabeledStmt:
			other[n.Label] = true
		case *ast.BranchStmt:
			other[n.Label] = true
		case *ast.Ident:
			if !other[n] {
				words = append(words, n)
			}
		}
	}
	return words
}

// spellFields spells the keys of struct literals as their fields are, and likewise the
// embedded fields after a dot, which are spelled as their types. It reports whether it changed any.
func (t *translation) spellFields() (changed bool) {
	embedded := map[string][]string{}
	for id, object := range t.info.Defs {
		if field, ok := object.(*types.Var); ok && field.Embedded() && id.Name != AsWritten(id.Name) {
			embedded[AsWritten(id.Name)] = append(embedded[AsWritten(id.Name)], id.Name)
		}
	}
	spell := func(id *ast.Ident, in types.Type) {
		name := AsWritten(id.Name)
		if spelling := t.nearestMember(in, append([]string{name}, embedded[name]...)); spelling != id.Name {
			id.Name, changed = spelling, true
		}
	}
	for node := range t.nodes {
		switch n := node.(type) {
		case *ast.SelectorExpr:
			if in := t.info.TypeOf(n.X); in != nil && embedded[AsWritten(n.Sel.Name)] != nil {
				spell(n.Sel, in)
			}
		case *ast.CompositeLit:
			for _, element := range n.Elts {
				if pair, ok := element.(*ast.KeyValueExpr); ok {
					if key, in := pair.Key, structOf(t.info.TypeOf(n)); in != nil && isIdent(key) {
						spell(key.(*ast.Ident), in)
					}
				}
			}
		}
	}
	return changed
}

func isIdent(e ast.Expr) bool {
	_, ok := e.(*ast.Ident)
	return ok
}

// nearestMember returns the spelling that names the least deeply embedded member of a type, or else the first.
func (t *translation) nearestMember(in types.Type, spellings []string) string {
	nearest, depth := spellings[0], 0
	for _, spelling := range spellings {
		if _, path, _ := types.LookupFieldOrMethod(in, true, t.pkg, spelling); path != nil && (depth == 0 || len(path) < depth) {
			nearest, depth = spelling, len(path)
		}
	}
	return nearest
}

// structOf returns the struct that a literal of some type fills, or nil.
func structOf(literal types.Type) types.Type {
	if literal == nil {
		return nil
	}
	switch u := literal.Underlying().(type) {
	case *types.Struct:
		return u
	case *types.Pointer:
		if s, ok := u.Elem().Underlying().(*types.Struct); ok {
			return s
		}
	case *types.Union:
		return structOf(u.Term(0).Type())
	case *types.Interface: // the constraint of a type parameter
		for term := range u.EmbeddedTypes() {
			if s := structOf(term); s != nil {
				return s
			}
		}
	}
	return nil
}

// nodes yields all the syntax of the cell.
func (t *translation) nodes(yield func(ast.Node) bool) {
	for _, p := range t.pieces {
		if p.kind == special {
			continue
		}
		for node := range ast.Preorder(p.node) {
			if !yield(node) {
				return
			}
		}
	}
}
