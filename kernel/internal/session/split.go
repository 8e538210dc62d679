package session

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"strings"
)

// piece is one declaration, statement or special line of a cell. The interpreter
// cannot take declarations and statements together, so each is run by itself.
type piece struct {
	line    int
	special string // a line that starts with % or $

	// For Go: the source after a prefix that makes it a file, and its syntax.
	source string
	start  int
	node   ast.Node // an ast.Decl or an ast.Stmt
}

const (
	asDeclaration = "package p;"
	asStatement   = "package p;func _(){"
)

var errIncomplete = errors.New("the cell ends too soon")

// split cuts a cell at the semicolons outside all brackets, and parses each piece.
func split(code string) (pieces []piece, err error) {
	for line := 1; ; {
		rest := skipBlank(code)
		line += strings.Count(code[:len(code)-len(rest)], "\n")
		if rest == "" {
			return pieces, nil
		}
		var text string
		if rest[0] == '%' || rest[0] == '$' {
			text, code, _ = strings.Cut(rest, "\n")
			pieces, code = append(pieces, piece{line: line, special: strings.TrimSpace(text)}), "\n"+code
			continue
		}
		end, whole := pieceEnd(rest)
		text, code = rest[:end], rest[end:]
		if !strings.HasPrefix(text, "package ") {
			p, err := parse(text, line)
			if err != nil && !whole {
				return nil, fmt.Errorf("%w: %w", errIncomplete, err)
			} else if err != nil {
				return nil, err
			}
			pieces = append(pieces, p)
		}
		line += strings.Count(text, "\n")
	}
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
		switch pos, kind, text := s.Scan(); kind {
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
				if _, err := parse(code[:end], 1); err != nil {
					continue
				}
			}
			if depth <= 0 {
				return max(end, 1), !open
			}
		}
	}
}

func parse(text string, line int) (piece, error) {
	padded := strings.Repeat("\n", line-1) + text
	p := piece{line: line, source: asDeclaration + padded, start: len(asDeclaration)}
	file, declarationErr := parser.ParseFile(token.NewFileSet(), "", p.source, parser.SkipObjectResolution)
	if declarationErr == nil && len(file.Decls) == 1 {
		p.node = file.Decls[0]
		return p, nil
	}
	p.source, p.start = asStatement+padded, len(asStatement)
	file, err := parser.ParseFile(token.NewFileSet(), "", p.source+"\n}", parser.SkipObjectResolution)
	if err == nil && len(file.Decls) == 1 && len(file.Decls[0].(*ast.FuncDecl).Body.List) == 1 {
		p.node = file.Decls[0].(*ast.FuncDecl).Body.List[0]
		return p, nil
	}
	if strings.HasPrefix(text, "func ") || strings.HasPrefix(text, "import") || err == nil {
		err = declarationErr
	}
	if list, ok := err.(scanner.ErrorList); ok {
		return p, fmt.Errorf("line %d: %s", min(list[0].Pos.Line, line+strings.Count(text, "\n")), list[0].Msg)
	}
	return p, fmt.Errorf("line %d: not a declaration or a statement", line)
}

// Completeness says whether a cell is "complete", "incomplete" or "invalid".
func Completeness(code string) string {
	switch _, err := split(code); {
	case errors.Is(err, errIncomplete):
		return "incomplete"
	case err != nil:
		return "invalid"
	}
	return "complete"
}
