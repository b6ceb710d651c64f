package adaptive

import (
	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

// grossness is how far beyond its level, as a share of that, a probe is asked for a failure, in turn.
var grossness = [...]float64{4, 2, 1, 0.6, 0.35, 0.2, 0.1, 0.05, 0.02}

// lenient is a sample whose vertices have some reach, which lets a check say Yes without a path.
type lenient struct {
	*transform.Pose
	reach float64
}

func (l *lenient) At(i int) (vertex []float64, reach float64) {
	vertex, _ = l.Pose.At(i)
	return vertex, l.reach
}

// try checks the thread's pose at a level. A recurrence names the first vertices that fail, which may barely do so
// and then cut off little. With outliers that multiplies, so it is asked for gross failures first.
func (f *refuter) try(level float64) cpsm.Verdict {
	if v := f.thread.In.Version; v.Outliers > 0 && (v.TwoCurves || !v.Discrete && !v.AllPoints) {
		for _, share := range grossness {
			if f.lenient = (lenient{f.thread.Pose, share * level}); f.probe.Within(&f.lenient, level) == cpsm.No {
				return cpsm.No
			}
		}
	}
	return f.probe.Within(f.thread.Pose, level)
}
