package parquet

import (
	"math"
	"strconv"
	"strings"
	"time"
)

const (
	secondsADay = 24 * 60 * 60
	// lastSecond is the last whose microseconds all fit in 64 bits. Postgres goes on for 30 years more.
	lastSecond = math.MaxInt64/1_000_000 - 1
	// cycleYears is the period of the calendar, and cycleSeconds its length.
	cycleYears, cycleSeconds = 400, 146097 * secondsADay
	// baseYear begins a cycle whose years all have the four digits that time.Parse demands.
	baseYear = 2000
)

// sinceEpoch returns the days of a date or the microseconds of a time, in Postgres's style ISO.
// Parquet has nothing for the infinities.
func sinceEpoch(t Type, text string) (n int64, ok bool) {
	text, bc := strings.CutSuffix(text, " BC")
	digits, rest, _ := strings.Cut(text, "-")
	year, err := strconv.Atoi(digits)
	if err != nil {
		return 0, false
	}
	if bc {
		year = 1 - year
	}
	// Postgres has years of any length, so a year with the same calendar stands in.
	standIn := baseYear + year%cycleYears
	at, err := time.Parse(layout(t, rest), strconv.Itoa(standIn)+"-"+rest)
	seconds := at.Unix() + int64((year-standIn)/cycleYears)*cycleSeconds
	if t == Date {
		return seconds / secondsADay, err == nil
	}
	return seconds*1e6 + int64(at.Nanosecond()/1e3), err == nil && seconds <= lastSecond
}

// layout returns the form of a time. An offset has minutes and seconds only if it needs them.
func layout(t Type, text string) string {
	switch t {
	case Date:
		return time.DateOnly
	case Timestamp:
		return time.DateTime
	}
	switch strings.Count(text[strings.LastIndexAny(text, "+-")+1:], ":") {
	case 0:
		return time.DateTime + "-07"
	case 1:
		return time.DateTime + "-07:00"
	}
	return time.DateTime + "-07:00:00"
}
