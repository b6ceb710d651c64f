package worker

import (
	"sync/atomic"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
)

type metrics struct {
	samples atomic.Int64
	items   *prometheus.CounterVec
}

func (m *metrics) register(registry prometheus.Registerer, r *running) {
	in := promauto.With(registry)
	m.items = in.NewCounterVec(prometheus.CounterOpts{
		Name: "tcpsm_worker_items_total", Help: "Work items taken, by how they ended.",
	}, []string{"end"})
	in.NewCounterFunc(prometheus.CounterOpts{
		Name: "tcpsm_worker_samples_total", Help: "Transformations checked.",
	}, func() float64 { return float64(m.samples.Load()) })
	in.NewGaugeFunc(prometheus.GaugeOpts{
		Name: "tcpsm_worker_busy_threads", Help: "Threads that have a work item.",
	}, func() float64 { return float64(len(r.ids())) })
}
