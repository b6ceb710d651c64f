package freespace

// everywhere returns the window of all paths.
func (d *diagram) everywhere() window {
	last := d.q.count() - 1
	switch {
	case d.rule.Closed:
		return d.lap(0, last)
	case d.rule.Partial:
		return window{last: last, lastEnd: last}
	}
	return window{firstEnd: last, lastEnd: last}
}

// lap returns the window of the paths that start in some columns of a ring.
func (d *diagram) lap(first, last int) window {
	w := window{first: first, last: last, lastEnd: last + d.q.count()}
	if !d.rule.Partial {
		w.firstEnd = first + d.q.count()
	}
	return w
}

// find looks for a path at the diagram's distance. If there is one, it returns a bound on all: none has a shorter leash.
func (d *diagram) find() (bound float64, found bool) {
	w, began := d.everywhere(), d.meter.Work
	defer func() { d.finding = d.meter.Work - began }()
	if !d.cross(w) {
		return 0, false
	}
	bound = d.ending.bound
	if !d.rule.Closed || d.closes(w) {
		return bound, true
	}
	// The cheapest path mostly starts where the cheapest closed one does.
	start := d.path.first
	return bound, d.findLap(d.lap(start, start)) || d.findLap(d.lap(0, start-1)) || d.findLap(d.lap(start+1, w.last))
}

// findLap looks for a path on a ring that ends where it starts, or no later if the rule is partial. Each such path is in
// one half of the window, so a scan need only ask that both its ends are.
func (d *diagram) findLap(w window) bool {
	for w.first <= w.last && d.cross(w) {
		if d.closes(w) {
			return true
		}
		if w.first < w.last {
			middle := (w.first + w.last) / 2
			halves := [2]window{d.lap(w.first, middle), d.lap(middle+1, w.last)}
			if d.path.first > middle {
				halves[0], halves[1] = halves[1], halves[0]
			}
			return d.findLap(halves[0]) || d.findLap(halves[1])
		}
		// No path from here on gets round to an earlier position, so none can start at one either.
		w.from = d.ending.at
	}
	return false
}

// cross scans a window, and follows the cheapest path to one of its ends. It reports whether there is any.
func (d *diagram) cross(w window) bool {
	ends, bound := d.arrive(w), d.eps
	if len(ends) == 0 {
		return false
	}
	// From a single column, the start is raised only when nothing else is left.
	if last := len(ends) - 1; d.rule.Closed && w.first == w.last && last > 0 && ends[last].column == w.lastEnd && ends[last].at > d.earliest(w, w.first) {
		ends = ends[:last]
	}
	d.ending = ends[0]
	for _, end := range ends {
		if bound = smaller(bound, end.bound); end.cost < d.ending.cost {
			d.ending = end
		}
	}
	d.ending.bound = bound
	return d.walkBack(w, d.ending.column)
}

// earliest returns the first position of a column at which a path of the window may start.
func (d *diagram) earliest(w window, column int) float64 {
	return larger(w.from, d.q.meet(column, &d.p, &d.p.pieces[0], d.eps+d.p.reachOf(0), d.rule.Discrete).lo)
}

// closes reports that the path keeps to the rule for a ring. One that ends in the column that it starts in can stay on
// its last side up to any later position.
func (d *diagram) closes(w window) bool {
	if beyond := d.path.last - d.path.first - d.q.count(); beyond != 0 {
		return beyond < 0 && d.rule.Partial
	}
	return d.ending.at <= d.earliest(w, d.path.first)
}
