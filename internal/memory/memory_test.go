package memory

import "testing"

func TestTheLeastLimitHolds(t *testing.T) {
	machine := Limit(0)
	if machine < Least || machine >= unlimited || Limit(Least) != Least || Limit(2*machine) != machine {
		t.Errorf("the limits are %d, %d and %d", machine, Limit(Least), Limit(2*machine))
	}
	if Room(0) != leastRoom || Room(1<<30) >= 1<<30-ownUse || Room(1<<30) < 3<<28 {
		t.Errorf("the rooms are %d and %d", Room(0), Room(1<<30))
	}
}

func TestSizesAreReadAsTheyAreWritten(t *testing.T) {
	for text, want := range map[string]string{"500MB": "500 MB", "1.5 GiB": "1536 MB", "64g": "64.0 GB", "1048577": "2 MB"} {
		if size, err := Parse(text); err != nil || Text(size) != want {
			t.Errorf("%s is %s: %v", text, Text(size), err)
		}
	}
}
