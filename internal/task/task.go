// Package task names an instance by its content, so that any process can rebuild it.
package task

import (
	"crypto/sha256"
	"encoding/binary"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tcpsm/tcpsm/internal/option"
	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// Task is one instance of a sweep: stored geometry, the generator's parameters or a curve with those, and the options.
type Task struct {
	Instance int             `json:"instance"` // its number in the sweep, from 1
	Curve    Hash            `json:"curve,omitempty"`
	Points   Hash            `json:"points,omitempty"`
	Generate *planted.Params `json:"generate,omitempty"`
	Options  solver.Options  `json:"options"`
	Against  bool            `json:"against,omitempty"` // the points are a second curve
	// Plane is set if the geometry is stored as angles, and names the frame to flatten them to. Two curves have a frame
	// of their own, and a copy for each pair would not fit anywhere.
	Plane string `json:"plane,omitempty"`
	// Used are the rows that the matches so far have used up, as in a solver.Ranking.
	Used []int `json:"used,omitempty"`
	// The sizes of the curve and of the points, which tell its memory before anything is loaded.
	Vertices  int `json:"n"`
	Count     int `json:"k"`
	Dimension int `json:"d"`
}

// InPlace reports two curves that stay as they are. Those are measured whole, with no search.
func (t *Task) InPlace() bool {
	return t.Against && t.Options.Transform == solver.None && t.Options.Outliers == 0
}

// SharesPoints reports that the task's search is on the very points that were loaded.
func (t *Task) SharesPoints() bool { return t.Plane == "" && len(t.Used) == 0 }

// NewSearch returns that of the task's next match.
func (t *Task) NewSearch(in Input) (*solver.Search, error) {
	if t.Against {
		return solver.NewDistanceSearch(in.Curve, in.Points, t.Options)
	}
	return solver.NewSearch((&solver.Ranking{Used: t.Used}).Left(in.Problem), t.Options)
}

// Key identifies a task's content. It is stored, so its bytes must never change.
type Key [16]byte

// laterOptions are those without a place in the key of format 1. They count only if they are set, so
// every instance that was stored before them keeps its key.
var laterOptions = slices.DeleteFunc(slices.Clone(option.Table[solver.Options]()), func(o option.Option[solver.Options]) bool {
	return slices.Contains(strings.Fields("metric cover transform method reflect scale tolerance approx time_limit pivot epsilon"), o.Name)
})

// Key returns the key of everything but the instance number, the used rows and the sizes. The options must have their defaults.
func (t *Task) Key() Key {
	o, b := &t.Options, make([]byte, 0, 320)
	text := func(values ...string) {
		for _, s := range values {
			b = append(append(b, s...), 0)
		}
	}
	numbers := func(values ...float64) {
		b = binary.LittleEndian.AppendUint32(b, uint32(len(values)))
		for _, x := range values {
			b = binary.LittleEndian.AppendUint64(b, math.Float64bits(x))
		}
	}
	text(string(t.Curve), string(t.Points), string(o.Metric), string(o.Cover), string(o.Transform), string(o.Method), o.Text("reflect"))
	numbers(o.MinScale, o.MaxScale, o.Tolerance, o.Approx, float64(o.TimeLimit))
	numbers(o.Pivot...)
	if o.Epsilon != nil {
		numbers(*o.Epsilon)
	}
	if g := t.Generate; g != nil {
		numbers(float64(g.Vertices), float64(g.Points), float64(g.Dimension), g.Noise)
		text(g.Motion)
		b = binary.LittleEndian.AppendUint64(b, uint64(g.Seed))
		if g.Spikes > 0 {
			text("spikes", strconv.Itoa(g.Spikes))
		}
	}
	if t.Against {
		text("against", t.Plane)
	}
	for _, later := range laterOptions {
		if !later.IsZero(o) {
			text(later.Name, later.Text(o))
		}
	}
	sum := sha256.Sum256(b)
	return Key(sum[:16])
}
