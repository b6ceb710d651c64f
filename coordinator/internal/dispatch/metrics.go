package dispatch

import (
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
)

// Metrics outlive any one loop.
type Metrics struct {
	instances, reports       *prometheus.CounterVec
	samples, failures        prometheus.Counter
	leading, flying          prometheus.Gauge
	threads, sweeps, workers prometheus.Gauge
}

// NewMetrics registers a coordinator's metrics.
func NewMetrics(registry prometheus.Registerer) *Metrics {
	in := promauto.With(registry)
	counter := func(name, help string) prometheus.CounterOpts {
		return prometheus.CounterOpts{Name: "tcpsm_coordinator_" + name, Help: help}
	}
	gauge := func(name, help string) prometheus.Gauge {
		return in.NewGauge(prometheus.GaugeOpts(counter(name, help)))
	}
	return &Metrics{
		instances: in.NewCounterVec(counter("instances_total", "Instances that ended, by status."), []string{"status"}),
		reports:   in.NewCounterVec(counter("reports_total", "Reports from workers, by what became of them."), []string{"fate"}),
		samples:   in.NewCounter(counter("samples_total", "Transformations checked in the merged outcomes.")),
		failures:  in.NewCounter(counter("item_failures_total", "Attempts at work items that failed.")),
		leading:   gauge("leading", "1 while this coordinator leads."),
		flying:    gauge("items_in_flight", "Work items sent and not yet reported."),
		threads:   gauge("worker_threads", "Threads of the workers heard lately."),
		workers:   gauge("workers", "Workers heard lately."),
		sweeps:    gauge("active_sweeps", "Sweeps that have work left."),
	}
}

func (m *Metrics) observe(d *dispatcher) {
	m.leading.Set(1)
	m.flying.Set(float64(d.flying))
	m.threads.Set(float64(d.fleet.total))
	m.workers.Set(float64(len(d.fleet.workers)))
	m.sweeps.Set(float64(len(d.sweeps)))
}

func (m *Metrics) idle() {
	for _, g := range []prometheus.Gauge{m.leading, m.flying, m.threads, m.workers, m.sweeps} {
		g.Set(0)
	}
}
