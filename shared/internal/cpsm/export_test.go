package cpsm

// WithCrowded sets the number of points beyond which a continuous check uses bundles, and keeps no tube.
func WithCrowded(check Check, points int) Check {
	switch c := check.(type) {
	case *continuous:
		c.crowded = points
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
