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
