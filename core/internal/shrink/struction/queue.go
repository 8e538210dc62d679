package struction

import (
	"math/bits"

	"mincover/internal/system/memory"
)

// queue holds the vertices to examine, on one stack for each degree.
//
// The lowest degree goes first. A vertex of high degree is dear to examine, seldom yields, and is
// woken by many of the steps around it. If it waits for them all, it is examined only once.
type queue struct {
	stacks [topStack + 1][]int32
	filled uint64 // a bit for each stack that is not empty
}

// topStack also holds the higher degrees.
const topStack = 63

func stackFor(degree int) uint8 { return uint8(min(degree, topStack)) }

func (q *queue) empty() bool { return q.filled == 0 }

func (q *queue) push(v int32, stack uint8) {
	memory.Push(&q.stacks[stack], v)
	q.filled |= 1 << stack
}

func (q *queue) pop() (v int32, stack uint8) {
	stack = uint8(bits.TrailingZeros64(q.filled))
	last := len(q.stacks[stack]) - 1
	v, q.stacks[stack] = q.stacks[stack][last], q.stacks[stack][:last]
	if last == 0 {
		q.filled &^= 1 << stack
	}
	return v, stack
}
