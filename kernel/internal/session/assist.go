package session

import (
	"fmt"
	"go/token"
	"go/types"
	"maps"
	"path"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"mincover/kernel/internal/symbols"
)

var (
	chainBefore = regexp.MustCompile(`[\pL\d_.]*$`)
	wordAfter   = regexp.MustCompile(`^[\pL\d_]*`)
	openImport  = regexp.MustCompile(`(?s)import\s*(\([^)]*|\w*\s*)"([\w./]*)$`)
)

// member is something that a dotted name stands for.
type member struct {
	kind reflect.Type
	key  string // into symbols.Docs
}

func (s *Session) packageMembers(location string) map[string]member {
	found := map[string]member{}
	for key, values := range s.exports {
		for name, value := range values {
			if path.Dir(key) != location {
				break
			}
			if token.IsExported(name) {
				found[name] = member{value.Type(), path.Base(key) + "." + name}
			}
		}
	}
	return found
}

func typeMembers(t reflect.Type) map[string]member {
	found := map[string]member{}
	if t == nil {
		return found
	}
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	withMethods := reflect.PointerTo(t)
	if t.Kind() == reflect.Interface {
		withMethods = t
	}
	for m := range withMethods.Methods() {
		found[m.Name] = member{m.Type, t.String() + "." + m.Name}
	}
	if t.Kind() == reflect.Struct {
		for _, f := range reflect.VisibleFields(t) {
			if f.IsExported() {
				found[f.Name] = member{f.Type, t.String() + "." + f.Name}
			}
		}
	}
	return found
}

// members returns what may follow a chain of names.
func (s *Session) members(chain []string) map[string]member {
	if len(chain) == 1 && s.imports[chain[0]] != "" {
		return s.packageMembers(s.imports[chain[0]])
	}
	if len(chain) > 0 {
		return typeMembers(s.members(chain[:len(chain)-1])[chain[len(chain)-1]].kind)
	}
	found, globals := map[string]member{}, s.interp.Globals()
	for name, spelled := range s.names {
		found[name] = member{}
		if value := globals[spelled]; value.IsValid() {
			found[name] = member{value.Type(), strings.TrimPrefix(value.Type().String(), "*")}
		} else if location := s.imports[name]; location != "" {
			found[name] = member{key: path.Base(location)}
		}
	}
	return found
}

// Complete returns the words that could end at the cursor, and the offset at which they start.
func (s *Session) Complete(code string, cursor int) (matches []string, start int) {
	chain := strings.Split(chainBefore.FindString(code[:cursor]), ".")
	typed := chain[len(chain)-1]
	words := slices.Collect(maps.Keys(s.members(chain[:len(chain)-1])))
	if found := openImport.FindStringSubmatch(code[:cursor]); found != nil {
		typed, words = found[2], nil
		for key := range s.exports {
			words = append(words, path.Dir(key))
		}
	} else if len(chain) == 1 {
		words = append(words, types.Universe.Names()...)
		for keyword := token.BREAK; keyword <= token.VAR; keyword++ {
			words = append(words, keyword.String())
		}
	}
	matches = []string{}
	for _, word := range slices.Sorted(slices.Values(words)) {
		if strings.HasPrefix(word, typed) {
			matches = append(matches, word)
		}
	}
	return slices.Compact(matches), cursor - len(typed)
}

// Inspect returns help on the name at the cursor, or on the call that the cursor is in.
func (s *Session) Inspect(code string, cursor int) string {
	if help := s.describe(chainBefore.FindString(code[:cursor]) + wordAfter.FindString(code[cursor:])); help != "" {
		return help
	}
	for depth, at := 0, cursor-1; at >= 0; at-- {
		if code[at] == ')' {
			depth++
		} else if code[at] == '(' && depth > 0 {
			depth--
		} else if code[at] == '(' {
			return s.describe(chainBefore.FindString(code[:at]))
		}
	}
	return ""
}

func (s *Session) describe(name string) string {
	chain := strings.Split(name, ".")
	m := s.members(chain[:len(chain)-1])[chain[len(chain)-1]]
	switch doc := symbols.Docs[m.key]; {
	case m.kind == nil || doc != "" && len(chain) > 1:
		return doc
	default:
		return strings.TrimSpace(fmt.Sprintf("%s %v\n\n%s", name, m.kind, doc))
	}
}
