package dynamic

import (
	"math"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/work"
	"mincover/internal/sum"
	"mincover/internal/system/memory"
)

// repair follows the changes of an update. The set is independent by then, and the gap is still the old one.
func (e *editor) repair(persist bool, m *work.Meter) {
	e.repairPrices(m)
	if e.rescaled && e.order > smallOrder {
		e.reprice(min(repricingTicks*int64(e.order), pricingEffort), m)
	}
	oldGap := e.gap
	if e.order <= smallOrder {
		e.touched = e.present.Members()
	}
	solved, doubt, unsolved := e.solveSmallComponents(e.touched, m)
	switch {
	case solved == e.order:
		e.gap = doubt
	case len(unsolved) == 0: // the other components are as they were, and have no more than the whole gap
		e.gap = sum.Up(oldGap, doubt)
	default:
		e.gap = math.Inf(1)
	}
	e.lowerGap(e.carried)
	e.lowerGap(e.prices.total)
	if len(unsolved) == 0 {
		return
	}
	if e.gap-oldGap > math.Ldexp(float64(e.order)/leapOneIn, e.exponent) {
		// The bound now rests on the prices, and there are next to none if the last solve left no time for them.
		e.needy = e.present.Members()
		e.repairPrices(m)
		e.lowerGap(e.prices.total)
	}
	ceiling := e.ceiling()
	seeds := memory.Concat(e.promising, unsolved)
	changes := e.effort()
	if persist {
		e.searchWidely(seeds, changes, m)
	} else if e.gap > 0 {
		e.search(seeds, changes, e.toll(), m)
	}
	e.tidy(m)
	e.gap = math.Inf(1)
	e.lowerGap(ceiling)
}

// effort returns the number of changes whose effort the update is given.
func (e *editor) effort() int { return max(e.changes, leastChanges) }

// toll returns what each move must gain, as a share of its vertex's weight.
func (s *State) toll() float64 {
	return mostToll * float64(min(max(-s.balance, 0), steepestDebt)) / steepestDebt
}

func (e *editor) repairPrices(m *work.Meter) {
	for i := 0; i < len(e.needy) && !m.Stopped(); i++ {
		e.tighten(e.needy[i], &e.rand)
	}
}

// search sends out the scout from the seeds with the effort for so many changes, and takes its gains.
// It reports whether the area was too small for that effort.
func (e *editor) search(seeds []int32, changes int, toll float64, m *work.Meter) (exhausted bool) {
	if len(e.difference()) > strayLength*changes {
		e.recall(e.difference())
	}
	start := m.Ticks
	e.catchUp(m)
	e.renewArea(seeds, areaLength*changes, int64(areaTicks)*int64(changes), &e.rand, m)
	w := walker{State: e.State, scout: &e.scout, schedule: walking, rand: &e.rand, m: m}
	if !e.survey(w.area[:min(len(w.area), areaLength)]).allEqual {
		w.schedule = cooling
	}
	w.testMembers(memory.Concat(e.doubtful, w.blockers(e.promising)))
	effort, useful := int64(w.ticks)*int64(changes), int64(ticksByVertex)*int64(len(w.area))
	w.runLaps(start + min(effort, useful))
	// What has been found is taken even if the time is up.
	e.takeGains(toll)
	return useful <= effort
}

// searchWidely doubles the effort until the set is proven best, or more effort has been in vain.
func (e *editor) searchWidely(seeds []int32, changes int, m *work.Meter) {
	ceiling := e.ceiling()
	for ; e.gap > 0 && !m.Stopped(); changes *= 2 {
		before := e.weightOfMembers
		exhausted := e.search(seeds, min(changes, e.order), 0, m)
		e.lowerGap(ceiling)
		if before.Compare(e.weightOfMembers) == 0 && (exhausted || changes >= e.order) {
			return
		}
	}
}

// takeGains moves the answer wherever the scout is better by more than the toll. Nothing stops it.
func (s *State) takeGains(toll float64) {
	for _, v := range s.gains(s.members, s.difference(), toll, new(work.Meter)) {
		s.join(v)
	}
	s.settle()
}

// Offer moves the answer wherever an independent set is better, and takes note of a proof that none outweighs that set
// by more than gap. Its members must exist, and have no loop and no negative weight.
func (s *State) Offer(set bitset.Set, gap float64, m *work.Meter) Moves {
	ceiling := s.ceiling()
	proven := sum.Of(gap)
	for v := range set.All() {
		proven.Add(s.weight(v))
	}
	if memory.Try(func() { s.moveTowards(set, m) }) != nil {
		s.salvage()
	}
	s.gap = math.Inf(1)
	s.lowerGap(ceiling)
	s.lowerGap(proven)
	return s.takeMoves()
}

func (s *State) moveTowards(set bitset.Set, m *work.Meter) {
	for v := range s.present.All() {
		if set.Has(v) != s.scout.members.Has(v) {
			s.flip(&s.scout.set, v)
			s.scout.strayed.add(v)
		}
	}
	s.takeGains(0)
	s.recall(s.difference())
	s.tidy(m)
}

// Polish is the search of an update, for a graph that may have changed anywhere. It has the effort of so many changes.
func (s *State) Polish(changes int, m *work.Meter) {
	e := s.newEditor()
	everywhere := s.present.Members()
	ceiling := s.ceiling()
	s.unsettle(everywhere...)
	s.settle()
	e.search(everywhere, changes, 0, m)
	s.tidy(m)
	s.lowerGap(ceiling)
	s.takeMoves()
}
