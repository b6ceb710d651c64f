package web

import (
	"fmt"
	"io"
	"math"
	"os"
	"regexp"
	runtimemetrics "runtime/metrics"
	"slices"
	"strconv"
	"strings"

	"github.com/VictoriaMetrics/metrics"
)

// writeProcessMetrics writes the metrics of the Go runtime and the process. They include all that
// Prometheus's own client has, under its names, since dashboards and alerts are written for those.
func writeProcessMetrics(w io.Writer) {
	metrics.WriteProcessMetrics(w)
	metrics.WriteFDMetrics(w)
	write := func(name string, value any) { _, _ = fmt.Fprintln(w, name, value) } // the client has gone
	for _, m := range []struct{ name, source string }{
		{"go_gc_gogc_percent", "/gc/gogc:percent"},
		{"go_gc_gomemlimit_bytes", "/gc/gomemlimit:bytes"},
		{"go_sched_gomaxprocs_threads", "/sched/gomaxprocs:threads"},
	} {
		sample := []runtimemetrics.Sample{{Name: m.source}}
		runtimemetrics.Read(sample)
		write(m.name, sample[0].Value.Uint64())
	}
	if limit := regexp.MustCompile(`Max address space +(\d+|unlimited)`).FindStringSubmatch(proc("limits")); limit != nil {
		write("process_virtual_memory_max_bytes", strings.Replace(limit[1], "unlimited", strconv.FormatUint(math.MaxUint64, 10), 1))
	}
	// A line of names, and one of values.
	if table := regexp.MustCompile(`IpExt: (.*)\nIpExt: (.*)`).FindStringSubmatch(proc("net/netstat")); table != nil {
		names, values := strings.Fields(table[1]), strings.Fields(table[2])
		in, out := slices.Index(names, "InOctets"), slices.Index(names, "OutOctets")
		if min(in, out) >= 0 && len(values) == len(names) {
			write("process_network_receive_bytes_total", values[in])
			write("process_network_transmit_bytes_total", values[out])
		}
	}
}

// proc returns what Linux says of this process, or "" on another system.
func proc(name string) string {
	text, _ := os.ReadFile("/proc/self/" + name)
	return string(text)
}
