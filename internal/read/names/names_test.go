package names

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestSortingAgreesWithTheStandardLibrary(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, prefix := range []string{"", "sample_", "a/folder/with/a/long/name/"} {
		all := make([]string, 30_000)
		for i := range all {
			all[i] = prefix + strings.Repeat("ab"[r.IntN(2):][:1], r.IntN(14)) + strings.Repeat(string(rune(1+r.IntN(300))), r.IntN(2))
		}
		want := slices.Compact(slices.Sorted(slices.Values(all)))
		x := New()
		for _, name := range all {
			x.Add([]byte(name))
		}
		distinct := x.All()
		places := Sort(distinct)
		if !slices.Equal(distinct, want) {
			t.Fatalf("%d distinct names, not %d, or in another order", len(distinct), len(want))
		}
		for _, name := range all {
			if back := distinct[places[x.Find([]byte(name))]]; back != name {
				t.Fatalf("%q came back as %q", name, back)
			}
		}
	}
}

func TestNamesAreNumberedAsTheyFirstAppear(t *testing.T) {
	x := New()
	var got []int32
	for _, name := range []string{"b", "eleven char", "twelve chars", "b", "", "twelve chars"} {
		got = append(got, x.Add([]byte(name)))
	}
	if !slices.Equal(got, []int32{0, 1, 2, 0, 3, 2}) || x.Find([]byte("twelve charz")) != -1 || x.Name(1) != "eleven char" {
		t.Error(got, x.All())
	}
}
