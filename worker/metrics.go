package worker

import (
	vm "github.com/VictoriaMetrics/metrics"

	"github.com/tcpsm/tcpsm/internal/web"
)

type metrics struct {
	samples *vm.Counter
	items   *web.Family
}

func (m *metrics) register(registry *web.Registry, r *running) {
	m.items = registry.Counters("tcpsm_worker_items_total", "Work items taken, by how they ended.", "end")
	m.samples = registry.Counter("tcpsm_worker_samples_total", "Transformations checked.")
	registry.Gauge("tcpsm_worker_busy_threads", "Threads that have a work item.", func() float64 { return float64(len(r.ids())) })
}
