package graphtest

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
)

// Known is a graph of any size with a best independent set, which is known from how it was built (families.go).
type Known struct {
	*csr.Graph
	Set  bitset.Set
	Best int64 // the weight of Set
	// Unique says that no other set is as heavy, so that a sound step can never lose Set.
	Unique bool
	// Narrow says that the graph has a tree decomposition with small bags, so that it is quick to solve.
	Narrow bool
	// Rand is for the test's own choices.
	Rand *rng.Rand
}

// Weights is a way to weigh a graph.
type Weights string

// The ways to weigh. With the last three, the best set is unique.
const (
	Unweighted Weights = "unweighted"
	Tied       Weights = "tied"     // so light that many sets weigh the same
	Close      Weights = "close"    // other sets fall short by little
	Lopsided   Weights = "lopsided" // the best set has more than half the weight
	Huge       Weights = "huge"     // the total is csr.MaxTotal
)

// AllWeights lists the ways to weigh.
var AllWeights = []Weights{Unweighted, Tied, Close, Lopsided, Huge}

// Build returns a graph of the family with about the given order. Its vertices and rows are shuffled.
func (f Family) Build(order int, weights Weights, seed uint64) Known {
	d := &draft{Rand: rng.New(seed), heaviest: 100}
	switch weights {
	case Unweighted:
		d.heaviest = 1
	case Tied:
		d.heaviest = 3
	}
	f.draw(d, order)

	numbers := bitset.Full(len(d.weights)).Members()
	d.Shuffle(numbers)
	for i, e := range d.edges {
		d.edges[i] = [2]int32{numbers[e[0]], numbers[e[1]]}
	}
	k := Known{Graph: FromEdges(len(numbers), d.edges), Set: bitset.New(len(numbers)), Narrow: f.Narrow, Rand: &d.Rand}
	k.W = make([]int64, k.N())
	for old, v := range numbers {
		d.Shuffle(k.Row(v))
		k.W[v] = d.weights[old]
		if d.chosen[old] {
			k.Set.Add(v)
		}
	}
	k.reweigh(weights)
	k.Best = k.WeightOf(k.Set)
	return k
}

// reweigh keeps Set a best set, as scaling all weights does, and raising its members. If each of them is raised, no other set can keep up.
func (k *Known) reweigh(weights Weights) {
	members := int64(k.Set.Count())
	raise := func(sum int64) {
		for i, v := range k.Set.Members() {
			k.W[v] += (sum + int64(i)) / members
		}
		k.Unique = true
	}
	switch weights {
	case Unweighted:
		k.W = nil
	case Close:
		raise(members)
	case Lopsided:
		raise(max(k.Total()-2*k.WeightOf(k.Set), 0) + members)
	case Huge:
		factor := (csr.MaxTotal - members) / k.Total()
		for v := range k.W {
			k.W[v] *= factor
		}
		raise(csr.MaxTotal - k.Total())
	}
}

// A graph of more vertices than this is too slow to try with all weights.
const largeOrder = 5000

// Each runs check as a subtest on graphs of about the given order, from each family that can be so large. It takes each
// of the given ways to weigh, or all if none is given. On large graphs the families take turns with them, after the first.
// The graphs follow -rapid.seed. Under -short they are few, and of large ones there is one.
func Each(t *testing.T, order int, check func(t *testing.T, k Known), ways ...Weights) {
	t.Helper()
	if ways == nil {
		ways = AllWeights
	}
	if testing.Short() && order > largeOrder {
		Named("band").Run(t, order, ways[0], check)
		return
	}
	for i, f := range Families {
		for j, weights := range ways {
			turn := j == 0 || j-1 == i%(len(ways)-1)
			if f.most > 0 && order > f.most || order > largeOrder && !turn || testing.Short() && j != i%len(ways) {
				continue
			}
			f.Run(t, order, weights, check)
		}
	}
}

// EachWithHubs is Each for graphs that have several vertices with hundreds or thousands of neighbours.
// A graph has few of those, so it takes many graphs to meet what can happen between them.
func EachWithHubs(t *testing.T, check func(t *testing.T, k Known)) {
	t.Helper()
	for i := range Scaled(20) {
		Named([]string{"spokes", "spokes", "hubs"}[i%3]).Run(t, 1500+200*i, AllWeights[i%len(AllWeights)], check)
	}
}

// Run runs check as a subtest on one graph of the family.
func (f Family) Run(t *testing.T, order int, weights Weights, check func(t *testing.T, k Known)) {
	t.Helper()
	t.Run(fmt.Sprintf("%s,%d,%s", f.Name, order, weights), func(t *testing.T) { check(t, f.Build(order, weights, Seed(t))) })
}

// Seed returns a seed that follows from the test's name and -rapid.seed, so that a subtest repeats when it is run alone.
func Seed(t *testing.T) uint64 {
	seed := flag.Lookup("rapid.seed").Value.(flag.Getter).Get().(uint64)
	for _, letter := range t.Name() {
		seed = rng.Derive(seed, int(letter))
	}
	return seed
}

// Moment returns a meter for one thread that stops after up to most looks, with every order of size as likely.
func (k Known) Moment(most int) *work.Meter {
	return work.StopAfter(int(math.Pow(float64(most), k.Rand.Float())))
}

// JustBelow returns a maximal set that is a little lighter than the best, or nil if one swap makes none. A prover
// that starts from it must find the little that is missing, and an unsound one calls it the best.
func (k Known) JustBelow() (set bitset.Set) {
	const tries = 12
	outside, weight := k.Set.Complement(k.N()).Members(), int64(0)
	k.Rand.Shuffle(outside)
	for i := 0; i < len(outside) && (i < tries || set == nil && i < 10*tries); i++ {
		swapped := k.Set.Clone()
		swapped.Add(outside[i])
		for _, u := range k.Row(outside[i]) {
			swapped.Remove(u)
		}
		for _, u := range k.Row(outside[i]) {
			for j := 0; k.Set.Has(u) && j < k.Degree(u); j++ {
				if x := k.Row(u)[j]; !k.Touches(x, swapped) {
					swapped.Add(x)
				}
			}
		}
		if w := k.WeightOf(swapped); w > weight && w < k.Best {
			set, weight = swapped, w
		}
	}
	return set
}

// CheckBound fails the test if upper is below the optimum.
func (k Known) CheckBound(t rapid.TB, upper int64) {
	t.Helper()
	if upper < k.Best {
		t.Fatalf("the bound is %d, and a set weighs %d", upper, k.Best)
	}
}

// CheckBest fails the test unless set is a best independent set.
func (k Known) CheckBest(t rapid.TB, set bitset.Set) {
	t.Helper()
	if weight := Weigh(t, k.Graph, set); weight != k.Best {
		t.Fatalf("the set weighs %d, and the best %d", weight, k.Best)
	}
}

// CheckKernel fails the test unless the kernel is a graph whose sets lift to independent sets that are heavier by at least gained.
// If best is not nil, it must be a set of the kernel that weighs exactly what gained lacks of the optimum.
func (k Known) CheckKernel(t rapid.TB, kernel *csr.Graph, gained int64, lift func(bitset.Set) bitset.Set, best bitset.Set) {
	t.Helper()
	CheckGraph(t, kernel)
	sets := []bitset.Set{bitset.New(kernel.N()), RandomSet(kernel, k.Rand)}
	if best != nil {
		if got := gained + Weigh(t, kernel, best); got != k.Best {
			t.Fatalf("the kernel gives %d, and the best set weighs %d", got, k.Best)
		}
		sets = append(sets, best)
	}
	for _, set := range sets {
		if got, least := Weigh(t, k.Graph, lift(set)), gained+kernel.WeightOf(set); got < least {
			t.Fatalf("the lifted set weighs %d, less than %d", got, least)
		}
	}
}

// Named returns the family of that name.
func Named(name string) Family {
	return Families[slices.IndexFunc(Families, func(f Family) bool { return f.Name == name })]
}
