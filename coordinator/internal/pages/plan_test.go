package pages

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/tcpsm/tcpsm/coordinator/internal/store"
)

// plansOf takes the varied parameters, and their combinations with commas between.
func plansOf(generated bool, varied, combinations string) (titles []string) {
	s := &study{store.Study{Generated: generated}, map[store.Parameter][]string{}}
	var rows [][]string
	for row := range strings.SplitSeq(combinations, ",") {
		rows = append(rows, strings.Fields(row))
	}
	for i, name := range strings.Fields(varied) {
		p, _ := store.ParameterNamed(name)
		for _, row := range rows {
			if !slices.Contains(s.values[p], row[i]) {
				s.values[p] = append(s.values[p], row[i])
			}
		}
		s.Varied = append(s.Varied, p)
	}
	planner := newPlanner(s, store.Filter{})
	for _, row := range rows {
		var values []string
		for _, axis := range planner.few {
			values = append(values, row[slices.Index(s.Varied, axis)])
		}
		planner.combinations = append(planner.combinations, values)
	}
	for _, made := range planner.plans() {
		title := made.quantity + "/" + made.by.Name
		for _, axis := range made.series {
			title += "+" + axis.Name
		}
		titles = append(titles, title)
	}
	return titles
}

func TestAStudyGetsTheChartsThatItAsksFor(t *testing.T) {
	for _, c := range []struct {
		generated                  bool
		varied, combinations, want string
	}{
		{true, "seed", "1, 2", "[recovered/input distance/input]"},
		{true, "noise metric seed", "1 a 1, 1 b 2, 2 a 1, 2 b 2", "[recovered/noise+metric distance/noise+metric seconds/noise+metric]"},
		{true, "k requested_method", "1 a, 1 b, 2 a, 2 b", "[recovered/k+requested_method seconds/k+requested_method distance/k+requested_method]"},
		{false, "input k", "a 1, b 2", "[seconds/k+input distance/input]"},
		{false, "epsilon", "1, 2", "[feasible/epsilon distance/epsilon seconds/epsilon]"},
		{false, "metric time_limit", "a 1, a 2, b 1, b 2", "[distance/time_limit+metric seconds/metric]"},
		{false, "metric time_limit", "a 1, b 2", "[distance/metric seconds/metric]"},
	} {
		if got := fmt.Sprint(plansOf(c.generated, c.varied, c.combinations)); got != c.want {
			t.Errorf("%s of %s: got %s", c.varied, c.combinations, got)
		}
	}
}
