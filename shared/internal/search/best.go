package search

import (
	"math"
	"sync"
	"sync/atomic"
)

// Unbounded stands for a distance that is not known yet. Unlike infinity it survives JSON.
const Unbounded = math.MaxFloat64

// Placement is a transformation and a path, in the inputs' own coordinates and rows.
type Placement struct {
	Matrix      [][]float64 `json:"matrix"`
	Translation []float64   `json:"translation"`
	Path        []int       `json:"path"`
	Dropped     []int       `json:"dropped,omitempty"` // vertices, in rising order
	// Distance is one at which a check found the path, so the true one is no larger.
	Distance float64 `json:"distance"`
}

// Best is what the threads of one process know about the best placement of an instance.
type Best struct {
	ceiling atomic.Uint64

	mu        sync.Mutex
	placement *Placement
}

// NewBest returns a Best that knows nothing.
func NewBest() *Best {
	b := &Best{}
	b.ceiling.Store(math.Float64bits(Unbounded))
	return b
}

// Ceiling returns the least known value of the method's objective. That is the best distance,
// except for the methods that minimise the lower bound L of continuous all-points.
func (b *Best) Ceiling() float64 { return math.Float64frombits(b.ceiling.Load()) }

// Lower lowers the ceiling to a value that was reached here or elsewhere.
func (b *Best) Lower(value float64) {
	for old := b.ceiling.Load(); value >= 0 && value < math.Float64frombits(old); old = b.ceiling.Load() {
		b.ceiling.CompareAndSwap(old, math.Float64bits(value))
	}
}

// Placement returns the best placement found in this process, or nil.
func (b *Best) Placement() *Placement {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.placement
}

func (b *Best) offer(p *Placement) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.placement = Better(b.placement, p)
}

// Better returns the placement with the smaller distance. Either may be nil.
func Better(a, b *Placement) *Placement {
	if a == nil || b != nil && b.Distance < a.Distance {
		return b
	}
	return a
}
