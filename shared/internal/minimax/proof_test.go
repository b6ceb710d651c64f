package minimax

import "testing"

// The weighted rows add up to 4·(3 + δ₀ - δ₁/2 - z), which is least at the corner (-1, 1).
func TestAProofHoldsOnTheWholeBoxByMoreThanRounding(t *testing.T) {
	p := New(2)
	p.Reset(0)
	p.Cut([]float64{1, -1}, 2)
	p.Cut([]float64{1, 1}, 6)
	p.Cut([]float64{0, 0}, 100)
	copy(p.weights, []float64{3, 1, 0})
	for level, want := range map[float64]bool{1.5 + 1e-15: false, 1.5: false, 1.5 - 0.8e-13: false, 1.5 - 1e-12: true} {
		if p.proves(level) != want {
			t.Errorf("the level %v is misjudged", level)
		}
	}
}

func TestAFloorAboveTheLevelProvesNothing(t *testing.T) {
	p := New(1)
	if p.Reset(5); p.Solve(0) {
		t.Error("a program without rows exceeds a level")
	}
}

func TestAFaultyPivotFakesNoProof(t *testing.T) {
	p := New(1)
	p.Reset(-9)
	p.Cut([]float64{1}, 2)
	p.Solve(9)
	if p.state[1] += 5; p.Solve(1.5) {
		t.Error("a wrong optimum is taken on trust")
	}
	// The box no longer seems to leave any way to meet the fence.
	p.Reset(0)
	p.Fence([]float64{1}, 0.5)
	if clear(p.column(0)); p.Solve(0) {
		t.Error("a wrong contradiction is taken on trust")
	}
}

func TestAFenceBeyondTheBoxProvesAnyLevel(t *testing.T) {
	for value, want := range map[float64]bool{0: false, 1.001: true} {
		for _, slope := range []float64{0, 1} {
			p := New(1)
			p.Reset(0)
			if p.Fence([]float64{slope}, value); p.Solve(1e9) != want {
				t.Errorf("%g + %g·δ <= 0 is misjudged", value, slope)
			}
			if delta, _ := p.Point(); len(delta) != 1 {
				t.Errorf("the point is %v", delta)
			}
		}
	}
}
