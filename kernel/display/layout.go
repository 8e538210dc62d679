package display

import (
	"math/cmplx"
	"slices"
)

// layOut returns points whose distances follow those in a small graph, by stress
// majorisation. gonum's force layout diverges around hubs, and its Isomap needs a connected graph.
func layOut(n int, edges [][2]int) []complex128 {
	hops, points := make([][]float64, n), make([]complex128, n)
	for i := range n {
		hops[i] = slices.Repeat([]float64{8}, n) // far apart, or not connected
		points[i] = cmplx.Rect(float64(1+i%3), 2.4*float64(i))
	}
	for _, e := range edges {
		hops[e[0]][e[1]], hops[e[1]][e[0]] = 1, 1
	}
	for via := range n {
		for i := range n {
			for j := range n {
				hops[i][j] = min(hops[i][j], hops[i][via]+hops[via][j])
			}
		}
	}
	for range 150 {
		for i := range n {
			sum, pull := complex128(0), 1e-9
			for j, d := range hops[i] {
				if apart := points[i] - points[j]; j != i {
					sum += (points[j] + apart*complex(d/(cmplx.Abs(apart)+1e-9), 0)) / complex(d*d, 0)
					pull += 1 / (d * d)
				}
			}
			points[i] = sum / complex(pull, 0)
		}
	}
	return points
}
