package freespace

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/frechet"
)

// With a memory and a reach of more than noReach times the distance, only the first outlines are scanned, for up to firstWork.
const noReach, firstWork = 0x1p-20, 1 << 10

// Matcher compares two curves. It keeps its memory from one pair to the next, and belongs to one goroutine.
type Matcher struct {
	Meter
	// Memory, if set, speeds up the search for a motion.
	Memory *Memory

	p    course
	rule frechet.Rule
	ways []*direction // those that the rule allows
	both [2]*direction

	found *direction // that has the coupling, or nil
	width float64    // of that
	kept  bool       // a path of outlines is in best, and else still in its diagram
	best  traversal

	explainer *explainer
}

// direction is the search for couplings that go one way along the second curve.
type direction struct {
	measurement
	course course
	legs   legs
	stroll stroll

	tried   bool     // its legs have been
	walks   bool     // and those have the coupling
	strolls bool     // or else its stroll has
	proofs  *diagram // that gave the last No, or nil if the ends did
}

// Begin takes two curves of one dimension. The motion places the first, and may be nil.
func (m *Matcher) Begin(first *Shape, motion Motion, second *Shape, rule frechet.Rule) {
	firstRing, secondRing := rule.Rings()
	m.p.set(first, motion, firstRing)
	m.rule, m.ways, m.found, m.width = rule, m.both[:1], nil, math.Inf(1)
	if m.restart(); rule.EitherWay {
		m.ways = m.both[:]
	}
	for k, w := range m.ways {
		if w == nil {
			w = new(direction)
			m.ways[k], w.meter, w.legs.part.meter, w.legs.p, w.legs.q = w, &m.Meter, &m.Meter, &m.p, &w.course
		}
		w.legs.memory = m.Memory.of(first, second, k)
		w.course.set(second, nil, secondRing)
		w.course.reversed, w.legs.rule, w.legs.whole, w.tried, w.walks, w.strolls = k == 1, rule, nil, false, false, false
		w.reset(obvious(&m.p, &w.course, rule))
	}
}

func (m *Matcher) outline(w *direction) {
	if w.legs.whole == nil {
		w.legs.whole = &w.diagram
		w.begin(&m.p, &w.course, m.rule, spot{}, spot{m.p.edges, w.course.edges})
	}
}

// Within decides whether the distance is at most eps, once after Begin. A No is a proof, unless it was stopped, and holds
// for every map of the motion. Without reach, a Yes has a coupling, which under the continuous metric may be off by the rounding of a leash.
func (m *Matcher) Within(eps float64) bool {
	for _, w := range m.ways {
		if m.decide(w, eps) {
			m.found, m.width, m.kept = w, eps, false
			return true
		}
		if !m.stopped {
			w.lower = larger(w.lower, eps)
		}
	}
	return false
}

func (m *Matcher) decide(w *direction, eps float64) bool {
	if w.proofs = nil; w.lower > eps*(1+lengthRounding*m.continuous()) {
		return false
	}
	if m.strolls(w, eps) {
		return true
	}
	w.proofs = &w.legs.part.diagram
	w.proofs.setRule(m.rule, m.p.points.Dim)
	if w.proofs.eps = eps; w.legs.memory.refutes(w.proofs, &m.p, &w.course) {
		return false
	}
	// A Yes with reach proves nothing, so it may come early. Hard proofs are left to single motions, and recalled from those.
	if m.outline(w); m.Memory != nil && m.p.reachAt(0) > noReach*eps {
		w.eps, w.proofs = eps, &w.diagram
		return !w.shut(firstWork)
	}
	for {
		if !w.tried && suit(&w.diagram) {
			w.tried = true
			if within, settled := w.legs.decide(eps, larger(w.width, eps)); settled {
				w.walks = within
				return within
			}
		}
		if within, settled := w.decide(eps); settled {
			if w.proofs = &w.diagram; !within && !m.stopped {
				w.legs.memory.keep(&w.diagram)
			}
			return within
		}
	}
}

func (m *Matcher) strolls(w *direction, eps float64) bool {
	w.strolls = m.p.motion == nil && m.rule.Pinned() && w.stroll.find(&m.p, &w.course, eps)
	return w.strolls
}

// continuous is 1 under that metric, and else 0.
func (m *Matcher) continuous() float64 {
	if m.rule.Discrete {
		return 0
	}
	return 1
}

// Measure narrows the distance to the gap that a function allows it, or as far as rounding does. It follows Begin, or a Yes.
// Even if it is stopped, it has a coupling. The motion must have no reach.
func (m *Matcher) Measure(gap func(distance float64) float64) Bracket {
	m.keep()
	for _, w := range m.ways {
		w.tried = w.walks && w != m.found
	}
	for {
		w := m.ways[0]
		if last := m.ways[len(m.ways)-1]; last.lower < w.lower {
			w = last
		}
		open := larger(gap(smaller(m.width, unbounded)), Exactly(smaller(m.width, unbounded)))
		if m.stopped || m.width-w.lower <= larger(open, w.rounding) {
			return Bracket{smaller(w.lower, m.width), m.width}
		}
		if w.legs.whole == nil && m.found != w && m.strolls(w, w.lower) { // as where the ends decide
			m.found, m.width = w, w.lower
		} else if m.outline(w); !w.tried && suit(&w.diagram) {
			m.measureLegs(w, gap)
		} else if width := w.step(m.width, open, &m.best); width < m.width {
			m.found, m.width, m.kept, w.walks, w.strolls = w, width, true, false, false
		}
	}
}

func (m *Matcher) measureLegs(w *direction, gap func(float64) float64) {
	b := w.legs.measure(Bracket{w.lower, m.width}, gap, w.walks)
	if w.tried, w.lower = true, b.Lower; b.Upper < m.width || w.walks {
		m.found, m.width, w.walks, w.strolls = w, b.Upper, true, false
	}
	w.rounding = larger(w.rounding, legPrecision*w.lower)
}

// keep saves the path of a Yes from its diagram.
func (m *Matcher) keep() {
	if m.found != nil && !m.kept && !m.found.walks && !m.found.strolls {
		m.kept = true
		m.best.keep(&m.found.diagram)
	}
}

// Coupling returns the one behind a Yes or a Measure. It is valid until the next Begin.
func (m *Matcher) Coupling() frechet.Coupling {
	if m.keep(); m.found.strolls {
		return frechet.Coupling{Pairs: m.found.stroll.pairs, Reversed: m.found.course.reversed}
	}
	if m.found.walks {
		return frechet.Coupling{Pairs: m.found.legs.pairs, Reversed: m.found.course.reversed}
	}
	return frechet.Coupling{Pairs: m.best.pairs, Reversed: m.found.course.reversed}
}
