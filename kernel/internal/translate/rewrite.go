package translate

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// A cell runs inside the Go kernel, so its code is changed in four ways.
//
// Loops and functions poll, so that an interrupt can end them. Goroutines recover, so
// that a panic does not end the Go kernel. Library functions that would end the Go kernel, or
// not hear an interrupt, are replaced. And variables that are not used get a use.

const (
	epoch = "epoch" + mark + "0"
	poll  = "if " + hooks + ".Alarm.Load() != " + epoch + " { " + hooks + ".Poll(" + epoch + ") };"
	enter = epoch + " := " + hooks + ".Alarm.Load() &^ 1;" + poll
)

// standIns are the functions that are replaced by one from the package hooks.
var standIns = map[string]string{
	"context.Background": "Background", "context.TODO": "Background", "time.Sleep": "Sleep",
	"os.Exit": "Exit", "syscall.Exit": "Exit", "print": "Print", "println": "Println",
}

// startsGoroutine holds the functions that call their last argument on a new goroutine.
var startsGoroutine = map[string]bool{"time.AfterFunc": true, "context.AfterFunc": true, "(*sync.WaitGroup).Go": true}

// rewrite makes all the edits. It leaves the names in the syntax as they were written, so that nodes end where they did.
func (t *translation) rewrite() {
	t.editNames()
	unused := map[token.Pos]bool{}
	for _, e := range t.faults {
		unused[e.Pos] = unused[e.Pos] || isUnusedVariable(e)
	}
	for _, p := range t.pieces {
		if p.kind == special {
			continue
		}
		ast.PreorderStack(p.node, nil, func(node ast.Node, outer []ast.Node) bool {
			if id, ok := node.(*ast.Ident); ok && unused[id.Pos()] {
				t.use(id, outer)
			}
			t.addPolls(node)
			t.addRecovery(node)
			return true
		})
	}
	t.sortEdits()
}

func (t *translation) editNames() {
	selected := map[*ast.Ident]bool{}
	replaced := map[*ast.Ident]string{}
	for node := range t.nodes {
		switch n := node.(type) {
		case *ast.SelectorExpr:
			selected[n.Sel] = true
			if hook := standIns[fullName(t.info.Uses[n.Sel])]; hook != "" {
				replaced[n.X.(*ast.Ident)], replaced[n.Sel] = hooks, hook
			}
		case *ast.Ident:
			text := replaced[n]
			if text == "" {
				text = t.finalName(n, selected[n])
			}
			n.Name = AsWritten(n.Name)
			if text != n.Name {
				t.replace(n.Pos(), n.End(), text)
			}
		}
	}
}

// finalName returns what to write for an identifier. Local names lose their spellings,
// which would make the cell need the declarations that they shadow.
func (t *translation) finalName(id *ast.Ident, afterDot bool) string {
	object, name := t.info.ObjectOf(id), AsWritten(id.Name)
	if field, ok := object.(*types.Var); ok && field.Embedded() {
		if use := t.info.Uses[id]; use != nil && use != object {
			object = use
		} else {
			object = TypeName(field.Origin().Type())
			if object == nil || object.Pkg() != t.pkg {
				return id.Name
			}
		}
	}
	if object == nil {
		return name
	}
	if hook := standIns[fullName(object)]; hook != "" {
		return hooks + "." + hook
	}
	if _, ok := object.(*types.PkgName); ok {
		return id.Name
	}
	library := object.Pkg()
	if _, ok := object.(*types.Func); ok && library != nil && library.Path() == "log" {
		name = strings.Replace(name, "Fatal", "Panic", 1)
	}
	switch {
	case library == nil || object.Parent() != library.Scope():
		return name
	case library != t.pkg && afterDot:
		return name
	case library != t.pkg: // imported with a dot
		return t.scope.qualifier(library) + "." + name
	case predeclared[id.Name] != "":
		return hooks + "." + predeclared[id.Name]
	}
	return id.Name
}

// TypeName returns the name of a type, or of the type that it points to, or nil.
func TypeName(of types.Type) types.Object {
	if pointer, ok := of.(*types.Pointer); ok {
		of = pointer.Elem()
	}
	if named, ok := of.(interface{ Obj() *types.TypeName }); ok {
		return named.Obj()
	}
	return nil
}

// fullName returns a name such as "time.Sleep" for a function, and "" for anything else.
func fullName(object types.Object) string {
	switch o := object.(type) {
	case *types.Func:
		return o.FullName()
	case *types.Builtin:
		return o.Name()
	}
	return ""
}

// callee returns the full name of the function that a call names, or "".
func (t *translation) callee(call *ast.CallExpr) string {
	switch f := ast.Unparen(call.Fun).(type) {
	case *ast.Ident:
		return fullName(t.info.Uses[f])
	case *ast.SelectorExpr:
		return fullName(t.info.Uses[f.Sel])
	}
	return ""
}

func (t *translation) prepend(body *ast.BlockStmt, text string) { t.insert(body.Lbrace+1, text) }

func (t *translation) addPolls(node ast.Node) {
	switch n := node.(type) {
	case *ast.FuncDecl:
		t.pollOnEntry(n.Body)
	case *ast.FuncLit:
		t.pollOnEntry(n.Body)
	case *ast.ForStmt:
		t.prepend(n.Body, poll)
	case *ast.RangeStmt:
		t.prepend(n.Body, poll)
	case *ast.BranchStmt:
		if n.Tok == token.GOTO {
			t.insert(n.Pos(), "{"+poll)
			t.insert(n.End(), "}")
		}
	}
}

// pollOnEntry spares a function that neither loops nor calls, so that it can still be inlined.
func (t *translation) pollOnEntry(body *ast.BlockStmt) {
	for node := range ast.Preorder(body) {
		mayLast := false
		switch n := node.(type) {
		case *ast.ForStmt, *ast.RangeStmt, *ast.BranchStmt:
			mayLast = true
		case *ast.CallExpr:
			mayLast = !t.info.Types[n.Fun].IsType() && !t.info.Types[n.Fun].IsBuiltin()
		}
		if mayLast {
			t.prepend(body, enter)
			return
		}
	}
}

func (t *translation) addRecovery(node ast.Node) {
	switch n := node.(type) {
	case *ast.GoStmt:
		if literal, ok := n.Call.Fun.(*ast.FuncLit); ok {
			t.prepend(literal.Body, "defer "+hooks+".Rescue();")
			return
		}
		// defer is the one other statement that evaluates a call's arguments now and makes the call later.
		const started = "started" + mark + "0"
		t.replace(n.Go, n.Go+token.Pos(len("go")), hooks+".Go(func("+started+" func()) { defer ")
		t.insert(n.End(), "; "+started+"() })")
	case *ast.CallExpr:
		if startsGoroutine[t.callee(n)] {
			last := n.Args[len(n.Args)-1]
			if _, several := t.info.TypeOf(last).(*types.Tuple); !several {
				t.insert(last.Pos(), hooks+".Guard(")
				t.insert(last.End(), ")")
			}
		}
	}
}

// use adds a use of a local variable, at the first place where a statement can see it.
func (t *translation) use(variable *ast.Ident, outer []ast.Node) {
	text := "; _ = " + variable.Name + ";"
	var declaring ast.Stmt
	for _, node := range slices.Backward(outer) {
		if loop, ok := node.(*ast.RangeStmt); ok && declaring == nil {
			t.prepend(loop.Body, text)
			return
		}
		if declaring == nil {
			declaring, _ = node.(ast.Stmt)
			continue
		}
		switch n := node.(type) {
		case *ast.IfStmt:
			t.prepend(n.Body, text)
		case *ast.ForStmt:
			t.prepend(n.Body, text)
		case *ast.SwitchStmt:
			t.prependToCases(n.Body, text)
		case *ast.TypeSwitchStmt:
			t.prependToCases(n.Body, text)
		case *ast.CommClause:
			t.insert(max(n.Colon+1, declaring.End()), text)
		default:
			t.insert(declaring.End(), text)
		}
		return
	}
}

func (t *translation) prependToCases(body *ast.BlockStmt, text string) {
	if len(body.List) > 0 {
		t.insert(body.List[0].(*ast.CaseClause).Colon+1, text)
		return
	}
	t.prepend(body, "default:"+text)
	body.List = []ast.Stmt{&ast.CaseClause{Colon: body.Lbrace}} // for the next variable
}
