package session

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strings"
)

// A piece is rewritten before it runs, in four ways. No line moves.
//
// Names. The interpreter gets a second declaration of a name wrong: after x := 3,
// x := x + 1 gives 1. So every declaration gets a name of its own, and all later uses
// of the word, local ones too, are spelled that way. That is exactly Go's shadowing.
//
// Interrupts. The interpreter's own cancellation leaves each earlier closure
// returning zeros. So every loop and function polls instead.
//
// Loops. The interpreter shares a loop's variables between its rounds, as Go did
// before 1.22, so a body that could keep one gets its own copy.
//
// Goroutines. A panic in one would end the kernel, so each recovers and reports.

// mark parts a name from its serial number. It is a letter that nobody types.
const mark = "ᐧ"

const (
	pollCall    = mark + "hooks.Poll();"
	recoverCall = "defer func(){ if " + mark + "r := recover(); " + mark + "r != nil { " + mark + "hooks.Report(" + mark + "r) } }();"
)

type edit struct {
	at, end int
	text    string
}

type rewriter struct {
	*scope
	source   string
	declared map[*ast.Ident]string // the new spelling of the names that this piece declares
	fixed    map[*ast.Ident]bool   // names of fields, methods and labels
	edits    []edit
}

func offset(p token.Pos) int { return int(p) - 1 }

// rewrite returns the source of p, spelled by sc, with the given declarations.
func rewrite(p piece, sc *scope, declared map[*ast.Ident]string) string {
	r := &rewriter{scope: sc, source: p.source, declared: declared, fixed: map[*ast.Ident]bool{}}
	ast.Inspect(p.node, r.visit)
	slices.SortStableFunc(r.edits, func(a, b edit) int { return cmp.Or(a.at-b.at, a.end-b.end) })
	var out strings.Builder
	done := p.start
	for _, e := range r.edits {
		out.WriteString(p.source[done:e.at] + e.text)
		done = e.end
	}
	return out.String() + p.source[done:offset(p.node.End())]
}

func (r *rewriter) replace(from, to token.Pos, text string) {
	lines := strings.Count(r.source[offset(from):offset(to)], "\n")
	r.edits = append(r.edits, edit{offset(from), offset(to), text + strings.Repeat("\n", lines)})
}

func (r *rewriter) prepend(body *ast.BlockStmt, text string) {
	if body != nil {
		r.replace(body.Lbrace+1, body.Lbrace+1, text)
	}
}

func (r *rewriter) visit(node ast.Node) bool {
	switch n := node.(type) {
	case *ast.Ident:
		if name := cmp.Or(r.declared[n], r.names[n.Name]); name != "" && !r.fixed[n] {
			r.replace(n.Pos(), n.End(), name)
		}
	case *ast.SelectorExpr:
		r.fixed[n.Sel] = true
	case *ast.StructType:
		r.fixFields(n.Fields)
	case *ast.InterfaceType:
		r.fixFields(n.Methods)
	case *ast.CompositeLit:
		if n.Type != nil {
			r.fixKeys(n, n.Type)
		}
	case *ast.FuncDecl:
		r.fixed[n.Name] = n.Recv != nil
		r.prepend(n.Body, pollCall)
	case *ast.FuncLit:
		r.prepend(n.Body, pollCall)
	case *ast.ForStmt:
		r.prepend(n.Body, pollCall)
		if init, ok := n.Init.(*ast.AssignStmt); ok && init.Tok == token.DEFINE {
			r.copyPerRound(n.Body, true, init.Lhs...)
		}
	case *ast.RangeStmt:
		r.prepend(n.Body, pollCall)
		if n.Tok == token.DEFINE {
			r.copyPerRound(n.Body, false, n.Key, n.Value)
		}
	case *ast.BranchStmt:
		if n.Tok == token.GOTO {
			r.replace(n.Pos(), n.Pos(), pollCall)
		}
	case *ast.GoStmt:
		r.guard(n)
	}
	return true
}

// copyPerRound shadows loop variables if the body has a closure or takes an address.
// Where the next round must see what the body assigns, that variable is left shared.
func (r *rewriter) copyPerRound(body *ast.BlockStmt, carried bool, variables ...ast.Expr) {
	keeps, assigned := false, map[string]bool{"_": true}
	for node := range ast.Preorder(body) {
		var targets []ast.Expr
		switch n := node.(type) {
		case *ast.FuncLit:
			keeps = true
		case *ast.UnaryExpr:
			keeps = keeps || n.Op == token.AND
		case *ast.IncDecStmt:
			targets = append(targets, n.X)
		case *ast.AssignStmt:
			targets = n.Lhs
		}
		for _, target := range targets {
			if name, ok := target.(*ast.Ident); ok && carried {
				assigned[name.Name] = true
			}
		}
	}
	for _, v := range variables {
		if name, ok := v.(*ast.Ident); ok && keeps && !assigned[name.Name] {
			// Two steps, since the interpreter can read the new variable in "i := i".
			r.prepend(body, fmt.Sprintf("%[2]s%[1]s := %[1]s; %[1]s := %[2]s%[1]s;", cmp.Or(r.names[name.Name], name.Name), mark))
		}
	}
}

func (r *rewriter) fixFields(list *ast.FieldList) {
	for _, field := range list.List {
		for _, name := range field.Names {
			r.fixed[name] = true
		}
	}
}

// fixKeys leaves the keys of struct literals as they are, here and in inner literals without a type.
func (r *rewriter) fixKeys(literal *ast.CompositeLit, of ast.Expr) {
	if name, ok := of.(*ast.Ident); ok && r.types[name.Name] != nil {
		of = r.types[name.Name]
	}
	var key, element ast.Expr
	switch t := of.(type) {
	case *ast.MapType:
		key, element = t.Key, t.Value
	case *ast.ArrayType:
		element = t.Elt
	}
	inner := func(e, of ast.Expr) {
		if l, ok := e.(*ast.CompositeLit); ok && l.Type == nil {
			r.fixKeys(l, of)
		}
	}
	for _, e := range literal.Elts {
		if pair, ok := e.(*ast.KeyValueExpr); ok {
			if name, ok := pair.Key.(*ast.Ident); ok && element == nil {
				r.fixed[name] = true
			}
			inner(pair.Key, key)
			e = pair.Value
		}
		inner(e, element)
	}
}

// guard makes a goroutine recover. "go f(a)" becomes a block that evaluates f and a first, as Go does.
func (r *rewriter) guard(n *ast.GoStmt) {
	call := n.Call
	if literal, ok := call.Fun.(*ast.FuncLit); ok {
		r.prepend(literal.Body, recoverCall)
		return
	}
	r.replace(n.Pos(), call.Fun.Pos(), "{"+mark+"f := ")
	var arguments []string
	last := call.Fun.End()
	for i, a := range call.Args {
		name := fmt.Sprint(mark, "a", i)
		if word, ok := a.(*ast.Ident); ok && word.Name == "nil" {
			arguments = append(arguments, "nil")
			continue
		}
		keyword := "var"
		if _, constant := a.(*ast.BasicLit); constant {
			keyword = "const"
		}
		r.replace(last, a.Pos(), fmt.Sprintf("; %s %s = ", keyword, name))
		arguments, last = append(arguments, name), a.End()
	}
	spread := ""
	if call.Ellipsis.IsValid() {
		spread = "..."
	}
	r.edits = append(r.edits, edit{offset(last), offset(n.End()),
		"; go func(){" + recoverCall + mark + "f(" + strings.Join(arguments, ",") + spread + ")}()}"})
}
