package core

import (
	"errors"

	"mincover/core/internal/auto"
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/core/internal/dynamic"
	"mincover/core/internal/method"
	"mincover/internal/system/memory"
)

// An earlier answer to a graph that has changed a little is repaired, as a Dynamic would repair it.
//
// A short run of the default method follows, for the bound and as a test. If that gains next to nothing, the earlier
// answer was a good one, and the run ends there: sooner than a fresh one, and with few moves. Otherwise,
// or if a proof is in sight, the run goes on as any other.

const (
	// A smaller graph is solved quickly anyway.
	leastRepairOrder = 1000
	// The repair has the effort of so many changes, and the short run so many ticks.
	repairChanges, shortRunEffort = 2000, 100_000_000
	// The short run gains next to nothing if that is less than one part in so many of the set's weight.
	noGainOneIn = 5000
	// A proof is in sight if the gap is less than one part in so many.
	nearProofOneIn = 300
)

// searchOrRepair is search, but tries a repair first where the options allow it.
func (v *view) searchOrRepair(opt Options, run method.Run, m *work.Meter) error {
	onlyPrevious := opt.Previous != nil && opt.Prefer == nil && opt.Initial == nil
	byDefault := run.Name == "auto" && run.Converge && opt.Executor == nil && opt.Target == nil && run.Afterwards() == 0
	if onlyPrevious && byDefault && v.problem != Clique && v.order() >= leastRepairOrder {
		sufficed, err := v.repair(run, m)
		if errors.Is(err, ErrMemory) {
			auto.NoteShortage(v.t)
		} else if sufficed || err != nil {
			return err
		}
	}
	return v.search(run, opt.Executor, m)
}

// rowsOf lets the package dynamic copy a graph of the techniques.
type rowsOf struct{ *csr.Graph }

func (g rowsOf) AppendNeighbors(list []int32, v int32) []int32 {
	return memory.Extend(list, g.Row(v)...)
}

// repair reports whether the search can end. If that is without a proof, it has settled the ties too.
func (v *view) repair(run method.Run, m *work.Meter) (sufficed bool, err error) {
	defer memory.Catch(&err)
	g, err := v.subgraphOn(run.Team, m)
	if g == nil {
		return false, err
	}
	var weights []float64
	for _, whole := range g.W {
		weights = memory.Append(weights, float64(whole))
	}
	state := dynamic.New(rowsOf{g}, weights, v.initial, false, run.Seed, m)
	if state == nil {
		return false, nil
	}
	state.Polish(repairChanges, m)
	repaired := state.Members().Clone()
	before := v.wholeOf(repaired)
	v.t.Offer(before, repaired)

	auto.Solve(g, repaired, auto.Config{Seed: run.Seed, Team: run.Team, Converge: true, Effort: shortRunEffort}, v.t, m)
	now, best := v.t.Now(), v.t.Snapshot().Set
	if v.t.Done() {
		return true, nil
	}
	state.Offer(best, float64(csr.MaxTotal), m) // its bound is of no use here
	nearest := state.Members().Clone()
	isGood := now.Lower-before <= before/noGainOneIn && v.wholeOf(nearest) >= now.Lower
	if !isGood || now.Upper-now.Lower < now.Lower/nearProofOneIn {
		v.initial = best
		return false, nil
	}
	x := v.expand(nearest)
	v.t.Offer(v.wholeOf(nearest), nearest)
	v.preferred.Store(&x)
	v.t.Count("preference_proven", 0)
	return true, nil
}

// wholeOf returns the whole weight of a set of free vertices.
func (in *instance) wholeOf(set bitset.Set) (whole int64) {
	for v := range set.All() {
		whole += in.whole(v)
	}
	return whole
}
