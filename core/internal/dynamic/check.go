package dynamic

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/internal/claim"
	"mincover/internal/sum"
	"mincover/internal/system/memory"
)

// Stored data may have been changed by a program that also mended its checksum. So each count, number and rule
// in it is checked before anything relies on it, and no array is made longer than one that the data holds.
//
// One claim cannot be checked in full: a gap below what the prices prove. It comes from searches of the whole graph, whose
// proofs are not kept. It is refused if the stored sets refute it, and an update fails once its answer does.

// Prices are no greater than weights, but for rounding. This limit only keeps their sums finite.
const mostPrice = claim.MaxWeight * (1 << 20)

// check returns an error unless a state can be built from the record.
func (r *record) check() error {
	for _, check := range []func() error{r.checkShape, r.checkValues, r.checkEdges, r.checkSets} {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

// checkShape makes sure that the arrays fit each other, and that no number in them is out of range.
func (r *record) checkShape() error {
	n := len(r.degrees)
	if n > math.MaxInt32 || len(r.weights) != n || len(r.paid) != n || len(r.cliqueCounts) != n {
		return errors.New("its arrays differ in length")
	}
	for _, list := range [][]int32{r.vertices, r.looped, r.members, r.scout, r.strayed, r.area, r.neighbours} {
		if !allBelow(list, n) {
			return errors.New("the number of a vertex is out of range")
		}
	}
	if !allBelow(r.cliquesOf, len(r.prices)) || !allBelow(r.vacantCliques, len(r.prices)) {
		return errors.New("the number of a clique is out of range")
	}
	if !addsUpTo(r.degrees, len(r.neighbours)) || !addsUpTo(r.cliqueCounts, len(r.cliquesOf)) {
		return errors.New("the lengths of its rows do not add up")
	}
	present := bitset.Of(n, r.vertices)
	if !slices.Equal(present.Members(), r.vertices) {
		return errors.New("its vertices are not ascending")
	}
	vacant := present.Complement(n)
	for _, list := range [][]int32{r.looped, r.members, r.scout, r.neighbours} {
		if i := slices.IndexFunc(list, vacant.Has); i >= 0 {
			return fmt.Errorf("it uses the number %d, which is no vertex", list[i])
		}
	}
	for v := range vacant.All() {
		if r.degrees[v] != 0 || r.cliqueCounts[v] != 0 || r.weights[v] != 0 || r.paid[v] != 0 {
			return fmt.Errorf("it uses the number %d, which is no vertex", v)
		}
	}
	return nil
}

func allBelow(numbers []int32, end int) bool {
	return !slices.ContainsFunc(numbers, func(x int32) bool { return x < 0 || int(x) >= end })
}

func addsUpTo(lengths []int32, total int) bool {
	for _, length := range lengths {
		if length < 0 || int(length) > total {
			return false
		}
		total -= int(length)
	}
	return total == 0
}

func allWithin(values []float64, least, most float64) bool {
	return !slices.ContainsFunc(values, func(x float64) bool { return !(x >= least && x <= most) })
}

func (r *record) checkValues() error {
	switch {
	case !allWithin(r.weights, -claim.MaxWeight, claim.MaxWeight):
		return errors.New("a weight is out of range")
	case !allWithin(r.prices, 0, mostPrice) || !allWithin(r.paid, 0, math.MaxFloat64):
		return errors.New("a price is out of range")
	case !(r.Gap >= 0 && r.Gap <= math.MaxFloat64):
		return errors.New("its gap is out of range")
	case r.Updates < 0 || r.Updates == math.MaxInt64:
		return errors.New("its count of updates is out of range")
	case r.Exponent < sum.LeastExponent || r.Exponent > int64(exponentOf(claim.MaxWeight)):
		return errors.New("its scale is out of range")
	}
	return nil
}

// checkEdges makes sure that each edge is once in the row of each of its ends, and that no loop is in any.
func (r *record) checkEdges() error {
	// naming.rows[v] has the lower vertices whose rows hold v, and is complete when the loop comes to v.
	naming, inRow := newLists(r.degrees), bitset.New(len(r.degrees))
	for v, row := range rowsOf(r.degrees, r.neighbours, r.vertices) {
		lower := 0
		for _, u := range row {
			switch {
			case u == v || inRow.Has(u):
				return fmt.Errorf("the row of vertex %d repeats a vertex", v)
			case u < v:
				lower++
			default:
				memory.Push(&naming.rows[u], v)
			}
			inRow.Add(u)
		}
		if lower != len(naming.rows[v]) || slices.ContainsFunc(naming.rows[v], func(u int32) bool { return !inRow.Has(u) }) {
			return fmt.Errorf("an edge of vertex %d is in the row of only one end", v)
		}
		removeEach(inRow, row)
	}
	return nil
}

// checkSets makes sure that the answer's set and the scout are independent, and within the bound.
func (r *record) checkSets() error {
	n := len(r.degrees)
	looped, strayed := bitset.Of(n, r.looped), bitset.Of(n, r.strayed)
	sets, weights := [2]bitset.Set{bitset.Of(n, r.members), bitset.Of(n, r.scout)}, [2]sum.Exact{}
	for v, row := range rowsOf(r.degrees, r.neighbours, r.vertices) {
		for i, set := range sets {
			if !set.Has(v) {
				continue
			}
			if looped.Has(v) || r.weights[v] < 0 || slices.ContainsFunc(row, set.Has) {
				return fmt.Errorf("its answer is not valid at vertex %d", v)
			}
			weights[i].Add(r.weights[v])
		}
		if sets[0].Has(v) != sets[1].Has(v) && !strayed.Has(v) {
			return fmt.Errorf("its search has lost track of vertex %d", v)
		}
	}
	if weights[1].Minus(weights[0]).Up() > r.Gap {
		return errors.New("its bound is false")
	}
	return nil
}

// checkCliques makes sure that the prices of a state that is being read prove what they claim.
func (s *State) checkCliques() error {
	p := &s.prices
	isVacant := bitset.New(len(p.cliques))
	for _, k := range p.vacant {
		if isVacant.Has(k) || len(p.cliques[k].members) > 0 {
			return fmt.Errorf("the place of clique %d is not free", k)
		}
		isVacant.Add(k)
	}
	for v := range s.present.All() {
		var paid sum.Exact
		s.marked.AddEach(s.row(v))
		for _, k := range p.cliquesOf.rows[v] {
			strangers := 0 // v itself is one
			for _, u := range p.cliques[k].members {
				strangers += 1 - int(s.marked.Bit(u))
			}
			if strangers != 1 {
				return fmt.Errorf("clique %d is none, at vertex %d", k, v)
			}
			paid.Add(p.cliques[k].price)
		}
		removeEach(s.marked, s.row(v))
		if paid.Add(-p.paid[v]); paid.Sign() < 0 {
			return fmt.Errorf("vertex %d is paid more than the prices of its cliques", v)
		}
	}
	return nil
}
