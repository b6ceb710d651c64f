package maps

import (
	"errors"
	"io"
	"math"

	"github.com/muktihari/fit/decoder"
	"github.com/muktihari/fit/kit/hash/crc16"
	"github.com/muktihari/fit/profile/basetype"
	"github.com/muktihari/fit/profile/untyped/fieldnum"
	"github.com/muktihari/fit/profile/untyped/mesgnum"
	"github.com/muktihari/fit/proto"

	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
)

// FIT is Garmin's binary format. The records of a file are one curve, and files may be chained.
var FIT = reading.Format{Name: "fit", Binary: true, Extensions: []string{".fit"}, Read: readFIT, Matches: func(s reading.Start) bool {
	return len(s.Head) >= 12 && s.Head[8:12] == ".FIT" && s.Head[0] <= 14
}}

// semicircle is FIT's unit of angle, in degrees.
const semicircle = 180.0 / (1 << 31)

// OnMesg implements decoder.MesgListener.
func (t *track) OnMesg(m proto.Message) {
	switch m.Num {
	case mesgnum.Course:
		t.Property("name", m.FieldValueByNum(fieldnum.CourseName).String())
	case mesgnum.Record:
		lon, lat := m.FieldValueByNum(fieldnum.RecordPositionLong).Int32(), m.FieldValueByNum(fieldnum.RecordPositionLat).Int32()
		if lon == basetype.Sint32Invalid || lat == basetype.Sint32Invalid {
			t.unfixed++
			return
		}
		if m.FieldByNum(fieldnum.RecordAltitude) != nil || m.FieldByNum(fieldnum.RecordEnhancedAltitude) != nil {
			t.Flat()
		}
		t.Position(0, float64(lon)*semicircle, float64(lat)*semicircle, math.NaN())
	}
}

func readFIT(r *reading.Reading) error {
	// The library leaves a header that has no checksum of its own out of the file's, and so refuses the files of
	// older devices. Over a whole file with its checksum, the sum is 0.
	t, sum := newTrack(r), crc16.New()
	d := decoder.New(io.TeeReader(r.Source, sum), decoder.WithIgnoreChecksum(), decoder.WithMesgListener(t), decoder.WithBroadcastOnly(), decoder.WithNoComponentExpansion())
	for first := true; first || d.Next(); first = false {
		t.Begin(true)
		switch _, err := d.Decode(); {
		case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
			return errors.New("it is cut short, as when a battery runs out; gpsbabel -i garmin_fit,recoverymode reads what is there")
		case err != nil:
			return errors.New("it is damaged, or no FIT file")
		}
		t.End()
	}
	if sum.Sum16() != 0 {
		return errors.New("its checksum is wrong: it is damaged")
	}
	return t.finish(nil)
}
