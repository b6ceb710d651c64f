package sweep

import (
	"fmt"
	"math"

	"github.com/tcpsm/tcpsm/internal/globe"
	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/shared/formats"
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// A joint pair of two curves takes jointBytes besides its geometry, and all of a sweep may take mostJointBytes.
const jointBytes, mostJointBytes = 400, 1 << 30

// pairs puts two shapes into one frame. What becomes of a shape mostly depends on no more than the kind of its
// partner, so a million pairs cost as much as their two thousand shapes.
type pairs struct {
	sweep  *Sweep
	placed map[spot]placed
	planes map[[2]*kind]globe.Body // the kinds of two curves that have been seen in a flat frame of their own
	joint  int                     // the bytes so far

	// The options vary fastest, so the last pair is the one that is needed again.
	last    [2]*shape
	lastOne formats.Pair
}

// spot is a shape in a pair.
type spot struct {
	shape, partner *shape // the latter only if the pair is joint
	other          *kind
	second         bool
	form           string // on a true sphere, the options that bear on the geometry
}

// placed is the geometry of a spot. On a true sphere, only a spot with a form has any.
type placed struct {
	hash             task.Hash
	count, dimension int
	frame            string // of the pair, for its second
}

// variant is one combination of options.
type variant struct {
	given, full solver.Options
	form        string
	onSphere    map[[2]*kind]*solver.Options
}

func newPairs(sw *Sweep) *pairs {
	return &pairs{sweep: sw, placed: map[spot]placed{}, planes: map[[2]*kind]globe.Body{}}
}

func spots(a, b *shape, form string, joint bool) [2]spot {
	if joint {
		return [2]spot{{a, b, nil, false, form}, {b, a, nil, true, form}}
	}
	return [2]spot{{a, nil, b.kind, false, form}, {b, nil, a.kind, true, form}}
}

// find gives an instance the geometry of a pair, if that is known.
func (p *pairs) find(in *Instance, a, b *shape, form string) bool {
	for _, joint := range [2]bool{false, true} {
		at := spots(a, b, form, joint)
		first, hasFirst := p.placed[at[0]]
		if second, hasSecond := p.placed[at[1]]; hasFirst && hasSecond {
			in.Curve, in.Points, in.Vertices, in.Count = first.hash, second.hash, first.count, second.count
			in.Dimension, in.Frame, in.Plane = first.dimension, second.frame, ""
			return true
		}
	}
	return false
}

func (p *pairs) pair(a, b *shape) (_ formats.Pair, err error) {
	if p.last != [2]*shape{a, b} {
		if p.lastOne, err = formats.NewPair(a.File, b.File); err != nil {
			p.last = [2]*shape{}
			return formats.Pair{}, err
		}
		p.last = [2]*shape{a, b}
		p.sweep.note(p.lastOne.Notes...)
	}
	return p.lastOne, nil
}

// place gives an instance the frame of a pair, and its geometry unless that is on a true sphere.
func (p *pairs) place(in *Instance, a, b *shape) error {
	if p.onPlane(in, a, b, globe.TrueReach*(1-1e-9)) || p.find(in, a, b, "") {
		return nil
	}
	pair, err := p.pair(a, b)
	if err != nil {
		return err
	}
	if plane, notFlat := globe.ParsePlane(pair.Frame.String()); in.Against && pair.Joint && notFlat == nil {
		p.planes[[2]*kind{a.kind, b.kind}] = plane.Body
		p.onPlane(in, a, b, math.Inf(1))
		return nil
	}
	problem := solver.Problem{Curve: pair.First, Points: pair.Second}
	if _, err := solver.NewSearch(problem, solver.Options{}); err != nil {
		return err
	}
	if globe.Radius(pair.Frame.String()) != 0 {
		problem = solver.Problem{}
	}
	return p.remember(in, a, b, "", problem)
}

// onPlane leaves two curves as angles, if their kinds get a flat frame and they are sure to be within some radii of its centre.
func (p *pairs) onPlane(in *Instance, a, b *shape, radii float64) bool {
	body, flat := p.planes[[2]*kind{a.kind, b.kind}]
	if !flat {
		return false
	}
	box := a.boxOn(body).With(b.boxOn(body))
	plane := body.Around(box)
	if plane.Reach(box) > radii*body.Radius {
		return false
	}
	in.Curve, in.Points, in.Vertices, in.Count, in.Dimension = p.own(a), p.own(b), a.Points.Len(), b.Points.Len(), 2
	in.Frame = plane.String()
	in.Plane = in.Frame
	return true
}

func (s *shape) boxOn(body globe.Body) globe.Box {
	if s.body != body {
		s.body, s.box = body, body.Box(s.Points)
	}
	return s.box
}

// own returns the hash of a shape's coordinates as they are.
func (p *pairs) own(s *shape) task.Hash {
	if s.hash == "" {
		s.hash = p.sweep.keep(s.Points)
	}
	return s.hash
}

// pose gives an instance on a true sphere its geometry and its options.
func (p *pairs) pose(in *Instance, a, b *shape, v *variant) error {
	kinds := [2]*kind{a.kind, b.kind}
	if o := v.onSphere[kinds]; o != nil && p.find(in, a, b, v.form) {
		in.Options = *o
		return nil
	}
	pair, err := p.pair(a, b)
	if err != nil {
		return err
	}
	problem, o, err := pair.Pose(v.given)
	if err != nil {
		return err
	}
	if in.Options = o.WithDefaults(); v.onSphere == nil {
		v.onSphere = map[[2]*kind]*solver.Options{}
	}
	v.onSphere[kinds] = new(in.Options)
	return p.remember(in, a, b, v.form, problem)
}

// remember keeps what is new in a problem of the last pair, and gives it to an instance.
func (p *pairs) remember(in *Instance, a, b *shape, form string, problem solver.Problem) error {
	pair, before := &p.lastOne, p.sweep.bytes
	for i, at := range spots(a, b, form, pair.Joint) {
		if _, known := p.placed[at]; known {
			continue
		}
		made := placed{frame: pair.Frame.String()}
		if points := [2]geometry.Points{problem.Curve, problem.Points}[i]; points.Coords != nil {
			made.hash, made.count, made.dimension = p.sweep.keep(points), points.Len(), points.Dim
		}
		p.placed[at] = made
	}
	if p.find(in, a, b, form); pair.Joint && in.Against {
		p.joint += jointBytes + p.sweep.bytes - before
	}
	if p.joint > mostJointBytes {
		return fmt.Errorf("each pair of these curves needs coordinates of its own, and together they exceed %d GiB; "+
			"#frame=sky, #frame=globe or #frame=local on both files gives a curve the same for all its partners", mostJointBytes>>30)
	}
	return nil
}

// keep adds geometry to the sweep.
func (sw *Sweep) keep(p geometry.Points) task.Hash {
	data, hash := task.Encode(p)
	if sw.Geometries[hash] == nil {
		sw.Geometries[hash], sw.bytes = data, sw.bytes+len(data)
	}
	return hash
}
