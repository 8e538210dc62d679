package shards

import (
	"runtime"
	"runtime/metrics"
	"time"
)

// limitGarbage collects whenever the heap has grown by so many bytes, until stop is called.
//
// Left to itself, Go lets the heap double first, which would take half of the client's
// memory. Go's own memory limit would hold for all other work in the process too.
func limitGarbage(bytes int64) (stop func()) {
	done := make(chan struct{})
	go func() {
		heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/gc/heap/live:bytes"}}
		for tick := time.Tick(garbageLook); ; {
			select {
			case <-done:
				return
			case <-tick:
			}
			metrics.Read(heap)
			if int64(heap[0].Value.Uint64())-int64(heap[1].Value.Uint64()) > bytes {
				runtime.GC()
			}
		}
	}()
	return func() { close(done) }
}
