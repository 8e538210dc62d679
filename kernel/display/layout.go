package display

import (
	"math/cmplx"
	"slices"
)

// layOut returns points whose distances follow those in a small graph, by stress
// majorisation. gonum's force layout diverges around hubs, and its Isomap needs a connected graph.
func layOut(n int, edges [][2]int) []complex128 {
	const (
		farApart = 8 // hops, which is also the distance of vertices that are not connected
		// The points start on a few circles, each turned from the last by the golden angle.
		circles, goldenAngle = 3, 2.4
		rounds               = 150
		tiny                 = 1e-9 // against a division by zero
	)
	hops, points := make([][]float64, n), make([]complex128, n)
	for i := range n {
		hops[i] = slices.Repeat([]float64{farApart}, n)
		points[i] = cmplx.Rect(float64(1+i%circles), goldenAngle*float64(i))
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
	for range rounds {
		for i := range n {
			sum, pull := complex128(0), tiny
			for j, d := range hops[i] {
				if apart := points[i] - points[j]; j != i {
					sum += (points[j] + apart*complex(d/(cmplx.Abs(apart)+tiny), 0)) / complex(d*d, 0)
					pull += 1 / (d * d)
				}
			}
			points[i] = sum / complex(pull, 0)
		}
	}
	return points
}
