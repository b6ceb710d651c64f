package formats

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/internal/globe"
	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/geometry"
)

// localReach is how far a file's own frame may reach from its centre, in radii of the body. It shortens by an eighth
// there, at 3,200 km, which is enough to compare the shapes of most countries.
const localReach = 0.5

// Pair is two files in the same coordinates. Pose makes a problem of it.
type Pair struct {
	First, Second geometry.Points
	Frame         *Frame   // of the second; nil unless that is geographic
	Notes         []string // the choices made
	// Joint reports that the coordinates of either depend on those of the other, as a frame around both does.
	Joint bool

	laid      *globe.Plane // if the first is flat, the plane that it lies on, which touches the sphere
	twoCurves bool
}

// NewPair checks that two files go together, and puts geographic ones into one metric frame.
func NewPair(first, second File) (Pair, error) {
	p := Pair{First: first.Points, Second: second.Points, twoCurves: second.role == AsCurve}
	frame, err := commonFrame(first, second)
	switch {
	case err != nil:
	case frame == reading.Globe || frame == reading.Sky:
		err = p.onSphere(first, second, map[string]globe.Body{reading.Globe: globe.Ball, reading.Sky: globe.Heavens}[frame])
	case first.Geographic != second.Geographic && frame != reading.Local && !isImplied(first) && !isImplied(second):
		if second.Geographic {
			first, second = second, first
		}
		err = invalid.Errorf("%s is longitude and latitude, but %s is planar; add #frame=local or #frame=planar to the former, or #frame=geographic to the latter", first.Name, second.Name)
	case first.Points.Dim != second.Points.Dim:
		err = invalid.Errorf("%s has %d dimensions, but %s has %d; #columns= chooses among a file's coordinates", first.Name, first.Points.Dim, second.Name, second.Points.Dim)
	case frame == reading.Local:
		err = cmp.Or(p.localise(first, &p.First), p.localise(second, &p.Second))
	case first.Geographic != second.Geographic:
		p.Notes = []string{"took right ascension and declination as flat, like the other input; #frame=sky puts them on the sphere"}
	case frame == reading.Sphere:
		p.First, p.Second, p.Frame = globe.WGS84.InSpace(p.First), globe.WGS84.InSpace(p.Second), solidFrame(globe.WGS84)
	case first.Geographic:
		err = p.together(first, second)
	}
	if err != nil {
		return Pair{}, err
	}
	return p, nil
}

// isImplied reports whether only the names of its columns put a file on the sky.
func isImplied(f File) bool { return f.Celestial && f.frame == "" }

// commonFrame returns the one that either selector gives for both. A curve in its own frame is flat, and
// can lie on a sphere.
func commonFrame(first, second File) (string, error) {
	shared := func(f File) string {
		if f.frame == reading.Planar || f.frame == reading.Geographic {
			return ""
		}
		return f.frame
	}
	a, b := shared(first), shared(second)
	if a != "" && b != "" && a != b && (a != reading.Local || b == reading.Sphere) {
		return "", invalid.Errorf("%s has the frame %s, but %s has %s; one is enough for both", first.Name, a, second.Name, b)
	}
	return cmp.Or(b, a), nil
}

func bodyOf(files ...File) globe.Body {
	for _, f := range files {
		if f.Celestial {
			return globe.Heavens
		}
	}
	return globe.WGS84
}

// length words a distance on a body.
func length(b globe.Body, d float64) string {
	if b == globe.Heavens {
		return fmt.Sprintf("%.3g°", d)
	}
	return fmt.Sprintf("%.0f km", d/1000)
}

// together puts both into one flat frame. A wide part of the sky goes on the sphere.
func (p *Pair) together(first, second File) error {
	b := bodyOf(first, second)
	p.Joint, p.Frame = true, &Frame{plane: b.Around(b.Box(first.Points).With(b.Box(second.Points)))}
	var reaches [2]float64
	p.First, reaches[0] = p.Frame.plane.Flatten(first.Points)
	p.Second, reaches[1] = p.Frame.plane.Flatten(second.Points)
	switch reach := max(reaches[0], reaches[1]); {
	case reach <= globe.TrueReach*b.Radius:
		return nil
	case b == globe.Heavens:
		p.Notes = []string{"took right ascension and declination as on the sphere; #frame=planar on both takes the numbers as they are"}
		return p.onSphere(first, second, globe.Heavens)
	case first.unfixed:
		return errUnfixed(first)
	case second.unfixed:
		return errUnfixed(second)
	default:
		return invalid.Errorf("%s and %s reach %s from their centre, and a flat frame is true only within %s; add to either #frame=local to compare "+
			"their shapes, #frame=globe or #frame=sky for a true sphere, or #frame=sphere for chords through the Earth; or #frame=planar to both to take the degrees as they are",
			first.Name, second.Name, length(b, reach), length(b, globe.TrueReach*b.Radius))
	}
}

// localise puts a file into a flat frame of its own, which becomes the pair's.
func (p *Pair) localise(f File, points *geometry.Points) error {
	if p.Frame = nil; !f.Geographic {
		return nil
	}
	b := bodyOf(f)
	p.Frame = &Frame{plane: b.Around(b.Box(f.Points))}
	flat, reach := p.Frame.plane.Flatten(f.Points)
	switch *points = flat; {
	case reach > globe.TrueReach*b.Radius && f.unfixed:
		return errUnfixed(f)
	case reach > localReach*b.Radius:
		return invalid.Errorf("%s reaches %s from its middle, and a flat frame holds %s; #frame=globe or #frame=sky is a true sphere", f.Name, length(b, reach), length(b, localReach*b.Radius))
	case reach > globe.TrueReach*b.Radius:
		p.Notes = append(p.Notes, fmt.Sprintf("%s reaches %s from its middle, where a flat frame shortens it by %.2g%%", f.Name, length(b, reach), 50*reach*reach/(b.Radius*b.Radius)))
	}
	return nil
}

func errUnfixed(f File) error {
	return invalid.Errorf("%s has points at 0,0, as from a receiver that had no fix; #missing=skip leaves them out", f.Name)
}

// onSphere puts both on a true sphere. A flat curve is laid on the plane that touches it in the middle of the second.
func (p *Pair) onSphere(first, second File, b globe.Body) error {
	switch {
	case !second.Geographic:
		return invalid.Errorf("%s is on a sphere, but %s is planar, and only the curve that is moved can be; add #frame=geographic to the latter if it is angles", first.Name, second.Name)
	case first.Points.Dim != 2:
		return invalid.Errorf("%s has %d dimensions, but a curve on a sphere has two angles or is flat; #columns= chooses among a file's coordinates", first.Name, first.Points.Dim)
	case first.frame == reading.Local:
		first.Celestial = b == globe.Heavens
		if err := p.localise(first, &first.Points); err != nil {
			return err
		}
	}
	p.Second, p.Frame = b.InSpace(second.Points), solidFrame(b)
	if first.Geographic && first.frame != reading.Local {
		p.First = b.InSpace(first.Points)
		return nil
	}
	p.First, p.laid, p.Joint = geometry.Points{Dim: 3}, new(b.Around(b.Box(second.Points))), true
	east, north := touchingPoint(first.Points)
	for point := range slices.Chunk(first.Points.Coords, 2) {
		at := p.laid.At(point[0]-east, point[1]-north)
		p.First.Coords = append(p.First.Coords, at[:]...)
	}
	p.Notes = append(p.Notes, "laid the flat curve on the sphere with either side up, since a chart or a picture may show it from within or without")
	return nil
}

// touchingPoint returns the origin if that is near the middle of a flat curve, as in coordinates that were
// projected about it, and else the middle.
func touchingPoint(flat geometry.Points) (east, north float64) {
	lo, hi := flat.Bounds()
	if east, north = (lo[0]+hi[0])/2, (lo[1]+hi[1])/2; math.Hypot(east, north) <= math.Hypot(hi[0]-lo[0], hi[1]-lo[1])/4 {
		return 0, 0
	}
	return east, north
}
