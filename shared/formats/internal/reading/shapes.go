package reading

import "math"

// Shapes gathers the points of a file that holds many things. A *feature* has properties and *parts*, each
// a line or some loose points. It is held until it ends, and then what the selector does not want is dropped.
type Shapes struct {
	r *Reading
	choice

	parts      []part // of the current feature
	settled    int    // the points of earlier features
	last       [2]float64
	afterLine  bool // the last part that ended was a line, and counted
	some, none bool // there are positions with a height, and without
	spatial    bool // the points are stored with heights
	skipped    int  // for missing coordinates, before the current feature
}

type part struct {
	count, stored int32 // which differ if the choice is closed, or coordinates are missing
	isLine        bool
	continues     bool // it begins where the part before it was cut at the antimeridian
}

// Selects reports whether the selector chooses among features or rows.
func (r *Reading) Selects() bool {
	return r.Selector.Peek("where")+r.Selector.Peek("group")+r.Selector.Peek("curve") != ""
}

// Shapes returns the reading's gatherer of features. All points must then go through it.
func (r *Reading) Shapes() *Shapes {
	if r.shapes == nil {
		r.shapes = &Shapes{r: r, choice: newChoice(r)}
	}
	return r.shapes
}

// Restart forgets all features so far, for a file in which better ones follow.
func (s *Shapes) Restart() {
	r := s.r
	*s = Shapes{r: r, choice: newChoice(r)}
	r.points, r.pieces, r.Curves, r.CurveCount, r.Title, r.skipped = store{}, pieces{}, nil, 0, "", 0
}

// Begin begins a part of the current feature.
func (s *Shapes) Begin(isLine bool) {
	if last := len(s.parts) - 1; last >= 0 && !isLine && !s.parts[last].isLine {
		return // a million points need not be a million parts
	} else if last >= 0 && s.parts[last].count == 0 {
		s.parts = s.parts[:last]
	}
	s.parts = append(s.parts, part{isLine: isLine})
}

// Loosen says that the last part is loose points after all.
func (s *Shapes) Loosen() {
	if len(s.parts) > 0 {
		s.parts[len(s.parts)-1].isLine = false
	}
}

// Add adds a point of any dimension to the current part.
func (s *Shapes) Add(line int, point ...float64) {
	p, before := &s.parts[len(s.parts)-1], s.r.Len()
	if len(point) >= 2 {
		if p.count == 0 && s.r.Geographic {
			p.continues = acrossAntimeridian(s.last, [2]float64(point))
		}
		s.last = [2]float64(point)
	}
	if p.count++; !s.closed {
		s.r.Add(line, point...)
	}
	p.stored += int32(s.r.Len() - before)
}

// Writers that cut a line at the antimeridian may stay cutSlack degrees short of it.
const cutSlack = 1e-3

// acrossAntimeridian reports whether two positions are one place, on its two sides.
func acrossAntimeridian(a, b [2]float64) bool {
	return math.Abs(math.Abs(a[0]-b[0])-360) <= 2*cutSlack && math.Abs(a[1]-b[1]) <= cutSlack
}

// Position adds a place on a map, whose height is NaN if it has none. Heights count if all places have
// one and the map is planar.
func (s *Shapes) Position(line int, x, y, height float64) {
	has := !math.IsNaN(height)
	if !math.IsNaN(x + y) { // a missing place says nothing of heights
		s.some, s.none = s.some || has, s.none || !has
	}
	if s.r.Len() == 0 {
		s.spatial = has && !s.none
	}
	switch {
	case !s.spatial:
		s.Add(line, x, y)
	case has:
		s.Add(line, x, y, height)
	default:
		s.Add(line, x, y, 0)
	}
}

// Flat says that there are heights, which the reader leaves out.
func (s *Shapes) Flat() { s.some, s.none = true, true }

// End ends a feature.
func (s *Shapes) End() {
	points, from, kept := &s.r.points, s.settled, false
	passes := s.Passes()
	for _, p := range s.parts {
		if passes && p.count > 0 {
			continues := p.continues && p.isLine && s.afterLine
			rank := s.judge(int(p.count), p.isLine, continues)
			if rank > s.best {
				s.best, s.settled, s.joined, s.r.Title = rank, 0, 0, shortName(s.name())
			}
			if rank > 0 && rank == s.best {
				s.keep(p, from, continues)
				kept = true
			}
		}
		from, s.afterLine = from+int(p.stored), passes && p.isLine
	}
	if !kept {
		s.r.skipped = s.skipped
	}
	points.count, s.parts, s.skipped, s.r.pieces.inFeature = s.settled, s.parts[:0], s.r.skipped, false
	s.next()
	s.closed = s.closed && math.Abs(s.last[0]) < 180-cutSlack // or the next feature may continue the line
}

// keep settles a part whose points begin at a row.
func (s *Shapes) keep(p part, from int, continues bool) {
	s.r.points.move(s.settled, from, int(p.stored))
	if s.settled += int(p.stored); !p.continues {
		s.joined++
	}
	if title := s.r.Title; title != "" && title != s.name() && title != shortName(s.name()) {
		s.r.Title = ""
	}
	if s.curve == Each {
		s.assign(p, continues)
	}
}

// finish returns the dimension.
func (s *Shapes) finish() (int, error) {
	dim := s.r.points.dim
	if s.some && (s.none || s.r.Geographic) {
		dim = 2
		s.r.Note("left out the heights")
	}
	return dim, s.choice.finish()
}
