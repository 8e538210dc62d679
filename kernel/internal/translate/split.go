package translate

import (
	"errors"
	"fmt"
	"go/ast"
	"go/scanner"
	"go/token"
	"slices"
	"strings"
)

// Go's grammar has no place where declarations and statements may be mixed, so a cell
// is cut at the semicolons outside all brackets, and each part is parsed by itself.

// A piece is the smallest part of a cell that runs or declares by itself: a statement,
// a function, one line of a group such as var (...), or a special line.
type piece struct {
	kind    token.Token  // IMPORT, CONST, TYPE, VAR, FUNC, DEFINE for :=, or else statement or special
	node    ast.Node     // an ast.Spec, an *ast.FuncDecl or an ast.Stmt
	group   *ast.GenDecl // of an ast.Spec
	command string       // of a special line, which starts with % or $

	spellings map[string]string // of the names that the piece declares
	assigns   map[string]bool   // the names before := that are not declared anew
}

const (
	statement = token.SEMICOLON
	special   = token.REM
)

// Cell is a parsed cell. It can be translated once.
type Cell struct {
	*source
	pieces []*piece
}

var errIncomplete = errors.New("the cell ends too soon")

// Parse parses a cell. Errors in later cells will call it by its number.
func Parse(code string, number int) (*Cell, error) {
	c := &Cell{source: newSource(number)}
	code = strings.ReplaceAll(code, "\r\n", "\n")
	for line := 1; ; {
		rest := skipBlank(code)
		line += strings.Count(code[:len(code)-len(rest)], "\n")
		if rest == "" {
			return c, nil
		}
		if rest[0] == '%' || rest[0] == '$' {
			command, _, _ := strings.Cut(rest, "\n")
			c.pieces, code = append(c.pieces, &piece{kind: special, command: strings.TrimSpace(command)}), rest[len(command):]
			continue
		}
		end, whole := pieceEnd(rest)
		text := rest[:end]
		if !strings.HasPrefix(text, "package ") {
			node, err := c.parse(text, line)
			if err != nil && !whole {
				return nil, fmt.Errorf("%w: %w", errIncomplete, err)
			} else if err != nil {
				return nil, err
			}
			if err := c.add(node); err != nil {
				return nil, err
			}
		}
		code, line = rest[end:], line+strings.Count(text, "\n")
	}
}

// Commands returns the special lines of a cell that has no Go in it, and otherwise nil.
func (c *Cell) Commands() (commands []string) {
	for _, p := range c.pieces {
		if p.kind != special {
			return nil
		}
		commands = append(commands, p.command)
	}
	return commands
}

// IsEmpty reports whether the cell has nothing but comments.
func (c *Cell) IsEmpty() bool { return len(c.pieces) == 0 }

// IsExpression reports whether the cell is one expression.
func (c *Cell) IsExpression() bool {
	if len(c.pieces) != 1 {
		return false
	}
	_, ok := c.pieces[0].node.(*ast.ExprStmt)
	return ok
}

func (c *Cell) add(node ast.Node) error {
	kind := statement
	switch n := node.(type) {
	case *ast.GenDecl:
		for _, spec := range n.Specs {
			if err := c.addPiece(&piece{kind: n.Tok, node: spec, group: n}); err != nil {
				return err
			}
		}
		return nil
	case *ast.FuncDecl:
		if n.Body == nil {
			return c.errorAt(n.Pos(), "missing function body")
		}
		kind = token.FUNC
	case *ast.LabeledStmt:
		if _, ok := n.Stmt.(*ast.DeclStmt); ok || isDefinition(n.Stmt) {
			return c.errorAt(n.Pos(), "outside a function, a label cannot stand before a declaration; put a semicolon after it")
		}
	case *ast.AssignStmt:
		if isDefinition(n) {
			kind = token.DEFINE
		}
		if kind == token.DEFINE && slices.ContainsFunc(n.Lhs, func(target ast.Expr) bool { return !isIdent(target) }) {
			return c.errorAt(n.Pos(), "only names can stand on the left of :=")
		}
	}
	return c.addPiece(&piece{kind: kind, node: node})
}

func (c *Cell) addPiece(p *piece) error {
	seen := map[string]bool{}
	for _, id := range p.names() {
		if seen[id.Name] {
			return c.errorAt(id.Pos(), id.Name+" is declared twice in one statement")
		}
		seen[id.Name] = id.Name != "_"
	}
	c.pieces = append(c.pieces, p)
	return nil
}

func isDefinition(s ast.Stmt) bool {
	assignment, ok := s.(*ast.AssignStmt)
	return ok && assignment.Tok == token.DEFINE
}

// isDeclaration reports whether the piece could stand at the top level of a Go file.
func (p *piece) isDeclaration() bool { return p.group != nil || p.kind == token.FUNC }

// names returns the names that the piece declares, with any blanks. Imports are not counted.
func (p *piece) names() (names []*ast.Ident) {
	switch n := p.node.(type) {
	case *ast.TypeSpec:
		return []*ast.Ident{n.Name}
	case *ast.ValueSpec:
		return n.Names
	case *ast.FuncDecl:
		if n.Recv == nil {
			return []*ast.Ident{n.Name}
		}
	case *ast.AssignStmt:
		for _, target := range n.Lhs {
			if p.kind == token.DEFINE {
				names = append(names, target.(*ast.Ident))
			}
		}
	}
	return names
}

// values returns what a var declaration or a := gives its variables.
func (p *piece) values() []ast.Expr {
	if spec, ok := p.node.(*ast.ValueSpec); ok {
		return spec.Values
	}
	return p.node.(*ast.AssignStmt).Rhs
}

// skipBlank drops white space, semicolons and comments from the start of code.
func skipBlank(code string) string {
	for {
		code = strings.TrimLeft(code, " \t\r\n;")
		if strings.HasPrefix(code, "//") {
			_, code, _ = strings.Cut(code, "\n")
		} else if _, after, closed := strings.Cut(code, "*/"); closed && strings.HasPrefix(code, "/*") {
			code = after
		} else {
			return code
		}
	}
}

// pieceEnd returns the length of the first piece, and whether it was properly ended.
func pieceEnd(code string) (end int, whole bool) {
	var s scanner.Scanner
	file, open := token.NewFileSet().AddFile("", 1, len(code)), false
	s.Init(file, []byte(code), func(_ token.Position, message string) {
		open = open || strings.HasPrefix(message, "raw string") || strings.HasPrefix(message, "comment not")
	}, 0)
	for depth, inHeader := 0, false; ; {
		pos, kind, text := s.Scan()
		switch kind {
		case token.EOF:
			return len(code), false
		case token.LPAREN, token.LBRACK, token.LBRACE:
			depth++
		case token.RPAREN, token.RBRACK, token.RBRACE:
			depth--
		case token.FOR, token.IF, token.SWITCH:
			inHeader = inHeader || depth == 0
		case token.SEMICOLON:
			end = min(file.Offset(pos), len(code))
			// In "for a; b; c {" the first semicolons end nothing, and what precedes them is no statement.
			if depth <= 0 && inHeader && text == ";" {
				if _, err := newSource(0).parse(code[:end], 1); err != nil {
					continue
				}
			}
			if depth <= 0 {
				return max(end, 1), !open
			}
		}
	}
}

// parse returns the declaration or the statement in text, which starts on the given line.
func (s *source) parse(text string, line int) (ast.Node, error) {
	located := s.directive(line) + text
	file, declarationErr := s.parseFile("package p;" + located)
	if declarationErr == nil && len(file.Decls) == 1 {
		return file.Decls[0], nil
	}
	file, err := s.parseFile("package p;func _(){" + located + "\n}")
	if err == nil && len(file.Decls) == 1 && len(file.Decls[0].(*ast.FuncDecl).Body.List) == 1 {
		return file.Decls[0].(*ast.FuncDecl).Body.List[0], nil
	}
	if strings.HasPrefix(text, "func ") || strings.HasPrefix(text, "import") || err == nil {
		err = declarationErr
	}
	if list, ok := err.(scanner.ErrorList); ok {
		return nil, fmt.Errorf("line %d: %s", min(list[0].Pos.Line, line+strings.Count(text, "\n")), list[0].Msg)
	}
	return nil, fmt.Errorf("line %d: not a declaration or a statement", line)
}

// Completeness says whether a cell is "complete", "incomplete" or "invalid".
func Completeness(code string) string {
	switch _, err := Parse(code, 0); {
	case errors.Is(err, errIncomplete):
		return "incomplete"
	case err != nil:
		return "invalid"
	}
	return "complete"
}
