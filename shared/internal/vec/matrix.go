package vec

import "math"

// Matrix is a square matrix of size 2 or 3, by rows. Unused entries are zero.
type Matrix [3][3]float64

// Identity returns the identity of the given size.
func Identity(size int) (m Matrix) {
	for d := range size {
		m[d][d] = 1
	}
	return m
}

// Rotation returns the rotation of the quaternion w + v, which may have any length.
func Rotation(w float64, v XYZ) Matrix {
	size := w*w + v.Square()
	if size == 0 {
		return Identity(3)
	}
	even, u := (w*w-v.Square())/size, v.Times(2*w/size)
	m := Matrix{{even, -u.Z, u.Y}, {u.Z, even, -u.X}, {-u.Y, u.X, even}}
	m.AddOuter(v.Times(2/size), v)
	return m
}

// Mul returns m·n.
func (m *Matrix) Mul(n *Matrix) (out Matrix) {
	for i := range 3 {
		for j := range 3 {
			out[i][j] = m[i][0]*n[0][j] + m[i][1]*n[1][j] + m[i][2]*n[2][j]
		}
	}
	return out
}

// Apply returns m·v.
func (m *Matrix) Apply(v XYZ) XYZ {
	return XYZ{Solid(m[0][:]).Dot(v), Solid(m[1][:]).Dot(v), Solid(m[2][:]).Dot(v)}
}

// AddOuter adds a·bᵀ to m.
func (m *Matrix) AddOuter(a, b XYZ) {
	for d, x := range a.Array() {
		m[d][0], m[d][1], m[d][2] = m[d][0]+x*b.X, m[d][1]+x*b.Y, m[d][2]+x*b.Z
	}
}

// Transpose returns the transpose of m.
func (m *Matrix) Transpose() (out Matrix) {
	for i := range 3 {
		for j := range 3 {
			out[i][j] = m[j][i]
		}
	}
	return out
}

// Det returns the determinant of m, which has the given size.
func (m *Matrix) Det(size int) float64 {
	if size == 2 {
		return m[0][0]*m[1][1] - m[0][1]*m[1][0]
	}
	c := Cross(m[1], m[2])
	return Dot(m[0][:], c[:])
}

// Cross returns a × b.
func Cross(a, b [3]float64) [3]float64 {
	return [3]float64{a[1]*b[2] - a[2]*b[1], a[2]*b[0] - a[0]*b[2], a[0]*b[1] - a[1]*b[0]}
}

// traceRounding exceeds the cube root of the rounding of a few products, which is the worst that two steps make of that.
const traceRounding = 0x1p-15

// MostTrace tightens a bound from above on the sum s of the signed singular values of a matrix of size 3, which is the
// largest trace that a rotation can give it. The size of its entries must be from 1e-70 to 1e70, or the bound stays.
//
// With the sum e of their products in pairs, s² = |m|² + 2e, and e² = |cofactors|² + 2·det·s. Two steps of that lead
// from one upper bound to another: for a negative determinant by way of a lower one, unless e < 0 and any result will do.
func (m *Matrix) MostTrace(bound float64) float64 {
	var entries, cofactors float64
	for i := range m {
		row := Cross(m[(i+1)%3], m[(i+2)%3])
		entries, cofactors = entries+Dot(m[i][:], m[i][:]), cofactors+Dot(row[:], row[:])
	}
	if !(entries > 1e-140 && entries < 1e140) {
		return bound * (1 + traceRounding)
	}
	for det, step := m.Det(3), 0; step < 2; step++ {
		bound = math.Sqrt(entries + 2*math.Sqrt(max(0, cofactors+2*det*bound)))
	}
	return bound * (1 + traceRounding)
}

// SVD is a signed singular value decomposition: the matrix is the sum of Sigma[k]·U[k]·V[k]ᵀ.
// The rows of U and of V each form a rotation. Sigma falls in size, and only its last value can be
// negative: it has the sign of the determinant.
type SVD struct {
	U, V  Matrix
	Sigma [3]float64
}

// Decompose returns the decomposition of m, which has the given size, by one-sided Jacobi
// rotations. It allocates nothing, and V has the same bits on every machine: the conversions to
// float64 forbid fused multiply-adds, which could pick other axes where singular values tie.
// It squares the entries, so it stops short for a matrix whose entries are all below 1e-160.
func (m *Matrix) Decompose(size int) SVD {
	s := SVD{U: m.Transpose(), V: Identity(size)}
	for range 30 {
		turned := false
		for p := range size {
			for q := p + 1; q < size; q++ {
				turned = s.orthogonalise(p, q) || turned
			}
		}
		if !turned {
			break
		}
	}
	for p := range size {
		for q := p + 1; q < size; q++ {
			if unfusedDot(&s.U[q], &s.U[q]) > unfusedDot(&s.U[p], &s.U[p]) {
				s.turn(p, q, 0, 1)
			}
		}
	}
	s.normalise(size)
	return s
}

func (s *SVD) orthogonalise(p, q int) bool {
	pp, qq, pq := unfusedDot(&s.U[p], &s.U[p]), unfusedDot(&s.U[q], &s.U[q]), unfusedDot(&s.U[p], &s.U[q])
	if math.Abs(pq) <= 0x1p-52*math.Sqrt(pp)*math.Sqrt(qq) || min(pp, qq) < 0x1p-200*max(pp, qq) {
		return false
	}
	zeta := (qq - pp) / (2 * pq)
	tan := math.Copysign(1, zeta) / (math.Abs(zeta) + math.Sqrt(1+float64(zeta*zeta)))
	cos := 1 / math.Sqrt(1+float64(tan*tan))
	s.turn(p, q, cos, cos*tan)
	return true
}

func (s *SVD) turn(p, q int, cos, sin float64) {
	for _, m := range [2]*Matrix{&s.U, &s.V} {
		for d := range 3 {
			x, y := m[p][d], m[q][d]
			m[p][d], m[q][d] = float64(cos*x)-float64(sin*y), float64(sin*x)+float64(cos*y)
		}
	}
}

// normalise turns the orthogonal rows of U into a rotation and moves their lengths to Sigma.
func (s *SVD) normalise(size int) {
	scaled := s.U
	if Norm(s.U[0][:]) == 0 {
		s.U[0][0] = 1
	}
	Resize(s.U[0][:], 1)
	if size == 2 {
		s.U[1] = [3]float64{-s.U[0][1], s.U[0][0]}
	} else {
		if Norm(s.U[1][:]) <= 0x1p-90*Norm(scaled[0][:]) {
			s.U[1] = perpendicular(s.U[0])
		}
		Resize(s.U[1][:], 1)
		s.U[2] = Cross(s.U[0], s.U[1])
	}
	for k := range size {
		s.Sigma[k] = Dot(scaled[k][:], s.U[k][:])
	}
}

func perpendicular(unit [3]float64) [3]float64 {
	if math.Abs(unit[0]) < 0.5 {
		return Cross(unit, [3]float64{1, 0, 0})
	}
	return Cross(unit, [3]float64{0, 1, 0})
}

// Compose returns the matrix that s describes.
func (s *SVD) Compose() (m Matrix) {
	for k, sigma := range s.Sigma {
		for i := range 3 {
			AddScaled(m[i][:], sigma*s.U[k][i], s.V[k][:])
		}
	}
	return m
}

func unfusedDot(a, b *[3]float64) float64 {
	return float64(a[0]*b[0]) + float64(a[1]*b[1]) + float64(a[2]*b[2])
}
