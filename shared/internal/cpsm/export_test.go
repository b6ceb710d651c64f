package cpsm

// WithCrowded sets the number of points beyond which a continuous check uses bundles, and keeps no tube.
func WithCrowded(check Check, points int) Check {
	switch c := check.(type) {
	case *continuous:
		c.crowded = points
	case *uniqueContinuous:
		WithCrowded(c.reusing, points)
	case *exact:
		c.subset.crowded, c.subset.tubes.kept = points, points
	}
	return check
}

// TryAllHomes is the exact check with no short cut: it walks only once every point has a home.
func TryAllHomes(check Check, curve Curve, eps float64) Verdict {
	c := check.(*exact).homes
	return verdictOf(c.relaxed.Within(curve, eps) == Yes && anyHomes(c, 0))
}

// anyHomes tries every home for each point from s on.
func anyHomes(c *homes, s int32) bool {
	if int(s) == len(c.places) {
		return c.subset.walk() == Yes
	}
	for i, before := range c.subset.windows {
		if u, found := c.subset.tubes.stopOf(i, s); found {
			c.settle(i, u)
			found = anyHomes(c, s+1)
			if c.subset.windows[i] = before; found {
				return true
			}
		}
	}
	return false
}

// Widen gives the balls of a continuous check another eps, and leaves its walk as it is.
func Widen(check Check, eps float64) {
	b := check.(*continuous).balls
	b.begin(b.curve, eps)
}

// TryNearestHomes is the NS-compliant check, one point at a time.
func TryNearestHomes(check Check, curve Curve, eps float64) Verdict {
	c := check.(*homes)
	if c.relaxed.Within(curve, eps) != Yes {
		return No
	}
	defer c.openWindows()
	for s := range int32(len(c.places)) {
		home := 0
		for i := range c.legOf {
			if c.balls.segmentDist2(i, s) < c.balls.segmentDist2(home, s) {
				home = i
			}
		}
		u, _ := c.subset.tubes.stopOf(home, s)
		c.settle(home, u)
	}
	return c.subset.walk()
}

// FailBranch leaves an exact check with the steps of homes that no path can leave in time.
func FailBranch(check Check) {
	c := check.(*exact).homes
	defer c.openWindows()
	for i := range c.subset.windows {
		c.subset.windows[i].leaveAfter = never
	}
	c.subset.walk()
}

// BranchOnly is the continuous check for unique points without its guesses, which would mostly hide the rest. It
// also returns whether the corners have enough points.
func BranchOnly(check Check, curve Curve, eps float64) (_ Verdict, enough bool) {
	c := check.(*uniqueContinuous)
	if c.reusing.Within(curve, eps) != Yes {
		return No, false
	}
	return c.search(c.balls.limits.Effort), c.enoughPoints()
}
