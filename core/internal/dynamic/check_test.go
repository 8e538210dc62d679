package dynamic

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"math"
	"slices"
	"strings"
	"testing"

	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
)

// storedExample has the triangle 0, 1, 2, the edge 3-4, a loop at 5, the vacant number 6, and 7 with a negative weight.
func storedExample() *record {
	return &record{
		vertices: []int32{0, 1, 2, 3, 4, 5, 7}, looped: []int32{5}, members: []int32{0, 3}, scout: []int32{0, 4}, strayed: []int32{3, 4},
		weights: []float64{1, 1, 1, 1, 1, 1, 0, -1}, degrees: []int32{2, 2, 2, 1, 1, 0, 0, 0}, neighbours: []int32{1, 2, 0, 2, 0, 1, 4, 3},
		prices: []float64{1, 1, 0}, paid: []float64{1, 1, 1, 1, 1, 0, 0, 0}, vacantCliques: []int32{2},
		cliqueCounts: []int32{1, 1, 1, 1, 1, 0, 0, 0}, cliquesOf: []int32{0, 0, 0, 1, 1},
	}
}

func TestEachFalseClaimInStoredDataIsNamed(t *testing.T) {
	mustRead(t, storedExample().append(nil))
	for _, c := range []struct {
		message string
		forge   func(*record)
	}{
		{"do not add up", func(r *record) { r.degrees[0] = math.MaxInt32 }},
		{"do not add up", func(r *record) { r.degrees[0], r.degrees[1] = -1, 5 }},
		{"do not add up", func(r *record) { r.cliqueCounts[7] = math.MaxInt32 }},
		{"differ in length", func(r *record) { r.paid = nil }},
		{"vertex is out of range", func(r *record) { r.area = []int32{8} }},
		{"clique is out of range", func(r *record) { r.cliquesOf[0] = 3 }},
		{"not ascending", func(r *record) { r.vertices[1] = 0 }},
		{"6, which is no vertex", func(r *record) { r.members = append(r.members, 6) }},
		{"6, which is no vertex", func(r *record) { r.weights[6] = 1 }},
		{"weight is out of range", func(r *record) { r.weights[0] = math.NaN() }},
		{"price is out of range", func(r *record) { r.prices[2] = -1 }},
		{"gap is out of range", func(r *record) { r.Gap = -1 }},
		{"updates is out of range", func(r *record) { r.Updates = -1 }},
		{"scale is out of range", func(r *record) { r.Exponent = math.MinInt64 }},
		{"repeats a vertex", func(r *record) { r.neighbours[0] = 2 }},
		{"repeats a vertex", func(r *record) { r.neighbours[0] = 0 }},
		{"only one end", func(r *record) { r.neighbours[7] = 2 }},
		{"not valid at vertex 0", func(r *record) { r.members = []int32{0, 1} }},
		{"not valid at vertex 5", func(r *record) { r.scout = append(r.scout, 5) }},
		{"not valid at vertex 7", func(r *record) { r.members = append(r.members, 7) }},
		{"lost track of vertex 3", func(r *record) { r.strayed = nil }},
		{"bound is false", func(r *record) { r.members = []int32{0} }},
		{"clique 1 is not free", func(r *record) { r.vacantCliques = []int32{1} }},
		{"clique 2 is not free", func(r *record) { r.vacantCliques = []int32{2, 2} }},
		{"clique 0 is none", func(r *record) { r.cliquesOf[3] = 0 }},
		{"clique 1 is none", func(r *record) { r.cliqueCounts[4], r.cliquesOf = 2, append(r.cliquesOf, 1) }},
		{"vertex 3 is paid more", func(r *record) { r.prices[1] = 0.5 }},
	} {
		r := storedExample()
		c.forge(r)
		if _, err := Read(r.append(nil)); !errors.Is(err, ErrDamaged) || !strings.Contains(err.Error(), c.message) {
			t.Errorf("got %v, want %q", err, c.message)
		}
	}
}

// Some changes make another state that is as sound as the first, such as one with a new seed.
func TestNoChangeToStoredBytesGivesAnUnsoundState(t *testing.T) {
	const n = 12
	r := rng.New(1)
	s := randomState(n, 2*n, []float64{1, 2, 0.5, -1}, &r)
	s.Update(Edit{RemoveVertices: []int32{3}, AddEdges: []int32{5, 5}}, false, new(work.Meter))
	stored := s.Append(nil)
	body := stored[:len(stored)-crc32.Size]
	for place, old := range body {
		for _, value := range []byte{0, 0x7f, 0xff, old + 1, old - 1, byte(r.Below(n))} {
			forged := slices.Clone(body)
			forged[place] = value
			read, err := Read(binary.LittleEndian.AppendUint32(forged, crc32.ChecksumIEEE(forged)))
			if err != nil || value == old {
				continue
			}
			checkRecords(t, read)
			read.gap = read.prices.total.Minus(read.weightOfMembers).Up() // a lower one cannot be checked
			read.Update(churn(read, n, 3, &r), false, new(work.Meter))
			checkRecords(t, read)
		}
	}
}
