package track

import (
	"testing"
	"time"

	"mincover/core/internal/base/bitset"
)

func TestABoundOnTheRestIsNoLowerThanTheSetOutsideIt(t *testing.T) {
	whole, same := New(time.Now(), 8, 100, 101), func(s bitset.Set) bitset.Set { return s }
	whole.Offer(40, bitset.New(8))
	kernel := whole.Rest(same).Within(10, same)
	for _, c := range []struct{ bound, want int64 }{{50, 60}, {15, 40}} {
		kernel.Bound(c.bound)
		if whole.Now().Upper != c.want {
			t.Errorf("after a bound of %d on the kernel, the whole has %d, not %d", c.bound, whole.Now().Upper, c.want)
		}
	}
}
