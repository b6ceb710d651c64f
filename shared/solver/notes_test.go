package solver_test

import (
	"strings"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/solver"
)

func TestNotesSayWhatIsNotDetermined(t *testing.T) {
	corner, flat := points(2, 0, 0, 4, 0, 4, 3), points(3, 0, 0, 0, 4, 0, 0, 4, 3, 0)
	rod, dot, doubled := points(3, 0, 0, 0, 2, 2, 2, 4, 4, 4), points(2, 1, 2), points(2, 0, 0, 8, 0, 8, 6)
	for _, c := range []struct {
		curve, points geometry.Points
		options, want string
	}{
		{corner, corner, "transform=affine", ""},
		{corner, doubled, "transform=similarity scale=1:3", ""},
		{corner, doubled, "transform=similarity scale=2:2", ""},
		{corner, dot, "", ""},
		{flat, flat, "transform=rigid", ""},
		{points(2, 0, 0, 4, 0), corner, "transform=rigid", ""},
		{rod, flat, "transform=rigid epsilon=9", ""},
		{rod, flat, "transform=rotation pivot=0,3,0 metric=discrete", ""},
		{corner, points(2, 0, 0, 50, 0), "", "the path is one point, and any other point would do"},
		{corner, dot, "transform=rigid", "the path is one point, about which the curve may turn"},
		{dot, corner, "transform=scaling", "the curve is one point, so the matrix does not matter"},
		{dot, corner, "transform=rotation", "the curve is one point, so the matrix does not matter"},
		{rod, flat, "transform=rigid", "the curve is straight, and may spin about its axis"},
		{flat, rod, "transform=rigid", "the path is straight, and the curve may spin about it"},
		{flat, rod, "transform=rotation pivot=-1,-1,-1", "the path is in line with the pivot"},
		{flat, flat, "transform=affine", "the curve is flat"},
		{corner, doubled, "transform=similarity scale=1:1.9", "the best scale lies at the upper end of the scale range 1:1.9"},
		{corner, doubled, "transform=scaling pivot=0,0 scale=2.1:3", "the best scale lies at the lower end of the scale range 2.1:3"},
		{points(2, -4, 0, 0, 3, 4, 0, 0, -3), points(2, -5, 0, 0, 2, 5, 0, 0, -2), "transform=affine scale=0.75:1.1666666666666667 metric=discrete tolerance=1e-7", "the best scales lie at both ends"},
	} {
		got := solve(t, solver.Problem{Curve: c.curve, Points: c.points}, optionsOf(t, c.options))
		if note := strings.Join(got.Notes, "\n"); len(got.Notes) != min(1, len(c.want)) || !strings.Contains(note, c.want) {
			t.Errorf("%v among %v with %s: got %q, want %q", c.curve.Coords, c.points.Coords, c.options, got.Notes, c.want)
		}
	}
}
