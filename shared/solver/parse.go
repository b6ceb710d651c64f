package solver

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"github.com/tcpsm/tcpsm/internal/invalid"
)

// OptionNames returns the names that Set takes. Flags have - for _.
func OptionNames() []string {
	return []string{"metric", "cover", "transform", "scale", "pivot", "reflect", "epsilon", "method", "tolerance", "approx", "time_limit"}
}

// Set sets one option from its text, as in a flag or a sweep file, and checks the value.
// Case does not matter.
func (o *Options) Set(name, text string) error {
	next, text := o.WithDefaults(), strings.ToLower(strings.TrimSpace(text))
	err := next.parse(name, text)
	if err == nil {
		err = next.checkValues()
	}
	if err != nil {
		return err
	}
	return o.parse(name, text)
}

func (o *Options) parse(name, text string) (err error) {
	number := func(text string) float64 {
		x, bad := strconv.ParseFloat(strings.TrimSpace(text), 64)
		if bad != nil {
			err = invalid.Errorf("%s: %.100q is not a number", name, text)
		}
		return x
	}
	switch name {
	case "metric":
		o.Metric = Metric(text)
	case "cover":
		o.Cover = Cover(text)
	case "transform":
		o.Transform = Family(text)
	case "method":
		o.Method = Method(text)
	case "scale":
		least, most, found := strings.Cut(text, ":")
		if !found {
			return invalid.Errorf("scale %.100q must be MIN:MAX, like 0.5:2", text)
		}
		o.MinScale, o.MaxScale = number(least), number(most)
	case "pivot":
		o.Pivot = nil
		for coordinate := range strings.SplitSeq(text, ",") {
			o.Pivot = append(o.Pivot, number(coordinate))
		}
	case "reflect":
		if o.Reflect, err = strconv.ParseBool(cmp.Or(map[string]string{"yes": "1", "on": "1", "no": "0", "off": "0"}[text], text)); err != nil {
			return invalid.Errorf("reflect %.100q must be true or false", text)
		}
	case "epsilon":
		o.Epsilon = new(number(text))
	case "tolerance":
		o.Tolerance = number(text)
	case "approx":
		o.Approx = number(text)
	case "time_limit":
		if o.TimeLimit, err = time.ParseDuration(text); err != nil {
			return invalid.Errorf("time limit %.100q must be a duration with a unit, like 30s or 5m", text)
		}
	default:
		return invalid.Choice("option", name, OptionNames())
	}
	return err
}

// Text returns one option as Set takes it, or "" for one that is not set.
func (o Options) Text(name string) string {
	number := func(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
	switch name {
	case "metric":
		return string(o.Metric)
	case "cover":
		return string(o.Cover)
	case "transform":
		return string(o.Transform)
	case "method":
		return string(o.Method)
	case "reflect":
		return strconv.FormatBool(o.Reflect)
	case "pivot":
		coordinates := make([]string, len(o.Pivot))
		for d, x := range o.Pivot {
			coordinates[d] = number(x)
		}
		return strings.Join(coordinates, ",")
	}
	switch {
	case name == "scale" && o.MaxScale != 0:
		return number(o.MinScale) + ":" + number(o.MaxScale)
	case name == "epsilon" && o.Epsilon != nil:
		return number(*o.Epsilon)
	case name == "tolerance" && o.Tolerance != 0:
		return number(o.Tolerance)
	case name == "approx" && o.Approx != 0:
		return number(o.Approx)
	case name == "time_limit" && o.TimeLimit != 0:
		return o.TimeLimit.String()
	}
	return ""
}
