package files

import (
	"bytes"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"mincover/internal/read/cells"
	"mincover/internal/system/memory"
)

// Nearly every row of a large table of pairs is routine: it is as wide as the others, its scores
// are plain numbers, and its vertices have been seen before. Such a row changes nothing but the
// list of edges and some counts, so all threads can take those rows of a block at once. They leave
// every other row to pairs.add, in the file's order, which alone adds vertices and reports faults.

const (
	piecesAThread = 8  // so that the thread that reads ahead can take fewer
	mostThreads   = 8  // past that, reading the file is the limit
	cacheLine     = 64 // bytes
)

// These are variables so that tests can skim small files, or none.
var (
	bytesAThread = 1 << 20 // of a block; about what a core's cache holds
	// So many rows are read one by one before skimming begins, or begins again after a row that has ended it.
	rowsBeforeSkimming, rowsAfterCut = 2_000, 100_000
)

// piece is some rows, and what a thread has made of them. They are whole lines of a block, or of typed columns from a first row on.
type piece struct {
	text  []byte
	typed []Typed
	first int
	// The grid has the source, the target, the scores, and then the qualifiers of the source and the target in turn.
	cells.Grid
	vertices   [2][]int32 // of each row; -1 for one that is new
	scores     []float64  // of each row, in the column that was judged last
	verdicts   []verdict
	left       []int     // the rows that are not routine
	ends       []int32   // of the routine rows that are edges
	edgeScores []float64 // their first scores
	tally
	_ [cacheLine]byte // so that no two threads write to one line of the cache
}

// skim reads a block of rows, and gives those that are not routine to take.
// It reports whether the next block may be skimmed too.
func (p *pairs) skim(take func()) (more bool) {
	threads := min(runtime.GOMAXPROCS(0), mostThreads)
	block := p.Block(threads * bytesAThread)
	size := len(block)
	if size == 0 {
		return false
	}
	if p.pieces == nil {
		p.pieces = memory.Make[piece](threads * piecesAThread)
	}
	for i := range p.pieces {
		end := max(len(block)/(len(p.pieces)-i)-1, 0)
		end += bytes.IndexByte(block[end:], '\n') + 1
		p.pieces[i].text, block = block[:end], block[end:]
	}
	columns := p.columns()
	if slices.Max(columns) >= p.routineWidth {
		return false
	}
	inParallel(threads, 1+len(p.pieces), func(task int) {
		if task == 0 {
			p.ReadAhead(size)
		} else {
			s := &p.pieces[task-1]
			s.Fill(p.Dialect, s.text, p.routineWidth, columns)
			p.sift(s)
		}
	})
	for i := range p.pieces {
		s, first := &p.pieces[i], p.Line
		for _, row := range s.left {
			p.Line = first + row + 1
			if p.ScanLine(s.Line(row)) {
				take()
			}
		}
		p.Line = first
		p.Pass(s.Start(len(s.Ends)), len(s.Ends))
		p.addRoutine(s)
		if s.Cut {
			return false
		}
	}
	return true
}

// columns returns the positions of those that a piece has.
func (p *pairs) columns() []int {
	columns := []int{p.Source[0], p.Target[0]}
	for _, score := range p.Scores {
		columns = memory.Append(columns, score.Position)
	}
	for _, qualifier := range p.Qualifiers {
		columns = memory.Extend(columns, qualifier[:]...)
	}
	return columns
}

func (p *pairs) addRoutine(s *piece) {
	for verdict, count := range s.tally {
		p.tally[verdict] += count
	}
	p.b.scores.add(s.edgeScores...)
	p.b.ends = memory.Extend(doubled(p.b.ends, len(s.ends)), s.ends...)
}

// inParallel calls task for 0 to count - 1. A panic is raised again in the caller, whose entry point recovers it.
func inParallel(threads, count int, task func(i int)) {
	var next atomic.Int64
	var fault atomic.Pointer[any]
	work := func() {
		defer func() {
			if r := recover(); r != nil {
				fault.Store(&r)
			}
		}()
		for i := int(next.Add(1)) - 1; i < count; i = int(next.Add(1)) - 1 {
			task(i)
		}
	}
	var running sync.WaitGroup
	for range threads - 1 {
		running.Go(work)
	}
	work()
	running.Wait()
	if fault.Load() != nil {
		panic(*fault.Load())
	}
}

// sift takes the routine rows of a piece, and lists the others.
func (p *pairs) sift(s *piece) {
	rows, index := len(s.Ends), p.b.index
	for side := range s.vertices {
		s.vertices[side] = memory.Grow(s.vertices[side][:0], rows)[:rows]
		switch {
		case p.b.right != nil: // no row is routine
		case index != nil:
			index.FindAll(s.Text, s.Columns[side], s.vertices[side])
		case s.typed != nil:
			gather(&s.typed[side], s.first, s.vertices[side])
		default:
			s.Naturals(side, s.vertices[side])
		}
	}
	s.verdicts = memory.Grow(s.verdicts[:0], rows)[:rows]
	clear(s.verdicts)
	for i := range slices.Backward(p.Scores) { // so that the first scores are left in s.scores
		isText := s.typed == nil || s.typed[2+i].isText()
		if s.scores = memory.Grow(s.scores[:0], rows)[:rows]; isText {
			p.numbers.ParseUsual(&s.Grid, 2+i, s.scores)
		} else {
			gather(&s.typed[2+i], s.first, s.scores)
		}
		for row, x := range s.scores {
			ok := true
			if x != x && isText {
				x, ok = p.numbers.Parse(s.Cell(2+i, row), false)
				s.scores[row] = x
			}
			s.verdicts[row] = max(s.verdicts[row], p.judge(i, x, ok))
		}
	}
	left, ends, counts := s.left[:0], s.ends[:0], tally{}
	s.edgeScores = s.edgeScores[:0]
	for row, verdict := range s.verdicts {
		u, v := s.vertices[0][row], s.vertices[1][row]
		if u == v && p.dropsLoops {
			verdict = max(verdict, withSelf)
		}
		routine := u|v >= 0 && verdict != unsure && !s.Odd[row] && p.b.right == nil
		if index == nil {
			routine = routine && (verdict == isEdge || p.b.isNamed(u) && p.b.isNamed(v))
		} else if routine && (p.b.hasGuarded || p.Qualifiers != nil) {
			routine = p.isAsBefore(s, row, 0) && p.isAsBefore(s, row, 1)
		}
		if routine {
			counts[verdict]++
			if verdict == isEdge {
				ends = memory.Append(memory.Append(ends, u), v)
				if p.Scores != nil {
					memory.Push(&s.edgeScores, s.scores[row])
				}
			}
			continue
		}
		// A label that is no small number may turn all the numbers so far into names, those of later rows too.
		mayBringNames := index == nil && s.typed == nil && (u|v < 0 || s.Odd[row] || max(u, v) >= mostNamedBits)
		if mayBringNames && len(s.Line(row)) > 0 && !cells.IsComment(s.Line(row), p.Numeric) {
			s.Ends, s.Cut = s.Ends[:row], true
			break
		}
		left = memory.Append(left, row)
	}
	s.left, s.ends, s.tally = left, ends, counts
}

// isAsBefore reports whether the label of a row's source or target has the qualifiers that it had before,
// and is spelled as it is: a cell that begins with an apostrophe may stand for another label than its own text.
func (p *pairs) isAsBefore(s *piece, row, side int) bool {
	var sum uint64
	for i := range p.Qualifiers {
		sum = p.withQualifier(sum, s.Cell(2+len(p.Scores)+2*i+side, row))
	}
	return s.Cell(side, row)[0] != '\'' && (p.Qualifiers == nil || p.in.outcome.Merged != "" || p.beside[s.vertices[side][row]] == sum)
}
