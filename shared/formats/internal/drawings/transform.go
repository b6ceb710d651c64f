package drawings

import (
	"math"
	"strings"
)

// affine is a, b, c, d, e and f of SVG's matrix.
type affine [6]float64

var identity = affine{1, 0, 0, 1, 0, 0}

// turn maps a vector. Points of the plane are complex numbers here.
func (m affine) turn(v complex128) complex128 {
	return complex(m[0]*real(v)+m[2]*imag(v), m[1]*real(v)+m[3]*imag(v))
}

func (m affine) apply(p complex128) complex128 { return m.turn(p) + complex(m[4], m[5]) }

// after returns the map that applies n, and then m.
func (m affine) after(n affine) affine {
	x, y, shift := m.turn(complex(n[0], n[1])), m.turn(complex(n[2], n[3])), m.apply(complex(n[4], n[5]))
	return affine{real(x), imag(x), real(y), imag(y), real(shift), imag(shift)}
}

// parseTransform reads a list like "translate(1,2) rotate(30)".
func parseTransform(text string) (m affine, valid bool) {
	for m = identity; text != "" && text != "none"; text = strings.TrimLeft(text, ", \t\r\n") {
		name, rest, _ := strings.Cut(text, "(")
		inside, rest, closed := strings.Cut(rest, ")")
		step, known := transformOf(strings.TrimSpace(name), numbers(inside))
		if !closed || !known {
			return m, false
		}
		m, text = m.after(step), rest
	}
	return m, true
}

func transformOf(name string, v []float64) (_ affine, known bool) {
	n := len(v)
	v = append(v, 0, 0, 0)
	sin, cos := math.Sincos(v[0] * math.Pi / 180)
	switch {
	case name == "matrix" && n == 6:
		return affine(v), true
	case name == "translate" && (n == 1 || n == 2):
		return affine{1, 0, 0, 1, v[0], v[1]}, true
	case name == "scale" && (n == 1 || n == 2):
		return affine{v[0], 0, 0, v[n-1], 0, 0}, true
	case name == "rotate" && (n == 1 || n == 3):
		return affine{cos, sin, -sin, cos, v[1], v[2]}.after(affine{1, 0, 0, 1, -v[1], -v[2]}), true
	case name == "skewX" && n == 1:
		return affine{1, 0, sin / cos, 1, 0, 0}, true
	case name == "skewY" && n == 1:
		return affine{1, sin / cos, 0, 1, 0, 0}, true
	}
	return identity, false
}

// numbers returns a short list, or nil if anything else is in it.
func numbers(text string) (list []float64) {
	for d := (pathData{rest: text}); d.more(); {
		if list = append(list, d.number()); d.err != nil || len(list) > len(identity) {
			return nil
		}
	}
	return list
}
