package core

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"mincover/core/graph"
	"mincover/core/internal/csr"
	"mincover/core/internal/reduce"
	"mincover/core/internal/work"
)

// Reduction is a graph after the reduction rules. The optimum of the input is
// Offset plus the optimum of Graph.
type Reduction struct {
	// Graph is the kernel. A vertex has the label of the one that it grew from and,
	// with weights, a weight of its own.
	Graph *graph.Graph
	// Origins[v] is the input vertex that kernel vertex v grew from.
	Origins []int32
	// Offset is rounded to a float; OffsetRest is what that lost, which matters past 2^53.
	Offset, OffsetRest float64
	// Rules says what each rule did. The first row, "fixed", counts the vertices that
	// a loop or a weight settles before any rule runs.
	Rules []RuleCount

	in     *instance
	kernel *reduce.Kernel
}

// RuleCount says how often a rule applied, and how many vertices that removed.
type RuleCount struct {
	Rule             string
	Applied, Removed int
}

// Rules returns the names of the reduction rules, cheapest first.
func Rules() []string { return slices.Clone(reduce.Names[:]) }

// Reduce applies the named rules, or all if rules is nil. weights may be nil.
func Reduce(ctx context.Context, g *graph.Graph, weights []float64, rules []string) (*Reduction, error) {
	chosen := reduce.All
	if rules != nil {
		chosen = 0
	}
	for _, name := range rules {
		rule := slices.Index(reduce.Names[:], name)
		if rule < 0 {
			return nil, fmt.Errorf("unknown rule %q; the rules are %s", name, strings.Join(Rules(), ", "))
		}
		chosen |= 1 << rule
	}
	r := new(Reduction)
	err := step(ctx, g, slices.Clone(weights), func(in *instance, sub *csr.Graph, m *work.Meter) error {
		r.in, r.kernel = in, reduce.Run(sub, chosen, m)
		offset := in.value(r.kernel.Gained + r.kernel.Graph.Total())
		r.Offset, r.OffsetRest = offset.high, offset.low
		r.Rules = []RuleCount{{"fixed", g.N() - in.order(), g.N() - in.order()}}
		for rule, c := range r.kernel.Counts {
			r.Rules = append(r.Rules, RuleCount{reduce.Names[rule], c.Applied, c.Removed})
		}
		return r.publish(ctx)
	})
	if err != nil {
		return nil, err
	}
	return r, nil
}

// publish builds Graph and Origins from the kernel.
func (r *Reduction) publish(ctx context.Context) error {
	k, from := r.kernel.Graph, r.in.g.Attributes()
	var a graph.Attributes
	for v := range int32(k.N()) {
		origin := r.in.vertex(r.kernel.Origin(v))
		switch r.Origins = append(r.Origins, origin); {
		case len(from.Names) > 0:
			a.Names = append(a.Names, from.Names[origin])
		case len(from.IDs) > 0:
			a.IDs = append(a.IDs, from.IDs[origin])
		default:
			a.IDs = append(a.IDs, int64(origin))
		}
		if r.in.weights != nil {
			if r.in.integers && float64(k.Weight(v))*r.in.unit > 1<<53 && int64(float64(k.Weight(v))) != k.Weight(v) {
				return vertexError(r.in.g, "in the kernel, vertex %s would have an integer weight above the limit of 2^53", origin)
			}
			a.Weights = append(a.Weights, float64(k.Weight(v))*r.in.unit)
		}
	}
	g, err := graph.Copy(ctx, graph.CSR{Indptr64: k.Off, Indices32: k.Adj})
	if err == nil {
		r.Graph, err = g.WithAttributes(a)
	}
	r.kernel.Graph = nil
	return err
}

// Lift turns a cover of the kernel into a cover of the input that is heavier by at most Offset.
func (r *Reduction) Lift(cover []int32) (lifted []int32, err error) {
	err = work.Guard(func() error {
		x, err := (&instance{g: r.Graph, problem: Cover}).coverX(cover, "the kernel's cover")
		if err != nil {
			return err
		}
		x = r.in.expand(r.kernel.Lift(x))
		r.in.complete(x)
		lifted = r.in.asX(x).Members()
		return r.in.checkSet(x, "the lifted cover")
	})
	return lifted, err
}

func (r *Reduction) String() string {
	return fmt.Sprintf("Reduction(%v to %v, offset=%.15g)", r.in.g, r.Graph, r.Offset)
}
