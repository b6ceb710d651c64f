package search

import (
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/landmark"
)

// Method is one way to sample the transformations. A search is a sequence of rounds; a round is
// a set of parts that can run in any order, anywhere, and more than once.
type Method interface {
	// Next returns the first part of the round that follows the standing, or false at the end.
	Next(s Standing) (Part, bool)
	// NewRunner returns what one goroutine needs to run parts.
	NewRunner(t *Thread) Runner
	// Relaxed reports that for continuous all-points the method minimises L and is within a factor 3.
	Relaxed() bool
}

// Runner runs parts on one goroutine.
type Runner interface {
	// Run works on a part until it is done or the thread has to pause. It returns a lower bound on
	// the distance among the transformations that it has dealt with, and the rest of the part.
	Run(p Part) (bound float64, rest *Part)
}

// Standing is the state of the search of one region between two rounds.
type Standing struct {
	Lower   float64 // proven
	Given   float64 // by an earlier search
	Ceiling float64 // see Best.Ceiling
	Rounds  []Round // the finished ones; only the latest two of each stage are kept
	Count   int     // of finished rounds
}

// Of returns the rounds of one stage, oldest first.
func (s Standing) Of(stage int) []Round {
	return slices.DeleteFunc(slices.Clone(s.Rounds), func(r Round) bool { return r.Stage != stage })
}

// Round is what all parts of one round share. Work is in the unit of cpsm.Limits.
type Round struct {
	Region  int     `json:"region,omitempty"` // set by the solver: a method knows only its own
	Stage   int     `json:"stage,omitempty"`  // for methods with several kinds of round
	Epsilon float64 `json:"epsilon"`
	// Hunts marks a round that looks for placements and proves nothing.
	Hunts bool `json:"hunts,omitempty"`
	// Budget is the work that the round should take, while its distance is only the least that it may
	// have. The round then has one part, whose rest has the distance.
	Budget int64 `json:"budget,omitempty"`
	// Sets are the landmarks that its correspondences begin with. With k points, the number g·k + s in a range
	// stands for the matches that have all of set g, and point s for the first of those.
	Sets *landmark.Sets `json:"sets,omitempty"`

	Work  int64 `json:"work,omitempty"`  // once the round is finished
	Spent int64 `json:"spent,omitempty"` // on the earlier rounds of its stage
}

// Total returns the work of a finished round and of those before it in its stage.
func (r Round) Total() int64 { return r.Spent + r.Work }

// Part is a share of a round's sample: a range of numbered samples, or a set of cells.
type Part struct {
	Round Round `json:"round"`
	From  int64 `json:"from,omitempty"`
	To    int64 `json:"to,omitempty"`
	Cells Cells `json:"cells,omitempty"`
}

// Range returns the part of p that begins at sample from, or nil if that is empty.
func (p Part) Range(from int64) *Part {
	if from >= p.To {
		return nil
	}
	p.From = from
	return &p
}

// Split divides a part into at most n. Cells are dealt in turn, because those of a depth-first
// stack halve in size from the bottom up.
func (p Part) Split(n int) []Part {
	size := max(p.To-p.From, int64(len(p.Cells)))
	parts := make([]Part, max(1, min(int64(n), size)))
	from := p.From
	for i := range parts {
		to := from + (p.To-from)/int64(len(parts)-i)
		parts[i], from = Part{Round: p.Round, From: from, To: to}, to
	}
	for i, cell := range p.Cells {
		share := &parts[i%len(parts)]
		share.Cells = append(share.Cells, cell)
	}
	return parts
}
