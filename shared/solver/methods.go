package solver

import (
	"github.com/tcpsm/tcpsm/shared/internal/methods/adaptive"
	"github.com/tcpsm/tcpsm/shared/internal/methods/arrangement"
	"github.com/tcpsm/tcpsm/shared/internal/methods/lattice"
	"github.com/tcpsm/tcpsm/shared/internal/methods/planesweep"
	"github.com/tcpsm/tcpsm/shared/internal/search"
)

// Method is a way to sample the transformations.
type Method string

// The methods.
const (
	Auto        Method = "auto"        // the fastest exact one, which is Adaptive
	Arrangement Method = "arrangement" // the paper's semi-algebraic sample
	PlaneSweep  Method = "plane-sweep" // the paper's Algorithm 1
	Lattice     Method = "lattice"     // the paper's (1+α)-approximation
	Adaptive    Method = "adaptive"    // branch and bound, for every family
)

type method struct {
	name   Method
	refuse func(search.Shape) error
	start  func(*search.Instance) search.Method
}

func newMethod[M search.Method](name Method, refuse func(search.Shape) error, start func(*search.Instance) M) method {
	return method{name, refuse, func(in *search.Instance) search.Method { return start(in) }}
}

func acceptAll(search.Shape) error { return nil }

var methods = map[Method]method{
	Auto:        newMethod(Adaptive, acceptAll, adaptive.New),
	Adaptive:    newMethod(Adaptive, acceptAll, adaptive.New),
	Arrangement: newMethod(Arrangement, arrangement.Refuse, arrangement.New),
	PlaneSweep:  newMethod(PlaneSweep, planesweep.Refuse, planesweep.New),
	Lattice:     newMethod(Lattice, lattice.Refuse, lattice.New),
}

// takers returns the exact methods that do not refuse an instance.
func takers(shape search.Shape) (names []string) {
	for _, name := range []Method{Adaptive, Arrangement, PlaneSweep} {
		if methods[name].refuse(shape) == nil && (name == Adaptive || !shape.Hard()) {
			names = append(names, string(name))
		}
	}
	return names
}
