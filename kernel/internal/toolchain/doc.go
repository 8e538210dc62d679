package toolchain

import (
	"bytes"
	"cmp"
	"go/ast"
	"go/parser"
	"go/printer"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
)

// Doc returns the doc comment of something from a library, or of an imported library itself.
// For a type it also returns the declaration, less what is not exported.
func (l *Libraries) Doc(object types.Object) (declaration, comment string) {
	if name, ok := object.(*types.PkgName); ok {
		return "", l.packageDoc(name.Imported().Path())
	}
	if object.Pkg() == nil || l.packages[object.Pkg().Path()] == nil {
		return "", ""
	}
	at, files := l.files.Position(object.Pos()), token.NewFileSet()
	file, err := parser.ParseFile(files, filepath.Join(l.packages[object.Pkg().Path()].Dir, filepath.Base(at.Filename)), nil, parser.ParseComments)
	if err != nil {
		return "", ""
	}
	ast.FileExports(file)
	isObject := func(id *ast.Ident) bool { return id.Name == object.Name() && files.Position(id.Pos()).Line == at.Line }
	var group *ast.GenDecl
	for node := range ast.Preorder(file) {
		switch n := node.(type) {
		case *ast.GenDecl:
			group = n
		case *ast.FuncDecl:
			if isObject(n.Name) {
				return "", n.Doc.Text()
			}
		case *ast.Field:
			if slices.ContainsFunc(n.Names, isObject) {
				return "", n.Doc.Text() + n.Comment.Text()
			}
		case *ast.ValueSpec:
			if slices.ContainsFunc(n.Names, isObject) {
				return "", cmp.Or(n.Doc.Text()+n.Comment.Text(), group.Doc.Text())
			}
		case *ast.TypeSpec:
			if isObject(n.Name) {
				comment, n.Doc = cmp.Or(n.Doc.Text(), group.Doc.Text()), nil
				text := bytes.NewBufferString("type ")
				(&printer.Config{Mode: printer.UseSpaces, Tabwidth: 4}).Fprint(text, files, n)
				return text.String(), comment
			}
		}
	}
	return "", ""
}

func (l *Libraries) packageDoc(path string) string {
	p := l.packages[path]
	for _, name := range p.GoFiles {
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(p.Dir, name), nil, parser.ParseComments|parser.PackageClauseOnly)
		if err == nil && file.Doc != nil {
			return file.Doc.Text()
		}
	}
	return ""
}
