package cpsm

// WithCrowded sets the number of points beyond which a continuous check uses bundles.
func WithCrowded(check Check, points int) Check {
	switch c := check.(type) {
	case *continuous:
		c.crowded = points
	case *exact:
		c.subset.crowded = points
	}
	return check
}
