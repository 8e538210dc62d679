package translate

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// declareVariables declares a piece's variables at the top level, where the cell's code assigns to them.
func (t *translation) declareVariables(p *piece) {
	names, values := p.names(), p.values()
	for i, id := range names {
		spelling := p.spellings[id.Name]
		if spelling == "" {
			continue
		}
		of := t.pkg.Scope().Lookup(spelling).Type()
		d := declaration{kind: token.VAR, spellings: []string{spelling}, opaque: isOpaque(of, map[types.Type]bool{})}
		// A library can return a type that cannot be named outside it. Such a variable
		// gets its type from its value. That is not evaluated: the package is never initialised.
		if t.canName(of) {
			d.text = spelling + " " + types.TypeString(of, t.scope.qualifier)
		} else if len(names) == len(values) {
			d.text, d.localTypes = spelling+" = "+t.edited(values[i], values[i]), countLocalTypes(values[i])
		} else {
			targets := slices.Repeat([]string{"_"}, len(names))
			targets[i] = spelling
			d.text, d.localTypes = strings.Join(targets, ", ")+" = "+t.edited(values[0], values[0]), countLocalTypes(values[0])
		}
		// The package's own symbols are private to its plugin. Under another name, the variable is shared.
		_, number, _ := strings.Cut(spelling, mark)
		d.text = fmt.Sprintf("//go:linkname %s mincover_variables.v%s\nvar %s", spelling, number, d.text)
		t.scope.add(d)
	}
}

// canName reports whether a type can be written in a cell.
func (t *translation) canName(of types.Type) bool {
	visible := func(o types.Object) bool { return o.Exported() || o.Pkg() == nil || o.Pkg() == t.pkg }
	switch u := of.(type) {
	case interface{ Obj() *types.TypeName }:
		isLocal := u.Obj().Pkg() != nil && u.Obj().Parent() != u.Obj().Pkg().Scope()
		if !visible(u.Obj()) || isLocal {
			return false
		}
	case *types.Struct:
		for field := range u.Fields() {
			if !visible(field) {
				return false
			}
		}
	case *types.Interface:
		for method := range u.ExplicitMethods() {
			if !visible(method) {
				return false
			}
		}
	case *types.Basic:
		return u.Kind() != types.UnsafePointer
	}
	return !slices.ContainsFunc(parts(of), func(part types.Type) bool { return !t.canName(part) })
}

// isOpaque reports whether a value of a type can hold one whose type does not show.
func isOpaque(of types.Type, seen map[types.Type]bool) bool {
	if seen[of] {
		return false
	}
	seen[of] = true
	switch of.Underlying().(type) {
	case *types.Interface, *types.Signature:
		return true
	}
	return slices.ContainsFunc(parts(of.Underlying()), func(part types.Type) bool { return isOpaque(part, seen) })
}

// parts returns the types that are written within a type.
func parts(of types.Type) (found []types.Type) {
	switch u := of.(type) {
	case interface{ TypeArgs() *types.TypeList }:
		return slices.Collect(u.TypeArgs().Types())
	case *types.Map:
		return []types.Type{u.Key(), u.Elem()}
	case interface{ Elem() types.Type }:
		return []types.Type{u.Elem()}
	case *types.Signature:
		return append(parts(u.Params()), parts(u.Results())...)
	case *types.Tuple:
		for v := range u.Variables() {
			found = append(found, v.Type())
		}
	case *types.Struct:
		for field := range u.Fields() {
			found = append(found, field.Type())
		}
	case *types.Interface:
		for method := range u.ExplicitMethods() {
			found = append(found, method.Type())
		}
		found = slices.AppendSeq(found, u.EmbeddedTypes())
	}
	return found
}
