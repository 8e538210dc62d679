package translate

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// Program is a cell as a package, with a func Run() that reports to hooks.Running.
type Program struct {
	Source  string
	Imports []string
	// Runs is false for a cell that only declares. Its package need not be loaded.
	Runs bool
	// Steps is what Run reports when it has reached its end.
	Steps int
	// Note is something that the user should know, or "".
	Note string

	scope    *Scope
	declared []map[string]string // by step
}

// After returns the scope that follows when so many steps have run.
func (p *Program) After(steps int) *Scope {
	next := p.scope.clone()
	for _, spellings := range p.declared[:steps] {
		maps.Copy(next.names, spellings)
	}
	return next
}

const progress = "progress" + mark + "0"

// Translate returns the program of a cell. The importer must know the cell's libraries, and those of the cells before.
func (s *Scope) Translate(c *Cell, importer types.Importer) (*Program, error) {
	t := newTranslation(s, c, importer)
	if err := t.analyse(); err != nil {
		return nil, err
	}
	if err := t.failure(); err != nil {
		return nil, err
	}
	t.rewrite()
	t.orderVariables()

	firstNew := len(t.scope.declarations)
	extended := t.declareAll()
	program := &Program{scope: t.scope, Steps: len(t.pieces)}
	run := t.runFunction(program)
	respell, note := t.scope.renewTypes(extended)
	run.text, program.Note = respell(run.text), note

	roots := run.text
	for _, d := range t.scope.declarations[firstNew:] {
		if d.kind != token.IMPORT {
			roots += " " + strings.Join(d.spellings, " ")
		}
	}
	needed := t.scope.needs(roots)
	program.Imports = []string{"unsafe"} // for go:linkname
	for _, path := range t.imported {
		if !t.scope.initialised[path] { // a package may do something by being imported
			program.Imports = append(program.Imports, path)
			program.Runs = true
			t.scope.initialised[path] = true
		}
	}
	file := header("_", program.Imports, needed)
	for _, d := range needed {
		d.loaded = d.loaded || program.Runs
		if d.kind == token.IMPORT {
			program.Imports = append(program.Imports, d.path)
		}
	}
	t.scope.writeDeclarations(file, append(needed, run))
	program.Source = file.String()
	return program, nil
}

// orderVariables puts the variables among consecutive declarations in the order in which Go initialises them.
func (t *translation) orderVariables() {
	rank := map[token.Pos]int{}
	for i, initialiser := range t.info.InitOrder {
		for _, v := range initialiser.Lhs {
			rank[v.Pos()] = i + 1
		}
	}
	var slots []int
	var variables []*piece
	for i, p := range t.pieces {
		if p.kind == token.VAR {
			slots, variables = append(slots, i), append(variables, p)
		}
		if t.endsDeclarations(i) {
			slices.SortStableFunc(variables, func(a, b *piece) int { return rank[a.node.Pos()] - rank[b.node.Pos()] })
			for j, slot := range slots {
				t.pieces[slot] = variables[j]
			}
			slots, variables = nil, nil
		}
	}
}

// endsDeclarations reports whether no declaration follows directly on the piece with the given index.
func (t *translation) endsDeclarations(index int) bool {
	return index+1 == len(t.pieces) || !t.pieces[index+1].isDeclaration()
}

// declareAll adds the cell's declarations to the scope, and returns the types that gain methods.
func (t *translation) declareAll() (extended map[string]bool) {
	extended = map[string]bool{}
	for _, p := range t.pieces {
		d := declaration{kind: p.kind, spellings: slices.Collect(maps.Values(p.spellings))}
		switch p.kind {
		case token.VAR, token.DEFINE:
			t.declareVariables(p)
		case token.TYPE:
			d.text, d.localTypes = "type "+t.edited(p.node, p.node), countLocalTypes(p.node)
		case token.CONST:
			if p.startsGroup() { // its lines depend on one another
				d.text = t.edited(p.group, p.group)
				d.localTypes = countLocalTypes(p.group)
				d.spellings = t.spellingsIn(p.group)
			}
		case token.FUNC:
			d.text, d.localTypes = t.edited(p.node, p.node), countLocalTypes(p.node)
			if receiver := t.receiver(p.node.(*ast.FuncDecl)); receiver != "" {
				d.spellings, extended[receiver] = []string{receiver}, true
			}
		}
		if d.text != "" && len(d.spellings) > 0 {
			t.scope.add(d)
		}
	}
	return extended
}

func (t *translation) spellingsIn(group *ast.GenDecl) (spellings []string) {
	for _, p := range t.pieces {
		if p.group == group {
			spellings = slices.AppendSeq(spellings, maps.Values(p.spellings))
		}
	}
	return spellings
}

// receiver returns the spelling of a method's type, or "" for a function.
func (t *translation) receiver(d *ast.FuncDecl) string {
	if d.Recv == nil {
		return ""
	}
	of := types.Unalias(t.info.Defs[d.Name].(*types.Func).Signature().Recv().Type())
	if pointer, ok := of.(*types.Pointer); ok {
		of = types.Unalias(pointer.Elem())
	}
	return TypeName(of).Name()
}

// runFunction returns the declaration of Run, in which each piece is a step.
func (t *translation) runFunction(program *Program) *declaration {
	run := &declaration{kind: token.FUNC}
	var body strings.Builder
	calls := map[string]string{} // of the functions named init and main
	for i, p := range t.pieces {
		code := t.step(p, i+1 == len(t.pieces))
		if code != "" && p.kind != special {
			run.localTypes += countLocalTypes(p.node)
		}
		if d, ok := p.node.(*ast.FuncDecl); ok && d.Recv == nil && d.Type.Params.NumFields()+d.Type.TypeParams.NumFields() == 0 {
			calls[d.Name.Name] += t.directive(t.files.Position(d.Pos()).Line) + p.spellings[d.Name.Name] + "();"
		}
		after := ""
		if t.endsDeclarations(i) {
			after = calls["init"] + calls["main"]
			clear(calls)
		}
		fmt.Fprintf(&body, "%s\n%s.Reach(%d); %s\n", code, progress, i+1, after)
		program.Runs = program.Runs || code != "" || after != ""
		program.declared = append(program.declared, p.spellings)
	}
	run.text = fmt.Sprintf("func Run() { %s := %s.Running(); %s\n%s}", progress, hooks, enter, &body)
	return run
}

// step returns the code that runs a piece, or "".
func (t *translation) step(p *piece, last bool) string {
	switch p.kind {
	case special:
		return fmt.Sprintf("if %[1]s.Err = %[2]s.Command(%[3]q); %[1]s.Err != nil { return }", progress, hooks, p.command)
	case token.VAR, token.DEFINE:
		names, values := p.names(), p.values()
		if len(values) == 0 {
			return ""
		}
		if p.kind == token.VAR && len(p.spellings) == 0 { // as in var _ error = nil
			return "var " + t.edited(p.node, p.node)
		}
		return t.edited(names[0], names[len(names)-1]) + " = " + t.edited(values[0], values[len(values)-1])
	case statement:
		if s, ok := p.node.(*ast.ExprStmt); ok {
			return t.expression(s.X, last)
		}
		return t.edited(p.node, p.node)
	}
	return ""
}

// printing matches the functions whose count and error nobody wants to see.
var printing = regexp.MustCompile(`^fmt\.(Print|Fprint)(f|ln)?$`)

// expression returns the code that evaluates an expression and, if it is the cell's last, hands over its values.
func (t *translation) expression(e ast.Expr, last bool) string {
	code, result := t.edited(e, e), t.info.Types[e]
	if call, ok := ast.Unparen(e).(*ast.CallExpr); result.IsVoid() || ok && printing.MatchString(t.callee(call)) {
		return code
	}
	final := result.Type
	if several, ok := final.(*types.Tuple); ok {
		final = several.At(several.Len() - 1).Type()
	}
	taker := progress + ".Result"
	if !last {
		taker = hooks + ".Discard"
	} else if types.Identical(final, types.Universe.Lookup("error").Type()) {
		taker = progress + ".ResultAndError"
	}
	return t.directive(t.files.Position(e.Pos()).Line) + taker + "(" + code + ")"
}
