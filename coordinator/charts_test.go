//go:build unix

package coordinator_test

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// Answers that are made up: at the noise 0.1 all four seeds finish, and at 0.5 only the first. Those that time out have
// wild values, and claim to have recovered the plant.
const madeUp = `
	insert into tcpsm_store.answers (sweep_id, instance, work_items, samples, version, status, distance, lower_bound, seconds, work_seconds,
		planted_distance, plant_error, method, matrix, translation, path)
	select sweep_id, instance, 1, 1, '', case when done then 'optimal' else 'time_limit' end, case when done then seed else 1000 end,
		case when done then seed else 0 end, case when done then seed / 10.0 else 60 end, 1, 1, case when done and seed = 1 then 9 else 0 end,
		'adaptive', '{{1,0},{0,1}}', '{0,0}', '{0}'
	from tcpsm_store.instances, lateral (select noise < 0.2 or seed = 1 as done) fate`

func TestChartsKeepProvenValuesAndTimeOutsApart(t *testing.T) {
	t.Parallel()
	client, _ := open(t)
	submit(t, client, `inputs: [{generate: {noise: [0.1, 0.5], seed: 1..4}}]`)
	query(t, client, madeUp)
	charts, err := client.Charts(t.Context(), "s")
	check(t, err)
	want := map[string]string{
		"recovery-against-noise": `^noise,instances,share_finished,finished,share_recovered,interval_low,interval_high\n` +
			`0.1,4,1,4,0.75,0.3006\d+,0.9544\d+\n0.5,4,0.25,1,0,0,0.7934\d+\n$`, // Wilson's intervals, from SciPy's binomtest
		"distance-against-noise":     `\n0.1,4,1,4,2.5,1.75,3.25,0,\n0.5,4,0.25,1,1,1,1,3,1000\n$`,
		"running-time-against-noise": `timed_out,timed_out_median_seconds\n0.1,4,1,4,0.25,[^\n]*,0,\n0.5,4,0.25,1,0.1,0.1,0.1,3,60\n$`,
	}
	for _, c := range charts {
		if !regexp.MustCompile(cmp.Or(want[c.Name], "^$")).Match(c.CSV) || !bytes.Contains(c.SVG, []byte("5 of 8 instances finished")) {
			t.Errorf("%s has\n%s", c.Name, c.CSV)
		}
	}
	if len(charts) != len(want) {
		t.Errorf("there are %d charts", len(charts))
	}
}

func TestUnrelatedInputsAreNeitherRankedNorPooledTogether(t *testing.T) {
	t.Parallel()
	client, cfg := open(t)
	submit(t, client, `
inputs: [{curve: `+tutorial(t, "letters.csv#group=letter,curve=*")+`, points: `+tutorial(t, "field.csv")+`, labels: {"it's \\ <b>": =1}}]
options: {metric: discrete}
matrix: {outliers: [0, 1]}`)
	workUntil(t, client, cfg, allDone)
	charts, err := client.Charts(t.Context(), "s")
	check(t, err)
	var names []string
	for _, c := range charts {
		names = append(names, c.Name)
	}
	if slices.Contains(names, "distance-against-outliers") || !slices.Contains(names, "distance-by-input") {
		t.Errorf("the charts are %v", names)
	}
	var page strings.Builder
	check(t, client.Report(t.Context(), &page, "s"))
	if firsts := strings.Count(page.String(), `<tr class="first">`); firsts != 8 {
		t.Errorf("8 inputs have %d best matches", firsts)
	}
}
