// Package rng is the solver's source of random numbers.
//
// It is a value type that inlines into the hot loops, which math/rand's
// interface does not, and its stream cannot change with the Go release.
package rng

import "math/bits"

// Rand is a wyrand generator: a counter, mixed by one wide multiplication.
type Rand struct{ state uint64 }

// The constants of the two published generators.
const (
	splitMixStep   = 0x9e3779b97f4a7c15
	splitMixFirst  = 0xbf58476d1ce4e5b9
	splitMixSecond = 0x94d049bb133111eb
	wyrandStep     = 0xa0761d6478bd642f
	wyrandMask     = 0xe7037ed1a0b428db
)

// floatBits is the precision of a float64.
const floatBits = 53

// Mix scrambles x, one to one (the SplitMix64 finaliser).
func Mix(x uint64) uint64 {
	x = (x ^ x>>30) * splitMixFirst
	x = (x ^ x>>27) * splitMixSecond
	return x ^ x>>31
}

// Derive returns the seed of the index-th independent stream below seed.
func Derive(seed uint64, index int) uint64 {
	return Mix(Mix(seed+splitMixStep) + uint64(index))
}

// New returns the generator of a seed.
func New(seed uint64) Rand { return Rand{Mix(seed)} }

// Uint64 returns 64 random bits.
func (r *Rand) Uint64() uint64 {
	r.state += wyrandStep
	hi, lo := bits.Mul64(r.state, r.state^wyrandMask)
	return hi ^ lo
}

// Below returns a number in [0, n).
func (r *Rand) Below(n int) int {
	hi, _ := bits.Mul64(r.Uint64(), uint64(n))
	return int(hi)
}

// Float returns a number in [0, 1).
func (r *Rand) Float() float64 { return float64(r.Uint64()>>(64-floatBits)) / (1 << floatBits) }

// Shuffle puts list in a random order.
func (r *Rand) Shuffle(list []int32) {
	for i := len(list) - 1; i > 0; i-- {
		j := r.Below(i + 1)
		list[i], list[j] = list[j], list[i]
	}
}
