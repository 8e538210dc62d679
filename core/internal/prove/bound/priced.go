package bound

import (
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// PricedRows is like Prices for rows of any rank: no set outweighs Bound, which is the
// sum of each price times its rank and of the positive rests, shifted down.
type PricedRows struct {
	Rows  []PricedRow
	Rest  []int64
	Shift int
	Bound int64
}

// PricedRow says that an independent set holds at most Rank of the members.
type PricedRow struct {
	Members     []int32
	Rank, Price int64
}

// PricedRows returns a lasting copy of the linear program's latest cover, odd cycles and all. Call it after Improve.
func (b *Bounder) PricedRows(m *work.Meter) *PricedRows {
	cover := b.fractional.exactPrices(m)
	priced := &PricedRows{Rest: cover.rest, Shift: cover.shift, Bound: cover.bound()}
	for i, price := range cover.prices {
		if price > 0 {
			memory.Push(&priced.Rows, PricedRow{memory.Clone(cover.rows.members(i)), int64(cover.rows.ranks[i]), price})
		}
	}
	return priced
}
