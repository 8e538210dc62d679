package session

import (
	"fmt"
	"go/ast"
	"go/token"
	"path"
	"strconv"
	"strings"
)

// leadingDefinitions counts the functions and types at the start of pieces. They
// are declared together, so that they can refer to one another.
func leadingDefinitions(pieces []piece) int {
	for i, p := range pieces {
		_, isFunction := p.node.(*ast.FuncDecl)
		if d, ok := p.node.(*ast.GenDecl); !isFunction && (!ok || d.Tok != token.TYPE) {
			return i
		}
	}
	return len(pieces)
}

// bind gives name a new spelling in sc, and records it for the declaring occurrence.
func (s *Session) bind(sc *scope, name *ast.Ident, declared map[*ast.Ident]string) {
	if name.Name != "_" {
		declared[name] = s.fresh(name.Name)
		sc.names[name.Name] = declared[name]
		delete(sc.types, name.Name)
		delete(sc.imports, name.Name)
	}
}

// commit runs source, and makes next the scope only if that succeeds.
func (s *Session) commit(next *scope, source string) error {
	_, err := s.eval(source)
	if err == nil {
		s.scope = next
	}
	return err
}

func inFunction(source string) string { return "(func(){" + source + "\n})()" }

// define is commit for new variables. Outside a function the interpreter takes an
// unknown name for a type yet to come, so the source is first checked inside one. It
// then runs as a statement, since a declaration could not use earlier variables.
func (s *Session) define(next *scope, source string) error {
	if _, err := s.compile(inFunction(source)); err != nil {
		return err
	}
	return s.commit(next, pollCall+source)
}

func (s *Session) declare(pieces []piece) error {
	if d, ok := pieces[0].node.(*ast.GenDecl); ok && d.Tok == token.IMPORT {
		return s.importAll(d, pieces[0].line)
	} else if ok && d.Tok != token.TYPE {
		return s.declareValues(pieces[0], d)
	}
	next, declared := s.clone(), map[*ast.Ident]string{}
	var calls []string
	for _, p := range pieces {
		switch d := p.node.(type) {
		case *ast.GenDecl:
			for _, spec := range d.Specs {
				t := spec.(*ast.TypeSpec)
				s.bind(next, t.Name, declared)
				next.types[t.Name.Name] = t.Type
			}
		case *ast.FuncDecl:
			if d.Recv == nil {
				s.bind(next, d.Name, declared)
				if next.functions[declared[d.Name]] = d.Type; d.Name.Name == "main" || d.Name.Name == "init" {
					calls = append(calls, declared[d.Name]+"()")
				}
			}
		}
	}
	source, line := "", 1
	for _, p := range pieces {
		if err := next.noteMethod(p); err != nil {
			return err
		}
		text := rewrite(p, next, declared)[line-1:] // less the blank lines that source already has
		source, line = source+text+";", line+strings.Count(text, "\n")
	}
	if err := s.commit(next, source); err != nil || calls == nil {
		return err
	}
	_, err := s.eval(strings.Join(calls, ";"))
	return err
}

// noteMethod refuses a second declaration of a method, which the interpreter would ignore.
func (sc *scope) noteMethod(p piece) (err error) {
	d, ok := p.node.(*ast.FuncDecl)
	if !ok || d.Recv == nil || len(d.Recv.List) == 0 {
		return nil
	}
	found := false
	ast.Inspect(d.Recv.List[0].Type, func(n ast.Node) bool {
		if name, ok := n.(*ast.Ident); ok && !found {
			key := sc.names[name.Name] + "." + d.Name.Name
			if found = true; sc.methods[key] {
				err = fmt.Errorf("line %d: the method %s is already declared; to change it, declare its type again too", p.line, key)
			}
			sc.methods[key] = true
		}
		return !found
	})
	return err
}

// declareValues runs a var or const declaration. A name takes effect after its own line.
func (s *Session) declareValues(p piece, d *ast.GenDecl) error {
	next, declared := s.clone(), map[*ast.Ident]string{}
	for _, spec := range d.Specs {
		ast.Inspect(spec, func(n ast.Node) bool {
			if name, ok := n.(*ast.Ident); ok && next.names[name.Name] != s.names[name.Name] {
				declared[name] = next.names[name.Name]
			}
			return true
		})
		for _, name := range spec.(*ast.ValueSpec).Names {
			s.bind(next, name, declared)
		}
	}
	if d.Tok == token.CONST {
		return s.commit(next, rewrite(p, s.scope, declared))
	}
	return s.define(next, rewrite(p, s.scope, declared))
}

func (s *Session) importAll(d *ast.GenDecl, line int) error {
	for _, spec := range d.Specs {
		spec := spec.(*ast.ImportSpec)
		location, _ := strconv.Unquote(spec.Path.Value)
		name := ""
		for key := range s.exports {
			if path.Dir(key) == location {
				name = path.Base(key)
			}
		}
		if name == "" {
			return fmt.Errorf("line %d: the package %q is not compiled into the kernel; see %%help", line, location)
		}
		if spec.Name != nil {
			name = spec.Name.Name
		}
		if name == "." {
			return fmt.Errorf("line %d: cells cannot import with a dot", line)
		}
		if name == "_" || s.imports[name] == location {
			continue
		}
		next := s.clone()
		s.bind(next, ast.NewIdent(name), map[*ast.Ident]string{})
		next.imports[name] = location
		if err := s.commit(next, fmt.Sprintf("import %s %q", next.names[name], location)); err != nil {
			return err
		}
	}
	return nil
}

func (s *Session) statement(p piece, n ast.Node) error {
	assignment, ok := n.(*ast.AssignStmt)
	if !ok || assignment.Tok != token.DEFINE {
		// Inside a function, the interpreter gives loops and blocks their proper scopes.
		_, err := s.eval(inFunction(rewrite(p, s.scope, nil)))
		return err
	}
	next, declared := s.clone(), map[*ast.Ident]string{}
	for _, target := range assignment.Lhs {
		if name, ok := target.(*ast.Ident); ok {
			s.bind(next, name, declared)
		}
	}
	spell := func(e ast.Node) string {
		return rewrite(piece{source: p.source, start: offset(e.Pos()), node: e}, s.scope, declared)
	}
	if len(assignment.Lhs) == 2 && len(assignment.Rhs) == 1 {
		if source := s.commaOK(assignment, spell); source != "" {
			return s.define(next, strings.Repeat("\n", p.line-1)+source)
		}
	}
	return s.define(next, rewrite(p, s.scope, declared))
}

// commaOK spells out "v, ok := m[k]" and "v, ok := x.(T)", which the interpreter
// can compile only inside a function. For anything else it returns "".
func (s *Session) commaOK(a *ast.AssignStmt, spell func(ast.Node) string) (source string) {
	value, found := s.fresh("value"), s.fresh("found")
	switch e := a.Rhs[0].(type) {
	case *ast.IndexExpr:
		table, key := s.fresh("table"), spell(e.Index)
		source = table + " := " + spell(e.X) + ";"
		if _, constant := e.Index.(*ast.BasicLit); !constant {
			name := s.fresh("key")
			source, key = source+name+" := "+key+";", name
		}
		source += fmt.Sprintf("%s := %s[%s]; %s := func() bool { _, ok := %[2]s[%[3]s]; return ok }();", value, table, key, found)
	case *ast.TypeAssertExpr:
		source = fmt.Sprintf("var %s %s; %s := false; %s;", value, spell(e.Type), found, inFunction(value+", "+found+" = "+spell(e)))
	default:
		return ""
	}
	for i, held := range []string{value, found} {
		if name := spell(a.Lhs[i]); name != "_" {
			source += name + " := " + held + ";"
		}
	}
	return source
}
