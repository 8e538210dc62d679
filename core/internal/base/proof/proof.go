// Package proof is what techniques report their steps to, so that a certificate can be written.
// It knows no format: the package certificate does.
//
// All steps speak of the independent set. In the formulas a vertex stands for 1 if the
// set holds it, and otherwise for 0. No method keeps a slice that it is given.
package proof

// Reductions hears how a graph is reduced, before each change is made.
//
// A step turns any independent set of the graph into one of what is left, which is lighter by the
// step's price at most. So a bound on what is left, plus the prices, bounds the graph. A vertex whose
// weight is used up may go unreported, and so may one without neighbours, whose weight is then counted.
type Reductions interface {
	// Clique takes price from the weight of each member. A set holds one of them at most.
	Clique(members []int32, price int64)
	// Funnel takes its price from each of its vertices, and makes the Own vertices anew.
	Funnel(f Funnel)
	// Twin moves the weight of v to heir. Both have the given row.
	Twin(heir, v int32, row []int32)
	// Unconfined takes away the first Member of the chain, at no price.
	Unconfined(chain []Link)
}

// Funnel is a clique, made of Common and Own, and a vertex Other that is next to all of Common.
//
// A set holds two of these only if they are Other and one of Own. So each vertex of Own, which must weigh
// Price, comes to stand for itself and Other together: it keeps that weight, and gains the neighbours Beyond of Other.
// To fold a vertex of degree 2 is the case with that vertex in Common and one neighbour in Own.
type Funnel struct {
	Common, Own []int32
	Other       int32
	Beyond      []int32
	Price       int64
}

// Link is one step of the argument that a vertex is unconfined.
//
// If a set holds the Member of this link and of all before it, Entrant can take the place of its neighbours,
// Row, at no loss. Only the Member of the next link, if there is one, can stand in the way.
type Link struct {
	Member, Entrant int32
	Row             []int32
}

// Core is a list of cliques, of a cover by cliques, of which every set misses one; and the clauses that were learnt on the way there.
//
// Once a core is known, the first of its cliques that a set misses is excused. So each of them gets a spare vertex,
// which stands for that excuse, and the next core speaks of the misses that are left.
type Core struct {
	Cliques []int32
	// Each lemma, and then the core, follows by unit propagation. Its literals are 2v for "v is in the set" and 2v+1 for "v is not".
	// After the graph's vertices come the spares of the cores so far, and then for each clique one that says that it is missed.
	Lemmas [][]int32
}

// Bounds hears why the independent sets of a graph weigh no more than they do.
//
// The reasons are sums of inequalities. Sums nest, and each step goes to the innermost that is open.
type Bounds interface {
	// Open starts a sum.
	Open()
	// Clique adds, so many times, that the members come to 1 at most.
	Clique(members []int32, times int64)
	// Refund takes v out of the sum so many times, which is sound since v is not negative.
	Refund(v int32, times int64)
	// Close divides the sum, whose coefficients must allow that, rounds its limit down, and adds it to the sum around it.
	Close(divisor int64)
	// Branch closes a sum too. The sum around it says that the vertices of others weigh at most limit. This one says
	// that, without the given neighbours of v, they leave room for v. The outer sum then holds for others and v together.
	Branch(v int32, neighbours, others []int32, limit int64)
}
