package work

import (
	"slices"
	"testing"
	"time"
)

func TestAPipelineKeepsItsOrderAndCountsEveryTick(t *testing.T) {
	for _, threads := range []int{1, 4} {
		const n = 40
		var made [n]bool
		var order []int
		m := new(Meter)
		NewTeam(threads).Pipeline(n, m, func(i int, m *Meter) {
			time.Sleep(time.Duration(i*7%5) * 100 * time.Microsecond)
			made[i] = true
			m.Add(1)
		}, func(i int, m *Meter) {
			if made[i] {
				order = append(order, i)
			}
			m.Add(10)
		})
		if len(order) != n || !slices.IsSorted(order) || m.Ticks != 11*n {
			t.Errorf("on %d threads: the order %v, and %d ticks", threads, order, m.Ticks)
		}
	}
}
