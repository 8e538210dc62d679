package anneal

import (
	"math"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// loads is the chain with weights.
//
// cost[v] is the weight of v's neighbours in the set less its own: what inserting
// it would lose. A member's is raised by memberCost, so that no sweep picks it. A
// move is taken by the heat-bath rule, with chance 1/(1+exp(cost/temperature)).
type loads struct {
	g     *csr.Graph
	set   bitset.Set
	cost  []int64
	scale float64 // about twice a typical weight
	ticks int
	chains
}

const memberCost = 2 * csr.MaxTotal

// logistic[i] is the (i+1/2)/256 quantile of the logistic distribution.
var logistic = func() (q [256]float64) {
	for i := range q {
		q[i] = math.Log((float64(i) + 0.5) / (255.5 - float64(i)))
	}
	return q
}()

func newLoads(g *csr.Graph) *loads {
	l := &loads{g: g, set: bitset.New(g.N()), cost: memory.Make[int64](g.N())}
	for v, w := range g.W {
		l.cost[v] = -w
		l.scale += math.Log(float64(w))
	}
	// The geometric mean, which a few huge weights do not carry off.
	l.scale = math.Exp(l.scale/float64(g.N())) * 2.2
	return l
}

func (l *loads) members() bitset.Set { return l.set }

func (l *loads) remove(v int32) {
	l.set.Remove(v)
	row, cost, w := l.g.Row(v), l.cost, l.g.W[v]
	cost[v] -= memberCost
	for _, u := range row {
		cost[u] -= w
	}
	l.ticks += 10 + len(row)
}

func (l *loads) insert(v int32) {
	row, cost, w := l.g.Row(v), l.cost, l.g.W[v]
	for _, u := range row {
		cost[u] += w
		if cost[u] > csr.MaxTotal {
			l.remove(u)
		}
	}
	cost[v] += memberCost
	l.set.Add(v)
	l.ticks += 20 + len(row)
}

func (l *loads) sweep(beta float64, rand *rng.Rand, m *work.Meter) {
	// Weights offer moves of every size, so the temperature falls by equal factors.
	temperature := l.scale * math.Exp2(0.2-0.6*beta)
	var bearable [256]int64 // insert when the cost is below a random one of these
	for i, q := range logistic {
		bearable[i] = int64(math.Ceil(max(min(q*temperature, csr.MaxTotal), -csr.MaxTotal)))
	}
	l.ticks = 0
	var bits uint64
	for v := range l.cost {
		bits >>= 8
		if v&7 == 0 {
			bits = rand.Uint64()
			if m.Stopped() {
				break
			}
		}
		if l.cost[v] < bearable[uint8(bits)] {
			l.insert(int32(v))
		}
	}
	m.Add(l.ticks + len(l.cost) + 400)
}
