package dispatch

import (
	"github.com/VictoriaMetrics/metrics"

	"github.com/tcpsm/tcpsm/internal/web"
)

// Metrics outlive any one loop.
type Metrics struct {
	instances, reports       *web.Family
	samples, failures        *metrics.Counter
	leading, flying          *metrics.Gauge
	threads, sweeps, workers *metrics.Gauge
}

// NewMetrics registers a coordinator's metrics.
func NewMetrics(r *web.Registry) *Metrics {
	const prefix = "tcpsm_coordinator_"
	return &Metrics{
		instances: r.Counters(prefix+"instances_total", "Instances that ended, by status.", "status"),
		reports:   r.Counters(prefix+"reports_total", "Reports from workers, by what became of them.", "fate"),
		samples:   r.Counter(prefix+"samples_total", "Transformations checked in the merged outcomes."),
		failures:  r.Counter(prefix+"item_failures_total", "Attempts at work items that failed."),
		leading:   r.Gauge(prefix+"leading", "1 while this coordinator leads.", nil),
		flying:    r.Gauge(prefix+"items_in_flight", "Work items sent and not yet reported.", nil),
		threads:   r.Gauge(prefix+"worker_threads", "Threads of the workers heard lately.", nil),
		workers:   r.Gauge(prefix+"workers", "Workers heard lately.", nil),
		sweeps:    r.Gauge(prefix+"active_sweeps", "Sweeps that have work left.", nil),
	}
}

func (m *Metrics) observe(d *dispatcher) {
	m.leading.Set(1)
	m.flying.Set(float64(d.flying))
	m.threads.Set(float64(d.fleet.threads))
	m.workers.Set(float64(len(d.fleet.workers)))
	m.sweeps.Set(float64(len(d.sweeps)))
}

func (m *Metrics) idle() {
	for _, g := range []*metrics.Gauge{m.leading, m.flying, m.threads, m.workers, m.sweeps} {
		g.Set(0)
	}
}
