package sweep

import (
	"math"
	"slices"
	"strings"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/internal/planted"
)

// generatorKeys are in the order in which they vary, the last fastest.
var generatorKeys = []string{"motion", "dimension", "vertices", "points", "spikes", "noise", "seed"}

// grid is the generator's parameters, each with its values.
type grid struct {
	motions []string
	numbers map[string][]span
	sized   bool // the points are given
}

func parameter(p *planted.Params, key string) float64 {
	switch key {
	case "dimension":
		return float64(p.Dimension)
	case "vertices":
		return float64(p.Vertices)
	case "points":
		return float64(p.Points)
	case "spikes":
		return float64(p.Spikes)
	case "noise":
		return p.Noise
	}
	return float64(p.Seed)
}

func setParameter(p *planted.Params, key string, x float64) {
	switch key {
	case "dimension":
		p.Dimension = int(x)
	case "vertices":
		p.Vertices = int(x)
	case "points":
		p.Points = int(x)
	case "spikes":
		p.Spikes = int(x)
	case "noise":
		p.Noise = x
	default:
		p.Seed = int64(x)
	}
}

func (s source) grid(given fields) (g *grid, err error) {
	defaults := planted.Default()
	g = &grid{motions: []string{defaults.Motion}, numbers: map[string][]span{}, sized: given.get("points") != nil}
	for _, key := range generatorKeys[1:] {
		g.numbers[key] = []span{{first: parameter(&defaults, key), step: 1, count: 1}}
	}
	for i := 0; i < len(given) && err == nil; i++ {
		if f := given[i]; f.key == "motion" {
			g.motions, err = s.texts(f, planted.Motions)
		} else if f.key != "curve" {
			g.numbers[f.key], err = s.spans(f)
		}
	}
	return g, err
}

// texts reads one text or a list of them, which must be among the valid ones if those are given.
func (s source) texts(f field, valid []string) (out []string, err error) {
	nodes, err := s.alternatives(f)
	for _, n := range nodes {
		text, err := s.text(n, f.key)
		if lower := strings.ToLower(text); slices.Contains(valid, lower) {
			text = lower
		} else if err == nil && valid != nil {
			err = s.at(n, invalid.Choice(f.key, text, valid))
		}
		if err != nil {
			return nil, err
		}
		out = append(out, text)
	}
	return out, err
}

func (s source) spans(f field) (out []span, err error) {
	nodes, err := s.alternatives(f)
	for _, n := range nodes {
		r, err := s.span(n, f.key)
		if err != nil {
			return nil, err
		}
		whole := r.first == math.Trunc(r.first) && r.step == math.Trunc(r.step)
		if f.key != "noise" && (!whole || max(-r.first, r.at(r.count-1)) >= 0x1p53) {
			return nil, s.errorf(n, "%s must be a whole number below 2^53, not %s", f.key, n.Value)
		}
		out = append(out, r)
	}
	return out, err
}

func (r span) has(x float64) bool {
	i := math.Round((x - r.first) / r.step)
	return i >= 0 && i < float64(r.count) && r.at(int(i)) == x
}

func (g *grid) size() float64 {
	size := float64(len(g.motions))
	for _, spans := range g.numbers {
		count := 0
		for _, r := range spans {
			count += r.count
		}
		size *= float64(count)
	}
	return size
}

// each yields every combination of the parameters.
func (g *grid) each(yield func(*planted.Params) bool) {
	var p planted.Params
	var vary func(keys []string) bool
	vary = func(keys []string) bool {
		if len(keys) == 0 {
			return yield(&p)
		}
		for _, r := range g.numbers[keys[0]] {
			for i := range r.count {
				if setParameter(&p, keys[0], r.at(i)); !vary(keys[1:]) {
					return false
				}
			}
		}
		return true
	}
	for _, p.Motion = range g.motions {
		if !vary(generatorKeys[1:]) {
			return
		}
	}
}
