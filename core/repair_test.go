package core

import (
	"context"
	"testing"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/graphtest"
)

func TestAGoodEarlierAnswerIsRepairedWithFewMoves(t *testing.T) {
	ctx, simple := context.Background(), graphtest.Random(leastRepairOrder+100, 4*leastRepairOrder, 1)
	yesterday, err := Solve(ctx, public(simple), Options{Problem: IndependentSet})
	if err != nil {
		t.Fatal(err)
	}
	// One member gets a loop, and another is excluded.
	opt := Options{Problem: IndependentSet, Previous: yesterday.Vertices, Exclude: yesterday.Vertices[1:2]}
	today, err := Solve(ctx, public(simple, yesterday.Vertices[0]), opt)
	if err != nil || today.Size() < yesterday.Size()-2 || today.Bound < today.Weight {
		t.Fatal(yesterday, today, err)
	}
	if _, wentOn := today.Stats["prefer_seconds"]; wentOn {
		t.Error("the repair did not end the run")
	}
	before, after := bitset.Of(simple.N(), yesterday.Vertices), bitset.Of(simple.N(), today.Vertices)
	if left := bitset.AppendDifference(nil, before, after); len(left) > yesterday.Size()/5 {
		t.Errorf("%d of %d have left", len(left), yesterday.Size())
	}
}
