package adaptive

import "math"

// odds learns at which sizes of cell a refutation pays, since that differs from instance to
// instance. It affects the time alone.
type odds struct {
	levels [32]struct {
		failures float64 // a running mean over recent tries
		wait     int     // cells to let pass before the next try
		backOff  int
	}
}

// level groups cells by the ratio of their reach to the distance, three to a doubling.
func (o *odds) level(ratio float64) int {
	return int(max(0, min(float64(len(o.levels)-1), 12-3*math.Log2(ratio))))
}

func (o *odds) worthTrying(level int) bool {
	l := &o.levels[level]
	l.wait--
	return level > 0 && l.wait < 0
}

func (o *odds) record(level int, refuted bool) {
	l := &o.levels[level]
	if l.failures *= 0.875; !refuted {
		l.failures += 0.125
	}
	if l.failures < 0.6 {
		l.backOff = 0
	} else {
		l.backOff = min(2*l.backOff+1, 255)
	}
	l.wait = l.backOff
}
