package session

import (
	"cmp"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"mincover/kernel/internal/hooks"
	"mincover/kernel/internal/translate"
)

var (
	wordBefore = regexp.MustCompile(`[\pL\d_]*$`)
	wordAfter  = regexp.MustCompile(`^[\pL\d_]*`)
	openImport = regexp.MustCompile(`(?s)import\s*(\([^)]*|[\w.]*\s*)"([\w./]*)$`)
)

// resolve returns the meaning of the name at the end of code, and the names that could stand there.
func (s *Session) resolve(code string) (meaning types.Object, choices []string) {
	if importer, err := s.importer(hooks.Resume()); err == nil {
		survive(func() error {
			meaning, choices = s.scope.Resolve(code, importer)
			return nil
		})
	}
	return meaning, choices
}

// Complete returns the words that could end at the cursor, and the offset at which they start.
func (s *Session) Complete(code string, cursor int) (matches []string, start int) {
	var words []string
	typed := wordBefore.FindString(code[:cursor])
	if found := openImport.FindStringSubmatch(code[:cursor]); found != nil {
		typed, words = found[2], s.importPaths()
	} else {
		_, words = s.resolve(code[:cursor] + "_") // that makes a name of nothing, and of a keyword
	}
	matches = []string{}
	for _, word := range slices.Sorted(slices.Values(words)) {
		if strings.HasPrefix(word, typed) && word != "_" && word != typed+"_" {
			matches = append(matches, word)
		}
	}
	return slices.Compact(matches), cursor - len(typed)
}

func (s *Session) importPaths() []string {
	ctx := hooks.Resume()
	if _, err := s.importer(ctx); err != nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(s.libraries.Paths(ctx)), func(path string) bool { return !translate.Importable(path) })
}

// Inspect returns help on the name at the cursor, or on the call that the cursor is in.
func (s *Session) Inspect(code string, cursor int) string {
	if help := s.describe(code[:cursor] + wordAfter.FindString(code[cursor:])); help != "" {
		return help
	}
	for depth, at := 0, cursor-1; at >= 0; at-- {
		if code[at] == ')' {
			depth++
		} else if code[at] == '(' && depth > 0 {
			depth--
		} else if code[at] == '(' {
			return s.describe(code[:at])
		}
	}
	return ""
}

// describe returns help on the name at the end of code.
func (s *Session) describe(code string) string {
	name := wordBefore.FindString(code)
	if name == "" {
		return ""
	}
	meaning, _ := s.resolve(code)
	if meaning == nil || translate.AsWritten(meaning.Name()) != name {
		return ""
	}
	declaration, comment := s.libraries.Doc(meaning)
	if variable, ok := meaning.(*types.Var); ok && comment == "" {
		if name := translate.TypeName(variable.Type()); name != nil {
			_, comment = s.libraries.Doc(name)
		}
	}
	return strings.TrimSpace(cmp.Or(declaration, translate.Describe(meaning)) + "\n\n" + comment)
}
