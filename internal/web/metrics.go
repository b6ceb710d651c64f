package web

import (
	"fmt"
	"net/http"

	"github.com/VictoriaMetrics/metrics"
)

// Registry holds the metrics of one service, and serves them in the Prometheus text format with
// those of the Go runtime and the process. All must be added before it is served.
//
// Prometheus's own client would register its protocol buffers whenever the program starts, which is
// an eighth of the time of a small solve.
type Registry struct{ families []*Family }

// Family is the metrics of one name.
type Family struct {
	name, kind, help, label string
	set                     *metrics.Set
}

func (r *Registry) add(name, kind, help, label string) *Family {
	f := &Family{name, kind, help, label, metrics.NewSet()}
	r.families = append(r.families, f)
	return f
}

// Counter adds a counter.
func (r *Registry) Counter(name, help string) *metrics.Counter {
	return r.add(name, "counter", help, "").set.NewCounter(name)
}

// Counters adds a counter for each value that a label will have.
func (r *Registry) Counters(name, help, label string) *Family {
	return r.add(name, "counter", help, label)
}

// Gauge adds a gauge. With a function it has that value, and otherwise the one that it is set to.
func (r *Registry) Gauge(name, help string, value func() float64) *metrics.Gauge {
	return r.add(name, "gauge", help, "").set.NewGauge(name, value)
}

// Inc counts one for a value of the label.
func (f *Family) Inc(value string) {
	f.set.GetOrCreateCounter(fmt.Sprintf("%s{%s=%q}", f.name, f.label, value)).Inc()
}

func (r *Registry) ServeHTTP(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Type", "text/plain; version=0.0.4; charset=utf-8")
	for _, f := range r.families {
		_, _ = fmt.Fprintf(w, "# HELP %s %s\n# TYPE %[1]s %[3]s\n", f.name, f.help, f.kind) // the client has gone
		f.set.WritePrometheus(w)
	}
	writeProcessMetrics(w)
}
