package freespace

// Meter counts the work of a matcher, and lets its owner stop that.
type Meter struct {
	Work int64 // in the unit of cpsm.Limits
	// Stop, if set, is asked every few microseconds.
	Stop func() bool

	next    int64
	stopped bool
}

// askEvery is the work between two calls of Stop. It exceeds that of the first coupling.
const askEvery = 2000

func (m *Meter) restart() { m.stopped, m.next = false, m.Work+askEvery }

func (m *Meter) due() bool {
	if m.Work >= m.next && m.Stop != nil {
		m.next, m.stopped = m.Work+askEvery, m.stopped || m.Stop()
	}
	return m.stopped
}

// Stopped reports that the answers since Begin are cut short.
func (m *Meter) Stopped() bool { return m.stopped }
