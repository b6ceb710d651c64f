package solver

import (
	"encoding/json"

	"github.com/tcpsm/tcpsm/internal/compact"
	"github.com/tcpsm/tcpsm/shared/internal/search"
)

// Part is a share of the samples of a search.
//
// Part, Outcome and Progress travel as JSON, and the first two in a quicker binary form too. Their
// fields are private, and hold between processes that have the same SearchFormat.
type Part struct{ part partData }

// SearchFormat changes whenever a part could mean other samples than before.
const SearchFormat = 4

type partData struct {
	search.Part
	Opening  bool    `json:"opening,omitempty"`
	Ceiling  float64 `json:"ceiling,omitempty"`  // when the part was made
	Distance float64 `json:"distance,omitempty"` // of the best placement then
	Lower    float64 `json:"lower,omitempty"`    // for an opening, what an earlier search has proven
}

// Outcome is the result of running a part.
type Outcome struct{ outcome outcome }

type outcome struct {
	Bound   float64           `json:"bound"` // holds for the samples that were dealt with
	Ceiling float64           `json:"ceiling"`
	Best    *search.Placement `json:"best,omitempty"`
	Samples int64             `json:"samples"`
	Work    int64             `json:"work,omitempty"`
	Rest    []partData        `json:"rest,omitempty"`
	Opened  *standing         `json:"opened,omitempty"` // how far the opening part got
}

// Samples returns the number of transformations that were checked.
func (o Outcome) Samples() int64 { return o.outcome.Samples }

// Unfinished reports that some of the part is left over.
func (o Outcome) Unfinished() bool { return len(o.outcome.Rest) > 0 }

// MarshalJSON encodes the part.
func (p Part) MarshalJSON() ([]byte, error) { return json.Marshal(p.part) }

// UnmarshalJSON decodes a part.
func (p *Part) UnmarshalJSON(data []byte) error { return json.Unmarshal(data, &p.part) }

// MarshalJSON encodes the outcome.
func (o Outcome) MarshalJSON() ([]byte, error) { return json.Marshal(o.outcome) }

// UnmarshalJSON decodes an outcome.
func (o *Outcome) UnmarshalJSON(data []byte) error { return json.Unmarshal(data, &o.outcome) }

// MarshalBinary encodes the part.
func (p Part) MarshalBinary() ([]byte, error) { return compact.Marshal(&p.part) }

// UnmarshalBinary decodes a part.
func (p *Part) UnmarshalBinary(data []byte) error { return compact.Unmarshal(data, &p.part) }

// MarshalBinary encodes the outcome.
func (o Outcome) MarshalBinary() ([]byte, error) { return compact.Marshal(&o.outcome) }

// UnmarshalBinary decodes an outcome.
func (o *Outcome) UnmarshalBinary(data []byte) error { return compact.Unmarshal(data, &o.outcome) }

// MarshalJSON encodes the progress.
func (p *Progress) MarshalJSON() ([]byte, error) { return json.Marshal(p.state) }

// UnmarshalJSON decodes a progress.
func (p *Progress) UnmarshalJSON(data []byte) error { return json.Unmarshal(data, &p.state) }
