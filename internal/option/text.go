package option

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"github.com/tcpsm/tcpsm/internal/invalid"
)

// Parse sets the option from its text in lower case. It does not check the value.
func (o *Option[O]) Parse(options *O, text string) (err error) {
	number := func(text string) float64 {
		x, bad := strconv.ParseFloat(strings.TrimSpace(text), 64)
		if bad != nil {
			err = invalid.Errorf("%s: %.100q is not a number", o.Name, text)
		}
		return x
	}
	mustBe := func(what string) error {
		return invalid.Errorf("%s %.100q must be %s", strings.ReplaceAll(o.Name, "_", " "), text, what)
	}
	switch field := o.Field(options).(type) {
	case *string:
		*field = text
	case *bool:
		if *field, err = strconv.ParseBool(cmp.Or(map[string]string{"yes": "1", "on": "1", "no": "0", "off": "0"}[text], text)); err != nil {
			return mustBe("true or false")
		}
	case *int:
		x := number(text) // a range in a sweep file spells a million as 1e+06
		if *field = int(int32(x)); err != nil || float64(*field) != x {
			return mustBe("a whole number, below two billion")
		}
	case *float64:
		*field = number(text)
	case **float64:
		*field = new(number(text))
	case *[]float64:
		*field = nil
		for coordinate := range strings.SplitSeq(text, ",") {
			*field = append(*field, number(coordinate))
		}
	case Range:
		least, most, found := strings.Cut(text, ":")
		if !found {
			return mustBe("MIN:MAX, like " + o.Default)
		}
		*field.Min, *field.Max = number(least), number(most)
	case *time.Duration:
		if *field, err = time.ParseDuration(text); err != nil {
			return mustBe("a duration with a unit, like 30s or 5m")
		}
	}
	return err
}

// IsZero reports that the option's field has its zero value.
func (o *Option[O]) IsZero(options *O) bool {
	switch field := o.Field(options).(type) {
	case *string:
		return *field == ""
	case *bool:
		return !*field
	case *int:
		return *field == 0
	case *float64:
		return *field == 0
	case **float64:
		return *field == nil
	case *[]float64:
		return len(*field) == 0
	case Range:
		return *field.Min == 0 && *field.Max == 0
	case *time.Duration:
		return *field == 0
	}
	panic("option " + o.Name + " has a field of an unknown type")
}

// Text returns the option as Parse takes it, or "" if it is not set. A switch and a count always are.
func (o *Option[O]) Text(options *O) (text string) {
	number := func(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
	switch field := o.Field(options).(type) {
	case *bool:
		return strconv.FormatBool(*field)
	case *int:
		return strconv.Itoa(*field)
	case *string:
		text = *field
	case *float64:
		text = number(*field)
	case **float64:
		text = number(*cmp.Or(*field, new(0.0)))
	case *[]float64:
		coordinates := make([]string, len(*field))
		for d, x := range *field {
			coordinates[d] = number(x)
		}
		text = strings.Join(coordinates, ",")
	case Range:
		text = number(*field.Min) + ":" + number(*field.Max)
	case *time.Duration:
		text = field.String()
	}
	if o.IsZero(options) {
		return ""
	}
	return text
}
