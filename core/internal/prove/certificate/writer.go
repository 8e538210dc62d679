package certificate

import (
	"bufio"
	"math/bits"
	"slices"
	"strconv"

	"mincover/internal/system/memory"
)

// Lines of the proof, and sums.
//
// The rule "pol" takes an expression in reverse Polish notation, whose operands are constraints by their numbers,
// and literals, each of which stands for "this is at least 0". The checker copies both sides of every addition, so
// sums are written as balanced trees. A sum stays text, to become part of the sum around it, until it is long.

// constraint is the number that the checker gives a constraint.
type constraint int64

const none constraint = 0

// literal is a variable, from 1, or its negative for the negation. The literal of a vertex is true if the cover holds it.
type literal int64

const (
	bufferSize = 1 << 16
	// A sum of more bytes becomes a constraint of its own.
	longSum = 1 << 14
)

// Writer is a proof in the writing. After an error of its file it writes nothing more.
type Writer struct {
	out     *bufio.Writer
	problem *Problem
	last    constraint
	nothing constraint // 0 >= 0, the sum of no terms
	values  []bool     // of each variable, for the given cover
	line    []byte

	sums  []*sum // those from depth on are spare
	depth int
}

type sum struct {
	text   []byte
	terms  int          // in text, which leaves an operand on the stack for each bit of this number
	spent  []constraint // those that text names and nothing else needs
	blocks []constraint // earlier terms, already added up
}

func (w *Writer) write(line []byte) {
	w.out.Write(line) // the buffer keeps an error for End
	w.line = line
}

// rule ends and writes a line that makes a constraint.
func (w *Writer) rule(line []byte) constraint {
	w.write(append(line, ";\n"...))
	w.last++
	return w.last
}

// withRoom returns text with room for a term, and for the few words that may follow it.
func withRoom(text []byte) []byte {
	const room = 64
	if cap(text)-len(text) >= room {
		return text
	}
	return memory.Grow(text, room)
}

func appendNumber[N ~int64](text []byte, n N) []byte {
	return strconv.AppendInt(append(withRoom(text), ' '), int64(n), 10)
}

// appendOperation appends a multiplication or a division, unless it is by 1.
func appendOperation(text []byte, n int64, operator string) []byte {
	if n == 1 {
		return text
	}
	return append(appendNumber(text, n), operator...) // fits
}

// appendLiteral names the problem's variables x1, x2 and so on, and those of the proof y1, y2.
func (w *Writer) appendLiteral(text []byte, l literal) []byte {
	text = append(withRoom(text), ' ')
	if l < 0 {
		text, l = append(text, '~'), -l
	}
	if defined := int64(l) - int64(len(w.problem.weights)); defined > 0 {
		return strconv.AppendInt(append(text, 'y'), defined, 10)
	}
	return strconv.AppendInt(append(text, 'x'), int64(l), 10)
}

func (w *Writer) holds(l literal) bool { return w.values[max(l, -l)] == (l > 0) }

// resolve returns the clause that is left when some clauses are added up. It skips those that are none.
func (w *Writer) resolve(first constraint, others ...constraint) constraint {
	line, added := appendNumber(append(w.line[:0], "pol"...), first), false
	for _, c := range others {
		if c != none {
			line, added = append(appendNumber(line, c), " +"...), true
		}
	}
	if !added {
		return first
	}
	return w.rule(append(line, " s"...))
}

// gate is a literal that is true just if one of some inputs is.
type gate struct {
	output  literal
	onlyIf  constraint   // the output implies some input
	implied []constraint // each input implies the output
}

// or defines a gate. That of a single input is the input, and its constraints are none.
func (w *Writer) or(inputs ...literal) gate {
	g := gate{output: inputs[0], implied: memory.Make[constraint](len(inputs))}
	if len(inputs) == 1 {
		return g
	}
	g.output = w.newVariable(slices.ContainsFunc(inputs, w.holds))
	g.onlyIf = w.define(-g.output, inputs...)
	for i, input := range inputs {
		g.implied[i] = w.define(g.output, -input)
	}
	return g
}

// newVariable returns one that has the given value for the given cover.
func (w *Writer) newVariable(value bool) literal {
	memory.Push(&w.values, value)
	return literal(len(w.values) - 1)
}

// define writes a clause that can be met by making its first literal, which is new, true.
func (w *Writer) define(first literal, others ...literal) constraint {
	line := w.appendLiteral(append(w.line[:0], "red 1"...), first)
	for _, l := range others {
		line = w.appendLiteral(append(line, " 1"...), l)
	}
	line = w.appendLiteral(append(line, " >= 1 :"...), max(first, -first))
	if first > 0 {
		return w.rule(append(line, " -> 1"...))
	}
	return w.rule(append(line, " -> 0"...))
}

func (w *Writer) open() {
	if w.depth == len(w.sums) {
		memory.Push(&w.sums, new(sum))
	}
	s := w.sums[w.depth]
	*s = sum{text: s.text[:0], spent: s.spent[:0]}
	w.depth++
}

func (w *Writer) innermost() *sum { return w.sums[w.depth-1] }

// add adds a multiple of a constraint to the innermost sum.
func (w *Writer) add(c constraint, times int64) {
	if c != none && times > 0 {
		s := w.innermost()
		s.text = appendOperation(appendNumber(s.text, c), times, " *")
		w.added(s)
	}
}

// addLiteral adds, so many times, that a literal is at least 0.
func (w *Writer) addLiteral(l literal, times int64) {
	if times > 0 {
		s := w.innermost()
		s.text = appendOperation(w.appendLiteral(s.text, l), times, " *")
		w.added(s)
	}
}

// added counts the term that the text of s ends in.
func (w *Writer) added(s *sum) {
	s.count()
	if len(s.text) > longSum {
		memory.Push(&s.blocks, w.store(s))
	}
}

func (s *sum) count() {
	s.terms++
	for range bits.TrailingZeros(uint(s.terms)) {
		s.text = append(s.text, " +"...)
	}
}

// join adds up the operands that the text leaves on the stack.
func (s *sum) join() {
	for range bits.OnesCount(uint(s.terms)) - 1 {
		s.text = append(s.text, " +"...)
	}
	s.terms = 1
}

// store makes a constraint of the text of s, and empties that.
func (w *Writer) store(s *sum) constraint {
	s.join()
	c := w.rule(memory.Extend(append(w.line[:0], "pol"...), s.text...))
	w.forget(s)
	return c
}

// forget empties the text of s, which has been written, and lets the checker free what only that text needed.
func (w *Writer) forget(s *sum) {
	if len(s.spent) > 0 {
		line := append(w.line[:0], "deld"...)
		for _, c := range s.spent {
			line = appendNumber(line, c)
		}
		w.write(append(line, ";\n"...))
	}
	s.text = s.text[:0]
	s.terms = 0
	s.spent = s.spent[:0]
}

// gather makes the text of s one expression for the whole sum.
func (w *Writer) gather(s *sum) {
	if len(s.blocks) > 0 && s.terms > 0 {
		memory.Push(&s.blocks, w.store(s))
	}
	for _, block := range s.blocks {
		s.text = appendNumber(s.text, block)
		s.count()
	}
	s.spent, s.blocks = memory.Extend(s.spent, s.blocks...), nil
	if s.terms == 0 {
		s.text = appendNumber(s.text, w.nothing)
	}
	s.join()
}

// pop closes the innermost sum and returns it as one expression, which lasts until the next is opened.
func (w *Writer) pop() *sum {
	s := w.innermost()
	w.gather(s)
	w.depth--
	return s
}

// close divides the innermost sum, and adds a multiple of that to the one around it.
func (w *Writer) close(divisor, times int64) {
	inner := w.pop()
	outer := w.innermost()
	outer.text = appendOperation(memory.Extend(outer.text, inner.text...), divisor, " d")
	outer.text = appendOperation(outer.text, times, " *")
	outer.spent = memory.Extend(outer.spent, inner.spent...)
	w.added(outer)
}

func (w *Writer) closeAsConstraint() constraint { return w.store(w.pop()) }

// scale multiplies and divides what the innermost sum has so far.
func (w *Writer) scale(times, divisor int64) {
	s := w.innermost()
	w.gather(s)
	s.text = appendOperation(appendOperation(s.text, times, " *"), divisor, " d")
}

// Attempt lets explain add to the innermost sum. If explain reports failure, the sum is as it was, whatever was left open.
func (w *Writer) Attempt(explain func() bool) bool {
	depth := w.depth
	w.open()
	if !explain() {
		w.depth = depth
		return false
	}
	w.close(1, 1)
	return true
}
