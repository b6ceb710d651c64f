package cpsm

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// crowded is the number of edges between two tubes beyond which a wall pays for itself.
const crowded = 200

// wall is a plane that touches a ball on the side that faces the points. An edge with both ends on
// that side cannot meet the ball. At a corner that sticks out of a cloud, that is nearly every edge.
type wall struct {
	built  bool
	normal vec.XYZ // towards the ball
	level  float64 // the least normal·p in the ball, less any rounding
	beyond []stop  // those of the later tube on the ball's side, in order
}

// partners returns the stops of tube j that an edge from stop v of tube i might reach, past
// a ball between them that holds no point.
func (t *tubes) partners(v *stop, i, j, ball int) []stop {
	if t.balls.solid == nil {
		return t.tube(j)
	}
	if !t.wall.built {
		t.buildWall(i, j, ball)
	}
	if t.wall.normal.Dot(t.balls.at(v.point)) >= t.wall.level {
		return t.tube(j)
	}
	return t.wall.beyond
}

func (t *tubes) buildWall(i, j, ball int) {
	w, centre := &t.wall, t.balls.solid[ball]
	// The normal halves the angle under which the ball sees the middles of the two tubes.
	w.normal = vec.XYZ{}
	for _, stops := range [2][]stop{t.tube(i), t.tube(j)} {
		var toward vec.XYZ
		for _, u := range stops {
			toward = toward.Sub(centre.Sub(t.balls.at(u.point)))
		}
		if length2 := toward.Square(); length2 > 0 {
			w.normal = w.normal.Sub(toward.Times(1 / math.Sqrt(length2)))
		}
	}
	w.level = w.normal.Dot(centre) - (t.balls.radius[ball]+t.balls.limits.Rounding)*math.Sqrt(w.normal.Square())
	w.built, w.beyond = true, w.beyond[:0]
	for _, u := range t.tube(j) {
		if w.normal.Dot(t.balls.at(u.point)) >= w.level {
			w.beyond = append(w.beyond, u)
		}
	}
}
