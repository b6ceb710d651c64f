package testgeom

import (
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/frechet"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// RuleOf returns one of the 16 rules by its number. The first two join the ends.
func RuleOf(number int) frechet.Rule {
	return frechet.Rule{Discrete: number&1 > 0, EitherWay: number&2 > 0, Partial: number&4 > 0, Closed: number&8 > 0}
}

// WithinRule is Within for every stretch of q that a rule allows and that can be best. Under the continuous metric,
// the ends of those are rounded, and so is the answer.
func WithinRule(p, q geometry.Points, rule frechet.Rule, eps float64) bool {
	if rule.EitherWay {
		rule.EitherWay = false
		return WithinRule(p, q, rule, eps) || WithinRule(p, Reversed(q), rule, eps)
	}
	if rule.Pinned() {
		return Within(p, q, rule.Discrete, eps)
	}
	if !rule.Partial {
		p.Coords = slices.Concat(p.Coords, p.At(0))
	}
	lap := float64(q.Len())
	if rule.Closed {
		q.Coords = slices.Concat(q.Coords, q.Coords, q.At(0))
	}
	starts, ends := turningPoints(p, q, rule, eps)
	if !rule.Discrete {
		eps += 1e-13
	}
	for _, from := range starts {
		if from > lap || vec.Dist(p.At(0), Between(q, from, from).At(0)) > eps {
			continue
		}
		if rule.Closed && Within(p, Between(q, from, from+lap), rule.Discrete, eps) {
			return true
		}
		for _, to := range ends {
			if rule.Partial && to >= from && to <= from+lap && Within(p, Between(q, from, to), rule.Discrete, eps) {
				return true
			}
		}
	}
	return false
}

// turningPoints returns where on q a match may start and end. Its end can move on until its leash is taut or its edge is over.
// Its start can move back likewise, and on a ring until the leash of any vertex is taut, since the end comes along.
func turningPoints(p, q geometry.Points, rule frechet.Rule, eps float64) (starts, ends []float64) {
	for j := range q.Len() {
		if starts = append(starts, float64(j)); vec.Dist(p.At(p.Len()-1), q.At(j)) <= eps {
			ends = append(ends, float64(j))
		}
		for i := 0; i < p.Len() && !rule.Discrete && j < q.Len()-1; i++ {
			lo, hi := vec.Interval(p.At(i), q.At(j), q.At(j+1), eps)
			if lo <= hi && lo > 0 && (i == 0 || rule.Closed) {
				starts = append(starts, float64(j)+lo)
			}
			if lo <= hi && hi < 1 && i == p.Len()-1 {
				ends = append(ends, float64(j)+hi)
			}
		}
	}
	return starts, ends
}

// Between returns the part of a curve from one position to another. A position is a vertex plus a fraction.
func Between(curve geometry.Points, from, to float64) geometry.Points {
	out := geometry.Points{Dim: curve.Dim}
	for at := from; ; at = min(to, math.Floor(at)+1) {
		vertex, along := math.Modf(at)
		for d, x := range curve.At(int(vertex)) {
			out.Coords = append(out.Coords, x+along*(curve.At(int(math.Ceil(at)))[d]-x))
		}
		if at == to {
			return out
		}
	}
}

// Reversed returns a curve backwards.
func Reversed(curve geometry.Points) geometry.Points {
	out := geometry.Points{Dim: curve.Dim}
	for i := curve.Len() - 1; i >= 0; i-- {
		out.Coords = append(out.Coords, curve.At(i)...)
	}
	return out
}

// Retrace returns a curve that is like another, as a second recording is: it has noise and its own pace, and it pauses.
func (s Source) Retrace(curve geometry.Points, noise float64) geometry.Points {
	out, even := geometry.Points{Dim: curve.Dim}, s.IntN(3) == 0
	for at, last := 0.0, float64(curve.Len()-1); ; {
		for _, x := range Between(curve, at, at).Coords {
			if s.Grid {
				out.Coords = append(out.Coords, x+math.Round(8*noise*s.Signed())/8)
			} else {
				out.Coords = append(out.Coords, x+noise*s.Signed())
			}
		}
		if s.IntN(20) == 0 && !even {
			out.Coords = append(out.Coords, out.At(out.Len()-1)...)
		}
		if at == last {
			return out
		}
		if even {
			at++
		} else {
			at = min(last, at+float64(s.Between(1, 7))/4)
		}
	}
}

// Pair returns two curves of up to about so many vertices for a rule. Half of them are alike in the way that it allows.
func (s Source) Pair(most, dim int, rule frechet.Rule) (p, q geometry.Points) {
	switch s.IntN(4) {
	case 0:
		return s.Awkward(s.Between(1, min(most, 24)), dim), s.Awkward(s.Between(1, min(most, 24)), dim)
	case 1:
		return s.Walk(s.Between(1, most), dim), s.Walk(s.Between(1, most), dim)
	}
	if q = s.Walk(s.Between(most/2, most), dim); s.IntN(4) == 0 { // of two laps
		q.Coords = slices.Concat(q.Coords[:(q.Len()+1)/2*dim], q.Coords[:q.Len()/2*dim])
	}
	p = q
	if rule.Closed {
		start := s.IntN(q.Len()) * dim
		p.Coords = slices.Concat(q.Coords[start:], q.Coords[:start])
	}
	if rule.Partial {
		from := s.IntN(p.Len())
		p.Coords = p.Coords[from*dim : s.Between(from+1, p.Len())*dim]
	}
	if rule.EitherWay && s.IntN(2) == 0 {
		p = Reversed(p)
	}
	if rule.Closed && s.IntN(3) == 0 {
		q.Coords = slices.Concat(q.Coords, q.At(0))
	}
	return s.Retrace(p, s.Size(0.003, 0.5)), q
}
