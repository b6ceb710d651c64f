// Package frechet measures the Fréchet distance between two curves in linear memory.
//
// It recomputes every distance that is reported, so it shares no code with the checks that find them.
package frechet

import (
	"context"
	"math"

	"github.com/tcpsm/tcpsm/shared/geometry"
)

// Bracket holds a distance between Lower and Upper. The two agree to about twelve digits unless
// the computation was cut short.
type Bracket struct{ Lower, Upper float64 }

// Discrete returns the discrete Fréchet distance by the recurrence of Eiter and Mannila. It fills
// only the entries that beat a greedy coupling, which is a narrow band for similar curves.
func Discrete(ctx context.Context, p, q geometry.Points) Bracket {
	if p.Len() > q.Len() {
		p, q = q, p
	}
	limit, inf := greedy(p, q), math.Inf(1)
	row := make([]float64, q.Len())
	first, last := 0, -1 // the previous row is infinite outside these columns
	for i := range p.Len() {
		if ctx.Err() != nil {
			return Bracket{ends(p, q), math.Sqrt(limit)}
		}
		a, diagonal, left := p.At(i), inf, inf
		if i == 0 {
			diagonal = 0
		}
		nextFirst, nextLast := len(row), -1
		for j := first; j < len(row) && (j <= last+1 || left < inf); j++ {
			above := inf
			if j <= last {
				above = row[j]
			}
			left = max(min(above, diagonal, left), squared(a, q.At(j)))
			if left < limit {
				nextFirst, nextLast = min(nextFirst, j), j
			} else {
				left = inf
			}
			row[j], diagonal = left, above
		}
		first, last = nextFirst, nextLast
	}
	if last == len(row)-1 {
		limit = row[last]
	}
	return Bracket{math.Sqrt(limit), math.Sqrt(limit)}
}

// greedy returns the squared width of the coupling that always takes the shortest next step.
// It bounds both distances from above.
func greedy(p, q geometry.Points) float64 {
	n, m := p.Len()-1, q.Len()-1
	width := squared(p.At(0), q.At(0))
	for i, j := 0, 0; i < n || j < m; {
		best, bestI, bestJ := math.Inf(1), i, j
		for _, next := range [3][2]int{{i + 1, j + 1}, {i + 1, j}, {i, j + 1}} {
			if next[0] > n || next[1] > m {
				continue
			}
			if d := squared(p.At(next[0]), q.At(next[1])); d <= best {
				best, bestI, bestJ = d, next[0], next[1]
			}
		}
		width, i, j = max(width, best), bestI, bestJ
	}
	return width
}

// ends bounds both distances from below: first vertices are matched, and so are last ones.
func ends(p, q geometry.Points) float64 {
	return math.Sqrt(max(squared(p.At(0), q.At(0)), squared(p.At(p.Len()-1), q.At(q.Len()-1))))
}

func squared(a, b []float64) (sum float64) {
	b = b[:len(a)]
	for d, x := range a {
		sum += (x - b[d]) * (x - b[d])
	}
	return sum
}
