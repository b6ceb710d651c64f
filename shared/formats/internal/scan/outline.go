package scan

import (
	"slices"
	"strings"
)

// An outline has the first outlineItems of each array, and at most outlineValues in all below the first level.
const (
	outlineItems   = 4
	outlineMembers = 4096
	outlineValues  = 50_000
	outlineText    = 200
)

// Outline is the start of a JSON value and of all that is in it: enough to tell how a file is laid out.
type Outline struct {
	Key    string // of a member
	Kind   byte   // '[', '{', or 0 for anything else
	Text   string // of anything else
	Len    int
	Items  []*Outline // the first items or members
	Offset int64
	Line   int
}

// Outline passes over a value and returns its outline. After an error it has what came before that.
func (j *JSON) Outline() *Outline {
	left := outlineValues
	return j.outline(&left, true)
}

func (j *JSON) outline(left *int, top bool) *Outline {
	nests := j.Nests()
	o := &Outline{Offset: j.Offset(), Line: j.Line()}
	if *left--; !nests {
		s := j.Text()
		o.Text = strings.Clone(s[:min(len(s), outlineText)])
		return o
	}
	o.Kind = j.Kind()
	for more := j.Open(o.Kind); more; more = j.Next(o.Kind) {
		key, most := "", outlineItems
		if o.Kind == '{' {
			key, most = j.Key(), outlineMembers
		}
		if o.Len++; o.Len > most || *left <= 0 && !top && o.Len > 1 {
			j.Skip()
			continue
		}
		key = strings.Clone(key[:min(len(key), outlineText)])
		if item := j.outline(left, false); j.err == nil || item.Kind != 0 {
			item.Key, o.Items = key, append(o.Items, item)
		}
	}
	return o
}

// nothing is the outline of what is not there.
var nothing Outline

// Get returns the member of a name. If there is none, it returns an outline of no kind and no key.
func (o *Outline) Get(key string) *Outline {
	if at := slices.IndexFunc(o.Items, func(m *Outline) bool { return m.Key == key }); at >= 0 {
		return o.Items[at]
	}
	return &nothing
}

// Has reports whether an object has a member.
func (o *Outline) Has(key string) bool { return o.Get(key) != &nothing }

// First returns the first item or member that is not null.
func (o *Outline) First() *Outline {
	if at := slices.IndexFunc(o.Items, func(m *Outline) bool { return m.Kind != 0 || m.Text != "" }); at >= 0 {
		return o.Items[at]
	}
	return &nothing
}

// Nesting returns the brackets that open before the first plain value, like "[{".
func (o *Outline) Nesting() string {
	if o.Kind == 0 {
		return ""
	}
	return string(o.Kind) + o.First().Nesting()
}
