package session

import (
	"errors"
	"fmt"
	"go/ast"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"mincover/kernel/display"
)

// printing matches the calls whose count and error nobody wants to see.
var printing = regexp.MustCompile(`^\s*fmt\.F?[pP]rint(f|ln)?\(`)

// expression runs an expression and, if it is the cell's last, renders its values.
// A last value that is an error is dropped if nil, and otherwise fails the cell.
func (s *Session) expression(p piece, last bool) (_ display.Data, err error) {
	source, count := rewrite(p, s.scope, nil), 1
	if call, ok := ast.Unparen(p.node.(*ast.ExprStmt).X).(*ast.CallExpr); ok {
		if !last || printing.MatchString(p.source[p.start:]) {
			return nil, s.statement(p, p.node)
		}
		if source, count, err = s.results(p, call); err != nil {
			return nil, err
		}
	}
	if count == 0 {
		_, err := s.eval(inFunction(source))
		return nil, err
	}
	names := make([]string, count)
	for i := range names {
		names[i] = s.fresh("value")
	}
	if err := s.define(s.scope, strings.Join(names, ",")+" := "+source); err != nil || !last {
		return nil, err
	}
	return s.render(names)
}

// results returns the source of a call and the number of its values. The interpreter
// neither tells that nor checks it, so it comes from the callee.
func (s *Session) results(p piece, call *ast.CallExpr) (source string, count int, err error) {
	source = rewrite(p, s.scope, nil)
	callee := ast.Unparen(call.Fun)
	if generic, ok := callee.(*ast.IndexListExpr); ok {
		callee = generic.X
	} else if generic, ok := callee.(*ast.IndexExpr); ok {
		if name, ok := generic.X.(*ast.Ident); ok && s.functions[s.names[name.Name]] != nil {
			callee = name
		}
	}
	switch f := callee.(type) {
	case *ast.FuncLit:
		return source, f.Type.Results.NumFields(), nil
	case *ast.ArrayType, *ast.MapType, *ast.ChanType, *ast.FuncType, *ast.InterfaceType, *ast.StarExpr:
		return source, 1, nil
	case *ast.Ident:
		if d := s.functions[s.names[f.Name]]; d != nil {
			return source, d.Results.NumFields(), nil
		}
		if s.names[f.Name] == "" && slices.Contains([]string{"close", "delete", "panic", "print", "println"}, f.Name) {
			return source, 0, nil
		}
		if s.names[f.Name] == "" || s.types[f.Name] != nil {
			return source, 1, nil
		}
	case *ast.SelectorExpr:
		if name, ok := f.X.(*ast.Ident); ok && s.imports[name.Name] != "" {
			if t := s.packageMembers(s.imports[name.Name])[f.Sel.Name].kind; t != nil && t.Kind() == reflect.Func {
				return source, t.NumOut(), nil
			}
			return source, 1, nil
		}
	}
	// Any other callee is evaluated first, once, and asked by reflection.
	name, front := s.fresh("callee"), p
	front.node, front.start = call.Fun, offset(call.Fun.Pos())
	text := rewrite(front, s.scope, nil)
	if err := s.define(s.scope, strings.Repeat("\n", p.line-1)+name+" := "+text); err != nil {
		return "", 0, err
	}
	if value := s.interp.Globals()[name]; value.Kind() == reflect.Func {
		return strings.Replace(source, text, name, 1), value.Type().NumOut(), nil
	}
	return "", 0, fmt.Errorf("line %d: what is called is no function", p.line)
}

func (s *Session) render(names []string) (display.Data, error) {
	var values []any
	globals := s.interp.Globals()
	for i, name := range names {
		value := globals[name]
		if i == len(names)-1 && value.IsValid() && value.Type() == reflect.TypeFor[error]() {
			if !value.IsNil() {
				return nil, errors.New(fmt.Sprint(value))
			}
		} else if data := s.rendersItself(name); data != nil {
			values = append(values, data)
		} else if value.IsValid() {
			values = append(values, value.Interface())
		}
	}
	switch len(values) {
	case 0:
		return nil, nil
	case 1:
		rendered, err := s.await(func() (reflect.Value, error) { return reflect.ValueOf(display.Any(values[0])), nil })
		if err != nil {
			return nil, err
		}
		return rendered.Interface().(display.Data), nil
	}
	return display.Any(strings.TrimSpace(fmt.Sprintln(values...))), nil
}

// rendersItself tries the rendering methods of a type that a cell has declared,
// which reflection cannot see.
func (s *Session) rendersItself(name string) display.Data {
	for _, method := range []string{"Render", "HTML", "Markdown", "SVG", "Latex", "PNG", "JPEG", "String"} {
		declared := false
		for key := range s.methods {
			declared = declared || strings.HasSuffix(key, "."+method)
		}
		if !declared {
			continue
		}
		result := s.fresh("rendered")
		call := fmt.Sprintf("%s.%s()", name, method)
		if !slices.Contains([]string{"Render", "String"}, method) {
			call = fmt.Sprintf("%shooks.%s(%s)", mark, method, call)
		}
		if s.define(s.scope, result+" := "+call) == nil {
			return display.Any(s.interp.Globals()[result].Interface())
		}
	}
	return nil
}
