package graphtest

import (
	"testing"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
)

func TestMain(m *testing.M) { Main(m, "100") }

func TestEachFamilyHasTheOptimumThatBruteForceFinds(t *testing.T) {
	for _, f := range Families {
		t.Run(f.Name, func(t *testing.T) {
			for i := range Scaled(100) {
				k := f.Build(8+i%17, AllWeights[i%len(AllWeights)], Seed(t)+uint64(i))
				CheckGraph(t, k.Graph)
				k.CheckBest(t, k.Set)
				if best := Best(k.Graph); best != k.Best {
					t.Fatalf("graph %d: the planted set weighs %d, and the best %d", i, k.Best, best)
				}
				if !k.Unique {
					continue
				}
				for v := range k.Set.All() {
					if Best(k.Induced(bitset.Of(k.N(), []int32{v}).Complement(k.N()).Members())) == k.Best {
						t.Fatalf("graph %d: a best set does without vertex %d", i, v)
					}
				}
			}
		})
	}
}

func TestLargeGraphsAreSimpleAndHaveTheirOrderAndTotal(t *testing.T) {
	const order = 2000
	Each(t, order, func(t *testing.T, k Known) {
		CheckGraph(t, k.Graph)
		k.CheckBest(t, k.Set)
		if k.N() < order*9/10 || k.N() > order*11/10 || k.Total() != csr.MaxTotal {
			t.Errorf("%d vertices weigh %d", k.N(), k.Total())
		}
		below := k.JustBelow()
		weight := Weigh(t, k.Graph, below)
		if k.Extend(below); weight >= k.Best || k.WeightOf(below) != weight {
			t.Errorf("the set just below %d weighs %d, and %d once it is maximal", k.Best, weight, k.WeightOf(below))
		}
	}, Huge)
}

func TestAHiddenCliqueIsTheOneThatBruteForceFinds(t *testing.T) {
	for i := range 60 {
		k := HiddenClique(20+i/3, 2+i%7, i%2 == 0, Seed(t)+uint64(i))
		complement := k.Complement(new(work.Meter))
		if weight, best := Weigh(t, complement, k.Set), Best(complement); weight != k.Best || best != k.Best {
			t.Fatalf("graph %d: the clique weighs %d and is said to weigh %d, and the best weighs %d", i, weight, k.Best, best)
		}
	}
}
