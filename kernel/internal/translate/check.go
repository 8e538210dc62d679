package translate

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"runtime"
	"slices"
	"strings"
)

// mostErrors is how many errors of a cell are reported, as by the compiler.
const mostErrors = 10

// analyse spells the cell's names and checks its types. What is wrong with them is left in t.faults.
func (t *translation) analyse() error {
	if err := t.importAll(); err != nil {
		return err
	}
	t.findAssignments()
	t.spellAll()
	for {
		if err := t.check(); err != nil {
			return err
		}
		if t.spellFields() {
			continue
		}
		if !t.declareInsteadOfAssigning() {
			return nil
		}
		t.spellAll()
	}
}

// declareInsteadOfAssigning lets the first := that cannot assign to its old variables declare them again.
func (t *translation) declareInsteadOfAssigning() bool {
	for _, p := range t.pieces {
		if len(p.assigns) == 0 {
			continue
		}
		inPiece := func(e types.Error) bool { return t.holds(p, e.Pos) && !t.tolerates(e) }
		if slices.ContainsFunc(t.faults, inPiece) {
			p.assigns = nil
			return true
		}
	}
	return false
}

// check checks the cell as one file: the earlier declarations that it needs, its own, with
// its variables at the top level, and a function that holds its statements.
func (t *translation) check() error {
	var words []string
	for node := range t.nodes {
		if id, ok := node.(*ast.Ident); ok {
			words = append(words, id.Name)
		}
	}
	needed := t.scope.needs(strings.Join(words, " "))
	text := header(".", t.scope.dotImports, needed)
	for _, d := range needed {
		if d.kind != token.IMPORT {
			fmt.Fprintln(text, d.text)
		}
	}
	file, err := t.parseFile(text.String() + "func _() {}")
	if err != nil {
		return err
	}
	body := file.Decls[len(file.Decls)-1].(*ast.FuncDecl).Body
	for _, p := range t.pieces {
		switch {
		case p.kind == token.FUNC:
			file.Decls = append(file.Decls, p.node.(ast.Decl))
		case p.kind == token.DEFINE:
			file.Decls = append(file.Decls, p.asVariables())
		case p.kind != token.IMPORT && p.startsGroup():
			file.Decls = append(file.Decls, p.group)
		}
		if p.kind == statement {
			body.List = append(body.List, p.node.(ast.Stmt))
		} else if len(p.assigns) > 0 {
			assignment := *p.node.(*ast.AssignStmt)
			assignment.Tok = token.ASSIGN
			body.List = append(body.List, &assignment)
		}
	}
	t.faults = nil
	t.info = &types.Info{Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}}
	config := types.Config{Importer: t.importer, Sizes: types.SizesFor("gc", runtime.GOARCH),
		Error: func(err error) { t.faults = append(t.faults, err.(types.Error)) }}
	t.pkg, _ = config.Check(Path, t.files, []*ast.File{file}, t.info)
	return nil
}

func (p *piece) startsGroup() bool { return p.group != nil && p.group.Specs[0] == p.node }

// asVariables returns a := as a var declaration of its new names.
func (p *piece) asVariables() ast.Decl {
	names, values := p.names(), p.values()
	d := &ast.GenDecl{Tok: token.VAR, TokPos: p.node.Pos()}
	for i, id := range names {
		if p.assigns[AsWritten(id.Name)] {
			names[i] = &ast.Ident{Name: "_", NamePos: id.Pos()}
		} else if len(names) == len(values) {
			d.Specs = append(d.Specs, &ast.ValueSpec{Names: names[i : i+1], Values: values[i : i+1]})
		}
	}
	if len(names) != len(values) {
		d.Specs = []ast.Spec{&ast.ValueSpec{Names: names, Values: values}}
	}
	return d
}

func isUnusedVariable(e types.Error) bool {
	return e.Soft && strings.Contains(e.Msg, "declared and not used") && !strings.HasPrefix(e.Msg, "label ")
}

// tolerates reports whether something that Go refuses in a file is right in a cell.
func (t *translation) tolerates(e types.Error) bool {
	switch {
	case strings.HasPrefix(e.Msg, "\t"): // it goes on from the one before
		return true
	case e.Soft && strings.Contains(e.Msg, " imported ") && strings.HasSuffix(e.Msg, "and not used"):
		return true
	case strings.HasPrefix(e.Msg, "initialization cycle"): // a := runs in its turn, so it may call what reads its variable
		return slices.ContainsFunc(t.pieces, func(p *piece) bool { return p.kind == token.DEFINE && t.holds(p, e.Pos) })
	case strings.HasSuffix(e.Msg, " is not used"):
		return slices.ContainsFunc(t.pieces, func(p *piece) bool { return t.isBareExpression(p, e.Pos) })
	}
	return isUnusedVariable(e)
}

// holds reports whether a position lies in a statement. Each was parsed as a file of its own.
func (t *translation) holds(p *piece, at token.Pos) bool {
	return t.files.File(at) == t.files.File(p.node.Pos())
}

// isBareExpression reports whether a piece is an expression that holds a position outside any function in it.
func (t *translation) isBareExpression(p *piece, at token.Pos) bool {
	s, ok := p.node.(*ast.ExprStmt)
	if !ok || !t.holds(p, at) {
		return false
	}
	for node := range ast.Preorder(s) {
		if body, ok := node.(*ast.BlockStmt); ok && body.Lbrace < at && at < body.Rbrace {
			return false
		}
	}
	return true
}

// failure returns the errors of the check, in the cell's own terms.
func (t *translation) failure() error {
	faults := slices.DeleteFunc(slices.Clone(t.faults), t.tolerates)
	slices.SortStableFunc(faults, func(a, b types.Error) int { return cmp.Compare(a.Pos, b.Pos) })
	faults = slices.CompactFunc(faults, func(a, b types.Error) bool { return a.Pos == b.Pos })
	var all []error
	for _, e := range faults[:min(len(faults), mostErrors)] {
		all = append(all, t.errorAt(e.Pos, withHint(e.Msg)))
	}
	return errors.Join(all...)
}

// withHint adds to a message what only a notebook can be the cause of.
func withHint(message string) string {
	if method, _, ok := strings.Cut(message, " already declared"); ok && strings.HasPrefix(method, "method ") {
		return "the " + method + " is already declared; to change it, declare its type again too"
	}
	seen := map[string]string{}
	for _, spelling := range spelled.FindAllString(message, -1) {
		name := AsWritten(spelling)
		if seen[name] != "" && seen[name] != spelling {
			return fmt.Sprintf("%s (%s has been declared again, and these are not the same %[2]s)", message, name)
		}
		seen[name] = spelling
	}
	return message
}
