package worker

import (
	"sync/atomic"
	"time"

	vm "github.com/VictoriaMetrics/metrics"

	"github.com/tcpsm/tcpsm/internal/web"
)

type metrics struct {
	samples, indexes *vm.Counter
	items            *web.Family
	busy             atomic.Int64

	// The rate is over the last second or two, and belongs to the goroutine of the heartbeats.
	rate      float64
	counted   uint64
	countedAt time.Time
}

func (m *metrics) register(registry *web.Registry) {
	m.items = registry.Counters("tcpsm_worker_items_total", "Work items taken, by how they ended.", "end")
	m.samples = registry.Counter("tcpsm_worker_samples_total", "Transformations checked.")
	m.indexes = registry.Counter("tcpsm_worker_indexes_total", "Indexes built for searches in large clouds.")
	registry.Gauge("tcpsm_worker_busy_threads", "Threads that have a work item.", func() float64 { return float64(m.busy.Load()) })
}

func (m *metrics) samplesPerSecond() float64 {
	if elapsed := time.Since(m.countedAt); elapsed >= time.Second {
		samples := m.samples.Get()
		m.rate, m.counted, m.countedAt = float64(samples-m.counted)/elapsed.Seconds(), samples, time.Now()
	}
	return m.rate
}
