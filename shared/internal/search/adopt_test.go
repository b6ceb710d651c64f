package search_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/region"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
)

// Whether two indexes are equal is found by building both.
func TestOnlyAnEqualIndexIsAdopted(t *testing.T) {
	adopted := 0
	for seed := range 400 {
		r := testgeom.Seeded(seed)
		cloud := r.Awkward(r.Between(4, 12), 2)
		for i := range cloud.Len() {
			cloud.At(i)[0] += 300 * float64(i%(1+seed%4))
		}
		draw := func() search.Spec {
			spec := search.Spec{Curve: r.Points(3, 2), Points: cloud, Version: search.Version{Discrete: true, AllPoints: r.IntN(5) == 0}}
			spec.Version.Family.Translates, spec.Version.TwoCurves = r.IntN(3) > 0, !spec.Version.AllPoints && r.IntN(8) == 0
			if r.IntN(8) == 0 {
				spec.Points = geometry.Points{Dim: 2, Coords: slices.Clone(cloud.Coords)}
				spec.Points.Coords[1]++
			}
			return spec
		}
		first, second := draw(), draw()
		instances := func(spec search.Spec) []*search.Instance { return search.NewInstances(spec, region.All(spec.Points)) }
		for _, other := range instances(first) {
			own := instances(second)
			for i, in := range instances(second) {
				took := in.Adopt(other)
				shares := &in.Centred().Coords[0] == &other.Centred().Coords[0]
				if took != shares || !reflect.DeepEqual(in.Centred(), own[i].Centred()) || took && first.Version.AllPoints != second.Version.AllPoints {
					t.Fatalf("seed %d: adopted: %v, with %v in place of %v", seed, took, in.Centred(), own[i].Centred())
				}
				if took {
					adopted++
				}
			}
		}
	}
	if adopted < 100 {
		t.Errorf("only %d were adopted", adopted)
	}
}
