package bridge

import (
	"errors"
	"sync"

	"mincover/core"
	"mincover/internal/system/memory"
)

// Optima is a core.Optima. An answer is found and taken in two calls, so that none is
// lost when Ctrl-C makes Python abandon the first.
type Optima struct {
	lock   sync.Mutex
	optima *core.Optima
	found  *core.Result
}

// NewOptima prepares the list of optimal answers, and does no work yet.
func NewOptima(g *Graph, options *Options) (_ *Optima, err error) {
	defer recoverInto(&err)
	opt, err := options.convert()
	if err != nil {
		return nil, err
	}
	optima, err := core.NewOptima(g.graph, opt)
	return &Optima{optima: optima}, err
}

// Advance finds another answer unless one is waiting. False proves that there is none.
func (o *Optima) Advance(c *Context) (_ bool, err error) {
	defer recoverInto(&err)
	o.lock.Lock()
	defer o.lock.Unlock()
	if o.found == nil {
		o.found, err = o.optima.Next(c.context())
	}
	return o.found != nil, err
}

// Take hands over the answer that Advance has found.
func (o *Optima) Take() (_ *Result, err error) {
	defer recoverInto(&err)
	o.lock.Lock()
	defer o.lock.Unlock()
	if o.found == nil {
		return nil, errors.New("no answer is waiting")
	}
	result := resultOf(o.found)
	o.found = nil
	return result, nil
}

// RoleTable is a core.RoleTable. Roles are positions among the words of Names.
type RoleTable struct {
	Roles, Shares *Array
	Names         string
}

// Roles finds what the optimal answers have in common.
func Roles(c *Context, g *Graph, options *Options) (_ *RoleTable, err error) {
	defer recoverInto(&err)
	opt, err := options.convert()
	if err != nil {
		return nil, err
	}
	table, err := core.Roles(c.context(), g.graph, opt)
	if err != nil {
		return nil, err
	}
	roles, names := memory.Make[int32](len(table.Roles)), ""
	for v, role := range table.Roles {
		roles[v] = int32(role)
	}
	for role := range core.Always + 1 {
		names += role.String() + " "
	}
	return &RoleTable{&Array{roles}, &Array{table.Shares}, names}, nil
}
