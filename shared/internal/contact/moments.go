package contact

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

const (
	// descentSteps of a projected gradient follow each change of the weights, with this momentum.
	descentSteps, momentum = 6, 0.6
	// squaresRounding, times the largest term of a sum of squares, is far above the rounding of that sum.
	squaresRounding = 0x1p-44
	// From leastSum on, that is also far above what a decomposition loses to underflow.
	leastSum = 0x1p-400
)

// moments are the weighted sums over some pairs of a vertex p and a point s. The mean square of
// A·p - s is tr(A·P·Aᵀ) - 2·tr(Aᵀ·C) + sumS.
type moments struct {
	dim        int
	p, c       vec.Matrix // of p·pᵀ and of s·pᵀ
	sumP, sumS float64    // of |p|² and of |s|²
}

// leastMean bounds the mean square from below over a family that rotates, without mirrors, and returns a
// matrix of it that fits well. For an affine map it goes on from the descent of the last call.
//
// The mean is scale²·sumP + sumS - 2·scale·T, and the best rotation makes T the sum of the signed singular
// values of C. An affine map gives the vertices a mean square of some scale²·sumP too, and T is then at most
// √(sumP·sumS). That is rough, but keeps its digits in any range of scales.
func (m *moments) leastMean(family transform.Family, descent *vec.Matrix) (bound float64, best vec.Matrix) {
	least, most := family.MinScale, family.MaxScale
	svd, scale := m.c.Decompose(m.dim), least
	trace := svd.Sigma[0] + svd.Sigma[1] + svd.Sigma[2]
	if family.Shears {
		trace = math.Sqrt(m.sumP) * math.Sqrt(m.sumS)
	}
	if m.sumP > 0 {
		scale = vec.Clamp(trace/m.sumP, least, most)
	}
	bound = (scale*scale*m.sumP+m.sumS)*(1-squaresRounding) - 2*scale*trace
	if !family.Shears || m.sumP < leastSum {
		svd.Sigma = [3]float64{scale, scale, scale}
		return bound, svd.Compose()
	}
	sharp, best := m.stretched(m.descend(descent, least, most), least, most)
	// If C mirrors, then so does C·Aᵀ. Its trace then falls short of that with the best mirror by twice its
	// least singular value, which is at least that of C times least.
	return max(bound, sharp-4*least*min(0, svd.Sigma[m.dim-1])), best
}

// descend moves a matrix towards the least mean square among those with singular values from least to
// most, mirrors included. It returns the matrix's decomposition.
func (m *moments) descend(a *vec.Matrix, least, most float64) (svd vec.SVD) {
	if a.Det(m.dim)*m.c.Det(m.dim) < 0 { // no small step gets from a matrix to a mirrored one
		turn := m.c.Mul(new(a.Transpose()))
		svd = turn.Decompose(m.dim)
		svd.Sigma = [3]float64{1, 1, 1}
		svd.Sigma[m.dim-1] = -1
		turn = svd.Compose()
		*a = turn.Mul(a)
	}
	before := *a
	for range descentSteps {
		ahead := *a
		for d := range m.dim {
			vec.Scale(ahead[d][:], 1+momentum)
			vec.AddScaled(ahead[d][:], -momentum, before[d][:])
		}
		slope := ahead.Mul(&m.p)
		for d := range m.dim {
			vec.AddScaled(slope[d][:], -1, m.c[d][:])
			vec.AddScaled(ahead[d][:], -1/m.sumP, slope[d][:])
		}
		svd = ahead.Decompose(m.dim)
		for k, sigma := range svd.Sigma[:m.dim] {
			svd.Sigma[k] = math.Copysign(vec.Clamp(math.Abs(sigma), least, most), sigma)
		}
		before, *a = *a, svd.Compose()
	}
	return svd
}

// stretched bounds the mean square from below over all matrices A with singular values from least to most,
// mirrors included. It takes any of them, of which only the stretch W counts, and is tight if that is the
// best. It also returns the best matrix without a mirror that has this stretch.
//
// Let C·W have the singular values σ and vectors u and v, and let z = W⁻¹·v. Then C = Σ σ·u·zᵀ, so
// 2·tr(Aᵀ·C) <= 2·Σ σ·|A·z| <= Σ σ·(1 + |A·z|²). The mean square is thus at least sumS - Σ σ + tr(A·E·Aᵀ),
// with E = P - Σ σ·z·zᵀ, and each eigenvalue of E counts between least² and most² times in that trace.
func (m *moments) stretched(of vec.SVD, least, most float64) (bound float64, best vec.Matrix) {
	stretch, inverse := vec.SVD{U: of.V, V: of.V}, vec.SVD{U: of.V, V: of.V}
	for k, sigma := range of.Sigma[:m.dim] {
		stretch.Sigma[k], inverse.Sigma[k] = math.Abs(sigma), 1/math.Abs(sigma)
	}
	w, back := stretch.Compose(), inverse.Compose()
	product := m.c.Mul(&w)
	svd, rest, size := product.Decompose(m.dim), m.p, m.sumP
	bound = m.sumS
	for k, sigma := range svd.Sigma[:m.dim] {
		z := back.Apply(vec.Solid(svd.V[k][:]))
		rest.AddOuter(z.Times(-math.Abs(sigma)), z)
		bound, size, svd.Sigma[k] = bound-math.Abs(sigma), size+math.Abs(sigma)*z.Square(), 1
	}
	// The sum of the eigenvalues' sizes, and their sum, give those of each sign.
	sizes, trace := 0.0, rest[0][0]+rest[1][1]+rest[2][2]
	for _, sigma := range rest.Decompose(m.dim).Sigma {
		sizes += math.Abs(sigma)
	}
	bound += least*least*(sizes+trace)/2 - most*most*(sizes-trace)/2
	rotation := svd.Compose()
	// W and its inverse magnify the rounding of C by up to most/least.
	return bound - squaresRounding*(m.sumS+most*most*size)*most/least, rotation.Mul(&w)
}
