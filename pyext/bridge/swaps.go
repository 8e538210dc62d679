package bridge

import (
	"errors"
	"sync"

	"mincover/core"
	"mincover/internal/system/memory"
)

// Neighborhood is a core.Neighborhood, with a lock: gopy lets Python's threads run during a call.
type Neighborhood struct {
	lock         sync.Mutex
	neighborhood *core.Neighborhood
}

// NewNeighborhood starts from a cover of g.
func NewNeighborhood(c *Context, g *Graph, cover *Array) (_ *Neighborhood, err error) {
	defer recoverInto(&err)
	list, err := copyOf[int32]("the cover", cover)
	if err != nil {
		return nil, err
	}
	n, err := core.NewNeighborhood(c.context(), g.graph, list)
	return &Neighborhood{neighborhood: n}, err
}

func (n *Neighborhood) use(work func(*core.Neighborhood) error) (err error) {
	defer recoverInto(&err)
	n.lock.Lock()
	defer n.lock.Unlock()
	return work(n.neighborhood)
}

// Cover returns the current cover, ascending.
func (n *Neighborhood) Cover() (*Array, error) {
	cover := new(Array)
	return cover, n.use(func(n *core.Neighborhood) error {
		cover.items = n.Cover()
		return nil
	})
}

// Find returns a smallest improving swap of at most k vertices, in a list that is empty if there is none.
func (n *Neighborhood) Find(c *Context, k int) (*Swaps, error) {
	found := new(Swaps)
	return found, n.use(func(n *core.Neighborhood) error {
		swap, err := n.Find(c.context(), k)
		if swap != nil {
			found.add(*swap)
		}
		return err
	})
}

// List returns the swaps of exactly k vertices, or the first so many.
func (n *Neighborhood) List(c *Context, k, most int) (*Swaps, error) {
	found := new(Swaps)
	if most < 1 {
		return nil, errors.New("the limit must be at least 1")
	}
	return found, n.use(func(n *core.Neighborhood) error {
		return n.Swaps(c.context(), k, func(swap core.Swap) bool {
			found.add(swap)
			return found.Len() < most
		})
	})
}

// Apply makes a swap, if the outcome is a cover.
func (n *Neighborhood) Apply(remove, add *Array) error {
	leaving, removeErr := copyOf[int32]("remove", remove)
	entering, addErr := copyOf[int32]("add", add)
	if err := errors.Join(removeErr, addErr); err != nil {
		return err
	}
	return n.use(func(n *core.Neighborhood) error { return n.Apply(core.Swap{Remove: leaving, Add: entering}) })
}

// Climb applies smallest swaps until none of at most k vertices is left.
func (n *Neighborhood) Climb(c *Context, k int) error {
	return n.use(func(n *core.Neighborhood) error { return n.Climb(c.context(), k) })
}

// Undo takes back the last swap.
func (n *Neighborhood) Undo() error { return n.use((*core.Neighborhood).Undo) }

// Swaps is a list of swaps.
type Swaps struct {
	count int
	flat  []int32
}

func (s *Swaps) add(swap core.Swap) {
	s.count++
	s.flat = memory.Extend(s.flat, int32(len(swap.Remove)), int32(len(swap.Add)))
	s.flat = memory.Extend(memory.Extend(s.flat, swap.Remove...), swap.Add...)
}

// Len returns the number of swaps.
func (s *Swaps) Len() int { return s.count }

// Flat returns for each swap how many vertices leave, how many enter, and then those vertices.
func (s *Swaps) Flat() *Array { return &Array{s.flat} }
