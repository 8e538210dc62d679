package core

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"mincover/core/graph"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/core/internal/shrink/reduce"
	"mincover/core/internal/shrink/struction"
	"mincover/internal/system/memory"
)

// Reduction is a graph after the reduction rules, which settle or merge vertices without
// losing the optimum. The optimum of the input is Offset plus the optimum of Graph.
type Reduction struct {
	// Graph is the kernel. A vertex has the label of the one that it grew from and,
	// with weights, a weight of its own.
	Graph *graph.Graph
	// Origins[v] is the input vertex that kernel vertex v grew from.
	Origins []int32
	// Offset is rounded to a float; OffsetRest is what that lost, which matters past 2^53.
	Offset, OffsetRest float64
	// Rules says what each rule did. The first row, "fixed", counts the vertices that
	// a loop or a weight settles before any rule runs. There is a row for
	// "struction" only if that ran.
	Rules []RuleCount

	in             *instance
	kernel         *reduce.Kernel
	afterStruction *struction.Kernel // what struction made of kernel, or nil
}

// RuleCount says how often a rule applied, and how many vertices that removed.
type RuleCount struct {
	Rule             string
	Applied, Removed int
}

const structionRule = "struction"

// Rules returns the names of the reduction rules, cheapest first.
func Rules() []string { return append(slices.Clone(reduce.Names[:]), structionRule) } // fits

// Reduce applies the named rules, or all if rules is nil. weights may be nil.
// The rule "struction" makes vertices with weights of their own, so it runs only with weights.
func Reduce(ctx context.Context, g *graph.Graph, weights []float64, rules []string) (_ *Reduction, err error) {
	defer memory.Catch(&err)
	if rules == nil {
		rules = Rules()
	}
	var chosen reduce.Rules
	for _, name := range rules {
		if rule := slices.Index(reduce.Names[:], name); rule >= 0 {
			chosen |= 1 << rule
		} else if name != structionRule {
			return nil, fmt.Errorf("unknown rule %q; the rules are %s", name, strings.Join(Rules(), ", "))
		}
	}
	r := new(Reduction)
	err = step(ctx, g, memory.Clone(weights), func(in *instance, sub *csr.Graph, m *work.Meter) error {
		r.in, r.kernel = in, reduce.Run(sub, chosen, m)
		r.Rules = []RuleCount{{"fixed", g.N() - in.order(), g.N() - in.order()}}
		for rule, c := range r.kernel.Counts {
			memory.Push(&r.Rules, RuleCount{reduce.Names[rule], c.Applied, c.Removed})
		}
		if slices.Contains(rules, structionRule) && r.suitsStruction() {
			r.applyStruction(m)
		}
		return r.publish(ctx)
	})
	if err != nil {
		return nil, err
	}
	return r, nil
}

// suitsStruction reports whether the kernel suits struction, and that can make no weight that a float would round.
func (r *Reduction) suitsStruction() bool {
	g := r.kernel.Graph
	tooHeavy := r.in.integers && float64(g.Total())*r.in.unit > maxExactInteger
	return r.in.weights != nil && !tooHeavy && g.Size() <= struction.MaxSize
}

func (r *Reduction) applyStruction(m *work.Meter) {
	r.afterStruction = struction.Shrink(r.kernel.Graph, m)
	memory.Push(&r.Rules, RuleCount{structionRule, r.afterStruction.Applied, r.kernel.Graph.N() - r.afterStruction.Graph.N()})
}

// publish builds Graph, Origins and Offset from the kernel.
func (r *Reduction) publish(ctx context.Context) error {
	k, gained, from := r.kernel.Graph, r.kernel.Gained, r.in.g.Attributes()
	if r.afterStruction != nil {
		k = r.afterStruction.Graph
		gained += r.afterStruction.Gained
		r.afterStruction.Graph = nil
	}
	r.Offset, r.OffsetRest = r.in.value(gained + k.Total()).Split()
	var a graph.Attributes
	for v := range int32(k.N()) {
		origin := r.origin(v)
		memory.Push(&r.Origins, origin)
		switch {
		case len(from.Names) > 0:
			memory.Push(&a.Names, from.Names[origin])
		case len(from.IDs) > 0:
			memory.Push(&a.IDs, from.IDs[origin])
		default:
			memory.Push(&a.IDs, int64(origin))
		}
		if r.in.weights != nil {
			if r.in.wouldRound(k.Weight(v)) {
				return vertexError(r.in.g, "in the kernel, vertex %s would have an integer weight above the limit of 2^53", origin)
			}
			memory.Push(&a.Weights, float64(k.Weight(v))*r.in.unit)
		}
	}
	g, err := graph.Copy(ctx, graph.CSR{Indptr64: k.Off, Indices32: k.Adj})
	if err == nil {
		r.Graph, err = g.WithAttributes(a)
	}
	r.kernel.Graph = nil
	return err
}

func (r *Reduction) origin(v int32) int32 {
	if r.afterStruction != nil {
		v = r.afterStruction.Names[v]
	}
	return r.in.vertex(r.kernel.Origin(v))
}

// Lift turns a cover of the kernel into a cover of the input that is heavier by at most Offset.
func (r *Reduction) Lift(cover []int32) (lifted []int32, err error) {
	err = work.Guard(func() error {
		x, err := (&instance{g: r.Graph, problem: Cover}).coverX(cover, "the kernel's cover")
		if err != nil {
			return err
		}
		if r.afterStruction != nil {
			x = r.afterStruction.Lift(x)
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
