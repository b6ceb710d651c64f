package wire

import (
	"errors"
	"slices"

	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// Measure is what a result of two curves in place has beyond its task.
type Measure struct {
	_                    struct{} `cbor:",toarray"`
	Status               solver.Status
	Method               solver.Method
	Distance, LowerBound float64
	From, To             *float64
	Reversed             *bool
	Coupling             [][2]float64
	Notes                []string
}

// NewMeasure returns that of a result.
func NewMeasure(r *solver.Result) *Measure {
	return &Measure{
		Status: r.Status, Method: r.Method, Distance: r.Distance, LowerBound: r.LowerBound,
		From: r.From, To: r.To, Reversed: r.Reversed, Coupling: r.Coupling, Notes: r.Notes,
	}
}

var (
	statuses = []solver.Status{solver.Optimal, solver.Approximate, solver.TimeLimit, solver.Feasible, solver.Infeasible, solver.Undecided}
	methods  = solver.OptionValues("method")
)

// Result undoes NewMeasure. It refuses what no result of the task could have.
func (m *Measure) Result(t *task.Task) (solver.Result, error) {
	if !t.InPlace() || !slices.Contains(statuses, m.Status) || !slices.Contains(methods, string(m.Method)) || !(0 <= m.LowerBound && m.LowerBound <= m.Distance) {
		return solver.Result{}, errors.New("its measure is impossible")
	}
	r := solver.Result{
		Status: m.Status, Method: m.Method, Distance: m.Distance, LowerBound: m.LowerBound,
		From: m.From, To: m.To, Reversed: m.Reversed, Coupling: m.Coupling, Notes: m.Notes,
		Matrix: make([][]float64, t.Dimension), Translation: make([]float64, t.Dimension), Samples: 1, Options: t.Options,
	}
	for d := range r.Matrix {
		r.Matrix[d] = make([]float64, t.Dimension)
		r.Matrix[d][d] = 1
	}
	return r, nil
}
