package certificate

import (
	"fmt"

	"mincover/core/internal/base/proof"
	"mincover/internal/system/memory"
)

// Cores adds that a set holds at most as many vertices as there are cliques, less one for each core. The cliques must cover the part.
//
// Each clique gets a literal that says that it is missed, so that its members and that literal come to 1 at most. A core then
// takes 1 off the sum of those literals, and leaves new ones for the misses after the first.
func (p *Part) Cores(cliques [][]int32, cores []proof.Core, row func(v int32) []int32) {
	g, w := p.g, p.g.w
	var inSet []literal // by vertex of the lemmas
	for v := range int32(len(p.weights)) {
		inSet = memory.Append(inSet, -g.literal(v))
		for _, u := range row(v) {
			g.edge(v, u) // so that it is there for unit propagation
		}
	}
	missed := memory.Make[literal](len(cliques))
	for c, members := range cliques {
		inputs := memory.Make[literal](len(members))
		for i, v := range members {
			inputs[i] = inSet[v]
		}
		met := w.or(inputs...)
		missed[c] = -met.output
		if len(members) > 1 { // a single member is its own literal
			g.openClique(members)
			g.growClique(len(members), func(i int) constraint { return met.implied[i] })
			w.close(1, 1)
		}
	}
	for _, core := range cores {
		w.learn(core, memory.Concat(inSet, missed), missed)
		inSet = memory.Extend(inSet, w.excuseFirst(core.Cliques, missed)...)
	}
	for _, l := range missed {
		w.addLiteral(l, 1)
	}
}

// propagated writes a clause that follows by unit propagation.
func (w *Writer) propagated(clause ...literal) constraint {
	line := append(w.line[:0], "rup"...)
	for _, l := range clause {
		line = w.appendLiteral(append(line, " 1"...), l)
	}
	return w.rule(append(line, " >= 1"...))
}

// learn writes the lemmas of a core, and the clause that one of its cliques is missed. Only that is kept.
func (w *Writer) learn(core proof.Core, inSet, missed []literal) {
	first := w.last + 1
	var clause []literal
	for _, lemma := range core.Lemmas {
		clause = clause[:0]
		for _, l := range lemma {
			sign := literal(1 - 2*(l%2))
			clause = memory.Append(clause, sign*inSet[l/2])
		}
		w.propagated(clause...)
	}
	clause = clause[:0]
	for _, c := range core.Cliques {
		clause = memory.Append(clause, missed[c])
	}
	if kept := w.propagated(clause...); kept > first {
		w.write(fmt.Appendf(w.line[:0], "del range %d %d;\n", first, kept))
	}
}

// excuseFirst replaces the literal of each clique of a core by one that is true only if an earlier one is missed too.
// It adds that the new literals come to 1 less than the old, and returns for each clique that it is the first to be missed.
func (w *Writer) excuseFirst(core []int32, missed []literal) (spares []literal) {
	earlier := w.newVariable(false) // one of the cliques so far is missed
	w.add(w.define(-earlier), 1)
	for _, c := range core {
		this := missed[c]
		either, notBoth, notFirst := w.or(earlier, this), w.or(-earlier, -this), w.or(earlier, -this)
		w.resolve(notBoth.onlyIf, notFirst.onlyIf) // for unit propagation: a miss is the first, or it is not

		// earlier + this >= either + both
		w.open()
		w.add(either.onlyIf, 1)
		w.add(notBoth.implied[0], 1)
		w.add(notBoth.implied[1], 1)
		w.addLiteral(-either.output, 1)
		w.close(2, 1)

		earlier, missed[c] = either.output, -notBoth.output
		spares = memory.Append(spares, -notFirst.output)
	}
	w.add(w.propagated(earlier), 1)
	return spares
}
