package cpsm

import (
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/contact"
)

// maxChoices is the most choices of vertices that are explained one by one.
const maxChoices = 32

// Explain leaves to the recurrence what that refused. For the rest it joins the clauses of all choices that pass
// within the reach, since every match makes one of those.
func (c *tolerant) Explain(probe Check, clause *contact.Clause) {
	p := probe.(*tolerant)
	if p.uncovered >= 0 {
		for _, segment := range c.segmentsNear(p.uncovered) {
			clause.Add(segment)
		}
		return
	}
	if p.refused {
		c.recurrence.explain(p.recurrence, func() bool {
			if c.branched = c.branched && c.recurrence.choose() != Yes; c.branched {
				clause.Abandon()
			}
			return !c.branched
		}, clause)
		return
	}
	if c.listed == Unknown {
		c.choices, c.effort = c.choices[:0], maxChoices*(c.outliers+len(c.fates))
		c.listed = verdictOf(c.list() == No)
	}
	if c.listed == No {
		clause.Abandon()
	}
	for k := 0; k < len(c.choices) && !clause.Abandoned(); k++ {
		c.explainChoice(p, c.choices[k], clause)
	}
}

// list adds every choice that the fates allow, and returns No once there is no other.
func (c *tolerant) list() Verdict {
	if verdict := c.recurrence.choose(); verdict != Yes {
		return verdict
	}
	if c.choices = append(c.choices, slices.Clone(c.kept)); len(c.choices) > maxChoices {
		return Unknown
	}
	return c.others(c.list)
}

func (c *tolerant) explainChoice(probe *tolerant, kept []int32, clause *contact.Clause) {
	verdict := c.check(kept)
	if verdict == No {
		return
	}
	if verdict != Yes || probe.check(kept) != No {
		clause.Abandon()
		return
	}
	c.clause.Reset(c.balls.points)
	if c.whole.Explain(probe.whole, &c.clause); c.clause.Abandoned() {
		clause.Abandon()
	}
	c.contacts = c.padded.translate(c.contacts[:0], c.clause.Contacts())
	for _, one := range c.contacts {
		clause.Add(one)
	}
}
