package bridge

import (
	"errors"

	"mincover/core"
	"mincover/core/graph"
)

// Graph is a graph.Graph.
type Graph struct{ graph *graph.Graph }

// Borrow returns a graph that reads CSR arrays in place.
func Borrow(c *Context, indptr, indices *Array) (_ *Graph, err error) {
	defer recoverInto(&err)
	if len(itemsOf[float64](indptr))+len(itemsOf[float64](indices)) > 0 {
		return nil, errors.New("indptr and indices must hold int32 or int64")
	}
	g, err := graph.Borrow(c.context(), graph.CSR{Indptr32: itemsOf[int32](indptr), Indptr64: itemsOf[int64](indptr),
		Indices32: itemsOf[int32](indices), Indices64: itemsOf[int64](indices)})
	return &Graph{g}, err
}

// FromEdges returns the graph on n vertices in which each two ends are an edge.
func FromEdges(c *Context, n int, ends *Array) (_ *Graph, err error) {
	defer recoverInto(&err)
	list, err := copyOf[int32]("the edges", ends)
	if err != nil {
		return nil, err
	}
	g, err := graph.FromEdges(c.context(), n, list)
	return &Graph{g}, err
}

// N returns the number of vertices.
func (g *Graph) N() int { return g.graph.N() }

// M returns the number of edges.
func (g *Graph) M() int64 { return g.graph.M() }

// Borrowed reports whether the graph reads the caller's arrays.
func (g *Graph) Borrowed() bool { return g.graph.Borrowed() }

// HTML returns a summary for notebooks.
func (g *Graph) HTML() string { return g.graph.HTML() }

// Reduction is a core.Reduction.
type Reduction struct{ reduction *core.Reduction }

// Reduce applies the rules, or all if they are nil. weights may be nil.
func Reduce(c *Context, g *Graph, weights *Array, rules *Rules) (_ *Reduction, err error) {
	defer recoverInto(&err)
	list, err := copyOf[float64]("the weights", weights)
	if err != nil {
		return nil, err
	}
	var names []string
	if rules != nil {
		names = append([]string{}, rules.names...)
	}
	r, err := core.Reduce(c.context(), g.graph, list, names)
	return &Reduction{r}, err
}

// Rules is a choice of reduction rules.
type Rules struct{ names []string }

// Add adds a rule.
func (r *Rules) Add(name string) { r.names = append(r.names, name) }

// Kernel returns the graph that is left.
func (r *Reduction) Kernel() *Graph { return &Graph{r.reduction.Graph} }

// Weights returns the kernel's weights, which are none if the input had none.
func (r *Reduction) Weights() *Array { return &Array{r.reduction.Graph.Attributes().Weights} }

// Origins returns the input vertex that each kernel vertex grew from.
func (r *Reduction) Origins() *Array { return &Array{r.reduction.Origins} }

// Offset returns the optimum of the input less that of the kernel.
func (r *Reduction) Offset() float64 { return r.reduction.Offset }

// HTML returns a summary for notebooks.
func (r *Reduction) HTML() string { return r.reduction.HTML() }

// Lift turns a cover of the kernel into a cover of the input.
func (r *Reduction) Lift(cover *Array) (_ *Array, err error) {
	defer recoverInto(&err)
	list, err := copyOf[int32]("the cover", cover)
	if err != nil {
		return nil, err
	}
	lifted, err := r.reduction.Lift(list)
	return &Array{lifted}, err
}
