package translate

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"maps"
	"slices"
	"strings"
)

// To the dynamic linker, types of the same name are the same type, and the first one
// loaded describes them all. This file keeps that true in the two cases where it would not be.

// renewTypes gives new spellings to the loaded types that have gained methods, and to
// those that depend on them. Variables keep their memory and take on the new types. It
// returns the function that respells a text, and a note if some values may keep an old type.
func (s *Scope) renewTypes(extended map[string]bool) (respell func(string) string, note string) {
	changed, renewed := maps.Clone(extended), map[string]string{}
	isChanged := func(spelling string) bool { return changed[spelling] }
	for size := 0; size != len(changed); {
		size = len(changed)
		for i := range s.declarations {
			d := &s.declarations[i]
			if !slices.ContainsFunc(spelled.FindAllString(d.text, -1), isChanged) {
				continue
			}
			d.numbered = false
			for _, spelling := range d.spellings {
				changed[spelling] = true
			}
			if d.kind == token.TYPE && d.loaded {
				renewed[d.spellings[0]], d.loaded = s.spell(AsWritten(d.spellings[0])), false
			}
		}
	}
	respell = func(text string) string {
		if len(renewed) == 0 {
			return text
		}
		return spelled.ReplaceAllStringFunc(text, func(old string) string { return cmp.Or(renewed[old], old) })
	}
	var holders []string
	for i := range s.declarations {
		d := &s.declarations[i]
		mayHoldOld := d.opaque && d.loaded && len(renewed) > 0
		if mayHoldOld && s.names[AsWritten(d.spellings[0])] == d.spellings[0] {
			holders = append(holders, d.spellings[0])
		}
		d.text, d.spellings = respell(d.text), slices.Clone(d.spellings)
		for j, spelling := range d.spellings {
			d.spellings[j] = respell(spelling)
		}
	}
	for name, spelling := range s.names {
		s.names[name] = respell(spelling)
	}
	if holders != nil {
		note = fmt.Sprintf("Values of %s that are already inside an interface or a function keep their old type, without the new method. "+
			"If %s holds any, make it again.", strings.Join(slices.Sorted(maps.Keys(renewed)), ", "), strings.Join(holders, " or "))
	}
	return respell, AsWritten(note)
}

// The compiler tells types inside functions apart by counting them through the file. So
// each has its number for the whole session, and the numbers between are filled with unused types.

// writeDeclarations writes all but the imports, in the order of their local types.
func (s *Scope) writeDeclarations(file *strings.Builder, declarations []*declaration) {
	for _, d := range declarations {
		if !d.numbered && d.localTypes > 0 {
			d.localsBefore, d.numbered = s.counts.localTypes, true
			s.counts.localTypes += d.localTypes
		}
	}
	slices.SortStableFunc(declarations, func(a, b *declaration) int { return a.localsBefore - b.localsBefore })
	written := 0
	for _, d := range declarations {
		if d.localsBefore > written {
			fmt.Fprintf(file, "func _() { %s }\n", strings.Repeat("type _ int;", d.localsBefore-written))
		}
		written = max(written, d.localsBefore+d.localTypes)
		if d.kind != token.IMPORT {
			fmt.Fprintln(file, d.text)
		}
	}
}

func countLocalTypes(root ast.Node) (count int) {
	for node := range ast.Preorder(root) {
		if spec, ok := node.(*ast.TypeSpec); ok && node != root && !spec.Assign.IsValid() {
			count++
		}
	}
	return count
}
