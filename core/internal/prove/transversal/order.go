package transversal

import (
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// order is a heap of vertices by their recent part in conflicts (VSIDS).
// container/heap would box every vertex that it moves.
type order struct {
	activity []float64
	step     float64
	heap     []int32
	place    []int32 // in heap, or -1
}

func (o *order) prepare(n int) {
	o.activity, o.step, o.heap, o.place = memory.Make[float64](n), 1, memory.Make[int32](n), memory.Make[int32](n)
	for v := range int32(n) {
		o.heap[v], o.place[v] = v, v
	}
}

func (o *order) bump(v int32) {
	o.activity[v] += o.step
	if o.place[v] >= 0 {
		o.rise(v, o.place[v])
	}
}

// Each conflict makes the earlier ones count so much. The step grows instead, and is scaled back before it can overflow.
const fading, largestStep = 0.95, 1e100

func (o *order) decay() {
	o.step /= fading
	if o.step > largestStep {
		for v := range o.activity {
			o.activity[v] /= o.step
		}
		o.step = 1
	}
}

func (o *order) enqueue(v int32) {
	if o.place[v] < 0 {
		memory.Push(&o.heap, v)
		o.rise(v, int32(len(o.heap)-1))
	}
}

func (o *order) put(v, i int32) { o.heap[i], o.place[v] = v, i }

func (o *order) rise(v, i int32) {
	for ; i > 0 && o.activity[o.heap[(i-1)/2]] < o.activity[v]; i = (i - 1) / 2 {
		o.put(o.heap[(i-1)/2], i)
	}
	o.put(v, i)
}

// mostActive pops vertices until one is open, and returns it, or -1.
func (o *order) mostActive(open func(int32) bool, m *work.Meter) int32 {
	for len(o.heap) > 0 {
		top, size := o.heap[0], int32(len(o.heap)-1)
		last, i := o.heap[size], int32(0)
		for child := int32(1); child < size; child = 2*i + 1 {
			if child+1 < size && o.activity[o.heap[child+1]] > o.activity[o.heap[child]] {
				child++
			}
			if o.activity[o.heap[child]] <= o.activity[last] {
				break
			}
			o.put(o.heap[child], i)
			i = child
		}
		o.put(last, i)
		o.heap, o.place[top] = o.heap[:size], -1
		m.Add(30)
		if open(top) {
			return top
		}
	}
	return -1
}
