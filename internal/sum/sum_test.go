package sum

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func exactly(x float64) *big.Float { return new(big.Float).SetPrec(2300).SetFloat64(x) }

// drawTerm favours what is hard: few bits, which make ties, and exponents that are close or extreme.
func drawTerm(r *rand.Rand, exponent int) float64 {
	mantissa := []int64{1, 3, 1<<53 - 1, r.Int64N(1 << 53)}[r.IntN(4)]
	exponent += []int{0, 1, 52, 53, 54, r.IntN(130), r.IntN(2000)}[r.IntN(7)]
	return math.Ldexp(float64(mantissa*(1-2*r.Int64N(2))), min(exponent, 900))
}

func check(t *testing.T, got Exact, want *big.Float) {
	t.Helper()
	nearest, side := want.Float64()
	down, up := nearest, nearest
	if side == big.Above {
		down = math.Nextafter(nearest, math.Inf(-1))
	} else if side == big.Below {
		up = math.Nextafter(nearest, math.Inf(1))
	}
	if got.Nearest() != nearest || got.Down() != down || got.Up() != up || got.Sign() != want.Sign() {
		t.Fatalf("got %v between %v and %v, want %v between %v and %v", got.Nearest(), got.Down(), got.Up(), nearest, down, up)
	}
}

func TestSumsAndTheirRoundingsAgreeWithBigFloats(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 20_000 {
		exponent := LeastExponent + r.IntN(1<<r.IntN(12))
		got, want := Exact{}, exactly(0)
		for range r.IntN(6) {
			x, before := drawTerm(r, exponent), got
			times := []int64{1, 1, -1, int64(r.Uint64()) >> r.IntN(64)}[r.IntN(4)]
			got.AddTimes(x, times)
			term := exactly(0).Mul(exactly(x), exactly(0).SetInt64(times))
			want.Add(want, term)
			check(t, got, want)
			check(t, got.Minus(before), term)
			if got.Compare(before) != term.Sign() {
				t.Fatalf("adding %v compares as %d", term, got.Compare(before))
			}
		}
		nearest, rest := got.Split()
		if lost, _ := want.Sub(want, exactly(nearest)).Float64(); rest != lost {
			t.Fatalf("%v loses %v, not %v", nearest, lost, rest)
		}
		a, b := drawTerm(r, exponent), drawTerm(r, exponent)
		if Up(a, b) != Of(a, b).Up() || Down(a, b) != Of(a, b).Down() {
			t.Fatalf("%v + %v is between %v and %v", a, b, Down(a, b), Up(a, b))
		}
	}
}

func TestASumMayPassTheLargestFloatAndComeBack(t *testing.T) {
	const most = math.MaxFloat64
	check(t, Of(most, most), exactly(0).Add(exactly(most), exactly(most)))
	check(t, Of(most, most, 5e-324, -most, -most), exactly(5e-324))
}
