package drawings

import (
	"math"
	"math/cmplx"

	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// pen turns segments into vertices.
type pen struct {
	reading   *reading.Reading
	shapes    *reading.Shapes
	tolerance float64 // after the transform
	transform affine
	line      int

	at, start complex128
	down      bool // the subpath has begun
	flattened bool
	added     int // by flattening
}

func (p *pen) move(to complex128) { p.at, p.start, p.down = to, to, false }

func (p *pen) add(point complex128) {
	point = p.transform.apply(point)
	p.shapes.Add(p.line, real(point), imag(point))
}

func (p *pen) lineTo(to complex128) {
	if !p.down {
		p.shapes.Begin(true)
		p.add(p.at)
	}
	p.add(to)
	p.at, p.down = to, true
}

func (p *pen) close() {
	if p.at != p.start {
		p.lineTo(p.start)
	}
	p.down = false
}

// flatten draws a curve of a parameter from 0 to 1, whose second derivative after the transform is at most
// bend. A chord over a step h then stays within bend h²/8 of the curve at the same parameter, so that
// bounds the Fréchet distance too.
func (p *pen) flatten(bend float64, end complex128, at func(t float64) complex128) {
	steps := math.Ceil(math.Sqrt(bend / (8 * p.tolerance)))
	if !(steps <= float64(reading.MaxPoints-p.added)) {
		p.reading.Fail(scan.ErrorAt(p.line, "flattened to %g, it has more than the limit of %d points", p.tolerance, reading.MaxPoints))
		return
	}
	for i := 1.0; i < steps; i++ {
		p.lineTo(at(i / steps))
	}
	p.lineTo(end)
	p.flattened, p.added = true, p.added+int(steps)
}

func (p *pen) size(v complex128) float64 { return cmplx.Abs(p.transform.turn(v)) }

// cubic draws a Bézier curve, and returns its last control point.
func (p *pen) cubic(b, c, d complex128) complex128 {
	a := p.at
	p.flatten(6*max(p.size(a-2*b+c), p.size(b-2*c+d)), d, func(share float64) complex128 {
		t, s := complex(share, 0), complex(1-share, 0)
		return s*s*s*a + 3*s*s*t*b + 3*s*t*t*c + t*t*t*d
	})
	return c
}

func (p *pen) quadratic(control, end complex128) complex128 {
	p.cubic((p.at+2*control)/3, (end+2*control)/3, end)
	return control
}

// elliptic draws centre + u cos θ + v sin θ from one angle on.
func (p *pen) elliptic(centre, u, v complex128, from, sweep float64, end complex128) {
	p.flatten(sweep*sweep*math.Hypot(p.size(u), p.size(v)), end, func(t float64) complex128 {
		sin, cos := math.Sincos(from + t*sweep)
		return centre + u*complex(cos, 0) + v*complex(sin, 0)
	})
}

func (p *pen) ellipse(centre complex128, rx, ry float64) {
	if rx > 0 && ry > 0 {
		p.move(centre + complex(rx, 0))
		p.elliptic(centre, complex(rx, 0), complex(0, ry), 0, 2*math.Pi, p.at)
	}
}

// arc finds the centre where the ellipse is a unit circle. Radii that are too small grow, as SVG says.
func (p *pen) arc(rx, ry, degrees float64, large, positive bool, end complex128) {
	if end == p.at {
		return
	} else if rx == 0 || ry == 0 {
		p.lineTo(end)
		return
	}
	axis := cmplx.Rect(1, degrees*math.Pi/180)
	half := (end - p.at) / 2 / axis
	half = complex(real(half)/math.Abs(rx), imag(half)/math.Abs(ry))
	grow := max(1, cmplx.Abs(half))
	half /= complex(grow, 0)
	aside := math.Sqrt(max(0, 1/(real(half)*real(half)+imag(half)*imag(half))-1))
	if large == positive {
		aside = -aside
	}
	centre := half * complex(0, aside) // from the middle of the chord
	from := cmplx.Phase(-half - centre)
	sweep := math.Mod(cmplx.Phase(half-centre)-from+2*math.Pi, 2*math.Pi)
	if !positive {
		sweep -= 2 * math.Pi
	}
	u, v := axis*complex(grow*math.Abs(rx), 0), axis*complex(0, grow*math.Abs(ry))
	p.elliptic((p.at+end)/2+u*complex(real(centre), 0)+v*complex(imag(centre), 0), u, v, from, sweep, end)
}
