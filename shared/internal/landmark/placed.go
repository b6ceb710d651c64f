package landmark

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// maxSpread landmarks are put in order. A test gets through that many only for a near match.
const maxSpread = 64

// Placed is some landmarks as a cell places them, once it Follows that cell's pose. It is a curve
// for the discrete check, in which their radii add to their reach.
type Placed struct {
	*transform.Pose
	radii   []float64
	typical float64
}

// Place returns up to maxSpread of the landmarks, in an order in which each is far from those
// before it, and so likely to fail where they pass. The first one keeps its place.
func Place(space *transform.Space, marks ...Landmark) *Placed {
	p, centres := &Placed{}, geometry.Points{Dim: space.Curve.Dim}
	gaps := make([]float64, len(marks)) // from those taken
	for i := range gaps {
		gaps[i] = math.Inf(1)
	}
	for next := 0; len(p.radii) < min(len(marks), maxSpread); {
		mark := marks[next]
		centres.Coords, p.radii, gaps[next] = append(centres.Coords, mark.Centre...), append(p.radii, mark.Radius), math.Inf(-1)
		p.typical += mark.Radius / float64(min(len(marks), maxSpread))
		for i, other := range marks {
			if gaps[i] = min(gaps[i], vec.Dist(other.Centre, mark.Centre)-other.Radius); gaps[i] > gaps[next] {
				next = i
			}
		}
	}
	p.Pose = space.Carrying(centres).NewPose()
	return p
}

// At returns the centre of landmark i, and how far beyond ε its point may be from there.
func (p *Placed) At(i int) (centre []float64, reach float64) {
	centre, reach = p.Pose.At(i)
	return centre, reach + p.radii[i]
}

// Typical returns the mean radius.
func (p *Placed) Typical() float64 { return p.typical }
