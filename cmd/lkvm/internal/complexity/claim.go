package complexity

import (
	"fmt"
	"math"
	"slices"

	"lkvm/cmd/internal/run"
)

// A claim is what the paper says of the work of a series.
type claim interface {
	fmt.Stringer
	holds(work Fit, points []Point) bool
}

// A power claims that work grows as that power of N, neither faster nor slower.
type power int

// tolerance is how far lower terms may move a fitted exponent.
const tolerance = 0.1

func (k power) String() string {
	if k == 1 {
		return "N"
	}
	return fmt.Sprintf("N^%d", int(k))
}

func (k power) holds(work Fit, _ []Point) bool {
	return work.Shape == Power && math.Abs(work.Exponent-float64(k)) <= tolerance
}

// shaped claims a shape that has no exponent.
type shaped Shape

func (s shaped) String() string                 { return string(s) }
func (s shaped) holds(work Fit, _ []Point) bool { return work.Shape == Shape(s) }

type polynomial struct{}

func (polynomial) String() string                 { return "polynomial" }
func (polynomial) holds(work Fit, _ []Point) bool { return work.Shape != Exponential }

// A bound claims that work is O(|t0|^size · (β^steps + 1)), on any term.
type bound struct {
	size, steps float64
	formula     string
}

// boundFactor stands for the constant in the O. It covers the three kinds of
// transition, each at 1 and at most two visits for each node of |t0|.
const boundFactor = 8

func (b bound) String() string { return b.formula }

func (b bound) holds(_ Fit, points []Point) bool {
	return !slices.ContainsFunc(points, func(p Point) bool {
		size, _ := p.Size.Float64()
		return float64(*p.Fitted) > boundFactor*math.Pow(size, b.size)*(math.Pow(float64(p.Beta), b.steps)+1)
	})
}

func generalBound(w run.Way, env string) claim {
	switch m := w.Machine; {
	case w != usualWay(m):
		return nil
	case m == run.KAM && env == "array":
		return bound{2, 2, "|t0|²·(β²+1)"}
	case m == run.KAM || m == run.MAM:
		return bound{1, 2, "|t0|·(β²+1)"}
	case m == run.EfficientMAM:
		return bound{1, 1, "|t0|·(β+1)"}
	}
	return nil
}
