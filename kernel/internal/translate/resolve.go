package translate

import (
	"go/ast"
	"go/scanner"
	"go/token"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"
)

var lastChain = regexp.MustCompile(`[\pL\d_.]*$`)

// Resolve looks at code that ends in a name, perhaps in the middle of a statement.
// It returns what the name stands for, or nil, and the names that could stand there.
func (s *Scope) Resolve(code string, importer types.Importer) (meaning types.Object, choices []string) {
	closers := closers(code)
	for _, whole := range []string{code + closers, code + " {}" + closers, lastChain.FindString(code)} {
		c, err := Parse(whole, 0)
		if err != nil || c.IsEmpty() {
			continue
		}
		if t := newTranslation(s, c, importer); t.analyse() == nil {
			return t.resolveLast()
		}
	}
	return nil, nil
}

// closers returns the brackets that code leaves to be closed.
func closers(code string) (missing string) {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", 1, len(code)), []byte(code), nil, 0)
	for {
		_, kind, _ := s.Scan()
		switch kind {
		case token.EOF:
			return missing
		case token.LPAREN:
			missing = ")" + missing
		case token.LBRACK:
			missing = "]" + missing
		case token.LBRACE:
			missing = "}" + missing
		case token.RPAREN, token.RBRACK, token.RBRACE:
			missing = missing[min(1, len(missing)):]
		}
	}
}

func (t *translation) resolveLast() (meaning types.Object, choices []string) {
	var last *ast.Ident
	owners := map[*ast.Ident]ast.Expr{}
	choices = slices.Concat(slices.Collect(maps.Keys(t.scope.names)), slices.Collect(maps.Keys(t.declarer)), types.Universe.Names())
	for node := range t.nodes {
		switch n := node.(type) {
		case *ast.SelectorExpr:
			owners[n.Sel] = n.X
		case *ast.Ident:
			if last != nil && t.info.Defs[last] != nil && t.info.Defs[last].Parent() != nil {
				choices = append(choices, AsWritten(last.Name))
			}
			last = n
		}
	}
	if owner := owners[last]; owner != nil {
		choices = t.members(owner)
	} else {
		for keyword := token.BREAK; keyword <= token.VAR; keyword++ {
			choices = append(choices, keyword.String())
		}
	}
	return t.info.ObjectOf(last), choices
}

// members returns the names that may follow an expression and a dot.
func (t *translation) members(owner ast.Expr) (names []string) {
	if id, ok := owner.(*ast.Ident); ok {
		if name, ok := t.info.Uses[id].(*types.PkgName); ok {
			return slices.DeleteFunc(name.Imported().Scope().Names(), func(name string) bool { return !token.IsExported(name) })
		}
	}
	seen := map[types.Type]bool{nil: true}
	add := func(member types.Object) {
		if member.Exported() || member.Pkg() == t.pkg {
			names = append(names, AsWritten(member.Name()))
		}
	}
	for within := []types.Type{t.info.TypeOf(owner)}; len(within) > 0; within = within[1:] {
		of := within[0]
		if seen[of] {
			continue
		}
		seen[of] = true
		for _, receiver := range []types.Type{of, types.NewPointer(of)} {
			for method := range types.NewMethodSet(receiver).Methods() {
				add(method.Obj())
			}
		}
		if fields, ok := structOf(of).(*types.Struct); ok {
			for field := range fields.Fields() {
				add(field)
				if field.Embedded() {
					within = append(within, field.Type())
				}
			}
		}
	}
	return names
}

// Describe returns the declaration of something that Resolve has returned, as the cell would write it.
func Describe(object types.Object) string {
	return strings.TrimSpace(AsWritten(types.ObjectString(object, func(p *types.Package) string {
		if p.Path() == Path {
			return ""
		}
		return p.Name()
	})))
}
