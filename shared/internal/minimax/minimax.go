// Package minimax minimises the largest of a few linear functions over the box [-1, 1]^d.
//
// It is a dense dual simplex for a dozen variables that takes rows one at a time, can return to an
// earlier state, and allocates nothing once warm. General solvers offer none of that.
package minimax

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// The members of a basis that are not rows of the program.
const (
	resting = -1 // a variable that is still at 0, where it started
	side    = -2 // a side of the box, or the floor
)

const (
	violation = 1e-13 // a row that fails by less is left alone
	pivotSize = 1e-9
)

// Program is the problem: least z such that value + slopes·δ <= z for every cut, and <= 0 for
// every fence. Rows should be of size about 1.
type Program struct {
	size    int       // d + 1
	rows    []float64 // slopes, then -1 for a cut or 0 for a fence, then the value
	state   []float64 // the point (δ, z), then the columns of the inverse of the basis
	basis   []int
	weights []float64 // of the rows, in the proof that Solve found
	alpha   []float64
	sum     []float64
	random  uint32

	savedStates []float64
	savedBases  []int
}

// New returns a program in d variables.
func New(d int) *Program {
	size := d + 1
	return &Program{
		size: size, state: make([]float64, size*(size+1)), basis: make([]int, size),
		alpha: make([]float64, size), sum: make([]float64, size+1),
	}
}

// Reset removes all rows. The point is then δ = 0, and z never falls below floor.
func (p *Program) Reset(floor float64) {
	p.rows, p.weights = p.rows[:0], p.weights[:0]
	p.savedStates, p.savedBases = p.savedStates[:0], p.savedBases[:0]
	clear(p.state)
	for k := range p.size {
		p.basis[k], p.column(k)[k] = resting, 1
	}
	z := p.size - 1
	p.basis[z], p.column(z)[z], p.state[z] = side, -1, floor
}

func (p *Program) column(k int) []float64 { return p.state[(k+1)*p.size : (k+2)*p.size] }
func (p *Program) row(i int) []float64    { return p.rows[i*(p.size+1) : (i+1)*(p.size+1)] }

// Rows returns the number of cuts and fences.
func (p *Program) Rows() int { return len(p.weights) }

// Cut adds value + slopes·δ <= z.
func (p *Program) Cut(slopes []float64, value float64) { p.add(slopes, -1, value) }

// Fence adds value + slopes·δ <= 0.
func (p *Program) Fence(slopes []float64, value float64) { p.add(slopes, 0, value) }

func (p *Program) add(slopes []float64, z, value float64) {
	p.rows = append(append(p.rows, slopes...), z, value)
	p.weights = append(p.weights, 0)
}

// Point returns the current δ and z.
func (p *Program) Point() (delta []float64, z float64) {
	return p.state[:p.size-1], p.state[p.size-1]
}

// Weights returns the dual weight of each row after Solve.
func (p *Program) Weights() []float64 { return p.weights }

// Save remembers the rows and the point, on a stack.
func (p *Program) Save() {
	p.savedStates = append(p.savedStates, p.state...)
	p.savedBases = append(append(p.savedBases, p.basis...), p.Rows())
}

// Restore returns to the last Save and forgets it.
func (p *Program) Restore() {
	states, bases := len(p.savedStates)-len(p.state), len(p.savedBases)-p.size-1
	copy(p.state, p.savedStates[states:])
	copy(p.basis, p.savedBases[bases:])
	rows := p.savedBases[bases+p.size]
	p.rows, p.weights = p.rows[:rows*(p.size+1)], p.weights[:rows]
	p.savedStates, p.savedBases = p.savedStates[:states], p.savedBases[:bases]
}

// Solve moves the point to the optimum, or far enough to prove that the optimum exceeds level.
// It reports that proof: no δ in the box passes every fence and has every cut at most level.
// The proof is checked against the rows themselves, so rounding in the pivots cannot fake one.
func (p *Program) Solve(level float64) (exceeds bool) {
	for range 20 * p.size {
		entering, excess := p.mostViolated()
		if excess <= violation {
			break
		}
		leaving := p.leaving()
		if leaving < 0 {
			p.weigh(func(k int) float64 { return -p.alpha[k] })
			if entering >= 0 {
				p.weights[entering] = 1
			}
			return p.proves(level)
		}
		p.pivot(entering, leaving, excess)
		if _, z := p.Point(); z > level && p.weighBasis(level) {
			return true
		}
	}
	return p.weighBasis(level)
}

// mostViolated returns the row or side that the point fails most, and expresses it in the basis.
func (p *Program) mostViolated() (entering int, excess float64) {
	point, axis := p.state[:p.size], -1
	for k, x := range point[:p.size-1] {
		if over := math.Abs(x) - 1; over > excess {
			entering, excess, axis = side, over, k
		}
	}
	for i := range p.weights {
		row := p.row(i)
		if over := vec.Dot(point, row) + row[p.size]; over > excess {
			entering, excess = i, over
		}
	}
	if excess <= violation {
		return 0, 0
	}
	for k := range p.alpha {
		if entering == side {
			p.alpha[k] = math.Copysign(1, point[axis]) * p.column(k)[axis]
		} else {
			p.alpha[k] = vec.Dot(p.column(k), p.row(entering))
		}
	}
	return entering, excess
}

// leaving is the ratio test, or -1 when the rows contradict each other. Most weights are 0 while z
// rests on its floor. A tiny random addition breaks those ties in favour of large pivots, and keeps
// the steps from going round in a circle.
func (p *Program) leaving() int {
	best, bestWeight, bestSize := -1, 1.0, 0.0
	for k, size := range p.alpha {
		weight := 0x1p-70
		if p.basis[k] == resting {
			size = math.Abs(size)
		} else if size > pivotSize {
			p.random = p.random*1664525 + 1013904223
			weight = max(0, p.basisWeight(k)) + 0x1p-60*float64(32+p.random>>24)
		}
		if size > pivotSize && weight*bestSize < bestWeight*size {
			best, bestWeight, bestSize = k, weight, size
		}
	}
	return best
}

func (p *Program) pivot(entering, leaving int, excess float64) {
	edge := p.column(leaving)
	vec.Scale(edge, 1/p.alpha[leaving])
	for k, a := range p.alpha {
		if k != leaving && a != 0 {
			vec.AddScaled(p.column(k), -a, edge)
		}
	}
	vec.AddScaled(p.state[:p.size], -excess, edge)
	p.basis[leaving] = entering
}

func (p *Program) basisWeight(k int) float64 { return -p.column(k)[p.size-1] }

func (p *Program) weighBasis(level float64) bool {
	p.weigh(p.basisWeight)
	_, z := p.Point()
	return z > level && p.proves(level)
}

func (p *Program) weigh(weight func(k int) float64) {
	clear(p.weights)
	for k, i := range p.basis {
		if i >= 0 {
			p.weights[i] = max(0, weight(k))
		}
	}
}

// proves checks that the weighted sum of the rows, with z at level, is positive on the whole box.
func (p *Program) proves(level float64) bool {
	clear(p.sum)
	total := 0.0
	for i, w := range p.weights {
		if w > 0 {
			vec.AddScaled(p.sum, w, p.row(i))
			total += w
		}
	}
	least := p.sum[p.size] + p.sum[p.size-1]*level
	for _, slope := range p.sum[:p.size-1] {
		least -= math.Abs(slope)
	}
	return least > 1e-13*total
}
