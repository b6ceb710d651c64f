package sweep

import (
	"cmp"
	"fmt"

	"go.yaml.in/yaml/v3"

	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/shared/formats"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// generatedInput names a generate input that has neither a name nor a curve.
const generatedInput = "generated"

// entry is an entry under inputs: each of its curves with each of the second shapes, or with the generator.
type entry struct {
	node            *yaml.Node
	name, labels    string
	curves, seconds []*shape
	against         bool
	plants          []plant
	grid            *grid
	settings        []setting
	pairs           *pairs
}

// plant is a curve for the generator. That of a random walk is empty.
type plant struct {
	*shape
	placed
}

var entryKeys = []string{"curve", "points", "against", "generate", "name", "labels", "options"}

func (f *files) entry(n *yaml.Node) (e *entry, err error) {
	given, err := f.mapping(n, "an input", entryKeys...)
	if err != nil {
		return nil, err
	}
	curve, points, against, generate := given.get("curve"), given.get("points"), given.get("against"), given.get("generate")
	e = &entry{node: n, against: against != nil, pairs: f.pairs}
	if name := given.get("name"); name != nil {
		e.name, err = f.short(name, "name")
	}
	var errSettings, errLabels error
	e.settings, errSettings = f.settings(given.get("options"))
	e.labels, errLabels = f.labels(given.get("labels"))
	switch err = cmp.Or(err, errSettings, errLabels); {
	case err != nil:
	case generate != nil && cmp.Or(curve, points, against) == nil:
		err = f.readPlants(e, generate)
	case generate == nil && curve != nil && points != nil && against == nil:
		err = f.readPairs(e, curve, field{"points", points}, formats.AsPoints)
	case generate == nil && curve != nil && points == nil && against != nil:
		err = f.readPairs(e, curve, field{"against", against}, formats.AsCurve)
	case generate != nil && curve != nil && cmp.Or(points, against) == nil:
		err = f.errorf(n, "a curve to plant goes inside generate, like generate: {curve: mine.csv}")
	default:
		err = f.errorf(n, "an input has either curve and points, or curve and against, or generate")
	}
	return e, err
}

// fit reports more inputs than the sweep has room for.
func (f *files) fit(e *entry, inputs float64) error {
	if inputs > f.room {
		return f.errorf(e.node, "with these %.0f inputs and %d combinations of options, the sweep has more than %d instances", inputs, len(f.sweep.matrix), MaxInstances)
	}
	return nil
}

// take takes the room for some inputs.
func (f *files) take(e *entry, inputs float64) error {
	err := f.fit(e, inputs)
	f.room -= inputs
	return err
}

// readPairs finds most sweeps that are too large before it reads any file.
func (f *files) readPairs(e *entry, curveNode *yaml.Node, second field, role formats.Role) error {
	curves, errCurves := f.expand(curveNode, "curve")
	seconds, errSeconds := f.expand(second.value, second.key)
	err := cmp.Or(errCurves, errSeconds, f.fit(e, float64(len(curves))*float64(len(seconds))))
	if err != nil {
		return err
	}
	if e.curves, err = f.shapes(curves, formats.AsCurve); err == nil {
		e.seconds, err = f.shapes(seconds, role)
	}
	return cmp.Or(f.at(e.node, err), f.take(e, float64(len(e.curves))*float64(len(e.seconds))))
}

func (f *files) readPlants(e *entry, n *yaml.Node) error {
	given, err := f.mapping(n, "generate", append([]string{"curve"}, generatorKeys...)...)
	if err == nil {
		e.grid, err = f.grid(given)
	}
	if err != nil {
		return err
	} else if given.get("curve") == nil {
		e.plants = []plant{{shape: new(shape)}}
		return f.take(e, e.grid.size())
	}
	if size := cmp.Or(given.get("vertices"), given.get("dimension")); size != nil {
		return f.errorf(size, "with a curve, the vertices and the dimension are those of the curve")
	}
	names, err := f.expand(given.get("curve"), "curve")
	if err != nil {
		return err
	}
	curves, err := f.shapes(names, formats.AsCurve)
	for i := 0; i < len(curves) && err == nil; i++ {
		var own formats.Pair // with itself, a geographic curve is in metres around its middle
		if own, err = f.pairs.pair(curves[i], curves[i]); err == nil {
			err = task.CheckPlant(curves[i].file, own.Frame.String())
			e.plants = append(e.plants, plant{curves[i], placed{f.sweep.keep(own.First), own.First.Len(), own.First.Dim, own.Frame.String()}})
		}
	}
	return cmp.Or(f.at(e.node, err), f.take(e, float64(len(curves))*e.grid.size()))
}

// vary applies the entry's options to each combination of a matrix.
func (e *entry) vary(matrix []solver.Options) []variant {
	variants := make([]variant, len(matrix))
	for i, o := range matrix {
		if o = apply(o, e.settings...); e.against {
			o.Transform, o.Cover, o.Unique = cmp.Or(o.Transform, solver.None), solver.Subset, false
		}
		full := o.WithDefaults()
		variants[i] = variant{given: o, full: full, form: fmt.Sprint(full.Metric, " ", full.Cover, " ", o.Transform, " ", full.Text("scale"), o.Closed, o.Partial, o.Outliers > 0)}
	}
	return variants
}
