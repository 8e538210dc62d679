package translate

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// source is all the text that has been parsed for one cell, and the changes to make in it.
type source struct {
	number int
	files  *token.FileSet
	text   []byte // text[p] is the byte at the position p
	edits  []edit
}

// An edit replaces the text from one position to another. It moves no line.
type edit struct {
	from, to token.Pos
	text     string
}

func newSource(number int) *source { return &source{number: number, files: token.NewFileSet()} }

func (s *source) parseFile(text string) (*ast.File, error) {
	s.text = append(s.text, make([]byte, s.files.Base()-len(s.text))...)
	s.text = append(s.text, text...)
	return parser.ParseFile(s.files, "", text, parser.SkipObjectResolution)
}

func (s *source) replace(from, to token.Pos, text string) {
	s.edits = append(s.edits, edit{from, to, text})
}

func (s *source) insert(at token.Pos, text string) { s.replace(at, at, text) }

// sortEdits must be called between the last edit and the first call of edited.
func (s *source) sortEdits() {
	slices.SortStableFunc(s.edits, func(a, b edit) int { return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to)) })
}

// edited returns the text from the start of one node to the end of another, after a note of its line.
func (s *source) edited(first, last ast.Node) string {
	var out strings.Builder
	done, end := first.Pos(), last.End()
	out.WriteString(s.directive(s.files.Position(done).Line))
	start, _ := slices.BinarySearchFunc(s.edits, done, func(e edit, at token.Pos) int { return cmp.Compare(e.from, at) })
	for _, e := range s.edits[start:] {
		if e.to > end {
			break
		}
		out.Write(s.text[done:e.from])
		out.WriteString(e.text)
		done = e.to
	}
	out.Write(s.text[done:end])
	return out.String()
}

// directive tells the parser and the compiler that what follows is on a line of this cell.
func (s *source) directive(line int) string {
	return fmt.Sprintf("/*line cell-%d:%d*/", s.number, line)
}

func (s *source) errorAt(at token.Pos, message string) error {
	return errors.New(Explain(fmt.Sprintf("%v: %s", s.files.Position(at), message), s.number))
}

var (
	place = regexp.MustCompile(`\S*\bcell-(\d+):(\d+)(?::\d+)?`)
	// The compiler says this of a constant that is too large to be shown.
	ownCall = regexp.MustCompile(` in argument to (` + progress + `|` + hooks + `)\.\w+`)
)

// IsCell reports whether a file name from a stack trace stands for a cell.
func IsCell(file string) bool { return place.MatchString(file + ":1") }

// Explain puts a message about translated code in the terms of the cell with the given number.
func Explain(message string, number int) string {
	return place.ReplaceAllStringFunc(AsWritten(ownCall.ReplaceAllString(message, "")), func(position string) string {
		parts := place.FindStringSubmatch(position)
		if parts[1] == strconv.Itoa(number) {
			return "line " + parts[2]
		}
		return fmt.Sprintf("cell [%s], line %s", parts[1], parts[2])
	})
}
