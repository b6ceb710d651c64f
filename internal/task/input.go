package task

import (
	"strings"

	"github.com/tcpsm/tcpsm/internal/globe"
	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// Input is a task's curve and points.
type Input struct {
	solver.Problem
	Planted *planted.Instance // nil unless it is generated
}

// Generated returns the input of the generator's parameters, with a user's curve unless that is empty.
func Generated(p planted.Params, curve geometry.Points) (Input, error) {
	if err := p.Check(); err != nil {
		return Input{}, err
	}
	var in planted.Instance
	if curve.Coords == nil {
		in = p.Generate()
	} else {
		in = p.Plant(curve)
	}
	return Input{solver.Problem{Curve: in.Curve, Points: in.Points}, &in}, nil
}

// CheckPlant refuses a curve for the generator whose frame is the Earth or the sky in space, since the clutter would not be on that.
func CheckPlant(file, frame string) error {
	if strings.HasPrefix(frame, globe.Solid) {
		return invalid.Errorf("%s is on a sphere, and the generator needs a flat frame; #frame=local gives it one", file)
	}
	return nil
}

// Stored returns the input of a task's stored geometry.
func (t *Task) Stored(curve, points geometry.Points) (Input, error) {
	if t.Plane != "" {
		plane, err := globe.ParsePlane(t.Plane)
		if err != nil {
			return Input{}, err
		}
		curve, _ = plane.Flatten(curve)
		points, _ = plane.Flatten(points)
	}
	return Input{Problem: solver.Problem{Curve: curve, Points: points}}, nil
}
