package web

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func TestMetricsAreInTheTextFormat(t *testing.T) {
	r, response := new(Registry), httptest.NewRecorder()
	r.Counter("a_total", "Some.").Add(3)
	r.Counters("b_total", "More.", "fate").Inc(`la"te`)
	r.Gauge("c", "Now.", nil).Set(0.5)
	r.ServeHTTP(response, httptest.NewRequestWithContext(t.Context(), http.MethodGet, "/", nil))
	const want = `# HELP a_total Some.
# TYPE a_total counter
a_total 3
# HELP b_total More.
# TYPE b_total counter
b_total{fate="la\"te"} 1
# HELP c Now.
# TYPE c gauge
c 0.5
`
	if got := response.Body.String(); !strings.HasPrefix(got, want) || !strings.Contains(got, "\ngo_goroutines ") {
		t.Errorf("got %s", got)
	}
}
