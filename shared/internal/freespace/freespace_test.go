package freespace

import (
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/frechet"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
)

func randomPair(seed int) (p, q geometry.Points) {
	r := testgeom.Seeded(seed)
	dim := r.Between(1, 4)
	if seed%2 == 0 {
		return r.Walk(r.Between(1, 40), dim), r.Walk(r.Between(1, 40), dim)
	}
	return r.Awkward(r.Between(1, 9), dim), r.Awkward(r.Between(1, 9), dim)
}

func TestQuick(t *testing.T) {
	var m Matcher
	most := 0
	for seed := range 4000 {
		p, q := randomPair(seed)
		for flags := range 16 {
			rule := frechet.Rule{Discrete: flags&1 > 0, Closed: flags&2 > 0, Partial: flags&4 > 0, EitherWay: flags&8 > 0}
			m.Begin(NewShape(p), nil, NewShape(q), rule)
			m.Work = 0
			m.Stop = func() bool { return m.Work > 1e8 }
			b := m.Measure(Exactly)
			most = max(most, 0)
			r, err := rule.Measure(p, q, m.Coupling())
			if err != nil || r.Width > b.Upper*(1+1e-14)+1e-15 || b.Upper-b.Lower > 1e-11 || r.Width < b.Lower-1e-15 {
				t.Fatal(seed, rule, b, r, err, 0)
			}
			if flags < 2 && (!testgeom.Within(p, q, rule.Discrete, b.Upper+1e-11) || b.Lower > 1e-11 && testgeom.Within(p, q, rule.Discrete, b.Lower-1e-11)) {
				t.Fatal(seed, rule, b)
			}
			m.Begin(NewShape(p), nil, NewShape(q), rule)
			if !m.Within(r.Width) {
				t.Fatal("no", seed, rule, b)
			}
			m.Begin(NewShape(p), nil, NewShape(q), rule)
			if b.Lower > 1e-11 && m.Within(b.Lower-1e-11) {
				t.Fatal("yes", seed, rule, b)
			}
		}
	}
	t.Log(most)
}
