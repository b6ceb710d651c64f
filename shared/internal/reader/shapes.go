package reader

import (
	"fmt"
	"slices"
)

// shape is a line or some loose points in a file that can hold many.
type shape struct {
	name   string
	isLine bool
	coords []float64
	stride int
	hasZ   bool
	lines  []int // of each point, if the format tells
}

// takeShapes adds every shape as points. As a curve it takes one line, or loose points if there is none.
func (r *Reading) takeShapes(shapes []shape, dim int) error {
	shapes = slices.DeleteFunc(shapes, func(s shape) bool { return len(s.coords) == 0 })
	curves := slices.DeleteFunc(slices.Clone(shapes), func(s shape) bool { return !s.isLine })
	switch choice := r.Selector.Text("curve"); {
	case choice == "all" && len(curves) > 0:
		shapes = curves
	case choice != "":
		number, err := r.Selector.Count("curve")
		if err != nil || number < 1 || number > len(curves) {
			return fmt.Errorf("it has %d curves, so #curve= takes all or a number up to that, not %.40q", len(curves), choice)
		}
		shapes = curves[number-1 : number]
	case r.AsCurve && len(curves) > 0:
		if shapes = curves[:1]; len(curves) > 1 {
			name := ""
			if shapes[0].name != "" {
				name = fmt.Sprintf(" (%.60q)", shapes[0].name)
			}
			r.note("took curve 1%s of %d; #curve=N chooses another, and #curve=all joins them", name, len(curves))
		}
	}
	for _, s := range shapes {
		for i := 0; i < len(s.coords)/s.stride; i++ {
			line := 0
			if s.lines != nil {
				line = s.lines[i]
			}
			if err := r.add(line, s.coords[i*s.stride:][:min(dim, s.stride)]...); err != nil {
				return err
			}
		}
	}
	return nil
}
