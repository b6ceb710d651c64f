package reading

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tcpsm/tcpsm/internal/invalid"
)

const (
	// MostListed is the number of curves whose names are kept.
	MostListed = 10_000
	maxGroups  = 1_000_000
)

// Curve is one of a file's curves.
type Curve struct {
	Name   string
	Points int
}

// How well a part fits the selector. Only the parts of the best rank in the file are kept.
const (
	unwanted = iota
	fallback // loose points where a line is wanted, or a name in another case
	second   // a feature's name, or the number of a group
	first    // a line's number, or the name of a group, whose names are often numbers
)

// choice applies the selectors curve, where and group to one feature after the other.
type choice struct {
	reading *Reading
	curve   string // as the selector gives it
	number  int    // of the curve that is wanted, or 0
	group   string
	where   []*condition

	names     [len(nameKeys)]string // of the current feature
	groupName string

	groups    map[string]int // their numbers
	lastGroup int
	mixed     bool     // the features of a group are not all together
	keys      []string // the first that were seen
	hasGroup  bool
	passed    bool // some feature has met all conditions
	best      int
	joined    int  // the parts of that rank
	closed    bool // nothing better can come
}

func newChoice(r *Reading) choice {
	where, err := r.Selector.conditions()
	r.Fail(err)
	c := choice{reading: r, curve: r.Selector.Text("curve"), group: r.Selector.Text("group"), where: where, groups: map[string]int{}}
	if c.number, _ = strconv.Atoi(c.curve); c.curve == "" && r.AsCurve {
		c.number = 1
	}
	return c
}

// nameKeys are the properties that name a feature, the best first.
var nameKeys = [...]string{"name", "title", "label", "word", "ref", "id", "key_id"}

func nameRank(key string) int {
	for i, name := range nameKeys {
		if len(key) == len(name) && strings.EqualFold(key, name) {
			return i
		}
	}
	return -1
}

// Asks reports whether the selector where or group is about a property or a column.
func (c *choice) Asks(key string) (asks bool) {
	if c.group == "" && c.where == nil {
		return false
	}
	if !c.passed || !c.hasGroup && c.group != "" {
		c.keys = remember(c.keys, key)
	}
	for _, w := range c.where {
		asks = w.asks(key) || asks
	}
	if c.group != "" && strings.EqualFold(key, c.group) {
		c.hasGroup, asks = true, true
	}
	return asks
}

// Wants reports whether a property can matter.
func (c *choice) Wants(key string) bool { return c.Asks(key) || nameRank(key) >= 0 }

// Property gives the current feature a property.
func (c *choice) Property(key, value string) {
	if at := nameRank(key); at >= 0 && (c.names[at] == "" || key == nameKeys[at]) {
		c.names[at] = value
	}
	if !c.Asks(key) {
		return
	}
	for _, w := range c.where {
		if !w.met && w.asks(key) {
			w.test(value)
		}
	}
	if strings.EqualFold(key, c.group) {
		c.groupName = value
	}
}

// Passes reports whether the properties of the current feature meet the selector where.
func (c *choice) Passes() bool {
	passes := !slices.ContainsFunc(c.where, func(w *condition) bool { return !w.met })
	c.passed = c.passed || passes
	return passes
}

// next forgets the current feature.
func (c *choice) next() {
	c.names, c.groupName = [len(nameKeys)]string{}, ""
	for _, w := range c.where {
		w.met = false
	}
	c.closed = c.best == first && c.group == "" && c.number > 0
}

// judge counts a part of the current feature, and returns its rank.
func (c *choice) judge(points int, isLine, continues bool) int {
	r, number, names := c.reading, 0, c.names[:]
	switch {
	case c.group != "":
		number, names = c.groupNumber(), []string{c.groupName}
	case continues:
		number = r.CurveCount
	case isLine:
		number = r.CurveCount + 1
	}
	if number > 0 {
		r.List(number, c.name(), points)
	}
	byNumber, byName := first, second
	if c.group != "" {
		byNumber, byName = second, first
	}
	switch {
	case c.curve == "" && !r.AsCurve, (c.curve == "all" || c.curve == Each) && number > 0:
		return first
	case c.curve == Each:
		return unwanted
	case c.curve == "" && number == 0:
		return fallback
	case c.curve != "" && c.curve != "all" && slices.Contains(names, c.curve) && (c.group != "" || number != c.number || number == 0):
		return byName
	case number > 0 && number == c.number:
		return byNumber
	case c.curve != "" && c.curve != "all" && slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, c.curve) }):
		return fallback
	}
	return unwanted
}

// name returns the best name of the current feature, or that of its group.
func (c *choice) name() string {
	if c.group != "" {
		return c.groupName
	}
	return cmp.Or(c.names[:]...)
}

// shortName returns a copy that can be kept.
func shortName(name string) string { return fmt.Sprintf("%.200s", name) }

func (c *choice) groupNumber() int {
	number, known := c.groups[c.groupName]
	switch {
	case known:
		c.mixed = c.mixed || number != c.lastGroup
	case len(c.groups) == maxGroups:
		c.reading.Fail(fmt.Errorf("%.60s has more than the limit of %d values, so it makes no groups", c.group, maxGroups))
	default:
		number = len(c.groups) + 1
		c.groups[strings.Clone(c.groupName)] = number
	}
	c.lastGroup = number
	return number
}

// List counts some points towards a curve, whose number is at most one more than any so far.
func (r *Reading) List(number int, name string, points int) {
	if r.CurveCount = max(r.CurveCount, number); number > MostListed {
		return
	}
	if number > len(r.Curves) {
		r.Curves = append(r.Curves, Curve{Name: shortName(name)})
	}
	r.Curves[number-1].Points += points
}

func (c *choice) finish() error {
	for _, w := range c.where {
		if err := w.failure(c.keys); err != nil {
			return err
		}
	}
	switch r := c.reading; {
	case c.where != nil && !c.passed:
		return errors.New("nothing in it meets all the conditions of #where")
	case c.group != "" && !c.hasGroup:
		return unknownKey("group", c.group, c.keys)
	case c.curve != "" && c.best == unwanted:
		return c.noSuchCurve()
	case c.curve == "all" && c.mixed:
		return fmt.Errorf("the rows of its groups are mixed, so they cannot be joined; sort it by %.60s", c.group)
	case c.curve == "" && r.AsCurve && r.CurveCount > 1:
		r.Note("took curve 1%s of %d; #curve=N or #curve=NAME chooses another, #curve=all joins them, and in a sweep #curve=* takes each", bracketed(r.Curves[0].Name), r.CurveCount)
	case c.curve != "" && c.curve != "all" && c.curve != Each && c.group == "" && c.joined > 1 && r.AsCurve:
		r.Note("joined the %d parts of %.60q in their order; #curve=N takes one, and inspect lists them", c.joined, c.curve)
	}
	return nil
}

func bracketed(name string) string {
	if name == "" {
		return ""
	}
	return fmt.Sprintf(" (%.60q)", name)
}

func (c *choice) noSuchCurve() error {
	var names []string
	for _, curve := range c.reading.Curves {
		if curve.Name != "" && (names == nil || names[len(names)-1] != curve.Name) {
			names = append(names, curve.Name)
		}
	}
	count := Count(c.reading.CurveCount, "curve")
	switch {
	case c.reading.CurveCount == 0:
		return fmt.Errorf("it has no curves, so none is %.40q; #group=COLUMN makes a curve of the points that share a value", c.curve)
	case names == nil:
		return fmt.Errorf("it has %s, so #curve= takes all or a number up to that, not %.40q", count, c.curve)
	}
	return fmt.Errorf("it has no curve %.40q%s (valid: all, a number up to %d, or a name like %s)", c.curve, invalid.Suggest(c.curve, names), c.reading.CurveCount, Listed(names))
}
