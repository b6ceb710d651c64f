package web

import (
	"context"
	"net/http"
	"net/http/httptest"
	"testing"
)

func TestWhoIsServed(t *testing.T) {
	site := Site{Metrics: new(Registry), Health: func(context.Context) (string, bool) { return "waiting", false }}
	for _, c := range []struct {
		token, method, url, password string
		want                         int
	}{
		{"", http.MethodGet, "http://localhost:80/metrics", "", http.StatusOK},
		{"", http.MethodGet, "http://[::1]:80/metrics", "", http.StatusOK},
		{"", http.MethodGet, "http://rebound.example/metrics", "", http.StatusForbidden},
		{"", http.MethodPost, "http://localhost/metrics", "", http.StatusMethodNotAllowed},
		{"sesame", http.MethodGet, "http://head.example/metrics", "sesame", http.StatusOK},
		{"sesame", http.MethodGet, "http://localhost/metrics", "", http.StatusUnauthorized},
		{"sesame", http.MethodGet, "http://head.example/healthz", "", http.StatusServiceUnavailable},
	} {
		request, response := httptest.NewRequestWithContext(t.Context(), c.method, c.url, nil), httptest.NewRecorder()
		request.SetBasicAuth("anyone", c.password)
		if site.Handler(c.token).ServeHTTP(response, request); response.Code != c.want {
			t.Errorf("%+v: got %d", c, response.Code)
		}
	}
}
